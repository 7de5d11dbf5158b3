import { formatCount, formatCountOf } from '../../../content/words/format';
import {
  MARKED,
  PAYLOADS,
  type Place,
  PLACES,
  QUEUES,
  THREADS,
  TRACER,
  WRITER_STATES,
} from '../../../worker/datadog/tables';
import { LEDGER } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import { type Box, centreOf } from '../../canvas/geometry';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import { firstThatFits } from '../kit/labels';
import { countWordings } from '../kit/loss-tally';
import { chosenOutline, drawFollowedTag, drawOutline, isFollowed, outlineOf } from '../kit/outline';
import { rowOf } from '../kit/records';
import { drawBack } from './draw-back';
import { drawFront } from './draw-front';
import { drawBins, drawBranches } from './draw-losses';
import { drawAnsweredPayloads, drawStillLabel, drawStillRoute, drawTraces, parcelCentreOf } from './draw-motion';
import { drawQueues } from './draw-queues';
import type { Input } from './input';
import { type Layout, layOut } from './layout';
import { boxOfDisc, gridOf, partsOf } from './targets';

function drawHeadings(painter: Painter, input: Input, layout: Layout): void {
  const { tables, info } = input;
  const { strategy, sampling } = info.scenario.buffer;
  const { writerState, isDropping } = tables.row(TRACER);
  const { produced, delivered } = tables.row(LEDGER);
  const blocked = tables.rows(THREADS).reduce((sum, row) => sum + row.blocked, 0);
  const policy = strategy === 'FAST_LANE' ? ` · policy ${isDropping ? 'on' : 'off'}` : '';
  const traces = (count: number): string => {
    const texts = [formatCountOf(count, 'trace'), `${countWordings(count)[1]} traces`];
    return firstThatFits(painter, texts, layout.agent.width + 4, { size: 11 }) || formatCount(count);
  };
  const columns: [x: number, title: string, detail: string][] = [
    [
      centreOf(layout.threads[0] ?? layout.gate).x,
      'Threads',
      blocked > 0 ? `${formatCount(blocked)} blocked` : traces(produced),
    ],
    [centreOf(layout.gate).x, 'Gate', sampling === 'gate' ? 'drops' : 'marks'],
    [layout.writer.x, 'Writer', WRITER_STATES[writerState]],
    [centreOf(layout.queues[0]).x, 'Queues', strategy + policy],
    [layout.worker.x, 'Worker', ''],
    [centreOf(layout.payload).x, 'Payload', traces(tables.rows(PAYLOADS)[0].traceCount)],
    [layout.send.x, 'Send', ''],
    [centreOf(layout.agent).x, 'Agent', traces(delivered)],
  ];
  for (const [x, title, detail] of columns) {
    painter.heading(title, { x, y: 10 }, 'center');
    painter.text(detail, { x, y: 26 }, { size: 11, align: 'center' });
  }
}

function drawWires(painter: Painter, { isCompact }: Input, { wires }: Layout): void {
  const { palette } = painter;
  const { fromThreads, toWriter, toQueues, fromQueues, toPayload, toAgent } = wires;
  const style = { stroke: palette.lineStrong, lineWidth: isCompact ? 1 : 1.5 };
  fromThreads.forEach((path, row) => painter.line(path, { ...style, stroke: palette.halfTones[row] }));
  for (const path of [toWriter, ...fromQueues]) painter.line(path, style);
  for (const path of [...toQueues, toPayload, toAgent]) {
    painter.line(path, style);
    const end = path[path.length - 1];
    if (!isCompact) painter.arrow({ x: end.x - 7, y: end.y }, end, style);
  }
}

function boxOfMarked(input: Input, layout: Layout, { writer, place, index }: Row<typeof MARKED>): Box {
  const inQueue = (queue: number): Box => {
    const { capacity, cellCount } = input.tables.rows(QUEUES)[queue];
    return gridOf(input, layout, queue).boxOf(Math.floor((index * cellCount) / capacity));
  };
  const boxes: Record<Place, Box> = {
    thread: layout.threads[rowOf(input, writer)],
    primary: inQueue(0),
    secondary: inQueue(1),
    worker: boxOfDisc(layout.worker),
    buffer: layout.payload,
    inFlight: boxOfDisc(layout.send),
  };
  return boxes[PLACES[place]];
}

/** Only the round parts have a square box. Their outline keeps clear of the timer on their rim. */
function outline(painter: Painter, box: Box, style: ShapeStyle): void {
  if (box.width === box.height) painter.circle(centreOf(box), box.width / 2 + 5.5, style);
  else drawOutline(painter, box, style);
}

function drawHighlights(painter: Painter, input: Input, layout: Layout): void {
  const { selection, hovered, followed } = input;
  for (const marked of input.tables.rows(MARKED)) {
    const box = boxOfMarked(input, layout, marked);
    outline(painter, box, chosenOutline(painter));
    const isInQueue = PLACES[marked.place] === 'primary' || PLACES[marked.place] === 'secondary';
    if (isInQueue && isFollowed(input, { type: 'record', writer: marked.writer, number: marked.number }))
      drawFollowedTag(painter, input, centreOf(box));
  }
  if (selection === undefined && hovered === undefined && followed === undefined) return;
  for (const { box, subject } of partsOf(input, layout)) {
    const style = outlineOf(painter, input, subject);
    if (style !== undefined) outline(painter, box, style);
  }
}

export function draw(painter: Painter, input: Input): void {
  const layout = layOut(input);
  if (!input.isCompact) drawHeadings(painter, input, layout);
  drawBranches(painter, input, layout);
  drawWires(painter, input, layout);
  drawStillRoute(painter, input, layout);
  drawTraces(painter, input, layout);
  drawFront(painter, input, layout);
  drawQueues(painter, input, layout);
  drawBack(painter, input, layout, parcelCentreOf(input, layout));
  drawAnsweredPayloads(painter, input, layout);
  drawBins(painter, input, layout);
  drawStillLabel(painter, input, layout);
  drawHighlights(painter, input, layout);
}
