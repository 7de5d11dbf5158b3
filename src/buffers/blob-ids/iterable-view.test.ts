import { describe, expect, test } from 'vitest';
import { BlobIdAllocator } from './blob-id-allocator';
import { IterableView, listBlobs } from './iterable-view';

const misuse = (name) => expect.objectContaining({ name: 'BlobIdAssertionError', misuse: name });

/** IDs 0 to 3, of which 2 is claimed but not published. */
function regionWithGap() {
  const allocator = new BlobIdAllocator(new Uint8Array(64));
  allocator.init();
  allocator.allocate(Uint8Array.of(1));
  allocator.allocate(Uint8Array.of(2));
  allocator.claim(1);
  allocator.allocate(Uint8Array.of(4));
  return allocator;
}

describe('IterableView', () => {
  test('a listing can start anywhere and stop at a limit', () => {
    const list = (...range) => {
      const { blobs, error } = listBlobs(regionWithGap(), ...range);
      return [blobs.map(({ id }) => id), error];
    };
    expect(list()).toEqual([[0, 1], 'UncommittedIndex']);
    expect(list(0, 2)).toEqual([[0, 1], null]);
    expect(list(3)).toEqual([[3], null]);
  });

  test('a misuse is named and does not cost the view its error', () => {
    const view = new IterableView(regionWithGap());
    expect(view.find(2)).toBeNull();
    expect(() => view.begin()).toThrow(misuse('move-with-error'));
    expect(() => view.close()).toThrow(misuse('close-unchecked'));
    expect(view.takeError()).toBe('UncommittedIndex');
    expect(() => view.takeError()).toThrow(misuse('take-error-twice'));
  });

  test('a region must be aligned', () => {
    expect(() => new BlobIdAllocator(new Uint8Array(64).subarray(4))).toThrow(misuse('region-alignment'));
  });
});
