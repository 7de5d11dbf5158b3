export const WireType = Object.freeze({ varint: 0, fixed64: 1, delimited: 2, fixed32: 5 });

/** Why a scan ended before its range did. */
export type ScanFault = 'none' | 'cut-off' | 'malformed';

const MAX_VARINT_BYTES = 10;
const MAX_TAG = 2 ** 32 - 1;
const decoder = new TextDecoder();

/**
 * Walks the fields of one protobuf message without allocating. A trace holds millions of packets, and a general
 * decoder's objects would cost far more than the few fields that are wanted from each.
 *
 *     | tag | length | payload ... | tag | varint |
 *                    ^start        ^at, after next()
 */
export class FieldScanner {
  bytes: Uint8Array = new Uint8Array(0);
  at = 0;
  end = 0;
  field = 0;
  wireType = 0;
  /** A varint's value, rounded above 2^53, or a delimited field's length. */
  value = 0;
  /** Where the value or payload starts. */
  start = 0;
  fault: ScanFault = 'none';
  /** How much of a payload lies beyond the range, if one is cut off. */
  missingBytes = 0;

  reset(bytes: Uint8Array, at = 0, end = bytes.length): this {
    this.bytes = bytes;
    this.at = at;
    this.end = end;
    this.fault = 'none';
    this.missingBytes = 0;
    return this;
  }

  /** Moves into the payload of the field on which another scanner stands. */
  enter(outer: FieldScanner): this {
    return this.reset(outer.bytes, outer.start, outer.at);
  }

  /** False at the end of the range or at a fault. */
  next(): boolean {
    if (this.at >= this.end) return false;
    this.field = 0;
    const tag = this.varint();
    if (tag < 0) return false;
    if (tag < 8 || tag > MAX_TAG) return this.fail('malformed');
    this.field = tag >>> 3;
    const wireType = (this.wireType = tag & 7);
    this.start = this.at;
    if (wireType === WireType.varint) return (this.value = this.varint()) >= 0;
    if (wireType === WireType.delimited) return (this.value = this.varint()) >= 0 && this.passOver(this.value);
    if (wireType === WireType.fixed64) return this.passOver(8);
    return wireType === WireType.fixed32 ? this.passOver(4) : this.fail('malformed');
  }

  /** Moves on to the next field with this number and wire type. */
  seek(field: number, wireType: number): boolean {
    while (this.next()) if (this.field === field && this.wireType === wireType) return true;
    return false;
  }

  isVarint(field: number): boolean {
    return this.field === field && this.wireType === WireType.varint;
  }

  isDelimited(field: number): boolean {
    return this.field === field && this.wireType === WireType.delimited;
  }

  /** The current varint with all 64 bits. */
  exactValue(): bigint {
    if (this.value <= Number.MAX_SAFE_INTEGER) return BigInt(this.value);
    let value = 0n;
    for (let at = this.at - 1; at >= this.start; at--) value = (value << 7n) | BigInt(this.bytes[at] & 0x7f);
    return BigInt.asUintN(64, value);
  }

  payload(): Uint8Array {
    return this.bytes.subarray(this.start, this.at);
  }

  text(mostBytes = Infinity): string {
    return decoder.decode(this.bytes.subarray(this.start, Math.min(this.at, this.start + mostBytes)));
  }

  /** Reads a bare varint. Gives -1 at a fault. */
  varint(): number {
    const { bytes, end } = this;
    let at = this.at;
    if (at < end && bytes[at] < 0x80) {
      this.at = at + 1;
      return bytes[at];
    }
    const last = Math.min(end, at + MAX_VARINT_BYTES);
    for (let value = 0, weight = 1; at < last; weight *= 128) {
      const byte = bytes[at++];
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) {
        this.at = at;
        return value;
      }
    }
    this.fail(at - this.at < MAX_VARINT_BYTES ? 'cut-off' : 'malformed');
    return -1;
  }

  private passOver(sizeBytes: number): boolean {
    this.start = this.at;
    if (sizeBytes <= this.end - this.at) {
      // Offsets stay small integers, which index an array far faster than doubles do.
      this.at = (this.at + sizeBytes) | 0;
      return true;
    }
    this.missingBytes = this.at + sizeBytes - this.end;
    return this.fail('cut-off');
  }

  private fail(fault: ScanFault): false {
    this.fault = fault;
    return false;
  }
}

/** A scanner of its own, for code that does not run once for each packet. */
export function scan(bytes: Uint8Array): FieldScanner {
  return new FieldScanner().reset(bytes);
}
