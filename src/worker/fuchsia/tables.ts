import { defineTable } from '../frame/table';

/** `savingProvider` is 0 while no transfer is under way, and `savingHalf` is -1 for a final one. */
export const MANAGER = defineTable('fuchsia-manager', [
  'traceState',
  'savingProvider',
  'savingHalf',
  'beganNs',
  'dueNs',
  'stalledUntilNs',
  'isWaitingForLink',
  'archiveBytes',
]);

/** A row for each process. `id` is 0 until it registers. */
export const PROVIDERS = defineTable('fuchsia-providers', [
  'slot',
  'id',
  'state',
  'isShown',
  'hasCrashed',
  'isHung',
  'heldWriters',
  'utilisation',
]);

/** The writers of the provider that is shown. */
export const THREADS = defineTable('fuchsia-threads');

/** The shown provider's engine, if it has had one. `dropReason` and `quirk` are -1 for none. */
export const ENGINE = defineTable('fuchsia-engine', [
  'wrappedCount',
  'storedWrappedCount',
  'droppedRecords',
  'storedDroppedRecords',
  'discardedEvents',
  'isHalted',
  'dropReason',
  'quirk',
  'isReleased',
]);

/**
 * A row for each area of the shown buffer. Offsets count from the area's start. `usedBytes` is where its records end,
 * `liveEnd` where the engine thinks they do, and `storedEnd` what the header says. `cellBytes` is 0 unless its
 * blocks are aggregated. Blocks cover the window: all of the area, unless zoomed.
 */
export const AREAS = defineTable('fuchsia-areas', [
  'area',
  'offset',
  'sizeBytes',
  'windowStart',
  'windowBytes',
  'usedBytes',
  'heldBytes',
  'liveEnd',
  'storedEnd',
  'recordCount',
  'eventCount',
  'lostCount',
  'discardedCount',
  'discardedEnd',
  'isCurrent',
  'isMarked',
  'cellBytes',
]);

export const BlockFate = { held: 0, saved: 1, lost: 2 } as const;

/** One record, or a cell of many that takes after its first. `writer` is -1 for a definition. */
export const BLOCKS = defineTable('fuchsia-blocks', ['area', 'start', 'end', 'writer', 'number', 'fate']);

/** Where the selected record and the followed one are, if in the shown buffer. */
export const HIGHLIGHTS = defineTable('fuchsia-highlights', ['area', 'start', 'end', 'isFollowed']);

/** The events that the sequence diagram shows. */
export const MESSAGE_KINDS = [
  'provider_registered',
  'provider_unregistered',
  'request_sent',
  'request_ignored',
  'categories_ignored',
  'packet_sent',
  'packet_lost',
  'saved_ignored',
  'handles_closed',
  'provider_crashed',
  'timed_out',
  'half_saved',
  'results_saved',
  'header_rejected',
] as const;

/** The latest of those, oldest first. `kind` indexes MESSAGE_KINDS; `a` and `b` are the arguments after the provider. */
export const MESSAGES = defineTable('fuchsia-messages', ['kind', 'serial', 'atNs', 'provider', 'a', 'b']);

declare module '../protocol' {
  interface Subjects {
    manager: object;
    provider: { slot: number };
    header: { slot: number };
    area: { slot: number; area: number };
    definition: { slot: number; offset: number };
  }
}
