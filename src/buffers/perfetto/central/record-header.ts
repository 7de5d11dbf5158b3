import type { CentralBufferVersion } from './central-buffer';

/*
 * Every record in the ring opens with 16 bytes, as upstream's do, so sizes and offsets are the original's. The fields
 * are Ringscope's own: upstream keeps some of them in an index outside the ring. Here they all lie in the header, so
 * the Bytes view can show them and a checkpoint needs no object for each chunk. All are little-endian.
 *
 *   0        2          4           8          10         12         14        16
 *   | writer | producer | chunk id  | capacity | position | V1 taken | summary | payload ...
 *   |     sequence      |           |          |          | V2 used  |         |
 */
export const HEADER_BYTES = 16;

export const SEQUENCE_AT = 0;
export const CHUNK_ID_AT = 4;
export const CAPACITY_AT = 8;
export const POSITION_AT = 10;
export const TAKEN_AT = 12;
export const USED_AT = 12;
export const SUMMARY_AT = 14;

export const COUNT_MASK = 0x03ff;
export const FLAGS_SHIFT = 10;
export const NAMED_FLAGS = 7;
export const COMPLETE_BIT = 0x2000;
export const KIND_SHIFT = 14;

export const TAKEN_MASK = 0x0fff;
export const SKIP_MARK_BIT = 0x1000;
export const SPARE_FLAGS_MASK = 0xe000;

/** The size of the record that holds `capacityBytes`: its header and those bytes, rounded up to a multiple of 16. */
export function recordSize(capacityBytes: number): number {
  return (capacityBytes + 2 * HEADER_BYTES - 1) & -HEADER_BYTES;
}

/** Some bits of a header field. */
export interface HeaderPart {
  name: string;
  mask: number;
  meaning: string;
}

export interface HeaderField {
  /** From the start of the record. */
  offset: number;
  sizeBytes: 2 | 4;
  parts: readonly HeaderPart[];
}

function whole(offset: number, sizeBytes: 2 | 4, name: string, meaning: string): HeaderField {
  return { offset, sizeBytes, parts: [{ name, mask: 2 ** (8 * sizeBytes) - 1, meaning }] };
}

const IDENTITY = [
  whole(SEQUENCE_AT, 2, 'writer', 'The writer, within its producer'),
  whole(SEQUENCE_AT + 2, 2, 'producer', 'The process that committed the chunk'),
  whole(CHUNK_ID_AT, 4, 'chunk id', "The chunk's number in its sequence"),
  whole(CAPACITY_AT, 2, 'capacity', 'Bytes of room after the header; the record is rounded up to a multiple of 16'),
];

const SUMMARY: HeaderField = {
  offset: SUMMARY_AT,
  sizeBytes: 2,
  parts: [
    { name: 'count', mask: COUNT_MASK, meaning: 'Fragments in the chunk' },
    { name: 'flags', mask: NAMED_FLAGS << FLAGS_SHIFT, meaning: '1 FROM_PREV, 2 TO_NEXT, 4 NEEDS_PATCH' },
    { name: 'complete', mask: COMPLETE_BIT, meaning: '0 for a copy scraped while the writer was at work' },
    { name: 'kind', mask: 3 << KIND_SHIFT, meaning: '1 chunk, 2 padding, 3 freed chunk' },
  ],
};

const V1_PROGRESS: HeaderField = {
  offset: TAKEN_AT,
  sizeBytes: 2,
  parts: [
    { name: 'taken', mask: TAKEN_MASK, meaning: 'Fragments that reading has taken' },
    { name: 'skip mark', mask: SKIP_MARK_BIT, meaning: '1 if the last fragment taken was thrown away' },
    { name: 'spare flags', mask: SPARE_FLAGS_MASK, meaning: 'The three chunk flags that have no meaning yet' },
  ],
};

/** The header's fields in address order. Plain padding sets only its capacity and kind. */
export const HEADER_LAYOUT: Readonly<Record<CentralBufferVersion, readonly HeaderField[]>> = {
  v1: [
    ...IDENTITY,
    whole(POSITION_AT, 2, 'position', 'Where in the payload the next read starts'),
    V1_PROGRESS,
    SUMMARY,
  ],
  v2: [
    ...IDENTITY,
    whole(POSITION_AT, 2, 'consumed', 'Bytes of the payload that are read or evicted'),
    whole(USED_AT, 2, 'used', 'Bytes of the payload that hold valid fragments'),
    SUMMARY,
  ],
};

/** The value of one part of the header of the record that starts at `recordOffset` in `bytes`. */
export function readHeaderPart(bytes: Uint8Array, recordOffset: number, field: HeaderField, part: HeaderPart): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset + recordOffset + field.offset, field.sizeBytes);
  const value = field.sizeBytes === 2 ? view.getUint16(0, true) : view.getUint32(0, true);
  return ((value & part.mask) >>> 0) / (part.mask & -part.mask);
}
