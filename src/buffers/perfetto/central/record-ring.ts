import { RecordKind } from './central-buffer';
import { ChunkList } from './chunk-list';
import { copyBytes } from '../../copy-bytes';
import { ringBytes } from '../../recycled-memory';
import {
  CAPACITY_AT,
  CHUNK_ID_AT,
  COMPLETE_BIT,
  COUNT_MASK,
  FLAGS_SHIFT,
  HEADER_BYTES,
  KIND_SHIFT,
  NAMED_FLAGS,
  POSITION_AT,
  recordSize,
  SEQUENCE_AT,
  SKIP_MARK_BIT,
  SPARE_FLAGS_MASK,
  SUMMARY_AT,
  TAKEN_AT,
  TAKEN_MASK,
  USED_AT,
} from './record-header';

const CACHE_LINE_BYTES = 64;
const HEADERS_PER_PREFETCH = 16;

/** The bytes of a central buffer, seen as records. A method's `offset` is where a record starts. It knows no rules. */
export class RecordRing {
  readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** Every held chunk, and some that V2 has freed, oldest first. That is also their order round from the cursor. */
  readonly commitOrder = new ChunkList();
  cursor = 0;
  recordsEnd = 0;
  occupiedBytes = 0;
  unreadBytes = 0;
  /** Kept only so that the compiler cannot drop the loads that prefetch. */
  private prefetched = 0;
  private prefetchedHeaders = 0;

  constructor(sizeBytes: number) {
    this.bytes = ringBytes(sizeBytes);
    this.view = new DataView(this.bytes.buffer);
  }

  copyFrom(other: RecordRing): void {
    this.bytes.set(other.bytes.subarray(0, other.recordsEnd));
    this.commitOrder.copyFrom(other.commitOrder);
    this.cursor = other.cursor;
    this.recordsEnd = other.recordsEnd;
    this.occupiedBytes = other.occupiedBytes;
    this.unreadBytes = other.unreadBytes;
  }

  /** Starts a chunk record at the cursor and moves the cursor past it. The payload and summary are the caller's. */
  placeChunk(sequence: number, chunkId: number, capacityBytes: number): number {
    const offset = this.cursor;
    const sizeBytes = recordSize(capacityBytes);
    this.writeHeader(offset, sequence, chunkId, capacityBytes);
    this.commitOrder.insertAt(this.commitOrder.length, chunkId, offset);
    this.cursor += sizeBytes;
    this.recordsEnd = Math.max(this.recordsEnd, this.cursor);
    this.occupiedBytes += sizeBytes;
    return offset;
  }

  placePadding(offset: number, sizeBytes: number): void {
    this.writeHeader(offset, 0, 0, sizeBytes - HEADER_BYTES);
    this.set16(offset + SUMMARY_AT, RecordKind.PADDING << KIND_SHIFT);
    this.recordsEnd = Math.max(this.recordsEnd, offset + sizeBytes);
  }

  /** Copies a payload into a record, and zeroes the rest of the record. */
  writePayload(offset: number, source: Uint8Array, start: number, length: number): void {
    const payload = offset + HEADER_BYTES;
    const end = offset + this.size(offset);
    copyBytes(source, start, length, this.bytes, payload);
    if (end - payload - length >= HEADER_BYTES) this.bytes.fill(0, payload + length, end);
    else for (let at = payload + length; at < end; at++) this.bytes[at] = 0;
  }

  /** Takes a record that the cursor is about to cover off `commitOrder`, if it is there. */
  retire(offset: number): void {
    const { commitOrder, bytes } = this;
    if (commitOrder.length === 0 || commitOrder.offsetAt(0) !== offset) return;
    commitOrder.removeFirst(1);
    if (--this.prefetchedHeaders > 0) return;
    // In a large ring the oldest headers have long left the processor's cache. Fetched together, the misses overlap.
    this.prefetchedHeaders = Math.min(HEADERS_PER_PREFETCH, commitOrder.length);
    for (let index = 0; index < this.prefetchedHeaders; index++) this.prefetched |= bytes[commitOrder.offsetAt(index)];
  }

  /**
   * Brings the rest of a chunk into the processor's cache. Decoding hops from one length to the next, and would wait
   * for each cache line in turn. These loads do not depend on each other, so they overlap.
   */
  prefetchUnread(offset: number, payloadBytes: number): void {
    const { bytes } = this;
    const end = offset + HEADER_BYTES + payloadBytes;
    let seen = 0;
    for (let at = offset + HEADER_BYTES + this.position(offset); at < end; at += CACHE_LINE_BYTES) seen |= bytes[at];
    this.prefetched = seen;
  }

  patchPayload(offset: number, payloadOffset: number, value: number): void {
    this.view.setUint32(offset + HEADER_BYTES + payloadOffset, value, true);
  }

  sequence(offset: number): number {
    return this.view.getUint32(offset + SEQUENCE_AT, true);
  }

  chunkId(offset: number): number {
    return this.view.getUint32(offset + CHUNK_ID_AT, true);
  }

  capacity(offset: number): number {
    return this.get16(offset + CAPACITY_AT);
  }

  size(offset: number): number {
    return recordSize(this.capacity(offset));
  }

  kind(offset: number): RecordKind {
    return (this.get16(offset + SUMMARY_AT) >> KIND_SHIFT) as RecordKind;
  }

  count(offset: number): number {
    return this.get16(offset + SUMMARY_AT) & COUNT_MASK;
  }

  /** The three named flags. */
  flags(offset: number): number {
    return (this.get16(offset + SUMMARY_AT) >> FLAGS_SHIFT) & NAMED_FLAGS;
  }

  hasFlag(offset: number, flag: number): boolean {
    return (this.flags(offset) & flag) !== 0;
  }

  isComplete(offset: number): boolean {
    return (this.get16(offset + SUMMARY_AT) & COMPLETE_BIT) !== 0;
  }

  setSummary(offset: number, count: number, flags: number, complete: boolean): void {
    const state = (RecordKind.CHUNK << KIND_SHIFT) | (complete ? COMPLETE_BIT : 0);
    this.set16(offset + SUMMARY_AT, state | ((flags & NAMED_FLAGS) << FLAGS_SHIFT) | count);
  }

  clearFlag(offset: number, flag: number): void {
    this.setBits(offset + SUMMARY_AT, flag << FLAGS_SHIFT, 0);
  }

  markComplete(offset: number): void {
    this.setBits(offset + SUMMARY_AT, COMPLETE_BIT, COMPLETE_BIT);
  }

  markFreed(offset: number): void {
    this.setBits(offset + SUMMARY_AT, 3 << KIND_SHIFT, RecordKind.FREED << KIND_SHIFT);
  }

  /** V1's read position, and V2's bytes consumed. */
  position(offset: number): number {
    return this.get16(offset + POSITION_AT);
  }

  setPosition(offset: number, position: number): void {
    this.set16(offset + POSITION_AT, position);
  }

  // V1 only.

  taken(offset: number): number {
    return this.get16(offset + TAKEN_AT) & TAKEN_MASK;
  }

  /** `taken` saturates, which no rule can tell, as the limit is far above any count. */
  setProgress(offset: number, position: number, taken: number, skipMark: boolean): void {
    const spareFlags = this.get16(offset + TAKEN_AT) & SPARE_FLAGS_MASK;
    this.set16(offset + POSITION_AT, position);
    this.set16(offset + TAKEN_AT, spareFlags | (skipMark ? SKIP_MARK_BIT : 0) | Math.min(taken, TAKEN_MASK));
  }

  hasSkipMark(offset: number): boolean {
    return (this.get16(offset + TAKEN_AT) & SKIP_MARK_BIT) !== 0;
  }

  setSkipMark(offset: number): void {
    this.setBits(offset + TAKEN_AT, SKIP_MARK_BIT, SKIP_MARK_BIT);
  }

  /** All six flags. */
  allFlags(offset: number): number {
    return this.flags(offset) | ((this.get16(offset + TAKEN_AT) & SPARE_FLAGS_MASK) >> FLAGS_SHIFT);
  }

  setSpareFlags(offset: number, flags: number): void {
    this.setBits(offset + TAKEN_AT, SPARE_FLAGS_MASK, flags << FLAGS_SHIFT);
  }

  // V2 only.

  used(offset: number): number {
    return this.get16(offset + USED_AT);
  }

  setUsed(offset: number, usedBytes: number): void {
    this.set16(offset + USED_AT, usedBytes);
  }

  private writeHeader(offset: number, sequence: number, chunkId: number, capacityBytes: number): void {
    this.view.setUint32(offset + SEQUENCE_AT, sequence, true);
    this.view.setUint32(offset + CHUNK_ID_AT, chunkId, true);
    this.set16(offset + CAPACITY_AT, capacityBytes);
    this.set16(offset + POSITION_AT, 0);
    this.set16(offset + TAKEN_AT, 0);
  }

  private get16(at: number): number {
    return this.view.getUint16(at, true);
  }

  private set16(at: number, value: number): void {
    this.view.setUint16(at, value, true);
  }

  private setBits(at: number, mask: number, bits: number): void {
    this.set16(at, (this.get16(at) & ~mask) | (bits & mask));
  }
}
