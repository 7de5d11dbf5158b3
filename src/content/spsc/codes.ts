import type {
  INIT_STATUSES,
  MISUSES,
  NO_EFFECT_REASONS,
  REGION_ERRORS,
  VIEW_MOVES,
} from '../../pipeline/spsc/vocabulary';
import type { ExplainedList } from '../words/explained';

export const INIT_TEXTS: ExplainedList<typeof INIT_STATUSES> = [
  ['OK', 'The ring has its storage, and every byte of it is usable.'],
  ['INVALID_ARGS', 'The size must be a power of two, up to 2³¹, so that offsets survive a pointer’s wrap.'],
  ['BAD_STATE', 'The ring is already initialised, and stays as it is.'],
  ['NO_MEMORY', 'The allocator failed.'],
];

export const REGION_ERROR_TEXTS: ExplainedList<typeof REGION_ERRORS> = [
  ['InvalidHeader', 'the header’s next_id and blob_head do not fit the region'],
  ['OutOfMemory', 'the index and the blobs have met'],
  ['NonEmptyIndex', 'something else wrote to the index entry first'],
  ['UnallocatedId', 'that ID has not been given out'],
  ['UncommittedIndex', 'the index entry is all zero, as if not yet published'],
  ['InvalidIndex', 'the index entry points outside the blobs'],
];

export const MISUSE_TEXTS: ExplainedList<typeof MISUSES> = [
  ['reserve-zero', 'Reserve(0) is never allowed. Ask for at least one byte.'],
  ['write-too-much', 'that is more than the reservation has left. Write fewer bytes.'],
  ['write-after-commit', 'the reservation is already committed. Reserve again before you Write.'],
  ['commit-twice', 'the reservation is already committed. Reserve again first.'],
  ['commit-short', 'Commit would show bytes that were never written. Write the rest first.'],
  ['destroy-uncommitted', 'this would abandon the open reservation, and there is no cancel. Fill it and Commit.'],
  ['move-with-error', 'the view holds an error that nobody has looked at. Call take_error first.'],
  ['take-error-twice', 'the error is already taken. Call begin, find or ++ before asking again.'],
  ['close-unchecked', 'a walk that failed looks like one that ended. Call take_error before destroying the view.'],
  ['next-at-end', 'the iterator is at the end, or was never set. Call begin or find.'],
];

export const NO_EFFECT_TEXTS: ExplainedList<typeof NO_EFFECT_REASONS> = [
  ['manual-only', 'That call is for manual mode. Here each ring belongs to its writer.'],
  ['ktrace-only', 'That has no effect in manual mode, which has no workload and no timed reader.'],
  ['no-reservation', 'Write and Commit are calls on a reservation, and there is none yet. Reserve first.'],
  ['nothing-unpublished', 'No entry is waiting to be published.'],
  ['no-such-entry', 'There is no such index entry to corrupt.'],
  ['nothing-to-read', 'The reader finds nothing committed in any ring.'],
];

export const MOVE_NAMES: typeof VIEW_MOVES = ['begin', 'find', '++'];
