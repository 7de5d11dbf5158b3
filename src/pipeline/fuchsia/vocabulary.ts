import { indexByName } from '../../buffers/index-by-name';
import { defineCauses, defineEvents } from '../events/vocabulary';

/**
 * `provider` is the registry's id. A packet's `type`, a `disposition` and a drop's `reason` are places in the lists
 * below. `request`, `state` and `area` are the model's own codes, which count from 0.
 */
export const FUCHSIA_EVENTS = defineEvents({
  event_written: { group: 'write', prominence: 'minor', args: ['provider', 'area', 'offset', 'sizeBytes'] },
  event_skipped: { group: 'write', prominence: 'minor', args: ['provider', 'isFiltered'] },
  definitions_written: { group: 'write', prominence: 'normal', args: ['provider', 'count', 'sizeBytes'] },
  dropping_began: { group: 'loss', prominence: 'major', args: ['provider', 'reason', 'sizeBytes'] },
  event_dropped: { group: 'loss', prominence: 'minor', args: ['provider', 'reason', 'dropped'] },
  event_too_large: { group: 'loss', prominence: 'major', args: ['provider', 'sizeBytes', 'isOverLimit', 'halfBytes'] },
  half_switched: { group: 'wrap', mark: 'wrap', prominence: 'major', args: ['provider', 'half', 'wrappedCount'] },
  half_discarded: { group: 'loss', prominence: 'major', args: ['provider', 'half', 'count'] },
  half_released: { group: 'read', prominence: 'normal', args: ['provider', 'half'] },
  engine_halted: { group: 'loss', prominence: 'major', args: ['provider', 'durableBytes'] },
  buffer_cleared: { group: 'control', prominence: 'major', args: ['provider', 'disposition', 'count'] },
  quirk_shown: { group: 'control', prominence: 'major', args: ['provider', 'quirk'] },

  provider_registered: { group: 'control', prominence: 'normal', args: ['provider', 'isSynchronous', 'started'] },
  provider_added: { group: 'control', prominence: 'major', args: ['provider', 'isSynchronous', 'started', 'writers'] },
  provider_unregistered: { group: 'control', prominence: 'normal', args: ['provider'] },
  request_sent: { group: 'control', prominence: 'normal', args: ['provider', 'request', 'disposition'] },
  request_forced: { group: 'control', prominence: 'normal', args: ['request', 'traceState'] },
  disposition_forced: { group: 'control', prominence: 'major', args: [] },
  request_ignored: { group: 'control', prominence: 'major', args: ['provider', 'request', 'reason'] },
  categories_ignored: { group: 'control', prominence: 'major', args: ['provider', 'count'] },
  state_changed: { group: 'control', prominence: 'normal', args: ['provider', 'from', 'to'] },
  packet_sent: { group: 'control', prominence: 'normal', args: ['provider', 'type', 'data32', 'data64'] },
  packet_lost: { group: 'control', prominence: 'major', args: ['provider', 'type'] },
  saved_ignored: { group: 'control', prominence: 'major', args: ['provider', 'half'] },
  handles_closed: { group: 'control', prominence: 'normal', args: ['provider', 'wereInUse'] },
  provider_faulted: { group: 'control', prominence: 'major', args: ['provider', 'fault'] },
  timed_out: { group: 'control', prominence: 'major', args: ['traceState'] },

  events_archived: { group: 'read', prominence: 'minor', args: ['provider', 'area'] },
  half_saved: {
    group: 'read',
    mark: 'read',
    prominence: 'major',
    args: ['provider', 'half', 'count', 'sizeBytes', 'unusable'],
  },
  results_saved: { group: 'read', prominence: 'major', args: ['provider', 'count', 'sizeBytes', 'unusable'] },
  header_rejected: { group: 'loss', prominence: 'major', args: ['provider'] },
  buffer_abandoned: { group: 'loss', prominence: 'major', args: ['provider', 'count', 'hasCrashed'] },

  manager_stalled: { group: 'control', prominence: 'major', args: ['durationNs'] },
  flood_began: { group: 'control', prominence: 'major', args: ['count'] },
  flood_ended: { group: 'control', prominence: 'normal', args: ['defined', 'count'] },
  provider_crashed: { group: 'control', prominence: 'major', args: ['provider'] },
  provider_hung: { group: 'control', prominence: 'major', args: ['provider', 'durationNs'] },
  writer_held: { group: 'control', prominence: 'major', args: ['provider', 'durationNs'] },
  no_effect: { group: 'control', prominence: 'major', args: ['reason'] },
});

export const NoEffect = Object.freeze({ notRegistered: 0, notTracing: 1, tooManyProviders: 2, outOfMemory: 3 });

/** Behaviour of the 2021 engine that looks unintended, but is real. */
export const Quirk = Object.freeze({
  oversizeSwitch: 0,
  staleBytes: 1,
  cachesSurviveClear: 2,
  dropCountSurvivesClear: 3,
  haltSurvivesClear: 4,
});

/** The last is not the model's: the half was saved, but the provider ignored the news. */
export const DROP_REASONS = ['oneshotFull', 'halfUnsaved', 'halted', 'saveIgnored'] as const;
export const PACKET_TYPES = ['STARTED', 'SAVE_BUFFER', 'STOPPED', 'ALERT', 'BUFFER_SAVED'] as const;
export const DISPOSITIONS = ['CLEAR_ENTIRE', 'CLEAR_NONDURABLE', 'RETAIN'] as const;

/** Where one of the model's codes stands in a list of their names, or -1. */
export function placeOf<Name extends string>(
  list: readonly Name[],
  codes: Partial<Record<NoInfer<Name>, number>>,
  code: number,
): number {
  return list.findIndex((name) => codes[name] === code);
}

export const FUCHSIA_CAUSES = defineCauses({
  buffer_full: { stage: 'buffer', intended: false },
  half_discarded: { stage: 'buffer', intended: false },
  manager_late: { stage: 'buffer', intended: false },
  save_ignored: { stage: 'buffer', intended: false },
  engine_halted: { stage: 'buffer', intended: false },
  too_large: { stage: 'buffer', intended: false },
  cleared: { stage: 'buffer', intended: false },
  provider_crashed: { stage: 'buffer', intended: false },
  header_rejected: { stage: 'buffer', intended: false },
  abandoned: { stage: 'buffer', intended: false },
  category_disabled: { stage: 'buffer', intended: true },
  not_tracing: { stage: 'buffer', intended: true },
});

export const FUCHSIA_COUNTERS = [
  'num_records_dropped',
  'wrapped_count',
  'durable_data_end',
  'string_indices',
  'thread_indices',
  'save_buffer_packets',
  'buffer_saved_packets',
  'requests_ignored',
  'stale_bytes_read',
  'archive_bytes',
] as const;

export type FuchsiaCounter = (typeof FUCHSIA_COUNTERS)[number];

export const Counter = indexByName(FUCHSIA_COUNTERS);
