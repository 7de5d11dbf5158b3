/** Protobuf varints written in place. The library's writer allocates, which the per-packet path cannot afford. */

export function varintBytes(value: number): number {
  if (value < 2 ** 14) return value < 2 ** 7 ? 1 : 2;
  if (value < 2 ** 28) return value < 2 ** 21 ? 3 : 4;
  return 4 + varintBytes(Math.floor(value / 2 ** 28));
}

/** Writes the minimal form of a safe integer, and returns the offset after it. */
export function writeVarint(bytes: Uint8Array, offset: number, value: number): number {
  let at = offset;
  if (value >= 2 ** 28) {
    const high = Math.floor(value / 2 ** 28);
    const word = paddedVarint(value - high * 2 ** 28) | 0x80000000;
    for (let shift = 0; shift < 32; shift += 8) bytes[at++] = word >>> shift;
    return writeVarint(bytes, at, high);
  }
  let rest = value | 0;
  for (; rest > 127; rest >>>= 7) bytes[at++] = rest | 128;
  bytes[at] = rest;
  return at + 1;
}

/** The four-byte form of a value below 2^28, as a little-endian integer. */
export function paddedVarint(value: number): number {
  return 0x808080 | (value & 0x7f) | ((value << 1) & 0x7f00) | ((value << 2) & 0x7f0000) | ((value << 3) & 0x7f000000);
}

export const WireType = { VARINT: 0, FIXED_64: 1, LENGTH_DELIMITED: 2, FIXED_32: 5 } as const;

export function tagOf(field: number, wireType: number): number {
  return field * 8 + wireType;
}

const MAX_VARINT_BYTES = 10;

/** Walks the fields of one message. It is reused from message to message. */
export class FieldReader {
  /** The current field's tag. */
  tag = 0;
  /** Its value if it is a varint, or else the length of its bytes, which end at `position`. */
  value = 0;
  position = 0;
  /** The walk ended at a field that is cut short or has an unknown wire type. */
  malformed = false;
  private end = 0;

  start(offset: number, length: number): void {
    this.position = offset;
    this.end = offset + length;
    this.malformed = false;
  }

  next(bytes: Uint8Array): boolean {
    if (this.position >= this.end) return false;
    this.tag = this.varint(bytes);
    const wireType = this.tag & 7;
    if (wireType === WireType.VARINT || wireType === WireType.LENGTH_DELIMITED) this.value = this.varint(bytes);
    else if (wireType === WireType.FIXED_64) this.value = 8;
    else if (wireType === WireType.FIXED_32) this.value = 4;
    else this.malformed = true;
    if (wireType !== WireType.VARINT) {
      if (this.value > this.end - this.position) this.malformed = true;
      else this.position += this.value | 0;
    }
    return !this.malformed;
  }

  private varint(bytes: Uint8Array): number {
    const limit = Math.min(this.end, this.position + MAX_VARINT_BYTES);
    let value = 0;
    for (let scale = 1; this.position < limit; scale *= 128) {
      const byte = bytes[this.position++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    this.malformed = true;
    return 0;
  }
}
