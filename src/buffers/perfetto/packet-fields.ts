import { tagOf, WireType } from '../field-scanner';

/** The fields of `TracePacket` that the writer itself sets. */
export const PREVIOUS_PACKET_DROPPED_TAG = tagOf(42, WireType.varint);
export const FIRST_PACKET_ON_SEQUENCE_TAG = tagOf(87, WireType.varint);

/** Fields that only the service may set. A packet that uses one is thrown away. */
const RESERVED_FIELDS = [3, 10, 33, 35, 36, 50, 69, 79, 98, 124, 125, 133];
const IS_RESERVED = Uint8Array.from({ length: 256 }, (_, field) => Number(RESERVED_FIELDS.includes(field)));

export function isReservedField(field: number): boolean {
  return field < IS_RESERVED.length && IS_RESERVED[field] === 1;
}
