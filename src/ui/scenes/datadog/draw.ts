import { formatCount, formatCountOf } from '../../../content/words/format';
import { PAYLOADS, THREADS, TRACER, WRITER_STATES } from '../../../worker/datadog/tables';
import { LEDGER } from '../../../worker/frame/core-tables';
import { centreOf } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { firstThatFits } from '../kit/labels';
import { countWordings } from '../kit/losses';
import { drawBack } from './draw-back';
import { drawFront } from './draw-front';
import { drawBins, drawBranches } from './draw-losses';
import { drawAnsweredPayloads, drawStillLabel, drawStillWay, drawTraces, parcelCentreOf } from './draw-motion';
import { drawQueues } from './draw-queues';
import type { Input } from './input';
import { type Layout } from './layout';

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
      'Writers',
      blocked > 0 ? `${formatCount(blocked)} blocked` : traces(produced),
    ],
    [centreOf(layout.gate).x, 'Gate', sampling === 'gate' ? 'drops' : 'marks'],
    [layout.writer.x, 'Tracer', WRITER_STATES[writerState]],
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

export function draw(painter: Painter, input: Input, layout: Layout): void {
  if (!input.isCompact) drawHeadings(painter, input, layout);
  drawBranches(painter, input, layout);
  drawWires(painter, input, layout);
  drawStillWay(painter, input, layout);
  drawTraces(painter, input, layout);
  drawFront(painter, input, layout);
  drawQueues(painter, input, layout);
  drawBack(painter, input, layout, parcelCentreOf(input, layout));
  drawAnsweredPayloads(painter, input, layout);
  drawBins(painter, input, layout);
  drawStillLabel(painter, input, layout);
}
