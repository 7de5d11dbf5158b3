import { AGENT_STATE_LABELS, formatStatus } from '../../../content/datadog/states';
import { formatBytes, formatCountOf } from '../../../content/words/format';
import { AGENT_STATES, PAYLOAD_SLICES, PAYLOADS, TRACER, WORKER_ACTIVITIES } from '../../../worker/datadog/tables';
import { type Box, boxAround, centreOf, clamp, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { drawTag, firstThatFits, tagWidthPx } from '../kit/labels';
import { hueOf, recordName } from '../kit/records';
import { drawRimTimer, formatTimeLeft } from '../kit/timers';
import type { Input } from './input';
import type { Layout } from './layout';

/** What comes after the queues: the worker, the payload buffer, the send and the Agent. */

const LINE_PX = 14;
const MIN_STRIPE_PX = 3.5;

/** Lines of small centred text, of which the last is at `end`. The one at `strongLine` stands out. */
function drawCaption(painter: Painter, lines: string[], end: Point, maxWidth: number, strongLine = -1): void {
  lines.forEach((line, index) => {
    const look = index === strongLine ? { weight: 700 } : { colour: painter.palette.muted };
    const at = { x: end.x, y: end.y - (lines.length - 1 - index) * LINE_PX };
    painter.text(line, at, { size: 11, align: 'center', hasHalo: true, maxWidth, ...look });
  });
}

/** A payload's traces as stripes, the oldest at the bottom. Stripes too thin to keep their hue give way to a sample. */
function drawSlices(painter: Painter, input: Input, area: Box, isInFlight: boolean): void {
  const slices = input.tables.rows(PAYLOAD_SLICES).filter((slice) => slice.isInFlight === Number(isInFlight));
  const count = Math.min(slices.length, Math.ceil(area.height / MIN_STRIPE_PX));
  let y = area.y + area.height;
  for (let index = 0; index < count; index++) {
    const { writer, share } = slices[Math.floor((index * slices.length) / count)];
    const height = area.height * (count === slices.length ? share : 1 / count);
    const gap = height > 2.5 ? 0.75 : 0;
    y -= height;
    painter.box({ ...area, y: y + gap, height: height - gap }, { fill: hueOf(painter, input, writer) }, 0);
  }
}

function drawWorker(painter: Painter, input: Input, { worker, queues, payload }: Layout): void {
  const { palette } = painter;
  const { workerActivity, heldWriter, heldNumber, flushDueNs } = input.tables.row(TRACER);
  const activity = WORKER_ACTIVITIES[workerActivity];
  const isSending = activity === 'sending';
  const intervalNs = input.info.scenario.buffer.flushIntervalMs * 1e6;
  const leftNs = flushDueNs - input.nowNs;
  painter.circle(worker, worker.radius, { fill: palette.panel });
  drawRimTimer(painter, worker, leftNs / intervalNs, input.isCompact ? 2 : 3, palette.muted);
  if (isSending) painter.circle(worker, worker.radius - (input.isCompact ? 2.5 : 3.5), { fill: palette.ink });
  const colour = isSending ? palette.onInk : activity === 'stopped' ? palette.muted : palette.ink;
  const size = input.isCompact ? 10 : clamp(worker.radius * 0.37, 9, 12);
  if (input.isCompact) {
    const below = { x: worker.x, y: worker.y + worker.radius + 8 };
    painter.text('W', worker, { size, weight: 600, colour, align: 'center' });
    return painter.text(activity, below, { size: 9, colour: palette.muted, align: 'center' });
  }
  painter.text(activity, worker, { size, weight: 600, colour, align: 'center' });
  if (heldWriter < 0 && Number.isNaN(flushDueNs)) return;
  const flush = leftNs > 0 ? ['flush in', formatTimeLeft(leftNs)] : ['flush', 'is due'];
  const lines = heldWriter < 0 ? flush : ['holds', recordName(input, heldWriter, heldNumber)];
  const room = payload.x - queues[0].x - queues[0].width - 4;
  drawCaption(painter, lines, { x: worker.x, y: worker.y + worker.radius + 12 + LINE_PX }, room);
}

function drawPayloadBuffer(painter: Painter, input: Input, { payload }: Layout): void {
  const { palette } = painter;
  const { payloadBytes } = input.info.scenario.buffer;
  const { contentBytes, traceCount } = input.tables.rows(PAYLOADS)[0];
  const inside = inset(payload, 3);
  const height = traceCount === 0 ? 0 : Math.max(1.5, (inside.height * contentBytes) / payloadBytes);
  painter.box(payload, { fill: palette.well, stroke: palette.line }, 6);
  drawSlices(painter, input, { ...inside, y: inside.y + inside.height - height, height }, false);
  const above = { x: payload.x + payload.width / 2, y: payload.y - (input.isCompact ? 8 : 9) };
  if (input.isCompact) return painter.text('Payload', above, { size: 10, weight: 600, align: 'center' });
  painter.text(`${formatBytes(contentBytes)} of ${formatBytes(payloadBytes)}`, above, {
    size: 11,
    colour: palette.muted,
    align: 'center',
  });
}

export function parcelAt(centre: Point, { send }: Layout): Box {
  return boxAround(centre, send.radius * 0.95, send.radius * 0.95);
}

/** `parcelCentre` is short of the ring while the payload is still seen to leave the buffer. */
function drawSend(painter: Painter, input: Input, layout: Layout, parcelCentre: Point): void {
  const { palette } = painter;
  const { send, payload, agent } = layout;
  const { sendDeadlineNs, lastStatus } = input.tables.row(TRACER);
  const { traceCount, droppedTraces } = input.tables.rows(PAYLOADS)[1];
  const above = { x: send.x, y: send.y - send.radius - 13 };
  const room = agent.x - payload.x - payload.width - 4;
  painter.circle(send, send.radius, { fill: palette.panel });
  if (traceCount === 0) {
    painter.circle(send, send.radius, { stroke: palette.lineStrong });
    if (!input.isCompact) painter.text('no send', send, { size: 11, colour: palette.muted, align: 'center' });
    if (!input.isCompact && !Number.isNaN(lastStatus))
      drawCaption(painter, [`last: ${formatStatus(lastStatus)}`], above, room);
    return;
  }
  const timeoutNs = input.info.scenario.buffer.timeoutMs * 1e6;
  const leftNs = Math.max(0, sendDeadlineNs - input.nowNs);
  drawRimTimer(painter, send, leftNs / timeoutNs, input.isCompact ? 3 : 5, palette.ink);
  const parcel = parcelAt(parcelCentre, layout);
  painter.box(parcel, { fill: palette.panel, stroke: palette.ink, lineWidth: 1.25 });
  drawSlices(painter, input, inset(parcel, 2), true);
  const left = formatTimeLeft(leftNs);
  if (input.isCompact) return drawCaption(painter, ['timeout', left], above, room, 1);
  const cargoEnd = { x: above.x, y: above.y - 2 * LINE_PX - 6 };
  const carried = droppedTraces > 0 ? ['and word of', formatCountOf(droppedTraces, 'drop')] : [];
  const hasRoomForAll = cargoEnd.y - carried.length * LINE_PX > payload.y + 4;
  drawCaption(painter, [formatCountOf(traceCount, 'trace'), ...(hasRoomForAll ? carried : [])], cargoEnd, room, 0);
  drawCaption(painter, ['timeout in', left], above, room, 1);
}

export function tapeArea({ agent }: Layout): Box {
  return inset(agent, 4);
}

function drawAgent(painter: Painter, input: Input, layout: Layout): void {
  const { palette } = painter;
  const { agent } = layout;
  const state = AGENT_STATES[input.tables.row(TRACER).agentState];
  const isHealthy = state === 'healthy';
  drawTape(painter, input, tapeArea(layout));
  if (!isHealthy) painter.box(agent, { stroke: palette.ink, lineWidth: 2 }, 6);
  const size = input.isCompact ? 10 : 11;
  const at = { x: agent.x + agent.width / 2, y: agent.y - size + 1 };
  const label = AGENT_STATE_LABELS[state];
  if (isHealthy) {
    const look = input.isCompact ? { weight: 600 } : { colour: palette.muted };
    const x = Math.min(at.x, input.widthPx - 16);
    return painter.text(input.isCompact ? 'Agent' : label, { ...at, x }, { size, align: 'center', ...look });
  }
  // A small scene has no headings, so the tag names the Agent too if it can stay clear of the payload's title.
  const roomPx = input.isCompact ? input.widthPx - centreOf(layout.payload).x - 34 : 0;
  const text = firstThatFits(painter, [`Agent ${label}`], roomPx, { size, weight: 600 }) || label;
  const x = Math.min(at.x, input.widthPx - tagWidthPx(painter, text, size) / 2);
  drawTag(painter, text, { ...at, x }, size, 'strong');
}

export function drawBack(painter: Painter, input: Input, layout: Layout, parcelCentre: Point): void {
  drawWorker(painter, input, layout);
  drawPayloadBuffer(painter, input, layout);
  drawAgent(painter, input, layout);
  drawSend(painter, input, layout, parcelCentre);
}
