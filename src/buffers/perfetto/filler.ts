/**
 * Filler stands in for a packet's content. It is blocks of one little-endian word four times over, and the word starts
 * at `seed` and goes up by `step` from block to block. With a step, bytes that were moved or joined wrongly are noticed.
 */
const BLOCK_BYTES = 16;

function fillerByte(seed: number, step: number, index: number): number {
  return ((seed + Math.imul(step, index >> 4)) >> (8 * (index & 3))) & 255;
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
  for (; index < to && index % BLOCK_BYTES !== 0; index++) view.setUint8(base + index, fillerByte(seed, step, index));
  writeBlocks(view, base + index, (seed + Math.imul(step, index >> 4)) | 0, step, to - index);
}

/** Writes filler from the start of a block. */
export function writeBlocks(view: DataView, offset: number, firstWord: number, step: number, length: number): void {
  const end = offset + length;
  let word = firstWord | 0;
  let at = offset;
  for (; at + BLOCK_BYTES <= end; at += BLOCK_BYTES, word = (word + step) | 0) {
    view.setInt32(at, word, true);
    view.setInt32(at + 4, word, true);
    view.setInt32(at + 8, word, true);
    view.setInt32(at + 12, word, true);
  }
  for (; at + 4 <= end; at += 4) view.setInt32(at, word, true);
  for (; at < end; at++, word >>= 8) view.setUint8(at, word);
}

export function isFiller(view: DataView, offset: number, seed: number, step: number, length: number): boolean {
  const end = offset + length;
  let word = seed | 0;
  let at = offset;
  let difference = 0;
  for (; at + BLOCK_BYTES <= end; at += BLOCK_BYTES, word = (word + step) | 0) {
    difference |= (view.getInt32(at, true) ^ word) | (view.getInt32(at + 4, true) ^ word);
    difference |= (view.getInt32(at + 8, true) ^ word) | (view.getInt32(at + 12, true) ^ word);
  }
  for (; at + 4 <= end; at += 4) difference |= view.getInt32(at, true) ^ word;
  for (; at < end; at++, word >>= 8) difference |= view.getUint8(at) ^ (word & 255);
  return difference === 0;
}
