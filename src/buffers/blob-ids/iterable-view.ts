import type { BlobError, BlobIdAllocator, BlobSpan } from './blob-id-allocator';
import { BlobIdAssertionError } from './misuse';

export type ViewState = 'Unused' | 'NoError' | 'Error' | 'Taken';

/** The blob that an iterator is at. Null stands for the end, and for an iterator that was never set. */
export type BlobIterator = BlobSpan | null;

/**
 * Walks the IDs of a live region upward. A failed step looks just like the end, so the view insists on being asked
 * which it was:
 *
 *     Unused --begin, find, ++--> NoError or Error --take_error--> Taken --begin, find, ++--> …
 *
 * Only an Unused or Taken view may be destroyed, one in Error may not move, and a Taken one may not be asked again.
 */
export class IterableView {
  state: ViewState = 'Unused';
  /** What take_error will return. */
  error: BlobError | null = null;

  constructor(private readonly allocator: BlobIdAllocator) {}

  begin(): BlobIterator {
    return this.find(0);
  }

  /** Changes no state, so it does not oblige a take_error. */
  end(): BlobIterator {
    return null;
  }

  find(id: number): BlobIterator {
    if (this.state === 'Error') throw new BlobIdAssertionError('move-with-error');
    this.state = 'NoError';
    // This test comes first, so a walk never reports UnallocatedId, nor a bad header whose next_id is 0.
    if (id >= this.allocator.nextId) return null;
    const blob = this.allocator.getBlob(id);
    if (typeof blob !== 'string') return blob;
    this.state = 'Error';
    this.error = blob;
    return null;
  }

  /** The original's `++`. */
  next(iterator: BlobIterator): BlobIterator {
    if (iterator === null) throw new BlobIdAssertionError('next-at-end');
    return this.find(iterator.id + 1);
  }

  deref(iterator: BlobIterator): BlobSpan {
    if (iterator === null) throw new BlobIdAssertionError('deref-at-end');
    return iterator;
  }

  takeError(): BlobError | null {
    if (this.state === 'Taken') throw new BlobIdAssertionError('take-error-twice');
    const { error } = this;
    this.state = 'Taken';
    this.error = null;
    return error;
  }

  /** The original's destructor. */
  close(): void {
    if (this.state === 'NoError' || this.state === 'Error') throw new BlobIdAssertionError('close-unchecked');
  }
}

export interface BlobListing {
  blobs: BlobSpan[];
  /** Why the walk ended early, or null. */
  error: BlobError | null;
}

/** Walks a view of its own, from `firstId` until the end or `maxBlobs`, then takes its error and destroys it. */
export function listBlobs(allocator: BlobIdAllocator, firstId = 0, maxBlobs = Infinity): BlobListing {
  const view = new IterableView(allocator);
  const blobs: BlobSpan[] = [];
  for (let at = view.find(firstId); at !== view.end(); at = view.next(at)) {
    blobs.push(view.deref(at));
    if (blobs.length >= maxBlobs) break;
  }
  const error = view.takeError();
  view.close();
  return { blobs, error };
}
