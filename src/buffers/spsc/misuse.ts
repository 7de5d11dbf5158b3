/** Each way of calling SpscBuffer that the original answers by ending the program. */
const SPSC_MISUSES = {
  'reserve-zero': 'Reserve was asked for 0 bytes',
  'write-too-much': 'Write was given more bytes than are left in the reservation',
  'write-after-commit': 'Write was called on a reservation that is already committed',
  'commit-twice': 'Commit was called on a reservation that is already committed',
  'commit-short': 'Commit was called before the reservation was completely written',
  'destroy-uncommitted': 'a reservation was destroyed without being committed',
  'second-writer': 'the write pointer moved between Reserve and Commit, so there is a second writer',
  'second-reader': 'the read pointer moved during a Read, so there is a second reader',
} as const;

export type SpscMisuse = keyof typeof SPSC_MISUSES;

/** Thrown before the call changes anything, so that a caller who catches it can carry on. */
export class SpscAssertionError extends Error {
  override readonly name = 'SpscAssertionError';

  constructor(readonly misuse: SpscMisuse) {
    super(SPSC_MISUSES[misuse]);
  }
}
