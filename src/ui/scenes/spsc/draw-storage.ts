import { formatCount } from '../../../content/words/format';
import { PIECE_KINDS, PIECES, STORAGE } from '../../../worker/spsc/tables';
import { type Painter, type ShapeStyle, type TextStyle, BEING_WRITTEN } from '../../canvas/painter';
import { type Shape } from '../../canvas/shapes';
import { writeFirstThatFits } from '../kit/labels';
import { realCount } from '../kit/records';
import { type Track } from '../kit/track';
import { drawOnHatch } from './draw-on-hatch';
import { type Input, type Ring, type Tones, tonesOf, writerOf } from './input';
import { type Piece, piecesOf } from './pieces';

/** A run of bytes, which may wrap. A hairline parts it from its neighbours, and a sliver is wide enough to see. */
export function spanShapes(track: Track, offset: number, sizeBytes: number): Shape[] {
  return track
    .rangesOf(offset, sizeBytes)
    .flatMap(([from, to]) => track.shapesOf(from, to, { gapPx: Math.min(1.5, (to - from) * track.pxPerByte - 1.5) }));
}

function drawSpan(painter: Painter, track: Track, offset: number, sizeBytes: number, style: ShapeStyle): void {
  painter.shapes(spanShapes(track, offset, sizeBytes), style, 3);
}

/** The bytes by state alone: just read or drained, unread, reserved. It is all that a large or small ring shows. */
export function drawStates(painter: Painter, track: Track, ring: Ring, tones: Tones, drawsUnread = true): void {
  const { palette } = painter;
  const taken = ring.wasDrained ? { fill: painter.patterns.hatch } : { fill: tones.tint };
  drawSpan(painter, track, 0, track.end, { fill: palette.well, stroke: palette.line });
  drawSpan(painter, track, ring.readOffset - ring.takenBytes, ring.takenBytes, taken);
  if (drawsUnread) drawSpan(painter, track, ring.readOffset, ring.usedBytes, { fill: tones.hue });
  drawSpan(painter, track, ring.writeOffset, ring.reservedBytes, { fill: palette.panel });
}

function drawReservation(painter: Painter, track: Track, ring: Ring, { hue }: Tones): void {
  drawSpan(painter, track, ring.writeOffset, ring.reservedBytes, { stroke: hue, lineWidth: 1.75, dash: BEING_WRITTEN });
}

/** Writes the first of `texts` that fits on the longer part of a span. */
function labelSpan(
  painter: Painter,
  track: Track,
  span: Pick<Piece, 'offset' | 'sizeBytes'>,
  texts: string[],
  style: TextStyle,
): void {
  const [[offset, end]] = track.rangesOf(span.offset, span.sizeBytes).sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  const length = end - offset;
  const lengthPx = track.pxPerByte * length;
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
    drawSpan(painter, track, offset, sizeBytes, { fill: painter.patterns.hatch, alpha: isReserved ? 0.5 : 1 });
    const isRoomy = track.pxPerByte * sizeBytes >= 12 && track.thicknessPx >= 18;
    if (isRoomy)
      drawOnHatch(
        painter,
        `−${formatCount(realCount(input, number))}`,
        track.pointAt((offset + sizeBytes / 2) % track.end),
        11,
      );
    return;
  }
  if (!isReserved) drawSpan(painter, track, offset, sizeBytes, { fill: kind === 'record' ? tones.hue : palette.muted });
  const texts =
    kind === 'record' ? [`${writerOf(input, piece.ring).letter}·${number}`, `${number}`] : ['metadata', 'meta'];
  labelSpan(painter, track, piece, texts, { colour: isReserved ? palette.ink : palette.onHue });
}

/** In manual mode, a cell for each byte with its value. */
function drawByteCells(painter: Painter, track: Track, ring: Ring, storage: Float64Array, tones: Tones): void {
  const { palette } = painter;
  const { length } = storage;
  const size = Math.min(13, track.pxPerByte * 0.62, track.thicknessPx * 0.5);
  storage.forEach((value, offset) => {
    const pastRead = (offset - ring.readOffset + length) % length;
    const pastWrite = pastRead - ring.usedBytes;
    const isTaken = pastRead >= length - ring.takenBytes;
    let style: ShapeStyle = { fill: palette.well, stroke: palette.line };
    if (pastWrite < 0) style = { fill: tones.hue };
    else if (pastWrite < ring.reservedBytes) style = { fill: palette.panel, stroke: tones.tint };
    else if (isTaken) style = { fill: ring.wasDrained ? painter.patterns.hatch : tones.tint };
    drawSpan(painter, track, offset, 1, style);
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
  const areLegible =
    pieces.length > 0 && (track.pxPerByte * (ring.usedBytes + ring.reservedBytes)) / pieces.length >= 4;
  if (storage.length > 0) drawByteCells(painter, track, ring, storage, tones);
  else drawStates(painter, track, ring, tones, !areLegible);
  if (areLegible) for (const piece of pieces) drawPiece(painter, input, track, piece, tones);
  drawReservation(painter, track, ring, tones);
  if (ring.failedCopy > 0)
    drawSpan(painter, track, ring.readOffset, ring.failedBytes, { stroke: painter.palette.ink, lineWidth: 2 });
}
