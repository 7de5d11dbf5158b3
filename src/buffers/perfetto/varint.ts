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

export const WireType = { VARINT: 0, FIXED_64: 1, LENGTH_DELIMITED: 2, FIXED_32: 5 } as const;

export function tagOf(field: number, wireType: number): number {
  return field * 8 + wireType;
}

const MAX_VARINT_BYTES = 10;
/** Larger tags are clamped to keep `tag` a small integer. No field that anyone asks for is up there. */
const MAX_TAG = 2 ** 30 - 1;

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
    const { end } = this;
    let at = this.position;
    if (at >= end) return false;
    // Short varints are nearly all there is, and skip the call.
    let tag = bytes[at++];
    if (tag > 127 && at < end && bytes[at] < 128) {
      tag = (tag & 127) | (bytes[at++] << 7);
    } else if (tag > 127) {
      at = this.longVarint(bytes, at - 1);
      tag = this.value <= MAX_TAG ? this.value | 0 : MAX_TAG - 7 + ((this.value % 8) | 0);
    }
    this.tag = tag;
    const wireType = tag & 7;
    if (wireType === WireType.VARINT || wireType === WireType.LENGTH_DELIMITED) {
      if (at < end && bytes[at] < 128) this.value = bytes[at++];
      else at = this.longVarint(bytes, at);
    } else if (wireType === WireType.FIXED_64 || wireType === WireType.FIXED_32) {
      this.value = wireType === WireType.FIXED_64 ? 8 : 4;
    } else {
      this.malformed = true;
    }
    if (wireType !== WireType.VARINT) {
      if (this.value > end - at) this.malformed = true;
      else at += this.value | 0;
    }
    this.position = at;
    return !this.malformed;
  }

  /** Decodes into `value`, and returns the offset after it. Integer arithmetic covers 28 bits at a time. */
  private longVarint(bytes: Uint8Array, start: number): number {
    const limit = Math.min(this.end, start + MAX_VARINT_BYTES);
    let value = 0;
    for (let at = start, scale = 1; at < limit; scale *= 2 ** 28) {
      let bits = 0;
      for (let shift = 0; shift < 28 && at < limit; shift += 7) {
        const byte = bytes[at++];
        bits |= (byte & 127) << shift;
        if (byte > 127) continue;
        this.value = value + bits * scale;
        return at;
      }
      value += bits * scale;
    }
    this.malformed = true;
    return limit;
  }
}
