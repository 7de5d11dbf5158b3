/** Each way of using BlobIdAllocator or its IterableView that the original answers by ending the program. */
const BLOB_ID_MISUSES = {
  'region-size': 'a region must be from 8 to 2^32 − 1 bytes long',
  'region-alignment': 'a region must start on an 8-byte boundary',
  'move-with-error': 'begin, find or ++ was called while the view held an error that had not been taken',
  'take-error-twice': 'take_error was called twice with no begin, find or ++ in between',
  'close-unchecked': 'the view was destroyed after a walk without a call of take_error',
  'next-at-end': '++ was called on an iterator that is at the end or was never set',
  'deref-at-end': 'an iterator that is at the end or was never set was dereferenced',
} as const;

export type BlobIdMisuse = keyof typeof BLOB_ID_MISUSES;

/** Thrown before the call changes anything, so that a caller who catches it can carry on. */
export class BlobIdAssertionError extends Error {
  override readonly name = 'BlobIdAssertionError';

  constructor(readonly misuse: BlobIdMisuse) {
    super(BLOB_ID_MISUSES[misuse]);
  }
}
