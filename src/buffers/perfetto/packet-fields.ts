import { tagOf, WireType } from './varint';

/** The fields of `TracePacket` that the writer itself sets. */
export const PREVIOUS_PACKET_DROPPED_TAG = tagOf(42, WireType.VARINT);
export const FIRST_PACKET_ON_SEQUENCE_TAG = tagOf(87, WireType.VARINT);

/** Fields that only the service may set. A packet that uses one is thrown away. */
const RESERVED_FIELDS = [3, 10, 33, 35, 36, 50, 69, 79, 98, 124, 125, 133];
const IS_RESERVED = Uint8Array.from({ length: 256 }, (_, field) => Number(RESERVED_FIELDS.includes(field)));

export function isReservedTag(tag: number): boolean {
  return tag < IS_RESERVED.length * 8 && IS_RESERVED[tag >>> 3] === 1;
}
