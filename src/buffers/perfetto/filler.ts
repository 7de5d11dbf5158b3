/**
 * Filler stands in for a packet's content: little-endian words that start at `seed` and go up by `step`. With a step,
 * no part of it looks like another, so bytes that were moved or joined wrongly are noticed.
 */

function fillerByte(seed: number, step: number, index: number): number {
  return ((seed + Math.imul(step, index >>> 2)) >>> (8 * (index & 3))) & 255;
}

/** Writes the filler's bytes from index `from` up to `to`, at `offset`. */
export function writeFiller(
  view: DataView,
  offset: number,
  seed: number,
  step: number,
  from: number,
  to: number,
): void {
  const base = offset - from;
  let index = from;
  for (; index < to && (index & 3) !== 0; index++) view.setUint8(base + index, fillerByte(seed, step, index));
  for (let word = (seed + Math.imul(step, index >>> 2)) | 0; index + 4 <= to; index += 4, word = (word + step) | 0) {
    view.setInt32(base + index, word, true);
  }
  for (; index < to; index++) view.setUint8(base + index, fillerByte(seed, step, index));
}

export function isFiller(view: DataView, offset: number, seed: number, step: number, length: number): boolean {
  let index = 0;
  for (let word = seed | 0; index + 4 <= length; index += 4, word = (word + step) | 0) {
    if (view.getInt32(offset + index, true) !== word) return false;
  }
  for (; index < length; index++) if (view.getUint8(offset + index) !== fillerByte(seed, step, index)) return false;
  return true;
}
