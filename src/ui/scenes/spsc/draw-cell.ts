import { easeCubicInOut } from 'd3-ease';
import { formatBytes, formatCount, formatShare } from '../../../content/format';
import { RING_SET } from '../../../worker/spsc/tables';
import { between, boxAround, centreOf, type Point } from '../../canvas/geometry';
import type { Painter, TextStyle } from '../../canvas/painter';
import { drawStorage } from './draw-storage';
import { type Input, type Ring, tonesOf, writerOf } from './input';
import { type Cell, LINE_PX } from './layout';
import { RoundTrack } from './track';

const BADGE_PX = 7;
const SLIDE_MS = 300;

function drawBadge(painter: Painter, at: Point, letter: 'W' | 'R', radius = BADGE_PX): void {
  const { ink, panel, onInk } = painter.palette;
  const isWrite = letter === 'W';
  painter.circle(at, radius, { fill: isWrite ? ink : panel, stroke: ink, lineWidth: 1.25 });
  const style: TextStyle = { size: radius * 1.25, weight: 700, align: 'center', colour: isWrite ? onInk : ink };
  painter.text(letter, { x: at.x, y: at.y + 0.5 }, style);
}

/** How many bytes a pointer has yet to slide, while its latest move is acted out. */
function lagBytes(
  input: Input,
  ring: number,
  names: ('committed' | 'call_commit' | 'ring_read' | 'call_read')[],
): number {
  const cue = input.moving(names, SLIDE_MS).findLast(({ event }) => Math.max(0, event.writer) === ring);
  return cue === undefined ? 0 : cue.event.args.sizeBytes * (1 - easeCubicInOut(cue.progress));
}

/** Write rides on one side of the track and read on the other, so that they never collide. */
function drawPointers(painter: Painter, input: Input, { track, ring, readout }: Cell): void {
  const radius = readout === undefined ? 5 : BADGE_PX;
  const halfPx = track.thicknessPx / 2;
  const pointers = [
    ['W', 1, ring.writeOffset - lagBytes(input, ring.ring, ['committed', 'call_commit'])],
    ['R', -1, ring.readOffset - lagBytes(input, ring.ring, ['ring_read', 'call_read'])],
  ] as const;
  for (const [letter, side, offset] of pointers) {
    const at = (outPx: number): Point =>
      track.pointAt((offset + track.capacityBytes) % track.capacityBytes, outPx * side);
    painter.line([at(-halfPx), at(halfPx + radius)], { stroke: painter.palette.ink, lineWidth: 1.5 });
    drawBadge(painter, at(halfPx + radius * 1.35), letter, radius);
  }
}

/** The line where storage ends and starts again. */
function drawSeam(painter: Painter, { track, ring, readout }: Cell): void {
  const halfPx = track.thicknessPx / 2;
  const { muted } = painter.palette;
  painter.line([track.pointAt(0, -halfPx - 3), track.pointAt(0, halfPx + 4)], { stroke: muted, lineWidth: 1.25 });
  const gapPx = track.pxOf(Math.min(ring.writeOffset, track.capacityBytes - ring.writeOffset));
  if (readout !== undefined && gapPx > 13)
    painter.text('0', track.pointAt(0, halfPx + 10), { size: 10, colour: muted, align: 'center' });
}

function drawCentre(painter: Painter, input: Input, { track, ring, readout }: Cell): void {
  if (!(track instanceof RoundTrack)) return;
  const { x, y } = track.centre;
  const { capacityBytes } = input.tables.row(RING_SET);
  const roomPx = track.radiusPx - track.thicknessPx - (readout === undefined ? 10 : 14);
  const size = Math.min(28, Math.max(10, roomPx * 0.56));
  const share = ring.usedBytes / track.capacityBytes;
  const rounded = share < 0.01 || share > 0.99 ? Number(share.toFixed(3)) : Number(share.toFixed(2));
  const { letter } = writerOf(input, ring.ring);
  let lines = [formatShare(rounded), 'unread'];
  if (capacityBytes === 0) lines = ['no storage', 'call Init'];
  else if (readout === undefined && letter !== '') lines = [letter, lines[0]];
  const hasTwo = roomPx >= 13;
  const smallSize = Math.min(13, Math.max(9, size * 0.6));
  const bigSize = capacityBytes === 0 ? size * 0.6 : size;
  painter.text(lines[0], { x, y: hasTwo ? y - smallSize * 0.5 : y }, { size: bigSize, weight: 700, align: 'center' });
  if (hasTwo)
    painter.text(
      lines[1],
      { x, y: y + size * 0.55 },
      { size: smallSize, colour: painter.palette.muted, align: 'center' },
    );
}

/** What is most worth saying about a ring now: the longest wording first. */
export function notesOf(ring: Ring, capacityBytes: number): string[] {
  const reserved = formatBytes(ring.reservedBytes);
  if (ring.failedCopy > 0)
    return [`copy ${ring.failedCopy} failed: nothing consumed`, `copy ${ring.failedCopy} failed`];
  if (ring.writeOffset + ring.reservedBytes > capacityBytes)
    return [`${reserved} reserved across the end`, 'reserved, split'];
  if (ring.writePointer < ring.readPointer) return ['write has wrapped past 2³²', 'write wrapped'];
  if (ring.wasDrained && ring.takenBytes > 0) return ['drained: read jumped to write', 'drained'];
  return ring.reservedBytes > 0 ? [`${reserved} reserved, still hidden`, `${reserved} reserved`] : [];
}

function drawReadout(painter: Painter, input: Input, { ring, readout, track }: Cell): void {
  if (readout === undefined) return;
  const { muted } = painter.palette;
  const isOneLine = readout.height === LINE_PX;
  const width = isOneLine ? 112 : readout.width;
  const at = (line: number): Point => ({
    x: readout.x + (isOneLine ? line * width : 0),
    y: readout.y + LINE_PX * (isOneLine ? 0.5 : line + 0.5),
  });
  const mono: TextStyle = { size: width < 106 ? 9.5 : 11, isMono: true };
  const pointers = [
    ['W', 'write', ring.writePointer],
    ['R', 'read', ring.readPointer],
  ] as const;
  const blockPx = Math.min(width, 144);
  const isCentred = track instanceof RoundTrack && Math.abs(centreOf(readout).x - track.centre.x) < 1;
  pointers.forEach(([letter, name, value], line) => {
    const { y } = at(line);
    const x = at(line).x + (isCentred ? (width - blockPx) / 2 : 0);
    drawBadge(painter, { x: x + 6, y }, letter, 6);
    const hasName = blockPx >= 134;
    if (hasName) painter.text(name, { x: x + 16, y }, { size: 11, colour: muted });
    painter.text(
      formatCount(value),
      { x: x + (hasName ? blockPx : 16), y },
      { ...mono, align: hasName ? 'right' : 'left' },
    );
  });
  const style: TextStyle = { size: 11, weight: 600, align: isCentred ? 'center' : 'left' };
  const roomPx = isOneLine ? readout.width - 2 * width : width;
  const notes = notesOf(ring, input.tables.row(RING_SET).capacityBytes);
  const note = notes.find((each) => painter.measure(each, style) <= roomPx);
  if (note !== undefined) painter.text(note, { x: isCentred ? centreOf(readout).x : at(2).x, y: at(2).y }, style);
}

/** The writer's pill, and the lane down which its records reach the ring. */
function drawWriter(painter: Painter, input: Input, { ring, pill, track }: Cell): void {
  if (pill.width === 0) return;
  const { hue, tint, halfTone } = tonesOf(painter.palette, input, ring.ring);
  const { letter, name } = writerOf(input, ring.ring);
  const start = centreOf(pill);
  const isAbove = track instanceof RoundTrack && Math.abs(track.centre.x - start.x) < 1;
  const round = track instanceof RoundTrack ? track : undefined;
  const end = isAbove
    ? track.pointAt(0, track.thicknessPx / 2 + 18)
    : { x: round ? round.centre.x - round.radiusPx - 19 : track.pointAt(0).x - 4, y: start.y };
  painter.line([start, end], { stroke: halfTone, lineWidth: 1.5 });
  for (const { event, progress } of input.moving(['reserved', 'reserved_split'], 260)) {
    if (event.writer !== ring.ring) continue;
    painter.box(boxAround(between(start, end, 0.3 + 0.7 * progress), 8, 8), { fill: hue }, 2);
  }
  painter.box(pill, { fill: tint, stroke: hue }, pill.height / 2);
  painter.text(`${letter} ${name}`.trim(), start, { weight: 600, align: 'center', maxWidth: pill.width - 14 });
}

function drawTally(painter: Painter, input: Input, { ring, tally, box }: Cell): void {
  if (ring.tally === 0) return;
  const { loss } = painter.palette;
  const cue = input
    .moving(['dropped', 'dropped_again', 'dropped_for_summary'], 450)
    .findLast(({ event }) => event.writer === ring.ring);
  const sizePx = 11 + (cue === undefined ? 0 : 7 * (1 - cue.progress));
  painter.box(boxAround({ x: tally.x + 6, y: tally.y }, sizePx, sizePx), { fill: painter.hatch, stroke: loss }, 2);
  const style: TextStyle = { size: 11, weight: 600, colour: loss };
  const roomPx = Math.min(box.x + box.width - tally.x - 8, 92);
  const count = formatCount(ring.tally);
  const text = [`${count} dropped`, `−${count}`].find((each) => painter.measure(each, style) <= roomPx);
  painter.text(text ?? 'drops', { x: tally.x + 16, y: tally.y }, style);
}

export function drawCell(painter: Painter, input: Input, cell: Cell): void {
  drawWriter(painter, input, cell);
  drawStorage(painter, input, cell.track, cell.ring);
  if (input.tables.row(RING_SET).capacityBytes > 0) {
    drawSeam(painter, cell);
    drawPointers(painter, input, cell);
  }
  drawCentre(painter, input, cell);
  drawReadout(painter, input, cell);
  drawTally(painter, input, cell);
}
