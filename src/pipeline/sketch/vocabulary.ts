import { indexByName } from '../../buffers/index-by-name';
import { defineCauses, defineEvents } from '../events/vocabulary';

/**
 * A `position` counts a ring's units from the start of the run, and `cost` is in the same unit. A `reason` indexes
 * READ_REASONS. The first loss since a ring was last read, and the first record in a line, have major events.
 */
export const SKETCH_EVENTS = defineEvents({
  written: { group: 'write', prominence: 'minor', args: ['ring', 'position', 'cost'] },
  block_closed: { group: 'write', prominence: 'minor', args: ['ring', 'wasted'] },
  ring_wrapped: { group: 'wrap', prominence: 'normal', mark: 'wrap', args: ['ring'] },

  dropping_began: { group: 'loss', prominence: 'major', args: ['ring', 'cost', 'isBehindRead'] },
  dropped: { group: 'loss', prominence: 'minor', args: ['ring', 'cost', 'isBehindRead'] },
  too_large: { group: 'loss', prominence: 'major', args: ['ring', 'cost'] },
  turned_away: { group: 'write', prominence: 'minor', args: ['ring', 'isFrozen'] },
  /** These cover one writer's share of the `count` records that gave way to a record of `newWriter`. */
  overwriting_began: { group: 'loss', prominence: 'major', args: ['ring', 'count', 'newWriter', 'newRecord'] },
  overwritten: { group: 'loss', prominence: 'minor', args: ['ring', 'count', 'newWriter', 'newRecord'] },
  /** The same, for records that a snapshot has saved. */
  copy_overwritten: { group: 'write', prominence: 'minor', args: ['ring', 'count', 'newWriter', 'newRecord'] },

  waiting_began: { group: 'write', prominence: 'major', args: ['ring'] },
  waits: { group: 'write', prominence: 'minor', args: ['ring', 'ahead'] },
  admitted: { group: 'write', prominence: 'minor', args: ['ring', 'position', 'cost', 'waitedNs'] },

  read_started: {
    group: 'read',
    prominence: 'normal',
    mark: 'read',
    args: ['ring', 'reason', 'records', 'blocks', 'left', 'isCutShort', 'position', 'cost'],
  },
  /** One writer's share of a read, a snapshot or what a stop abandons. */
  taken: { group: 'read', prominence: 'minor', args: ['ring'] },
  copied: { group: 'read', prominence: 'minor', args: ['ring'] },
  abandoned: { group: 'loss', prominence: 'minor', args: ['ring'] },
  read_ended: { group: 'read', prominence: 'normal', args: ['ring', 'records'] },
  reader_blocked: { group: 'read', prominence: 'normal', args: [] },

  reader_stalled: { group: 'control', prominence: 'major', args: ['durationNs'] },
  reader_resumed: { group: 'control', prominence: 'normal', args: [] },
  read_requested: { group: 'control', prominence: 'normal', args: ['records'] },
  flushed: { group: 'control', prominence: 'major', args: ['records'] },
  snapshot_taken: { group: 'control', prominence: 'major', args: ['records'] },
  frozen: { group: 'control', prominence: 'major', args: ['records'] },
  stopped: { group: 'control', prominence: 'major', args: ['records', 'wasOver'] },
});

export const SKETCH_CAUSES = defineCauses({
  full: { stage: 'buffer', intended: false },
  overwritten: { stage: 'buffer', intended: false },
  too_large: { stage: 'buffer', intended: false },
  abandoned: { stage: 'buffer', intended: false },
  too_many_waiting: { stage: 'buffer', intended: false },
  stopped: { stage: 'buffer', intended: true },
  frozen: { stage: 'buffer', intended: true },
});

export const SKETCH_COUNTERS = [
  'records_written',
  'records_read',
  'records_dropped',
  'records_overwritten',
  'records_waiting',
  'records_waited',
  'records_copied',
  'reads',
  'reads_cut_short',
] as const;
export type SketchCounter = (typeof SKETCH_COUNTERS)[number];

export const Counter = indexByName(SKETCH_COUNTERS);
