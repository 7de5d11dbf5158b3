import { BEING_WRITTEN, type Painter } from '../../canvas/painter';
import { middleOfShape, type Shape } from '../../canvas/shapes';
import { recordName, rowOf } from '../kit/records';
import { RingTrack } from '../kit/track';
import type { Input, RingPlace } from './layout';
import { type Piece, piecesOf, shapesAt, shapesOfPiece } from './pieces';

/** A slot or block that would be narrower than this has no outline of its own. */
const LEAST_CELL_PX = 7;

function cellsOf({ track }: RingPlace, size: number, gapPx: number): Shape[] | undefined {
  if (!(size * track.pxPerByte >= LEAST_CELL_PX)) return undefined;
  return Array.from({ length: track.end / size }, (_, cell) =>
    track.shapesOf(cell * size, (cell + 1) * size, { gapPx }),
  ).flat();
}

function drawRoom(painter: Painter, input: Input, place: RingPlace): void {
  const { well, line, lineStrong } = painter.palette;
  const { track, ring } = place;
  const slots =
    input.info.scenario.buffer.unit === 'slots' ? cellsOf(place, 1, track.pxPerByte < 12 ? 1 : 3) : undefined;
  painter.shapes(slots ?? track.shapesOf(0, track.end), { fill: well, stroke: line }, 2);
  painter.shapes(shapesAt(track, ring.freeAt, ring.readAt - ring.freeAt), { fill: lineStrong });
}

/** Headers and the unused ends of blocks are what lies between the records. */
function drawPadding(painter: Painter, { track, ring }: RingPlace, pieces: Piece[]): void {
  const starts = [ring.readAt, ...pieces.map(({ position, cost }) => position + cost)];
  const gaps = starts.flatMap((from, index) => shapesAt(track, from, (pieces[index]?.position ?? ring.writeAt) - from));
  if (gaps.length > 0) painter.shapes(gaps, { fill: painter.patterns.dots });
}

function drawPieces(painter: Painter, input: Input, { track }: RingPlace, pieces: Piece[]): void {
  const { hues, tints, halfTones } = painter.palette;
  // Parting only some of the records would look like a pattern that is not there.
  const isParted = pieces.every(({ cost, count }) => count === 1 && cost * track.pxPerByte >= 4);
  const byLook = new Map<string, Shape[]>();
  for (const piece of pieces) {
    const fill = (piece.isCopied ? tints : hues)[rowOf(input, piece.writer)];
    const shapes = byLook.get(fill) ?? [];
    shapes.push(...shapesOfPiece(track, piece, isParted));
    byLook.set(fill, shapes);
  }
  for (const [fill, shapes] of byLook) {
    const stroke = isParted ? halfTones[tints.indexOf(fill)] : undefined;
    painter.shapes(shapes, { fill, stroke }, track.pxPerByte > 12 ? 2 : 0);
  }
}

/** "A·12" on one line if every record has room for that, else on two, else the letter alone. */
function nameRecords(painter: Painter, input: Input, { track }: RingPlace, all: Piece[]): void {
  const { onHue, ink } = painter.palette;
  const pieces = all.filter(({ count, cost }) => count === 1 && cost * track.pxPerByte >= 16);
  if (track.thicknessPx < 13) return;
  const style = {
    size: track.thicknessPx > 40 && track instanceof RingTrack ? 13 : 11,
    weight: 600,
    align: 'center',
  } as const;
  const linesOf = ({ writer, number }: Piece): string[][] => {
    const { letter } = input.info.roster.writers[writer];
    return [
      [recordName(input, writer, number)],
      track.thicknessPx >= 30 ? [letter, String(number)] : [letter],
      [letter],
    ];
  };
  const fits = (piece: Piece, lines: string[]): boolean => {
    const roomPx =
      Math.min(piece.cost * track.pxPerByte, track instanceof RingTrack ? track.thicknessPx : Infinity) - 5;
    // At the side of a circle, two lines lie along the track.
    if (track instanceof RingTrack && lines.length > 1 && roomPx < 2.6 * style.size) return false;
    return lines.every((line) => painter.measure(line, style) <= roomPx);
  };
  const form = [0, 1, 2].find((each) => pieces.every((piece) => fits(piece, linesOf(piece)[each])));
  if (form === undefined) return;
  for (const piece of pieces) {
    const shapes = shapesOfPiece(track, piece);
    const { x, y } = middleOfShape(shapes[0]);
    const colour = piece.isCopied ? ink : onHue;
    if (shapes.length > 1) continue;
    linesOf(piece)[form].forEach((line, index, { length }) =>
      painter.text(line, { x, y: y + (index - (length - 1) / 2) * style.size }, { ...style, colour }),
    );
  }
}

function drawBlocks(painter: Painter, input: Input, place: RingPlace): void {
  const { panel, muted, ink } = painter.palette;
  const { blockSize } = input.info.scenario.buffer;
  const { track, ring } = place;
  const blocks = cellsOf(place, blockSize, 0);
  if (blocks === undefined) return;
  if (blockSize * track.pxPerByte > 24) painter.shapes(blocks, { stroke: panel, lineWidth: 3.5 });
  painter.shapes(blocks, { stroke: muted, lineWidth: 0.75 });
  const openUsed = ring.writeAt % blockSize;
  if (openUsed === 0) return;
  const open = shapesAt(track, ring.writeAt - openUsed, blockSize);
  painter.shapes(open, { stroke: panel, lineWidth: 2 });
  painter.shapes(open, { stroke: ink, lineWidth: 1.5, dash: BEING_WRITTEN });
}

export function drawRing(painter: Painter, input: Input, place: RingPlace): void {
  const pieces = piecesOf(input, place);
  const hasBlocks = input.info.scenario.buffer.blockSize > 0;
  drawRoom(painter, input, place);
  if (hasBlocks) drawPadding(painter, place, pieces);
  drawPieces(painter, input, place, pieces);
  nameRecords(painter, input, place, pieces);
  if (hasBlocks) drawBlocks(painter, input, place);
}
