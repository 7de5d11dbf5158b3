import { easeCubicInOut } from 'd3-ease';
import type { RunEvent } from '../../../pipeline/events/journal';
import { between, boxAround, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTag } from '../kit/labels';
import { type Path, pointAlong, lengthOf } from '../kit/path';
import { hueOf, recordName, rowOf } from '../kit/records';
import { parcelAt } from './draw-back';
import type { EventName, Input } from './input';
import type { Layout } from './layout';

const TRIP_MS = 900;
const PARCEL_MS = 450;
/** With more traces than this on the move, they are shown as streams. */
const MAX_TOKENS = 60;
const STREAM_PITCH_PX = 12;
const STREAM_PX_PER_MS = 0.06;

/** When, within TRIP_MS, a trace is seen to move. The worker takes it at the instant it is queued, so that comes later. */
const LEGS = {
  trace_enqueued: [0, 0.55],
  trace_encoded: [0.55, 1],
  trace_oversize: [0, 1],
  thread_blocked: [0, 0.55],
  trace_never_written: [0, 1],
  trace_sampled_out: [0, 1],
  trace_refused_closed: [0, 1],
  trace_dropped_by_policy: [0, 1],
  trace_overflowed: [0, 1],
} satisfies Partial<Record<EventName, [number, number]>>;

const TRACE_EVENTS = Object.keys(LEGS) as (keyof typeof LEGS)[];

function branchFor({ bins }: Layout, event: RunEvent): Path {
  return bins.find(({ exit }) => exit.events.includes(event.name as EventName))?.branch ?? [];
}

/** The wires that an event's trace goes along, in order. */
function wayOf(input: Input, layout: Layout, event: RunEvent): Path[] {
  const { fromThreads, toWriter, toQueues, fromQueues, toPayload } = layout.wires;
  const toGate = fromThreads[rowOf(input, event.writer)];
  const branch = branchFor(layout, event);
  switch (event.name) {
    case 'trace_encoded':
      return [fromQueues[event.args.queue], toPayload];
    case 'trace_oversize':
      return [toPayload, branch];
    case 'trace_never_written':
      return [branch];
    case 'trace_sampled_out':
      return [toGate, branch];
    case 'trace_enqueued':
      return [toGate, toWriter, toQueues[event.args.queue]];
    case 'thread_blocked':
      return [toGate, toWriter, toQueues[0]];
    case 'trace_overflowed':
      return [toGate, toWriter, event.args.queue === 0 ? [layout.writer, branch[0]] : toQueues[1], branch];
    default:
      return [toGate, toWriter, branch];
  }
}

function drawStreams(painter: Painter, input: Input, layout: Layout, events: RunEvent[]): void {
  const { palette } = painter;
  const paths = new Map(
    events
      .flatMap((event) => wayOf(input, layout, event))
      .map((path) => [JSON.stringify([path[0], path.at(-1)]), path]),
  );
  const sidePx = input.isCompact ? 3 : 4.5;
  for (const path of paths.values()) {
    const count = Math.ceil(lengthOf(path) / STREAM_PITCH_PX);
    const lead = (((input.motionMs ?? 0) * STREAM_PX_PER_MS) / STREAM_PITCH_PX) % 1;
    const drops = Array.from({ length: count }, (_, drop) =>
      boxAround(pointAlong(path, (drop + lead) / count), sidePx, sidePx),
    );
    painter.shapes(drops, { fill: palette.hues[layout.wires.fromThreads.indexOf(path)] ?? palette.ink }, 1);
  }
}

/** Traces on their way. They are drawn under the parts, and so pass into them. */
export function drawTraces(painter: Painter, input: Input, layout: Layout): void {
  const cues = input.moving(TRACE_EVENTS, TRIP_MS);
  if (cues.length > MAX_TOKENS)
    return drawStreams(
      painter,
      input,
      layout,
      cues.map(({ event }) => event),
    );
  const sidePx = input.isCompact ? 6 : 10;
  for (const { event, progress } of cues) {
    const [start, end] = LEGS[event.name as keyof typeof LEGS];
    if (progress < start || progress > end) continue;
    const at = pointAlong(wayOf(input, layout, event).flat(), (progress - start) / (end - start));
    const side = event.name === 'trace_oversize' ? sidePx * 2.5 : sidePx;
    painter.box(
      boxAround(at, side, side),
      { fill: hueOf(painter, input, event.writer), stroke: painter.palette.panel },
      2.5,
    );
  }
}

function latestTraceEvent(input: Input): RunEvent | undefined {
  return input.motionMs === undefined ? input.showing(TRACE_EVENTS, 0).at(-1)?.event : undefined;
}

/** In a still frame, the way that the latest trace went. */
export function drawStillWay(painter: Painter, input: Input, layout: Layout): void {
  const event = latestTraceEvent(input);
  if (event === undefined) return;
  const stroke = hueOf(painter, input, event.writer);
  painter.line(wayOf(input, layout, event).flat(), { stroke, lineWidth: input.isCompact ? 2 : 3 });
}

/** The arrowhead at the end of that way, and the trace's name. */
export function drawStillLabel(painter: Painter, input: Input, layout: Layout): void {
  const event = latestTraceEvent(input);
  if (event === undefined) return;
  const hue = hueOf(painter, input, event.writer);
  const way = wayOf(input, layout, event);
  const last = way[way.length - 1];
  painter.arrow(pointAlong(last, 0.9), pointAlong(last, 1), { stroke: hue, lineWidth: 2 });
  if (input.isCompact) return;
  const name = recordName(input, event.writer, event.firstRecord);
  const { writer, worker, gate } = layout;
  const atWorker = event.name === 'trace_encoded' || event.name === 'trace_oversize';
  const centre = atWorker
    ? { x: worker.x, y: worker.y - worker.radius - 13 }
    : { x: (gate.x + writer.x) / 2, y: gate.y - 12 };
  drawTag(painter, name, centre, 10, { row: rowOf(input, event.writer) });
}

/** Where the payload in flight is drawn: it slides from the buffer into the ring. */
export function parcelCentreOf(input: Input, { payload, send }: Layout): Point {
  const progress = input.moving(['payload_sending'], PARCEL_MS / 2).at(-1)?.progress ?? 1;
  return between({ x: payload.x + payload.width / 2, y: send.y }, send, easeCubicInOut(progress));
}

/** A payload that has had its answer goes on to the Agent, or falls. In a still frame it stays half-way. */
export function drawAnsweredPayloads(painter: Painter, input: Input, layout: Layout): void {
  const { palette } = painter;
  const { send, agent } = layout;
  const names: EventName[] = ['payload_sent', 'payload_refused', 'payload_timed_out', 'traces_abandoned'];
  for (const { event, progress } of input.showing(names, PARCEL_MS * 2)) {
    const isSent = event.name === 'payload_sent';
    const isOver = progress === 1;
    if (isOver && input.motionMs !== undefined) continue;
    const path = isSent
      ? [
          { x: send.x + send.radius, y: send.y },
          { x: agent.x, y: send.y },
        ]
      : branchFor(layout, event);
    if (isOver && isSent) {
      painter.arrow(path[0], path[1], { lineWidth: 2.5 });
      continue;
    }
    const { width } = parcelAt(send, layout);
    const box = boxAround(pointAlong(path, isOver ? 0.45 : easeCubicInOut(progress)), width * 0.7, width * 0.7);
    const look = isSent
      ? { fill: palette.lineStrong, stroke: palette.ink, alpha: 1 - progress ** 4 }
      : { fill: painter.patterns.hatch, stroke: palette.loss };
    painter.box(box, look);
  }
}
