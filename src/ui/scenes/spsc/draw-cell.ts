import { easeCubicInOut } from 'd3-ease';
import { formatShare } from '../../../content/words/format';
import { PROGRESS } from '../../../worker/frame/core-tables';
import { RING_SET } from '../../../worker/spsc/tables';
import { between, boxAround, centreOf, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTally } from '../kit/losses';
import { realCount } from '../kit/records';
import { RingTrack } from '../kit/track';
import { drawWriterPill } from '../kit/writer-pill';
import { drawBadge, drawReadout } from './draw-readout';
import { drawStorage } from './draw-storage';
import { type Input, tonesOf, writerOf } from './input';
import type { Cell } from './layout';

const BADGE_PX = 7;
const SLIDE_MS = 300;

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
  const radius = readout === undefined || (track instanceof RingTrack && track.radius < 56) ? 5 : BADGE_PX;
  const halfPx = track.thicknessPx / 2;
  const pointers = [
    ['W', 1, ring.writeOffset - lagBytes(input, ring.ring, ['committed', 'call_commit'])],
    ['R', -1, ring.readOffset - lagBytes(input, ring.ring, ['ring_read', 'call_read'])],
  ] as const;
  for (const [letter, side, offset] of pointers) {
    const at = (outPx: number): Point => track.pointBeside((offset + track.end) % track.end, outPx * side);
    painter.line([at(-halfPx), at(halfPx + radius)], { stroke: painter.palette.ink, lineWidth: 1.5 });
    drawBadge(painter, at(halfPx + radius * 1.35), letter, radius);
  }
}

/** The line where storage ends and starts again. */
function drawSeam(painter: Painter, { track, ring, readout }: Cell): void {
  const halfPx = track.thicknessPx / 2;
  const { muted } = painter.palette;
  painter.line([track.pointBeside(0, -halfPx - 3), track.pointBeside(0, halfPx + 4)], {
    stroke: muted,
    lineWidth: 1.25,
  });
  const gapPx = track.pxPerByte * Math.min(ring.writeOffset, track.end - ring.writeOffset);
  if (readout !== undefined && gapPx > 13)
    painter.text('0', track.pointBeside(0, halfPx + 10), { size: 10, colour: muted, align: 'center' });
}

function drawCentre(painter: Painter, input: Input, { track, ring, readout }: Cell): void {
  if (!(track instanceof RingTrack) || (readout !== undefined && track.radius < 44)) return;
  const { x, y } = track.centre;
  const { capacityBytes } = input.tables.row(RING_SET);
  const roomPx = track.radius - track.thicknessPx - (readout === undefined ? 10 : 14);
  const size = Math.min(28, Math.max(10, roomPx * 0.56));
  const share = ring.usedBytes / track.end;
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

/** The writer's pill, and the line down which its records reach the ring. */
function drawWriter(painter: Painter, input: Input, { ring, pill, track }: Cell): void {
  if (pill.width === 0) return;
  const { hue, halfTone } = tonesOf(painter.palette, input, ring.ring);
  const { letter, name, row } = writerOf(input, ring.ring);
  const start = centreOf(pill);
  const isAbove = track instanceof RingTrack && Math.abs(track.centre.x - start.x) < 1;
  const round = track instanceof RingTrack ? track : undefined;
  const end = isAbove
    ? track.pointBeside(0, track.thicknessPx / 2 + 18)
    : { x: round ? round.centre.x - round.radius - 19 : track.pointAt(0).x - 4, y: start.y };
  painter.line([start, end], { stroke: halfTone, lineWidth: 1.5 });
  for (const { event, progress } of input.moving(['reserved', 'reserved_split'], 260)) {
    if (event.writer !== ring.ring) continue;
    painter.box(boxAround(between(start, end, 0.3 + 0.7 * progress), 8, 8), { fill: hue }, 2);
  }
  drawWriterPill(painter, pill, row, [`${letter} ${name}`.trim(), letter]);
}

function drawLosses(painter: Painter, input: Input, { ring, tally, box }: Cell): void {
  if (ring.lostRecords === 0) return;
  const cue = input
    .moving(['dropped', 'dropped_again', 'dropped_for_summary'], 450)
    .findLast(({ event }) => event.writer === ring.ring);
  const room = { x: tally.x, y: tally.y - 7.5, width: Math.min(box.x + box.width - tally.x, 110), height: 15 };
  const count = realCount(input, ring.lostRecords);
  drawTally(painter, { count, words: ['lost'], box: room }, cue === undefined ? 0 : 1 - cue.progress);
}

export function drawCell(painter: Painter, input: Input, cell: Cell): void {
  drawWriter(painter, input, cell);
  drawStorage(painter, input, cell.track, cell.ring);
  if (input.tables.row(RING_SET).capacityBytes > 0) {
    drawSeam(painter, cell);
    drawPointers(painter, input, cell);
  }
  if (!input.tables.row(PROGRESS).isEnded) drawCentre(painter, input, cell);
  drawReadout(painter, input, cell);
  drawLosses(painter, input, cell);
}
