import { defineTable } from '../frame/table';

/** The link scene's tables. A free link writes none of them. Rates are in real units, also for a scale model. */

export const BOTTLENECKS = ['offered', 'senders', 'wire', 'receivers', 'window', 'roundTrip'] as const;
export const DOINGS = ['idle', 'working', 'waiting', 'returning'] as const;
export const PARTS = ['sender', 'wire', 'receiver'] as const;

/** Stands for the lane of what belongs to none: the reader's hands, and the wire. */
export const NO_LANE = -1;

/** Shares and `perSecond` are of the last `latelyNs`. The spells reach back for `traceNs`. */
export const LINK = defineTable('link', [
  'bottleneck',
  'share',
  'perSecond',
  'latelyNs',
  'traceNs',
  'inHands',
  'wireBusy',
  'hiddenLanes',
]);

/** What the formula allows each limit, lowest first. Empty until a record has come to tell their size. */
export const CEILINGS = defineTable('link-ceilings', ['limit', 'perSecond']);

/** The lanes that fit. `followed` is the followed record's place in the queue, or -1. */
export const LANES = defineTable('link-lanes', [
  'lane',
  'writerCount',
  'waiting',
  'oldestArrivedNs',
  'followed',
  'credits',
  'owed',
  'senderDoing',
  'senderWorking',
  'senderWaiting',
  'receiverDoing',
  'receiverWorking',
  'receiverReturning',
  'beforeWire',
  'beforeReceiver',
  'delivered',
]);

/** The first few writers of each lane. */
export const LANE_WRITERS = defineTable('link-lane-writers', ['lane', 'writer']);

/** A queue is drawn as at most this many cells, each standing for as many records as that needs. */
export const QUEUE_CELLS = 32;

/** The first writer of each cell in use, oldest first. The reader's hands have a cell for each of their first records. */
export const QUEUED = defineTable('link-queued', ['lane', 'writer']);

/** Batches under way, thinned out if there are many, and each lane's last delivered. Times not yet known are Infinity. */
export const BATCHES = defineTable('link-batches', [
  'lane',
  'batch',
  'count',
  'startedNs',
  'sentNs',
  'crossingNs',
  'crossedNs',
  'arrivedNs',
  'receivingNs',
  'deliveredNs',
  'isDelivered',
  'hasFailed',
  'isFollowed',
  'firstStripe',
  'stripeCount',
]);

/** The writers of evenly spaced records of each batch. */
export const STRIPES = defineTable('link-stripes');

/** Credits or replies on their way back, thinned out like the batches. */
export const RETURNS = defineTable('link-returns', ['lane', 'sentNs']);

/** What each part has been doing. The present spell has a `toNs` of Infinity. */
export const SPELLS = defineTable('link-spells', ['lane', 'part', 'doing', 'fromNs', 'toNs']);
