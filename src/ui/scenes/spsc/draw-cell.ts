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
/** The widths of a pointer's value alone, with its name, and with its offset too. */
const [VALUE_PX, NAMED_VALUE_PX, FULL_VALUE_PX] = [104, 136, 210];
const GAP_PX = 14;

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
  const radius = readout === undefined || (track instanceof RoundTrack && track.radiusPx < 56) ? 5 : BADGE_PX;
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
  if (!(track instanceof RoundTrack) || (readout !== undefined && track.radiusPx < 44)) return;
  const { x, y } = track.centre;
  const { capacityBytes } = input.tables.row(RING_SET);
  const roomPx = track.radiusPx - track.thicknessPx - (readout === undefined ? 10 : 14);
  const size = Math.min(28, Math.max(10, roomPx * 0.56));
  const share = ring.usedBytes / track.capacityBytes;
  const rounded = share < 0.01 || share > 0.99 ? share : Number(share.toFixed(2));
  const { letter } = writerOf(input, ring.ring);
  let lines = [formatShare(rounded), 'unread'];
  if (capacityBytes === 0) lines = ['no storage', 'call Init'];
  else if (readout === undefined && letter !== '') lines = [letter, lines[0]];
  // The read badge runs round the inside, so a small ring has room for one line only.
  const hasTwo = roomPx >= (readout === undefined ? 14 : 23);
  const smallSize = Math.min(13, Math.max(10, size * 0.6));
  const bigSize = capacityBytes === 0 ? Math.max(12, size * 0.6) : size;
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

/** "W write 4,294,967,288 offset 24", less whatever there is no room for. */
function drawPointerValue(painter: Painter, at: Point, widthPx: number, letter: 'W' | 'R', ring: Ring): void {
  const [name, value, offset] =
    letter === 'W' ? ['write', ring.writePointer, ring.writeOffset] : ['read', ring.readPointer, ring.readOffset];
  const quiet = { size: 11, colour: painter.palette.muted };
  const hasName = widthPx >= NAMED_VALUE_PX;
  const x = at.x + (hasName ? NAMED_VALUE_PX : 16);
  drawBadge(painter, { ...at, x: at.x + 7 }, letter, 6);
  if (hasName) painter.text(name, { ...at, x: at.x + 17 }, quiet);
  painter.text(
    formatCount(value),
    { ...at, x },
    { size: widthPx < VALUE_PX ? 9.5 : 11, isMono: true, align: hasName ? 'right' : 'left' },
  );
  const offsetText = `offset ${formatCount(offset)}`;
  const hasOffset = widthPx >= FULL_VALUE_PX && NAMED_VALUE_PX + 8 + painter.measure(offsetText, quiet) <= widthPx;
  if (hasOffset) painter.text(offsetText, { ...at, x: x + 8 }, quiet);
}

function drawReadout(painter: Painter, input: Input, { ring, readout, track }: Cell): void {
  if (readout === undefined) return;
  const isOneLine = readout.height === LINE_PX;
  const isCentred = track instanceof RoundTrack && Math.abs(centreOf(readout).x - track.centre.x) < 1;
  const roomPx = isOneLine ? (readout.width - 140) / 2 - GAP_PX : readout.width;
  const widthPx = [FULL_VALUE_PX, NAMED_VALUE_PX, VALUE_PX].find((each) => each <= roomPx) ?? VALUE_PX - 10;
  const left = isCentred ? centreOf(readout).x - widthPx / 2 : readout.x;
  const at = (line: number): Point => ({
    x: left + (isOneLine ? line * (widthPx + GAP_PX) : 0),
    y: readout.y + LINE_PX * (isOneLine ? 0.5 : line + 0.5),
  });
  drawPointerValue(painter, at(0), widthPx, 'W', ring);
  drawPointerValue(painter, at(1), widthPx, 'R', ring);
  const style: TextStyle = {
    size: roomPx < FULL_VALUE_PX ? 11 : 12,
    weight: 600,
    align: isCentred ? 'center' : 'left',
  };
  const noteRoomPx = isOneLine ? readout.x + readout.width - at(2).x : readout.width;
  const notes = notesOf(ring, input.tables.row(RING_SET).capacityBytes);
  const note = notes.find((each) => painter.measure(each, style) <= noteRoomPx);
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
