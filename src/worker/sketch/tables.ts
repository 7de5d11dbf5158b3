import { defineTable } from '../frame/table';

/** With more rings than this, only the one in focus is sent record by record. */
export const MAX_DETAILED_RINGS = 8;

export const ENDINGS = ['running', 'stopped', 'frozen'] as const;

/**
 * One row. `focus` is the ring that the viewer has chosen, or else the busiest. `readRing` is -1 between reads, and a
 * time is Infinity or 0 if there is none.
 */
export const READER = defineTable('sketch-reader', [
  'focus',
  'readRing',
  'readRecords',
  'readEndsNs',
  'timerDueNs',
  'stalledUntilNs',
  'isBlocked',
  'ending',
]);

/** A row for each ring. Positions count its units from the start of the run. */
export const RINGS = defineTable('sketch-rings', [
  'freeAt',
  'readAt',
  'writeAt',
  'unread',
  'waiting',
  'lost',
  'lastLost',
]);

/**
 * Unread records. Where they are too many to draw, a stretch of `count` of them has a piece for each hue, known by one
 * of its records. That takes its share of the track's width, from `inner` to `outer`.
 */
export const PIECES = defineTable('sketch-pieces', [
  'ring',
  'position',
  'cost',
  'inner',
  'outer',
  'writer',
  'number',
  'count',
  'isCopied',
]);

/** The front of each line of waiting records, and how many of each writer's are waiting in all. */
export const WAITING = defineTable('sketch-waiting', ['ring', 'writer', 'number']);
export const WAITING_BY_WRITER = defineTable('sketch-waiting-by-writer');

/** The followed record, if it is unread in a ring. */
export const FOLLOWED_PIECE = defineTable('sketch-followed', ['ring', 'position', 'cost']);
