import { Stat, STAT_FIELDS } from '../../buffer-stats';
import { BaseBuffer } from './base-buffer';
import {
  AbiViolation,
  type CentralBufferListener,
  DiscardReason,
  type FillPolicy,
  FragmentLoss,
  IgnoreReason,
  Obstacle,
  type PacketView,
  type RecordView,
  RemovalCause,
  Stored,
} from './central-buffer';
import { FragmentDecoder, V1_MAX_HEADER_BYTES } from './fragment-decoder';
import { HEADER_BYTES, recordSize } from './record-header';
import { V1Reader } from './v1-reader';
import { isUnread, V1Sequence } from './v1-sequence';

const V1_STAT_FIELDS = STAT_FIELDS.filter((field) => field !== 'chunks_relocated');
const MAX_RECORD_BYTES = 65535;
/** An id less than this far ahead of the newest, modulo 2^32, is newer. */
const NEWER_ID_RANGE = 2 ** 31 - 1;

/**
 * Perfetto's `TraceBufferV1`.
 *
 *   0                      cursor                                            size
 *   | chunk | chunk | chunk | padding | chunk | chunk (read) | chunk | padding |
 *                    newest   what was  oldest                         the tail that
 *                             left of a record                         nothing fitted
 *
 * A commit copies the whole payload without looking at it, so writing is cheap and faults show only when reading.
 * Reading moves no record: a chunk stays until the cursor comes round, and only then is it known to be lost or not.
 */
export class V1Buffer extends BaseBuffer {
  readonly version = 'v1';
  private readonly sequences = new Map<number, V1Sequence>();
  private readonly readOrder: V1Sequence[] = [];
  private readonly reader: V1Reader;

  constructor(sizeBytes: number, policy: FillPolicy, listener: CentralBufferListener) {
    super(sizeBytes, policy, listener, new FragmentDecoder(V1_MAX_HEADER_BYTES), V1_STAT_FIELDS);
    this.reader = new V1Reader(this.ring, this.readOrder, this.decoder, this.stats, listener);
  }

  findChunk(sequence: number, chunkId: number): number {
    const owner = this.sequences.get(sequence);
    if (owner === undefined) return -1;
    const index = owner.indexOf(chunkId);
    return index < 0 ? -1 : owner.chunks.offsetAt(index);
  }

  obstacleOf(sequence: number): Obstacle {
    return this.sequences.get(sequence)?.obstacle(this.ring) ?? Obstacle.NONE;
  }

  protected commitOffer(source: Uint8Array): void {
    const { offer } = this;
    const sizeBytes = recordSize(offer.length);
    if (sizeBytes > this.sizeBytes || sizeBytes > MAX_RECORD_BYTES) {
      this.violate(this.findChunk(offer.sequence, offer.chunkId), AbiViolation.OVERSIZED);
      return;
    }
    const owner = this.sequences.get(offer.sequence) ?? this.addSequence(offer.sequence);
    const index = owner.indexOf(offer.chunkId);
    if (index >= 0) this.recommit(owner, index, sizeBytes, source);
    else if (this.sealed) this.discard(sizeBytes, DiscardReason.SEALED);
    else if (this.makeRoom(sizeBytes)) this.store(owner, sizeBytes, source);
    else this.discard(sizeBytes, DiscardReason.SEALING);
  }

  protected clearChunk(offset: number): void {
    const { ring, listener } = this;
    const sequence = ring.sequence(offset);
    const chunkId = ring.chunkId(offset);
    const sizeBytes = ring.size(offset);
    const complete = ring.isComplete(offset);
    const taken = ring.taken(offset);
    const unreadCount = ring.count(offset) - taken;
    const owner = this.sequences.get(sequence) as V1Sequence;
    owner.remove(chunkId);
    ring.occupiedBytes -= sizeBytes;
    if (unreadCount > 0) {
      owner.unreadChunks--;
      ring.unreadBytes -= sizeBytes;
      this.stats[Stat.chunks_overwritten]++;
      this.stats[Stat.bytes_overwritten] += sizeBytes;
      listener.fragmentsLost(sequence, chunkId, offset, taken, unreadCount, FragmentLoss.OVERWRITTEN, complete);
      listener.chunkOverwritten(sequence, chunkId, offset, sizeBytes);
    }
    const cause = unreadCount > 0 ? RemovalCause.OVERWRITTEN : RemovalCause.REUSED;
    listener.chunkRemoved(sequence, chunkId, offset, sizeBytes, cause, complete);
  }

  protected startReading(): void {
    this.reader.begin();
  }

  protected readPacket(packet: PacketView): boolean {
    return this.reader.next(packet);
  }

  protected patchableBytes(offset: number): number {
    return this.ring.capacity(offset);
  }

  protected describeProgress(offset: number, record: RecordView): void {
    record.flags = this.ring.allFlags(offset);
    record.taken = this.ring.taken(offset);
    record.unread = isUnread(this.ring, offset);
    record.consumedBytes = record.unread ? this.ring.position(offset) : record.usedBytes;
  }

  protected hasFragment(offset: number, fragmentIndex: number): boolean {
    return fragmentIndex < this.ring.count(offset);
  }

  protected isTaken(offset: number, fragmentIndex: number): boolean {
    return fragmentIndex < this.ring.taken(offset);
  }

  protected cloneSequences(listener: CentralBufferListener): V1Buffer {
    const clone = new V1Buffer(this.sizeBytes, this.policy, listener);
    for (const original of this.readOrder) {
      const copy = original.copy();
      clone.readOrder.push(copy);
      clone.sequences.set(copy.sequence, copy);
    }
    return clone;
  }

  private addSequence(sequence: number): V1Sequence {
    const added = new V1Sequence(sequence);
    this.sequences.set(sequence, added);
    this.readOrder.splice(this.readOrder.findLastIndex((other) => other.sequence < sequence) + 1, 0, added);
    return added;
  }

  private recommit(owner: V1Sequence, index: number, sizeBytes: number, source: Uint8Array): void {
    const { ring, listener } = this;
    const { sequence, chunkId, count, flags, complete } = this.offer;
    const offset = owner.chunks.offsetAt(index);
    const heldCount = ring.count(offset);
    const nextOffset = this.findChunk(sequence, (chunkId + 1) >>> 0);
    if (sizeBytes !== ring.size(offset)) this.violate(offset, AbiViolation.RECOMMIT_RESIZED);
    else if (count < heldCount) this.violate(offset, AbiViolation.RECOMMIT_SHRANK);
    else if ((ring.allFlags(offset) & ~flags) !== 0) this.violate(offset, AbiViolation.RECOMMIT_LOST_FLAG);
    else if (count === heldCount)
      listener.recommitIgnored(sequence, chunkId, offset, sizeBytes, IgnoreReason.NOTHING_NEW);
    else if (nextOffset >= 0 && ring.taken(nextOffset) > 0) this.violate(offset, AbiViolation.RECOMMIT_AFTER_NEXT_READ);
    else if (ring.taken(offset) > heldCount)
      listener.recommitIgnored(sequence, chunkId, offset, sizeBytes, IgnoreReason.OVERREAD);
    else {
      this.fill(owner, offset, source, isUnread(ring, offset));
      owner.unsettle(index);
      this.stats[Stat.chunks_rewritten]++;
      listener.chunkRewritten(sequence, chunkId, offset, sizeBytes, count, flags, complete);
    }
  }

  /** Clears `sizeBytes` at the cursor, wrapping first if need be. False if the discard policy forbids it. */
  private makeRoom(sizeBytes: number): boolean {
    const { ring } = this;
    const mayOverwrite = this.policy === 'overwrite';
    const tailBytes = this.sizeBytes - ring.cursor;
    if (sizeBytes > tailBytes) {
      if (!mayOverwrite && this.hasUnreadBefore(this.sizeBytes)) return false;
      this.clearUpTo(this.sizeBytes);
      this.pad(ring.cursor, tailBytes);
      this.wrap();
    }
    const end = ring.cursor + sizeBytes;
    if (!mayOverwrite && this.hasUnreadBefore(end)) return false;
    this.clearUpTo(end);
    return true;
  }

  private hasUnreadBefore(end: number): boolean {
    const { ring } = this;
    for (let offset = ring.cursor; offset < Math.min(end, ring.recordsEnd); offset += ring.size(offset)) {
      if (isUnread(ring, offset)) return true;
    }
    return false;
  }

  private store(owner: V1Sequence, sizeBytes: number, source: Uint8Array): void {
    const { sequence, chunkId, count, flags, complete } = this.offer;
    const offset = this.ring.placeChunk(sequence, chunkId, sizeBytes - HEADER_BYTES);
    this.fill(owner, offset, source, false);
    this.padExcess();
    owner.add(chunkId, offset);
    this.stats[Stat.chunks_written]++;
    this.stats[Stat.bytes_written] += sizeBytes;
    const inOrder = (chunkId - owner.newestId) >>> 0 < NEWER_ID_RANGE;
    if (inOrder) owner.newestId = chunkId;
    else this.stats[Stat.chunks_committed_out_of_order]++;
    const how = (complete ? 0 : Stored.SCRAPED) | (inOrder ? 0 : Stored.OUT_OF_ORDER);
    this.listener.chunkStored(sequence, chunkId, offset, sizeBytes, count, flags, how);
    if (this.ring.cursor === this.sizeBytes) this.wrap();
  }

  /** Puts the offer into a record, new or held, and leaves the record's read progress alone. */
  private fill(owner: V1Sequence, offset: number, source: Uint8Array, wasUnread: boolean): void {
    const { ring, offer } = this;
    ring.setSummary(offset, offer.count, offer.flags, offer.complete);
    ring.setSpareFlags(offset, offer.flags);
    ring.writePayload(offset, source, offer.start, offer.length);
    if (wasUnread || !isUnread(ring, offset)) return;
    owner.unreadChunks++;
    ring.unreadBytes += ring.size(offset);
  }
}
