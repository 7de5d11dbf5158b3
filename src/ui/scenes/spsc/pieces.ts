import type { Row } from '../../../worker/frame/table';
import type { Subject } from '../../../worker/protocol';
import { PIECE_KINDS, type PIECES } from '../../../worker/spsc/tables';

export type Piece = Row<typeof PIECES>;

/** One ring's records, with the metadata records run together as one. */
export function piecesOf(rows: readonly Piece[], ring: number): Piece[] {
  const pieces: Piece[] = [];
  for (const row of rows) {
    if (row.ring !== ring) continue;
    const previous = pieces.at(-1);
    if (previous?.kind === row.kind && PIECE_KINDS[row.kind] === 'metadata') previous.sizeBytes += row.sizeBytes;
    else pieces.push({ ...row });
  }
  return pieces;
}

/** A summary or the metadata is inspected as part of its ring. */
export function subjectOf({ kind, ring, number }: Piece): Subject {
  return PIECE_KINDS[kind] === 'record' ? { type: 'record', writer: ring, number } : { type: 'ring', ring };
}
