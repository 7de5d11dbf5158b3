import { RecordKind } from './central-buffer';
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

/** The bytes of a central buffer, seen as records. A method's `offset` is where a record starts. It knows no rules. */
export class RecordRing {
  readonly bytes: Uint8Array;
  private readonly view: DataView;
  cursor = 0;
  recordsEnd = 0;
  occupiedBytes = 0;
  unreadBytes = 0;

  constructor(sizeBytes: number) {
    this.bytes = new Uint8Array(sizeBytes);
    this.view = new DataView(this.bytes.buffer);
  }

  copyFrom(other: RecordRing): void {
    this.bytes.set(other.bytes.subarray(0, other.recordsEnd));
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

  /** Zeroes the record from `lengthBytes` into its payload to its end. */
  zeroFrom(offset: number, lengthBytes: number): void {
    const start = offset + HEADER_BYTES + lengthBytes;
    const end = offset + this.size(offset);
    if (end - start >= HEADER_BYTES) this.bytes.fill(0, start, end);
    else for (let at = start; at < end; at++) this.bytes[at] = 0;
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

  /** Saturates, which no rule can tell, as the limit is far above any count. */
  setTaken(offset: number, taken: number): void {
    this.setBits(offset + TAKEN_AT, TAKEN_MASK, Math.min(taken, TAKEN_MASK));
  }

  hasSkipMark(offset: number): boolean {
    return (this.get16(offset + TAKEN_AT) & SKIP_MARK_BIT) !== 0;
  }

  setSkipMark(offset: number, on: boolean): void {
    this.setBits(offset + TAKEN_AT, SKIP_MARK_BIT, on ? SKIP_MARK_BIT : 0);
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
