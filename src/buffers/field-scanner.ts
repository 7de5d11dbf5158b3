export const WireType = Object.freeze({ varint: 0, fixed64: 1, delimited: 2, fixed32: 5 });

export function tagOf(field: number, wireType: number): number {
  return field * 8 + wireType;
}

/** Why a scan ended before its range did. */
export type ScanFault = 'none' | 'cut-off' | 'malformed';

export const MAX_VARINT_BYTES = 10;
const MAX_FIELD = 2 ** 29 - 1;
/** Larger numbers are clamped to keep `tag` a small integer. No field that anyone asks for is up there. */
const MAX_KEPT_FIELD = 2 ** 27 - 1;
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
  tag = 0;
  /** A varint's value, rounded above 2^53, or a delimited field's length. */
  value = 0;
  /** Where the value or payload starts. */
  start = 0;
  fault: ScanFault = 'none';
  /** How much of a payload lies beyond the range, if one is cut off. */
  missingBytes = 0;

  /** Perfetto's service lets field numbers pass that protobuf forbids: 0, and those above 29 bits. */
  constructor(private readonly takesAnyField = false) {}

  get field(): number {
    return this.tag >> 3;
  }

  get wireType(): number {
    return this.tag & 7;
  }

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
    const { bytes, end } = this;
    let { at } = this;
    if (at >= end) return false;
    // Nearly every field has a tag of one or two bytes, and a value or length no longer.
    let tag = bytes[at++];
    if (tag > 127) {
      if (at === end || bytes[at] > 127) return this.nextInFull();
      tag = (tag & 127) | (bytes[at++] << 7);
    }
    if (tag < 8 || (tag & 5) !== 0 || at === end) return this.nextInFull();
    this.tag = tag;
    this.start = at;
    let value = bytes[at++];
    if (value > 127) {
      if (at === end || bytes[at] > 127) return this.readValue(at - 1);
      value = (value & 127) | (bytes[at++] << 7);
    }
    this.value = value;
    this.at = at;
    return (tag & 7) === WireType.varint || this.passOver(value);
  }

  /** Moves on to the next field with this number and wire type. */
  seek(field: number, wireType: number): boolean {
    while (this.next()) if (this.tag === tagOf(field, wireType)) return true;
    return false;
  }

  isVarint(field: number): boolean {
    return this.tag === tagOf(field, WireType.varint);
  }

  isDelimited(field: number): boolean {
    return this.tag === tagOf(field, WireType.delimited);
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
    return this.readVarint(this.at) ? this.value : -1;
  }

  /** Leaves the result in `value`, as a large number would be allocated if it were returned. */
  private readVarint(start: number): boolean {
    const { bytes } = this;
    const last = Math.min(this.end, start + MAX_VARINT_BYTES);
    // Integer arithmetic covers 28 bits at a time.
    for (let at = start, value = 0, scale = 1; at < last; scale *= 2 ** 28) {
      let bits = 0;
      for (let shift = 0; shift < 28 && at < last; shift += 7) {
        const byte = bytes[at++];
        bits |= (byte & 127) << shift;
        if (byte > 127) continue;
        this.at = at;
        this.value = value + bits * scale;
        return true;
      }
      value += bits * scale;
    }
    this.at = start;
    this.value = -1;
    return this.fail(last - start < MAX_VARINT_BYTES ? 'cut-off' : 'malformed');
  }

  private readValue(at: number): boolean {
    return this.readVarint(at) && (this.wireType === WireType.varint || this.passOver(this.value));
  }

  private nextInFull(): boolean {
    this.tag = 0;
    const tag = this.varint();
    if (tag < 0) return false;
    const field = Math.floor(tag / 8);
    if ((field === 0 || field > MAX_FIELD) && !this.takesAnyField) return this.fail('malformed');
    const wireType = (tag % 8) | 0;
    this.tag = tagOf(Math.min(field, MAX_KEPT_FIELD), wireType) | 0;
    this.start = this.at;
    if (wireType === WireType.varint || wireType === WireType.delimited) return this.readValue(this.at);
    if (wireType === WireType.fixed64) return this.passOver(8);
    return wireType === WireType.fixed32 ? this.passOver(4) : this.fail('malformed');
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
