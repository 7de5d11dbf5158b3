import { formatCount } from '../../../content/words/format';
import { PIECE_KINDS, PIECES, STORAGE } from '../../../worker/spsc/tables';
import type { Painter, ShapeStyle, TextStyle } from '../../canvas/painter';
import { writeFirstThatFits } from '../kit/labels';
import { drawFollowedTag, isFollowed, outlineOf } from '../kit/outline';
import { realCount } from '../kit/records';
import { drawOnHatch } from './draw-on-hatch';
import { type Input, type Ring, type Tones, tonesOf, writerOf } from './input';
import { type Piece, piecesOf, subjectOf } from './pieces';
import type { Track } from './track';

const DASH = [4, 3];

/** The bytes by state alone: just read or drained, unread, reserved. It is all that a large or small ring shows. */
export function drawStates(painter: Painter, track: Track, ring: Ring, tones: Tones, drawsUnread = true): void {
  const { palette } = painter;
  const taken = ring.wasDrained ? { fill: painter.hatch } : { fill: tones.tint };
  track.span(painter, 0, track.capacityBytes, { fill: palette.well, stroke: palette.line });
  track.span(painter, ring.readOffset - ring.takenBytes, ring.takenBytes, taken);
  if (drawsUnread) track.span(painter, ring.readOffset, ring.usedBytes, { fill: tones.hue });
  track.span(painter, ring.writeOffset, ring.reservedBytes, { fill: palette.panel });
}

function drawReservation(painter: Painter, track: Track, ring: Ring, { hue }: Tones): void {
  track.span(painter, ring.writeOffset, ring.reservedBytes, { stroke: hue, lineWidth: 1.75, dash: DASH }, -0.5);
}

/** Writes the first of `texts` that fits on the longer part of a span. */
function labelSpan(
  painter: Painter,
  track: Track,
  span: Pick<Piece, 'offset' | 'sizeBytes'>,
  texts: string[],
  style: TextStyle,
): void {
  const [[offset, length]] = track.piecesOf(span.offset, span.sizeBytes).sort((a, b) => b[1] - a[1]);
  const lengthPx = track.pxOf(length);
  const [from, to] = [track.pointAt(offset + length * 0.49), track.pointAt(offset + length * 0.51)];
  const isLevel = Math.abs(to.x - from.x) > 2 * Math.abs(to.y - from.y);
  const roomPx = isLevel ? Math.min(lengthPx - 4, 64) : Math.min(track.thicknessPx - 2, lengthPx * 1.3);
  const fullStyle: TextStyle = { size: track.thicknessPx > 36 ? 12 : 10, weight: 600, align: 'center', ...style };
  if (track.thicknessPx >= 13)
    writeFirstThatFits(painter, texts, track.pointAt(offset + length / 2), roomPx, fullStyle);
}

function drawPiece(painter: Painter, input: Input, track: Track, piece: Piece, tones: Tones): void {
  const { palette } = painter;
  const { offset, sizeBytes, number, isReserved } = piece;
  const kind = PIECE_KINDS[piece.kind];
  if (kind === 'summary') {
    track.span(painter, offset, sizeBytes, { fill: painter.hatch, alpha: isReserved ? 0.5 : 1 });
    const isRoomy = track.pxOf(sizeBytes) >= 12 && track.thicknessPx >= 18;
    if (isRoomy)
      drawOnHatch(
        painter,
        `−${formatCount(realCount(input, number))}`,
        track.pointAt((offset + sizeBytes / 2) % track.capacityBytes),
        11,
      );
    return;
  }
  if (!isReserved) track.span(painter, offset, sizeBytes, { fill: kind === 'record' ? tones.hue : palette.muted });
  const texts =
    kind === 'record' ? [`${writerOf(input, piece.ring).letter}·${number}`, `${number}`] : ['metadata', 'meta'];
  labelSpan(painter, track, piece, texts, { colour: isReserved ? palette.ink : palette.onHue });
}

/** The followed record also gets a tag, as a failed copy is outlined too. */
function drawHighlights(painter: Painter, input: Input, track: Track, pieces: Piece[]): void {
  for (const piece of pieces) {
    const subject = subjectOf(piece);
    const style = subject.type === 'record' ? outlineOf(painter, input, subject) : undefined;
    if (style === undefined) continue;
    track.span(painter, piece.offset, piece.sizeBytes, style, 1);
    if (!isFollowed(input, subject)) continue;
    const middle = track.pointAt((piece.offset + piece.sizeBytes / 2) % track.capacityBytes);
    drawFollowedTag(painter, input, middle);
  }
}

/** In manual mode, a cell for each byte with its value. */
function drawByteCells(painter: Painter, track: Track, ring: Ring, storage: Float64Array, tones: Tones): void {
  const { palette } = painter;
  const { length } = storage;
  const size = Math.min(13, track.pxOf(1) * 0.62, track.thicknessPx * 0.5);
  storage.forEach((value, offset) => {
    const pastRead = (offset - ring.readOffset + length) % length;
    const pastWrite = pastRead - ring.usedBytes;
    const isTaken = pastRead >= length - ring.takenBytes;
    let style: ShapeStyle = { fill: palette.well, stroke: palette.line };
    if (pastWrite < 0) style = { fill: tones.hue };
    else if (pastWrite < ring.reservedBytes) style = { fill: palette.panel, stroke: tones.tint };
    else if (isTaken) style = { fill: ring.wasDrained ? painter.hatch : tones.tint };
    track.span(painter, offset, 1, style);
    const isWritten = pastWrite < ring.writtenBytes;
    if (size < 7 || (!isWritten && (value === 0 || pastWrite < ring.reservedBytes))) return;
    const colour = pastWrite < 0 ? palette.onHue : isWritten ? palette.ink : palette.muted;
    const at = track.pointAt(offset + 0.5);
    if (isTaken && ring.wasDrained) drawOnHatch(painter, `${value}`, at, size * 0.85);
    else painter.text(`${value}`, at, { size, colour, weight: isWritten ? 700 : 400, align: 'center' });
  });
}

export function drawStorage(painter: Painter, input: Input, track: Track, ring: Ring): void {
  const tones = tonesOf(painter.palette, input, ring.ring);
  const storage = input.tables.numbers(STORAGE);
  const pieces = piecesOf(input.tables.rows(PIECES), ring.ring);
  const areLegible = pieces.length > 0 && track.pxOf(ring.usedBytes + ring.reservedBytes) / pieces.length >= 4;
  if (storage.length > 0) drawByteCells(painter, track, ring, storage, tones);
  else drawStates(painter, track, ring, tones, !areLegible);
  if (areLegible) for (const piece of pieces) drawPiece(painter, input, track, piece, tones);
  drawReservation(painter, track, ring, tones);
  if (ring.failedCopy > 0)
    track.span(painter, ring.readOffset, ring.failedBytes, { stroke: painter.palette.ink, lineWidth: 2 }, 1);
  drawHighlights(painter, input, track, pieces);
}
