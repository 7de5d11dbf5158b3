import { BlobIdAssertionError } from './misuse';

export const HEADER_BYTES = 8;
export const INDEX_ENTRY_BYTES = 8;
export const NEXT_ID_OFFSET = 0;
export const BLOB_HEAD_OFFSET = 4;
const MAX_REGION_BYTES = 2 ** 32 - 1;

export type ClaimError = 'InvalidHeader' | 'OutOfMemory';
export type AllocateError = ClaimError | 'NonEmptyIndex';
export type BlobError = 'InvalidHeader' | 'UnallocatedId' | 'UncommittedIndex' | 'InvalidIndex';

/** An ID and the place of its bytes in the region. */
export interface BlobSpan {
  id: number;
  offset: number;
  sizeBytes: number;
}

export function indexEntryOffset(id: number): number {
  return HEADER_BYTES + INDEX_ENTRY_BYTES * id;
}

/**
 * Fuchsia's lock-free allocator of IDs for byte strings, inside one shared region. Fields are little-endian u32.
 *
 *     0         4           8                                blob_head                  L
 *     | next_id | blob_head | size, offset | size, offset | free | blob 1 | blob 0 |
 *     '----- header --------'-- index, growing up -->            <-- blobs, growing down
 *
 * The header is one atomic word, so one step claims both an ID and its space. The bytes are copied afterwards, and only
 * then is the index entry filled in: an entry of zeros means "claimed, not yet published". Anyone who maps the region
 * can scribble on it, so this class keeps no state outside it and checks every field that it reads.
 */
export class BlobIdAllocator {
  private readonly fields: DataView;

  /** Attaches to a region, and writes nothing. */
  constructor(readonly region: Uint8Array) {
    if (region.length < HEADER_BYTES || region.length > MAX_REGION_BYTES) throw new BlobIdAssertionError('region-size');
    if (region.byteOffset % 8 !== 0) throw new BlobIdAssertionError('region-alignment');
    this.fields = new DataView(region.buffer, region.byteOffset, region.length);
  }

  /** As stored, unchecked. */
  get nextId(): number {
    return this.fields.getUint32(NEXT_ID_OFFSET, true);
  }

  /** As stored, unchecked. */
  get blobHead(): number {
    return this.fields.getUint32(BLOB_HEAD_OFFSET, true);
  }

  /** The size of the gap between the index and the blobs, or null if the header is invalid. */
  remainingBytes(): number | null {
    const gapBytes = this.blobHead - indexEntryOffset(this.nextId);
    return gapBytes >= 0 && this.blobHead <= this.region.length ? gapBytes : null;
  }

  init(zeroFill = true): void {
    if (zeroFill) this.region.fill(0);
    this.store(NEXT_ID_OFFSET, 0);
    this.store(BLOB_HEAD_OFFSET, this.region.length);
  }

  allocate(blob: Uint8Array): number | AllocateError {
    const claim = this.claim(blob.length);
    return typeof claim === 'string' ? claim : this.publish(claim, blob);
  }

  /** The first phase of Allocate. Others may act before the second. */
  claim(sizeBytes: number): BlobSpan | ClaimError {
    const remainingBytes = this.remainingBytes();
    if (remainingBytes === null) return 'InvalidHeader';
    if (remainingBytes < sizeBytes + INDEX_ENTRY_BYTES) return 'OutOfMemory';
    const claim = { id: this.nextId, offset: this.blobHead - sizeBytes, sizeBytes };
    this.store(NEXT_ID_OFFSET, claim.id + 1);
    this.store(BLOB_HEAD_OFFSET, claim.offset);
    return claim;
  }

  /** The second phase. If the index entry is not empty it is left alone, and the ID and the space stay spent. */
  publish({ id, offset, sizeBytes }: BlobSpan, blob: Uint8Array): number | 'NonEmptyIndex' {
    this.region.set(blob, offset);
    if (!this.isEntryEmpty(id)) return 'NonEmptyIndex';
    this.store(indexEntryOffset(id), sizeBytes);
    this.store(indexEntryOffset(id) + 4, offset);
    return id;
  }

  getBlob(id: number): BlobSpan | BlobError {
    return this.blobError(id) ?? { id, offset: this.entryOffset(id), sizeBytes: this.entrySizeBytes(id) };
  }

  /** Why GetBlob would fail, or null. With the two entry fields below, this is GetBlob without an allocation. */
  blobError(id: number): BlobError | null {
    if (this.remainingBytes() === null) return 'InvalidHeader';
    if (id >= this.nextId) return 'UnallocatedId';
    if (this.isEntryEmpty(id)) return 'UncommittedIndex';
    const offset = this.entryOffset(id);
    return offset < this.blobHead || offset + this.entrySizeBytes(id) > this.region.length ? 'InvalidIndex' : null;
  }

  /** As stored, unchecked. The entry must lie inside the region. */
  entrySizeBytes(id: number): number {
    return this.fields.getUint32(indexEntryOffset(id), true);
  }

  /** As stored, unchecked. The entry must lie inside the region. */
  entryOffset(id: number): number {
    return this.fields.getUint32(indexEntryOffset(id) + 4, true);
  }

  bytesOf({ offset, sizeBytes }: BlobSpan): Uint8Array {
    return this.region.subarray(offset, offset + sizeBytes);
  }

  /** Stores a u32 anywhere in the region, as any process with a writable mapping can. */
  store(offset: number, value: number): void {
    this.fields.setUint32(offset, value, true);
  }

  private isEntryEmpty(id: number): boolean {
    return this.entrySizeBytes(id) === 0 && this.entryOffset(id) === 0;
  }
}
