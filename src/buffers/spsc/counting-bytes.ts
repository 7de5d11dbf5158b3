/** Bytes that count up from `first`, so that it is plain where each one ends up. */
export function countingBytes(sizeBytes: number, first: number): Uint8Array {
  return Uint8Array.from({ length: sizeBytes }, (_, index) => first + index);
}
