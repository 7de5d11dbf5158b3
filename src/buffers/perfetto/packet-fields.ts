import { MAX_VARINT_BYTES, tagOf, WireType } from '../field-scanner';

/** The fields of `TracePacket` that the writer itself sets. */
export const PREVIOUS_PACKET_DROPPED_TAG = tagOf(42, WireType.varint);
export const FIRST_PACKET_ON_SEQUENCE_TAG = tagOf(87, WireType.varint);

/** Fields that only the service may set. A packet that uses one is thrown away. */
const RESERVED_FIELDS = [3, 10, 33, 35, 36, 50, 69, 79, 98, 124, 125, 133];
const IS_RESERVED = Uint8Array.from({ length: 256 }, (_, field) => Number(RESERVED_FIELDS.includes(field)));

export function isReservedField(field: number): boolean {
  return field < IS_RESERVED.length && IS_RESERVED[field] === 1;
}

/**
 * The short path of the service's validation, for packets of varints and payloads with short tags and lengths. It
 * decodes no value. True means that the packet is valid; false means only that it needs the full check.
 */
export function isPlainlyValid(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end) {
    let tag = bytes[at++];
    if (tag > 127) tag = (tag & 127) | (bytes[at++] << 7);
    if (tag >= 2 ** 14 || at >= end || isReservedField(tag >> 3)) return false;
    let value = bytes[at++];
    if ((tag & 7) === WireType.varint) {
      const last = Math.min(end, at + MAX_VARINT_BYTES - 1);
      while (value > 127 && at < last) value = bytes[at++];
      if (value > 127) return false;
    } else if ((tag & 7) === WireType.delimited && value < 128) at += value;
    else return false;
  }
  return at === end;
}
