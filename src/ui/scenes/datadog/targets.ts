import { AGENT_STATE_LABELS } from '../../../content/datadog/states';
import { formatCount, formatCountOf } from '../../../content/words/format';
import * as tables from '../../../worker/datadog/tables';
import { type Row } from '../../../worker/frame/table';
import { type RecordId, type Subject } from '../../../worker/protocol';
import { type Box, inset } from '../../canvas/geometry';
import { type Shape, grown } from '../../canvas/shapes';
import { tapeTargets } from '../kit/draw-tape';
import { recordName, rowOf } from '../kit/records';
import { type Target } from '../kit/targets';
import { tapeArea } from './draw-back';
import { slotsOf } from './draw-queues';
import { countLostTo, type Input, lossesTo } from './input';
import { type Bin, type Layout, layOut } from './layout';

type Marked = Row<typeof tables.MARKED>;

const TITLE_PX = 15;

/** Which of the chosen traces a place holds. The worker says where they are. */
function marksAt(
  input: Input,
  place: tables.Place,
  isThere: (marked: Marked) => boolean = () => true,
): Partial<Target> {
  const marked = input.tables.rows(tables.MARKED).filter((row) => tables.PLACES[row.place] === place && isThere(row));
  const holds = (id: RecordId | undefined): boolean =>
    marked.some(({ writer, number }) => writer === id?.writer && number === id.number);
  return {
    holdsFollowed: holds(input.followed),
    holdsSelection: input.selection?.type === 'record' && holds(input.selection),
  };
}

/** A bin leads to its latest loss or, while it has none, to its tracking point. */
function binTargets(input: Input, { exit, box }: Bin): Target[] {
  const loss = lossesTo(input, exit.causes).at(-1);
  const label = `${formatCountOf(countLostTo(input, exit.causes), 'trace')}: ${exit.label}`;
  const shapes = [box];
  if (loss === undefined)
    return exit.point === undefined ? [] : [{ shapes, label, subject: { type: 'point', name: exit.point } }];
  return [
    { shapes, label: `${label}. Why?`, subject: { type: 'record', writer: loss.lastWriter, number: loss.lastRecord } },
  ];
}

function partTargets(input: Input, layout: Layout): Target[] {
  const { writerState, workerActivity, agentState } = input.tables.row(tables.TRACER);
  const [buffered, inFlight] = input.tables
    .rows(tables.PAYLOADS)
    .map(({ traceCount }) => formatCountOf(traceCount, 'trace'));
  const gateRule =
    input.info.scenario.buffer.sampling === 'gate' ? 'drops unsampled traces' : 'lets every trace through';
  const part = (shape: Shape, label: string, subject: Subject, place?: tables.Place): Target => ({
    subject,
    label,
    shapes: [shape],
    ...(place && marksAt(input, place)),
  });
  const withTitle = (box: Box): Box => ({ ...box, y: box.y - TITLE_PX, height: box.height + TITLE_PX });
  return [
    part(inset(layout.gate, -5), `Gate: ${gateRule}`, { type: 'point', name: 'trace_accepted_by_sampling' }),
    ...input.tables.rows(tables.QUEUES).map(({ length, capacity }, queue) => {
      const label = `The ${tables.QUEUE_NAMES[queue]} queue: ${formatCount(length)} of ${formatCount(capacity)} slots`;
      return part(withTitle(layout.queues[queue]), label, { type: 'queue', queue });
    }),
    part(grown(layout.worker, 3), `Worker: ${tables.WORKER_ACTIVITIES[workerActivity]}`, { type: 'worker' }, 'worker'),
    part(layout.writer, `The tracer’s RemoteWriter: ${tables.WRITER_STATES[writerState]}`, { type: 'worker' }),
    part(layout.payload, `Payload buffer: ${buffered}`, { type: 'payload', isInFlight: 0 }, 'buffer'),
    part(grown(layout.send, 3), `In flight: ${inFlight}`, { type: 'payload', isInFlight: 1 }, 'inFlight'),
    part(withTitle(layout.agent), `Agent: ${AGENT_STATE_LABELS[tables.AGENT_STATES[agentState]]}`, { type: 'agent' }),
  ];
}

/** A thread is a target only while it holds a chosen trace that it cannot queue. */
function blockedTraces(input: Input, { threads }: Layout): Target[] {
  return input.tables
    .rows(tables.MARKED)
    .filter(({ place }) => tables.PLACES[place] === 'thread')
    .map(({ writer, number }) => ({
      subject: { type: 'record', writer, number },
      label: `Trace ${recordName(input, writer, number)}, held up in its thread`,
      shapes: [threads[rowOf(input, writer)]],
    }));
}

function queuedTraces(input: Input, layout: Layout): Target[] {
  const queues = input.tables.rows(tables.QUEUES);
  const slots = queues.map(({ cellCount }, queue) => slotsOf(layout.queues[queue], cellCount));
  return input.tables
    .rows(tables.QUEUE_CELLS)
    .filter(({ writer }) => writer >= 0)
    .map(({ queue, cell, writer, number }) => {
      const { cellCount, capacity } = queues[queue];
      return {
        subject: { type: 'record', writer, number },
        label: `Trace ${recordName(input, writer, number)}, in ${tables.QUEUE_NAMES[queue]}`,
        shapes: [slots[queue][cell]],
        ...marksAt(
          input,
          tables.QUEUE_NAMES[queue],
          ({ index }) => Math.floor((index * cellCount) / capacity) === cell,
        ),
      };
    });
}

export function targets(input: Input, layout: Layout): Target[] {
  return [
    ...partTargets(input, layout),
    { label: 'The nine tracking points', subject: { type: 'points' }, shapes: [] },
    ...layout.bins.flatMap((bin) => binTargets(input, bin)),
    ...blockedTraces(input, layout),
    ...queuedTraces(input, layout),
    ...tapeTargets(input, tapeArea(layout)),
  ];
}

export function describe(input: Input): string {
  const layout = layOut(input);
  const parts = partTargets(input, layout).map(({ label }) => label);
  const losses = layout.bins.map(({ exit }) => `${formatCount(countLostTo(input, exit.causes))} ${exit.label}`);
  return `${parts.join('. ')}. Traces lost: ${losses.join(', ')}.`;
}
