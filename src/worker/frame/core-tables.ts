import { defineTable } from './table';

/** The tables in every lane's frame, whatever its buffer. Counts are in real units, also for a scale model. */

/** `lost` is by accident and `shed` on purpose. `inLink` is the part of `held` that has left the buffer. */
export const LEDGER = defineTable('ledger', [
  'produced',
  'delivered',
  'held',
  'inLink',
  'lost',
  'shed',
  'duplicates',
  'unusable',
  'producedBytes',
  'deliveredBytes',
  'medianDelayNs',
  'p99DelayNs',
]);

export const PROGRESS = defineTable('progress', ['beatCount', 'isEnded', 'memoryBytes']);

/** One value: the `Situation` that the lane's headline tells. */
export const SITUATION = defineTable('situation');

/** One value, if the run waits for a trigger: the `FlightResult` of each that is settled. */
export const FLIGHT = defineTable('flight');

/** A row for each cause that has lost something. `cause` indexes the run's causes. */
export const LOSSES = defineTable('losses', ['cause', 'count', 'lastWriter', 'lastRecord']);

/** What survived, by timeline row and time bucket. Cells in which nothing was written are left out. */
export const SURVIVAL = defineTable('survival', [
  'row',
  'bucket',
  'produced',
  'delivered',
  'unusable',
  'lost',
  'shed',
  'exampleWriter',
  'exampleRecord',
]);

/** Wraps and reads, for the timeline. Left out once there are too many to tell apart. */
export const MARKS = defineTable('marks', ['atNs', 'isWrap']);

/** The end of the output, oldest first. `index` counts such stretches from the start of the run. */
export const TAPE = defineTable('tape', [
  'index',
  'writer',
  'firstRecord',
  'lastRecord',
  'count',
  'afterGap',
  'isUsable',
]);

/** Where the followed record is: the index of a name in FOLLOWED_PLACES. */
export const FOLLOWED = defineTable('followed', ['place']);
export const FOLLOWED_PLACES = ['unwritten', 'inBuffer', 'inLink', 'settled'] as const;

/** Recent events, newest first, and then the latest of each kind not among them: a kind's index, then its row. */
export const EVENTS = defineTable('events');

/** In the order of the run's series: the present values, the beat that last moved each, and the samples so far. */
export const VALUES = defineTable('values');
export const MOVED_AT_BEAT = defineTable('moved-at-beat');
export const SAMPLES = defineTable('samples');

/** How many records each writer has produced. */
export const PRODUCED_BY_WRITER = defineTable('produced-by-writer');
