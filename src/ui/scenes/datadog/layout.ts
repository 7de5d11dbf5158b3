import { type Box, boxAround, clamp, type Point } from '../../canvas/geometry';
import { type Disc } from '../../canvas/shapes';
import { curve, type Path } from '../kit/path';
import { type Exit, type ExitName, exitsOf } from './exits';
import type { Input } from './input';

export interface Bin {
  exit: Exit;
  box: Box;
  /** From where the loss happens down to the bin. */
  branch: Path;
}

/**
 *                           +- secondary -+
 *     threads - gate - writer - primary - worker - payload - send - Agent
 *                 \      \       \     \              \        \
 *               a bin for each way of losing a trace
 */
export interface Layout {
  threads: Box[];
  gate: Box;
  writer: Disc;
  /** Primary, then secondary, as are the wires that go in and out of them. */
  queues: [Box, Box];
  worker: Disc;
  payload: Box;
  send: Disc;
  agent: Box;
  bins: Bin[];
  wires: { fromThreads: Path[]; toWriter: Path; toQueues: Path[]; fromQueues: Path[]; toPayload: Path; toAgent: Path };
}

type Parts = Omit<Layout, 'bins' | 'wires'>;

/** Where each part starts and ends, or is centred, as shares of the width. */
const COLUMNS = {
  full: {
    threads: 0.1,
    gate: 0.155,
    writer: 0.225,
    queues: [0.295, 0.55],
    worker: 0.617,
    payload: [0.685, 0.75],
    send: 0.828,
    agent: 0.91,
  },
  compact: {
    threads: 0.055,
    gate: 0.115,
    writer: 0.185,
    queues: [0.26, 0.56],
    worker: 0.63,
    payload: [0.695, 0.76],
    send: 0.845,
    agent: 0.93,
  },
};

const EDGE_PX = 2;

function placeParts({ widthPx, isCompact, info }: Input, top: number, bottom: number): Parts {
  const columns = COLUMNS[isCompact ? 'compact' : 'full'];
  const x = (share: number): number => EDGE_PX + share * (widthPx - 2 * EDGE_PX);
  const span = (from: number, to: number, y: number, end: number): Box => ({
    x: x(from),
    y,
    width: x(to) - x(from),
    height: end - y,
  });
  const titlePx = isCompact ? 16 : 21;
  const gridsPx = bottom - top - 2 * titlePx;
  const secondary = span(columns.queues[0], columns.queues[1], top + titlePx - 2, top + titlePx - 2 + gridsPx * 0.31);
  const primary = span(columns.queues[0], columns.queues[1], bottom - gridsPx * 0.66, bottom);
  const y = primary.y + primary.height / 2;
  const disc = (share: number, radius: number): Disc => ({ x: x(share), y, radius });
  const rowCount = info.roster.rows.length;
  const pitch = Math.min(isCompact ? 24 : 46, (bottom - top) / Math.max(1, rowCount));
  const firstY = Math.min(y - (pitch * (rowCount - 1)) / 2, bottom - pitch * (rowCount - 0.5));
  const halfPill = Math.min(isCompact ? 9 : 13, pitch / 2 - 1);
  return {
    threads: info.roster.rows.map((_, row) =>
      span(0, columns.threads, firstY + row * pitch - halfPill, firstY + row * pitch + halfPill),
    ),
    gate: boxAround({ x: x(columns.gate), y }, isCompact ? 4 : 7, isCompact ? 36 : 64),
    writer: disc(columns.writer, isCompact ? 7 : clamp(widthPx * 0.02, 12, 18)),
    queues: [primary, secondary],
    worker: disc(columns.worker, Math.min(widthPx * 0.04, primary.height * 0.4, 38)),
    payload: span(columns.payload[0], columns.payload[1], top + titlePx - 2, bottom),
    send: disc(columns.send, Math.min(widthPx * 0.05, primary.height * 0.45, 46)),
    agent: span(columns.agent, 1, top + titlePx - 2, bottom),
  };
}

function placeWires({ threads, gate, writer, queues, worker, payload, agent }: Parts): Layout['wires'] {
  const { y } = writer;
  const gateCentre = { x: gate.x + gate.width / 2, y };
  const [primary, secondary] = queues;
  const secondaryY = secondary.y + secondary.height / 2;
  const queuesEnd = primary.x + primary.width;
  return {
    fromThreads: threads.map((box) => [
      ...curve({ x: box.x + box.width, y: box.y + box.height / 2 }, { x: gate.x - 4, y }, 'x'),
      gateCentre,
    ]),
    toWriter: [gateCentre, writer],
    toQueues: [[writer, { x: primary.x, y }], curve(writer, { x: secondary.x, y: secondaryY }, 'x')],
    fromQueues: [[{ x: queuesEnd, y }, worker], curve({ x: queuesEnd, y: secondaryY }, worker, 'x')],
    toPayload: [worker, { x: payload.x, y }],
    toAgent: [
      { x: payload.x + payload.width, y },
      { x: agent.x, y },
    ],
  };
}

function originsOf({ threads, gate, writer, queues: [primary], payload, send }: Parts): Record<ExitName, Point> {
  const under = (box: Box, share: number): Point => ({ x: box.x + box.width * share, y: box.y + box.height });
  const underDisc = ({ x, y, radius }: Disc, side: number): Point => ({ x: x + radius * side, y: y + radius * 0.9 });
  return {
    blocked: under(threads.at(-1) ?? gate, 0.5),
    sampled: under(gate, 0.5),
    closed: underDisc(writer, -0.35),
    policy: underDisc(writer, 0.35),
    overflow: { x: primary.x - 8, y: writer.y },
    abandoned: under(primary, 0.85),
    oversize: under(payload, 0.5),
    failed: { x: send.x, y: send.y + send.radius },
  };
}

export function layOut(input: Input): Layout {
  const { widthPx, heightPx, isCompact } = input;
  const binHeight = isCompact ? 35 : input.isPresented ? 50 : heightPx < 360 ? 44 : 60;
  const binTop = heightPx - binHeight - EDGE_PX;
  const bottom = binTop - clamp(heightPx * 0.11, 16, 56);
  const parts = placeParts(input, isCompact ? 2 : 40, bottom);
  const origins = originsOf(parts);
  const exits = exitsOf(input.info.scenario.buffer);
  const gap = isCompact ? 3 : 8;
  const width = (widthPx - 2 * EDGE_PX + gap) / exits.length - gap;
  const bins = exits.map((exit, index) => {
    const box = { x: EDGE_PX + index * (width + gap), y: binTop, width, height: binHeight };
    const origin = origins[exit.name];
    const landing = { x: clamp(origin.x, box.x + width * 0.25, box.x + width * 0.75), y: binTop };
    return { exit, box, branch: [origin, ...curve({ x: origin.x, y: bottom }, landing, 'y')] };
  });
  return { ...parts, bins, wires: placeWires(parts) };
}
