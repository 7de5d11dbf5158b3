import { indexByName } from '../../buffers/index-by-name';
import { defineCauses, defineEvents } from '../events/vocabulary';

// Events carry only numbers, so a status or a misuse travels as its index in one of these lists.

export const INIT_STATUSES = ['OK', 'INVALID_ARGS', 'BAD_STATE', 'NO_MEMORY'] as const;

export const REGION_ERRORS = [
  'InvalidHeader',
  'OutOfMemory',
  'NonEmptyIndex',
  'UnallocatedId',
  'UncommittedIndex',
  'InvalidIndex',
] as const;
export type RegionError = (typeof REGION_ERRORS)[number];

export const MISUSES = [
  'reserve-zero',
  'write-too-much',
  'write-after-commit',
  'commit-twice',
  'commit-short',
  'destroy-uncommitted',
  'move-with-error',
  'take-error-twice',
  'close-unchecked',
  'next-at-end',
] as const;

export const NO_EFFECT_REASONS = [
  'manual-only',
  'ktrace-only',
  'no-reservation',
  'nothing-unpublished',
  'no-such-entry',
  'nothing-to-read',
] as const;
export type NoEffectReason = (typeof NO_EFFECT_REASONS)[number];

export const VIEW_MOVES = ['begin', 'find', '++'] as const;

/** An `error` of -1 means that there was none. */
export const SPSC_EVENTS = defineEvents({
  metadata_written: { group: 'write', prominence: 'minor', args: ['sizeBytes'] },
  reserved: { group: 'write', prominence: 'minor', args: ['offset', 'sizeBytes'] },
  reserved_split: { group: 'wrap', prominence: 'major', args: ['offset', 'sizeBytes', 'firstPieceBytes'] },
  committed: { group: 'write', prominence: 'minor', args: ['sizeBytes', 'writePointer'] },
  ring_wrapped: { group: 'wrap', prominence: 'minor', mark: 'wrap', args: ['writePointer', 'offset'] },
  pointer_wrapped: { group: 'wrap', prominence: 'major', args: ['writePointer', 'readPointer', 'usedBytes'] },

  dropped: { group: 'loss', prominence: 'major', args: ['sizeBytes', 'freeBytes', 'capacityBytes'] },
  dropped_again: { group: 'loss', prominence: 'minor', args: ['sizeBytes', 'freeBytes', 'tally'] },
  dropped_for_summary: { group: 'loss', prominence: 'normal', args: ['sizeBytes', 'freeBytes'] },
  summary_written: { group: 'write', prominence: 'major', args: ['droppedRecords', 'droppedBytes'] },
  summary_read: { group: 'read', prominence: 'normal', args: ['droppedRecords', 'droppedBytes'] },
  summary_lost: { group: 'loss', prominence: 'major', args: ['droppedRecords', 'freeBytes'] },

  ring_read: { group: 'read', prominence: 'normal', mark: 'read', args: ['sizeBytes', 'copies', 'records'] },
  copy_armed: { group: 'control', prominence: 'normal', args: [] },
  copy_failed: { group: 'read', prominence: 'major', args: ['copyNumber', 'offeredBytes'] },
  reader_stalled: { group: 'control', prominence: 'major', args: ['durationNs'] },
  reader_resumed: { group: 'control', prominence: 'normal', args: [] },
  reader_blocked: { group: 'read', prominence: 'normal', args: [] },
  drained: { group: 'loss', prominence: 'major', args: ['sizeBytes', 'records', 'rings'] },
  rewound: { group: 'loss', prominence: 'major', args: ['sizeBytes', 'records'] },

  name_interned: { group: 'write', prominence: 'normal', args: ['id', 'sizeBytes', 'offset', 'remainingBytes'] },
  allocate_failed: { group: 'write', prominence: 'major', args: ['error', 'sizeBytes', 'remainingBytes'] },
  name_inlined: { group: 'write', prominence: 'minor', args: ['error', 'extraBytes'] },
  names_unresolved: { group: 'loss', prominence: 'major', args: ['records', 'id', 'error'] },
  names_flooding: { group: 'control', prominence: 'major', args: ['count'] },
  entry_claimed: { group: 'control', prominence: 'major', args: ['id'] },
  entry_published: { group: 'control', prominence: 'major', args: ['id'] },
  entry_corrupted: { group: 'control', prominence: 'major', args: ['id', 'error'] },

  call_init: { group: 'control', prominence: 'major', args: ['sizeBytes', 'status', 'limitBytes'] },
  call_reserve: { group: 'write', prominence: 'major', args: ['offset', 'sizeBytes', 'firstPieceBytes'] },
  call_refused: { group: 'write', prominence: 'major', args: ['sizeBytes', 'freeBytes', 'capacityBytes'] },
  call_write: { group: 'write', prominence: 'major', args: ['sizeBytes', 'leftBytes'] },
  call_commit: { group: 'write', prominence: 'major', args: ['sizeBytes', 'writePointer', 'startPointer'] },
  call_read: { group: 'read', prominence: 'major', args: ['sizeBytes', 'copies', 'reservedBytes'] },
  call_drain: { group: 'read', prominence: 'major', args: ['sizeBytes', 'reservedBytes'] },
  call_allocate: { group: 'write', prominence: 'major', args: ['id', 'sizeBytes', 'offset'] },
  /** An `id` of -1 is the end. */
  call_move: { group: 'read', prominence: 'major', args: ['move', 'wantedId', 'id', 'error'] },
  call_take_error: { group: 'read', prominence: 'major', args: ['error'] },
  call_close_view: { group: 'control', prominence: 'major', args: [] },
  misused: { group: 'control', prominence: 'major', args: ['misuse'] },
  no_effect: { group: 'control', prominence: 'major', args: ['reason'] },
});

export const SPSC_CAUSES = defineCauses({
  ring_full: { stage: 'buffer', intended: false },
  no_room_for_summary: { stage: 'buffer', intended: false },
  larger_than_ring: { stage: 'buffer', intended: false },
  drained: { stage: 'buffer', intended: false },
  manual_mode: { stage: 'buffer', intended: true },
});

export const SPSC_COUNTERS = [
  'records_dropped',
  'bytes_dropped',
  'drop_stats.num_records',
  'drop_stats.num_bytes',
  'bytes_drained',
  'commits',
  'reservations_split',
  'copies_failed',
  'next_id',
  'blob_head',
  'remaining_bytes',
  'names_inlined',
  'names_unresolved',
] as const;
export type SpscCounter = (typeof SPSC_COUNTERS)[number];

export const Counter = indexByName(SPSC_COUNTERS);
