import { AGENT_STATE_LABELS } from '../../../content/datadog/states';
import { formatCount, formatCountOf } from '../../../content/words/format';
import * as tables from '../../../worker/datadog/tables';
import { type Box, boxAround, contains, inset, type Point } from '../../canvas/geometry';
import { hitTestTape } from '../kit/draw-tape';
import type { Target } from '../kit/scene';
import { recordName } from '../kit/records';
import type { Disc } from '../kit/timers';
import { tapeArea } from './draw-back';
import { countLostTo, type Input, lossesTo } from './input';
import { type Bin, type Layout, layOut } from './layout';
import { QueueGrid } from './queue-grid';

interface Part extends Target {
  box: Box;
}

const LISTED_CELLS = 32;

export function boxOfDisc(disc: Disc): Box {
  return boxAround(disc, disc.radius * 2, disc.radius * 2);
}

/** A bin leads to its latest loss or, while it has none, to its tracking point. */
function binPart(input: Input, { exit, box }: Bin): Part[] {
  const loss = lossesTo(input, exit.causes).at(-1);
  const label = `${formatCountOf(countLostTo(input, exit.causes), 'trace')}: ${exit.label}`;
  if (loss === undefined)
    return exit.point === undefined ? [] : [{ box, label, subject: { type: 'point', name: exit.point } }];
  return [
    { box, label: `${label}. Why?`, subject: { type: 'record', writer: loss.lastWriter, number: loss.lastRecord } },
  ];
}

export function partsOf(input: Input, layout: Layout): Part[] {
  const { writerState, workerActivity, agentState } = input.tables.row(tables.TRACER);
  const [buffered, inFlight] = input.tables
    .rows(tables.PAYLOADS)
    .map(({ traceCount }) => formatCountOf(traceCount, 'trace'));
  const gateRule =
    input.info.scenario.buffer.sampling === 'gate' ? 'drops unsampled traces' : 'lets every trace through';
  const part = (box: Box, label: string, subject: Target['subject']): Part => ({ box, label, subject });
  return [
    part(inset(layout.gate, -5), `Gate: ${gateRule}`, { type: 'point', name: 'trace_accepted_by_sampling' }),
    part(boxOfDisc(layout.writer), `Writer: ${tables.WRITER_STATES[writerState]}`, { type: 'worker' }),
    ...input.tables.rows(tables.QUEUES).map(({ length, capacity }, queue) => {
      const label = `The ${tables.QUEUE_NAMES[queue]} queue: ${formatCount(length)} of ${formatCount(capacity)} slots`;
      return part(layout.queues[queue], label, { type: 'queue', queue });
    }),
    part(boxOfDisc(layout.worker), `Worker: ${tables.WORKER_ACTIVITIES[workerActivity]}`, { type: 'worker' }),
    part(layout.payload, `Payload buffer: ${buffered}`, { type: 'payload', isInFlight: 0 }),
    part(boxOfDisc(layout.send), `In flight: ${inFlight}`, { type: 'payload', isInFlight: 1 }),
    part(layout.agent, `Agent: ${AGENT_STATE_LABELS[tables.AGENT_STATES[agentState]]}`, { type: 'agent' }),
    ...layout.bins.flatMap((bin) => binPart(input, bin)),
  ];
}

export function gridOf(input: Input, layout: Layout, queue: number): QueueGrid {
  return new QueueGrid(layout.queues[queue], input.tables.rows(tables.QUEUES)[queue].cellCount);
}

function queuedTraces(input: Input, layout: Layout): Part[] {
  const grids = [gridOf(input, layout, 0), gridOf(input, layout, 1)];
  return input.tables
    .rows(tables.QUEUE_CELLS)
    .filter(({ writer }) => writer >= 0)
    .map(({ queue, cell, writer, number }) => ({
      box: grids[queue].boxOf(cell),
      label: `Trace ${recordName(input, writer, number)}, in ${tables.QUEUE_NAMES[queue]}`,
      subject: { type: 'record', writer, number },
    }));
}

export function hitTest(input: Input, point: Point): Target | undefined {
  const layout = layOut(input);
  const isHit = ({ box }: Part): boolean => contains(box, point);
  const isOnQueueTitle = ({ box, subject }: Part): boolean =>
    subject.type === 'queue' && contains({ ...box, y: box.y - 18, height: 18 }, point);
  const isOverAgent = ({ box, subject }: Part): boolean =>
    subject.type === 'agent' && contains({ ...box, y: 0, height: box.y }, point);
  const parts = partsOf(input, layout);
  return (
    queuedTraces(input, layout).find(isHit) ??
    hitTestTape(input, tapeArea(layout), point) ??
    parts.find((part) => isHit(part) || isOnQueueTitle(part) || isOverAgent(part))
  );
}

export function targets(input: Input): Target[] {
  const layout = layOut(input);
  const points = { label: 'The nine tracking points', subject: { type: 'points' } };
  return [...partsOf(input, layout), points, ...queuedTraces(input, layout).slice(0, LISTED_CELLS)];
}

export function describe(input: Input): string {
  const layout = layOut(input);
  const parts = partsOf(input, { ...layout, bins: [] }).map(({ label }) => label);
  const losses = layout.bins.map(({ exit }) => `${formatCount(countLostTo(input, exit.causes))} ${exit.label}`);
  return `${parts.join('. ')}. Traces lost: ${losses.join(', ')}.`;
}
