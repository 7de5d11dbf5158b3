import { KIB } from '../../units';

const DEFAULT_SIZES = Object.freeze({ sizeBytes: 256 * KIB, pageBytes: 4 * KIB });
const MAX_SIZE_BYTES = 32 * KIB * KIB;
const MAX_PAGE_BYTES = 32 * KIB;
const PAGE_SIZES = [4 * KIB, 8 * KIB, 16 * KIB, 32 * KIB];

export const PAGE_HEADER_BYTES = 8;
export const CHUNK_HEADER_BYTES = 8;
const ONE_CHUNK_LAYOUT = 1 << 28;
const COUNT_BITS = 10;
const COUNT_MASK = (1 << COUNT_BITS) - 1;

/** The service copies a chunk within one step, so BEING_READ is only seen from inside a report. */
export const PageState = { FREE: 0, BEING_WRITTEN: 1, BEING_READ: 2, COMPLETE: 3 } as const;
export type PageState = (typeof PageState)[keyof typeof PageState];

/** The sizes that the service grants. If either wish is unusable, both fall back to the default. */
export function grantedSizes(sizeBytes: number, pageBytes: number): { sizeBytes: number; pageBytes: number } {
  const size = Math.min(sizeBytes || DEFAULT_SIZES.sizeBytes, MAX_SIZE_BYTES);
  const page = Math.min(pageBytes || DEFAULT_SIZES.pageBytes, MAX_PAGE_BYTES);
  return PAGE_SIZES.includes(page) && size % page === 0 ? { sizeBytes: size, pageBytes: page } : DEFAULT_SIZES;
}

/**
 * One producer's shared memory buffer. The format allows several chunks in a page, but writers always use one.
 *
 *     0              4        8          12       14                 16
 *     | layout, state | unused | chunk id | writer | count:10 flags:6 | payload ...
 *     `---- page header ------' `----------- chunk header -----------'
 *
 * Payloads are not wiped between uses, so the bytes after a chunk's last fragment are stale.
 */
export class SharedMemory {
  readonly sizeBytes: number;
  readonly pageBytes: number;
  readonly payloadBytes: number;
  readonly pageCount: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Where the next search for a free page begins. */
  cursor = 0;
  freePages: number;
  private readonly payloads: (Uint8Array | undefined)[];

  constructor(wantedSizeBytes: number, wantedPageBytes: number) {
    const { sizeBytes, pageBytes } = grantedSizes(wantedSizeBytes, wantedPageBytes);
    this.sizeBytes = sizeBytes;
    this.pageBytes = pageBytes;
    this.payloadBytes = pageBytes - PAGE_HEADER_BYTES - CHUNK_HEADER_BYTES;
    this.pageCount = sizeBytes / pageBytes;
    this.freePages = this.pageCount;
    this.bytes = new Uint8Array(sizeBytes);
    this.payloads = new Array<undefined>(this.pageCount).fill(undefined);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Takes the first free page from the cursor on, or returns -1. */
  take(writerId: number, chunkId: number): number {
    if (this.freePages === 0) {
      this.cursor = (this.cursor + this.pageCount - 1) % this.pageCount;
      return -1;
    }
    while (this.stateOf(this.cursor) !== PageState.FREE) this.cursor = (this.cursor + 1) % this.pageCount;
    const page = this.cursor;
    this.freePages--;
    this.setState(page, PageState.BEING_WRITTEN);
    this.view.setUint32(page * this.pageBytes + 8, chunkId, true);
    this.view.setUint16(page * this.pageBytes + 12, writerId, true);
    this.setCountAndFlags(page, 0, 0);
    return page;
  }

  free(page: number): void {
    this.view.setUint32(page * this.pageBytes, 0, true);
    this.freePages++;
  }

  stateOf(page: number): PageState {
    return (this.bytes[page * this.pageBytes] & 3) as PageState;
  }

  setState(page: number, state: Exclude<PageState, typeof PageState.FREE>): void {
    this.view.setUint32(page * this.pageBytes, ONE_CHUNK_LAYOUT | state, true);
  }

  chunkIdOf(page: number): number {
    return this.view.getUint32(page * this.pageBytes + 8, true);
  }

  writerIdOf(page: number): number {
    return this.view.getUint16(page * this.pageBytes + 12, true);
  }

  countOf(page: number): number {
    return this.view.getUint16(page * this.pageBytes + 14, true) & COUNT_MASK;
  }

  flagsOf(page: number): number {
    return this.view.getUint16(page * this.pageBytes + 14, true) >>> COUNT_BITS;
  }

  setCountAndFlags(page: number, count: number, flags: number): void {
    this.view.setUint16(page * this.pageBytes + 14, count | (flags << COUNT_BITS), true);
  }

  payloadStart(page: number): number {
    return page * this.pageBytes + PAGE_HEADER_BYTES + CHUNK_HEADER_BYTES;
  }

  /** Only a whole array can be block-copied, so each page keeps a view of its payload. */
  payloadOf(page: number): Uint8Array {
    const start = this.payloadStart(page);
    return (this.payloads[page] ??= this.bytes.subarray(start, start + this.payloadBytes));
  }

  /** The fragments of a returned chunk. `offset` is where a fragment's length header starts in `bytes`. */
  listFragments(page: number): { offset: number; headerBytes: number; lengthBytes: number }[] {
    const fragments = [];
    const end = (page + 1) * this.pageBytes;
    for (let offset = this.payloadStart(page); fragments.length < this.countOf(page) && offset < end;) {
      let headerBytes = 0;
      let lengthBytes = 0;
      do lengthBytes |= (this.bytes[offset + headerBytes] & 127) << (7 * headerBytes);
      while (this.bytes[offset + headerBytes++] > 127 && headerBytes < 4);
      fragments.push({ offset, headerBytes, lengthBytes });
      offset += headerBytes + lengthBytes;
    }
    return fragments;
  }
}
