import type { Row } from '../../../worker/frame/table';
import { PIECES, WAITING } from '../../../worker/sketch/tables';
import { type Box, clamp } from '../../canvas/geometry';
import type { Shape } from '../../canvas/shapes';
import type { Cut, Track } from '../kit/track';
import type { Input, RingPlace } from './layout';

export type Piece = Row<typeof PIECES>;

const TILE_GAP_PX = 2;
/** Beside a line that is told in words, for "1,234 waiting". */
const WORDS_PX = 92;

/** Where a stretch of a ring's positions lies. It may go on past the end. */
export function shapesAt(track: Track, position: number, cost: number, cut?: Cut): Shape[] {
  return track.rangesOf(position % track.end, cost).flatMap(([from, to]) => track.shapesOf(from, to, cut));
}

export function piecesOf({ tables }: Input, { index }: RingPlace): Piece[] {
  return tables.rows(PIECES).filter(({ ring }) => ring === index);
}

export function shapesOfPiece(track: Track, { position, cost, count, inner, outer }: Piece, isParted = true): Shape[] {
  const lengthPx = cost * track.pxPerByte;
  return shapesAt(track, position, cost, {
    inner,
    outer,
    gapPx: !isParted || count > 1 || lengthPx < 4 ? 0 : lengthPx < 12 ? 1 : 3,
  });
}

/** A line across the top of a small picture has its count beside it, and any other has it above. */
export function isWideLine(line: Box): boolean {
  return line.width > 200 && line.height <= 20;
}

/** The front of a ring's line of waiting records, as far as there is room. */
export function waitingTiles(
  { tables }: Input,
  { index, line }: RingPlace,
): { box: Box; writer: number; number: number }[] {
  if (line === undefined) return [];
  const waiting = tables.rows(WAITING).filter(({ ring }) => ring === index);
  const roomPx = line.width - (isWideLine(line) ? WORDS_PX : line.height > 20 ? 0 : line.width > 100 ? 72 : 24);
  const pitch = line.height > 20 ? clamp(roomPx / waiting.length, 6, 16) : Math.min(11, roomPx);
  return waiting.slice(0, Math.floor(roomPx / pitch + 1e-6)).map(({ writer, number }, place) => {
    const x = isWideLine(line) ? line.x + WORDS_PX + place * pitch : line.x + line.width - (place + 1) * pitch;
    return { writer, number, box: { x, y: line.y + 2, width: pitch - TILE_GAP_PX, height: line.height - 4 } };
  });
}
