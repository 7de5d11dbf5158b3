import { defineTable } from '../frame/table';

/** What the Perfetto scene draws. An offset or a writer is -1 where there is none. */

/**
 * One for each buffer on show. The window is the part that the other tables cover: all of it, unless zoomed. A window
 * has RECORDS if they are few enough to draw, and BANDS if not.
 */
export const RINGS = defineTable('perfetto-rings', [
  'buffer',
  'sizeBytes',
  'windowStart',
  'windowBytes',
  'isBanded',
  'cursor',
  'usedEnd',
  'unreadBytes',
  'writtenBytes',
  'wrapCount',
  'lostChunks',
  'isDiscard',
  'isSealed',
  'readOffset',
  'followedOffset',
  'selectedOffset',
]);

export const RecordLook = { chunk: 0, padding: 1, freed: 2 } as const;

/** `readBytes` is how much of the record reading has passed, and the lost range is what can no longer make a packet. */
export const RECORDS = defineTable('perfetto-records', [
  'buffer',
  'offset',
  'sizeBytes',
  'look',
  'writer',
  'chunkId',
  'isComplete',
  'needsPatch',
  'readBytes',
  'lostFrom',
  'lostTo',
  'isFollowed',
]);

/** Where one fragment ends and the next begins, for records that are drawn large. */
export const SEAMS = defineTable('perfetto-seams', ['buffer', 'offset']);

export const BAND_COUNT = 96;

/** The shares of an equal slice of the window that one timeline row's chunks take up. */
export const BANDS = defineTable('perfetto-bands', ['buffer', 'band', 'row', 'unreadShare', 'readShare']);

/** Each cell of a producer's picture stands for `pagesPerCell` pages. */
export const PRODUCERS = defineTable('perfetto-producers', [
  'producer',
  'pageCount',
  'freePages',
  'pagesPerCell',
  'cellCount',
  'isAlive',
]);

/** The pages that are taken: the first of each cell. */
export const PAGES = defineTable('perfetto-pages', [
  'producer',
  'page',
  'writer',
  'chunkId',
  'isReturned',
  'filledShare',
  'fragmentCount',
  'isFollowed',
]);

/** One for each timeline row: its first writer, and how many of its writers are in each state. */
export const THREADS = defineTable('perfetto-threads', [
  'row',
  'writer',
  'count',
  'dropping',
  'stalled',
  'dead',
  'backlog',
]);

export const SERVICE = defineTable('perfetto-service', [
  'waitingMessages',
  'serviceStalledUntilNs',
  'readerStalledUntilNs',
  'nextReadNs',
  'readPeriodNs',
  'isReading',
  'isOver',
  'snapshotPackets',
]);

declare module '../protocol' {
  interface Subjects {
    chunk: { writer: number; chunkId: number };
    range: { buffer: number; from: number; to: number };
    writer: { writer: number };
    snapshot: object;
  }
}
