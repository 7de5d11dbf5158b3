/** Protobuf varints written in place. The library's writer allocates, which the per-packet path cannot afford. */

export function varintBytes(value: number): number {
  if (value < 2 ** 14) return value < 2 ** 7 ? 1 : 2;
  if (value < 2 ** 28) return value < 2 ** 21 ? 3 : 4;
  if (value < 2 ** 42) return value < 2 ** 35 ? 5 : 6;
  return value < 2 ** 49 ? 7 : 8;
}

/** Writes the minimal form of a value below 2^31, and returns the offset after it. */
export function writeVarint(bytes: Uint8Array, offset: number, value: number): number {
  let at = offset;
  let rest = value;
  for (; rest > 127; rest >>= 7) bytes[at++] = rest | 128;
  bytes[at] = rest;
  return at + 1;
}

/** The same for any safe integer, such as a time. Kept apart so that the common case stays in integer arithmetic. */
export function writeLongVarint(bytes: Uint8Array, offset: number, value: number): number {
  const high = (value / 2 ** 28) | 0;
  const low = (value - high * 2 ** 28) | 0;
  if (high === 0) return writeVarint(bytes, offset, low);
  for (let index = 0; index < 4; index++) bytes[offset + index] = (low >> (7 * index)) | 128;
  return writeVarint(bytes, offset + 4, high);
}

/** The four-byte form of a value below 2^28, as a little-endian integer. */
export function paddedVarint(value: number): number {
  return 0x808080 | (value & 0x7f) | ((value << 1) & 0x7f00) | ((value << 2) & 0x7f0000) | ((value << 3) & 0x7f000000);
}
