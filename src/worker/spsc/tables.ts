import { defineTable } from '../frame/table';

/** With more writers than this, only the ring in focus is sent record by record. */
export const MAX_DETAILED_RINGS = 8;

/** One row. `focus` is the ring that the viewer has chosen, or the first. Times are Infinity or 0 if there is none. */
export const RING_SET = defineTable('spsc-ring-set', [
  'capacityBytes',
  'focus',
  'nextReadNs',
  'stalledUntilNs',
  'isBlocked',
  'isCopyDoomed',
]);

/**
 * A row for each ring. `taken` bytes lie just behind the read pointer, and have not been written over since.
 * `tally` is the drops that the ring has yet to report, and `lostRecords` all that it has lost.
 */
export const RINGS = defineTable('spsc-rings', [
  'ring',
  'readPointer',
  'writePointer',
  'readOffset',
  'writeOffset',
  'usedBytes',
  'reservedBytes',
  'writtenBytes',
  'takenBytes',
  'wasDrained',
  'failedCopy',
  'failedBytes',
  'tally',
  'lostRecords',
]);

export const PIECE_KINDS = ['record', 'summary', 'metadata'] as const;

/** The FXT records in a ring, if they are few enough to draw. A summary's `number` is how many drops it tells of. */
export const PIECES = defineTable('spsc-pieces', ['ring', 'offset', 'sizeBytes', 'kind', 'number', 'isReserved']);

/** In manual mode: a small ring's storage, and the start of what each copy of the latest Read gave. */
export const STORAGE = defineTable('spsc-storage');
export const OUTPUT = defineTable('spsc-output', ['copy', 'value']);

export const VIEW_STATES = ['Unused', 'NoError', 'Error', 'Taken'] as const;

/** One row. Errors index the adapter's list, with -1 for none. `walked` names were seen before `walkError`. */
export const REGION = defineTable('spsc-region', [
  'sizeBytes',
  'nextId',
  'blobHead',
  'isValid',
  'isOutOfMemory',
  'walked',
  'walkError',
  'viewState',
  'iteratorId',
]);

/** The index, if it is short enough to draw. A name's bytes are in NAME_BYTES; a failed entry may have no `offset`. */
export const ENTRIES = defineTable('spsc-entries', [
  'id',
  'offset',
  'sizeBytes',
  'error',
  'isPending',
  'textAt',
  'textBytes',
]);
export const NAME_BYTES = defineTable('spsc-name-bytes');

declare module '../protocol' {
  interface Subjects {
    ring: { ring: number };
    region: { fromId?: number };
    entry: { id: number };
  }
}
