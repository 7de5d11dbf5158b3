import { defineTable } from '../frame/table';

/** The link scene's tables. A free link writes none of them. Rates are in real units, also for a scale model. */

export const BOTTLENECKS = ['offered', 'senders', 'wire', 'receivers', 'window', 'roundTrip'] as const;
export const DOINGS = ['idle', 'working', 'waiting', 'returning'] as const;
export const PARTS = ['sender', 'wire', 'receiver'] as const;

/** Stands for the route of what belongs to none: the reader's hands, and the wire. */
export const NO_ROUTE = -1;

/** Shares and `perSecond` are of the last `latelyNs`. The spells reach back for `traceNs`. */
export const LINK = defineTable('link', [
  'bottleneck',
  'share',
  'perSecond',
  'latelyNs',
  'traceNs',
  'inHands',
  'wireBusy',
  'hiddenRoutes',
]);

/** What the formula allows each limit, lowest first. Empty until a record has come to tell their size. */
export const CEILINGS = defineTable('link-ceilings', ['limit', 'perSecond']);

/** The routes that fit. `followed` is the followed record's place in the queue, or -1. */
export const ROUTES = defineTable('link-routes', [
  'route',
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

/** The first few writers of each route. */
export const ROUTE_WRITERS = defineTable('link-route-writers', ['route', 'writer']);

/** A queue is drawn as at most this many cells, each standing for as many records as that needs. */
export const QUEUE_CELLS = 32;

/** The first writer of each cell in use, oldest first. The reader's hands have a cell for each of their first records. */
export const QUEUED = defineTable('link-queued', ['route', 'writer']);

/** Batches under way, thinned out if there are many, and each route's last delivered. Times not yet known are Infinity. */
export const BATCHES = defineTable('link-batches', [
  'route',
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
export const RETURNS = defineTable('link-returns', ['route', 'sentNs']);

/** What each part has been doing. The present spell has a `toNs` of Infinity. */
export const SPELLS = defineTable('link-spells', ['route', 'part', 'doing', 'fromNs', 'toNs']);

declare module '../protocol' {
  interface Subjects {
    link: object;
    /** A route. Stored selections know it by this name. */
    lane: { lane: number };
    batch: { lane: number; batch: number };
  }
}
