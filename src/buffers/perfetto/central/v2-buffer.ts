import { Stat, STAT_FIELDS } from '../../buffer-stats';
import { BaseBuffer } from './base-buffer';
import {
  AbiViolation,
  type CentralBufferListener,
  DataLoss,
  DiscardReason,
  type FillPolicy,
  FragmentLoss,
  IgnoreReason,
  Obstacle,
  type PacketView,
  RecordKind,
  type RecordView,
  RemovalCause,
  Stored,
} from './central-buffer';
import { Decoded, FragmentDecoder, V2_MAX_HEADER_BYTES } from './fragment-decoder';
import { recordSize } from './record-header';
import { V2Chunks } from './v2-chunks';
import { isAfter, type V2Sequence, V2Sequences } from './v2-sequences';
import { V2Visitor } from './v2-visitor';

const PAGE_BYTES = 4096;
const MAX_CAPACITY_BYTES = 65535;

/**
 * Perfetto's `TraceBufferV2`.
 *
 *   0                    cursor                                      size
 *   | chunk | freed | chunk | padding | freed | chunk | chunk | freed |  |
 *                    newest            oldest                          never used
 *
 * A commit decodes the payload and keeps only its valid fragments, so a part-filled page costs only what is in it.
 * A chunk is freed as soon as it is read, and a pass follows commit order across sequences.
 */
export class V2Buffer extends BaseBuffer {
  readonly version = 'v2';
  private readonly sequences = new V2Sequences();
  private readonly chunks: V2Chunks;
  private readonly visitor: V2Visitor;
  /** A pass follows the ring's `commitOrder`, so a small batch need not walk all of a large ring's freed records. */
  private passIndex = 0;
  /** What decoding found in the offer's payload: its valid fragments, their size, and what came after them. */
  private validCount = 0;
  private usedBytes = 0;
  private stop: Decoded = Decoded.FRAGMENT;

  constructor(sizeBytes: number, policy: FillPolicy, listener: CentralBufferListener) {
    super(
      Math.ceil(sizeBytes / PAGE_BYTES) * PAGE_BYTES,
      policy,
      listener,
      new FragmentDecoder(V2_MAX_HEADER_BYTES),
      STAT_FIELDS,
    );
    this.chunks = new V2Chunks(this.ring, this.decoder);
    this.visitor = new V2Visitor(this.ring, this.sequences, this.chunks, this.decoder, this.stats, listener);
  }

  findChunk(sequence: number, chunkId: number): number {
    const owner = this.sequences.find(sequence);
    if (owner === undefined) return -1;
    const index = owner.indexOf(chunkId);
    return index < 0 ? -1 : owner.chunks.offsetAt(index);
  }

  obstacleOf(sequence: number): Obstacle {
    const owner = this.sequences.find(sequence);
    return owner === undefined ? Obstacle.NONE : this.chunks.obstacle(owner.chunks);
  }

  override patch(
    sequence: number,
    chunkId: number,
    patches: ArrayLike<number>,
    patchCount: number,
    more: boolean,
  ): boolean {
    const owner = this.sequences.find(sequence);
    if (owner !== undefined) owner.wasPatched = true;
    return super.patch(sequence, chunkId, patches, patchCount, more);
  }

  protected commitOffer(source: Uint8Array): void {
    const { sequence, chunkId, complete, length } = this.offer;
    this.decodeOffer(source);
    const capacityBytes = complete ? this.usedBytes : length;
    const sizeBytes = recordSize(capacityBytes);
    if (this.sealed) return this.discard(sizeBytes, DiscardReason.SEALED);
    if (this.stop === Decoded.NOTHING || this.stop === Decoded.CORRUPT) {
      const reason = this.stop === Decoded.NOTHING ? AbiViolation.MISSING_FRAGMENT : AbiViolation.INVALID_FRAGMENT;
      this.violate(this.findChunk(sequence, chunkId), reason);
    }
    if (sizeBytes > this.sizeBytes || capacityBytes > MAX_CAPACITY_BYTES) {
      return this.violate(this.findChunk(sequence, chunkId), AbiViolation.OVERSIZED);
    }
    const owner = this.sequences.findOrAdd(sequence);
    if (this.stop === Decoded.MARKER) {
      this.stats[Stat.trace_writer_packet_loss]++;
      this.listener.dropMarkerSeen(sequence, chunkId, -1, this.validCount);
      this.visitor.raise(owner, chunkId, DataLoss.WRITER_ABORT);
    }
    const isBehind = owner.hasFreed && !isAfter(chunkId, owner.freedId);
    const readmitted =
      isBehind && chunkId === owner.freedId && !owner.freedComplete && this.usedBytes > owner.freedUsedBytes;
    if (isBehind && !readmitted) return this.discard(sizeBytes, DiscardReason.STALE_ID);
    const index = owner.indexAtOrBefore(chunkId);
    if (index >= 0 && owner.chunks.idAt(index) === chunkId) this.recommit(owner, index, source);
    else this.store(owner, capacityBytes, readmitted ? Stored.READMITTED : 0, source);
  }

  protected clearChunk(offset: number): void {
    this.visitor.evict(offset);
  }

  protected startReading(): void {
    const { commitOrder } = this.ring;
    // Drop the freed chunks from the part of the list that the last pass went through.
    let kept = Math.min(this.passIndex, commitOrder.length);
    for (let index = kept - 1; index >= 0; index--) {
      if (this.ring.kind(commitOrder.offsetAt(index)) === RecordKind.CHUNK) commitOrder.move(index, --kept);
    }
    commitOrder.removeFirst(kept);
    this.passIndex = 0;
    this.visitor.beginPass();
  }

  protected readPacket(packet: PacketView): boolean {
    const { commitOrder } = this.ring;
    while (!this.visitor.next(packet)) {
      if (this.passIndex === commitOrder.length) return false;
      const offset = commitOrder.offsetAt(this.passIndex++);
      if (this.ring.kind(offset) === RecordKind.CHUNK) this.visitor.beginReading(offset);
    }
    return true;
  }

  protected patchableBytes(offset: number): number {
    return this.ring.used(offset);
  }

  protected describeProgress(offset: number, record: RecordView): void {
    record.flags = this.ring.flags(offset);
    record.taken = this.chunks.consumedCount(offset);
    record.unread = this.chunks.isUnread(offset);
    record.consumedBytes = this.ring.position(offset);
  }

  protected hasFragment(offset: number, _fragmentIndex: number, payloadOffset: number): boolean {
    return payloadOffset < this.ring.used(offset);
  }

  protected isTaken(offset: number, _fragmentIndex: number, payloadOffset: number): boolean {
    return payloadOffset < this.ring.position(offset);
  }

  protected cloneSequences(listener: CentralBufferListener): V2Buffer {
    const clone = new V2Buffer(this.sizeBytes, this.policy, listener);
    clone.sequences.copyFrom(this.sequences);
    return clone;
  }

  private decodeOffer(source: Uint8Array): void {
    const { decoder } = this;
    const { start, length, count } = this.offer;
    let end = start;
    let validCount = 0;
    let decoded: Decoded = Decoded.FRAGMENT;
    for (; validCount < count; validCount++) {
      decoded = decoder.decode(source, end, start + length);
      if (decoded !== Decoded.FRAGMENT) break;
      end = decoder.dataEnd;
    }
    this.validCount = validCount;
    this.usedBytes = end - start;
    this.stop = decoded;
  }

  private recommit(owner: V2Sequence, index: number, source: Uint8Array): void {
    const { ring, listener, usedBytes } = this;
    const { sequence, chunkId, flags, complete } = this.offer;
    const offset = owner.chunks.offsetAt(index);
    const sizeBytes = ring.size(offset);
    if (usedBytes < ring.used(offset)) return this.violate(offset, AbiViolation.RECOMMIT_SHRANK);
    if (usedBytes > ring.capacity(offset)) return this.violate(offset, AbiViolation.RECOMMIT_RESIZED);
    if ((ring.flags(offset) & ~flags) !== 0) return this.violate(offset, AbiViolation.RECOMMIT_LOST_FLAG);
    const completes = complete && !ring.isComplete(offset);
    const wasUnread = this.chunks.isUnread(offset);
    if (usedBytes === ring.used(offset)) {
      if (completes) ring.markComplete(offset);
      listener.recommitIgnored(
        sequence,
        chunkId,
        offset,
        sizeBytes,
        completes ? IgnoreReason.ONLY_COMPLETED : IgnoreReason.NOTHING_NEW,
      );
      if (completes) this.reportUndecoded(offset);
    } else if (completes && !wasUnread && index === 0 && this.policy === 'overwrite') {
      // The drained copy may be next in line to be overwritten, so the new fragments go to the cursor instead.
      this.stats[Stat.chunks_relocated]++;
      this.visitor.free(owner, RemovalCause.RELOCATED);
      const newOffset = this.store(owner, usedBytes, Stored.RELOCATED, source);
      listener.chunkRelocated(sequence, chunkId, offset, newOffset, recordSize(usedBytes));
    } else {
      this.fill(offset, source, wasUnread);
      this.stats[Stat.chunks_rewritten]++;
      listener.chunkRewritten(sequence, chunkId, offset, sizeBytes, this.validCount, flags, complete);
      this.reportUndecoded(offset);
    }
  }

  /** Returns the new record's offset, or -1 if the buffer sealed. Any `origin` makes it resume the last freed chunk. */
  private store(owner: V2Sequence, capacityBytes: number, origin: number, source: Uint8Array): number {
    const { ring } = this;
    const { sequence, chunkId, flags, complete } = this.offer;
    const sizeBytes = recordSize(capacityBytes);
    const consumedBytes = origin === 0 ? 0 : owner.freedUsedBytes;
    if (!this.makeRoom(sizeBytes)) {
      this.discard(sizeBytes, DiscardReason.SEALING);
      return -1;
    }
    const offset = ring.placeChunk(sequence, chunkId, capacityBytes);
    ring.setPosition(offset, consumedBytes);
    this.fill(offset, source, false);
    this.padExcess();
    const inOrder = this.sequences.enqueue(owner, chunkId, offset);
    this.stats[Stat.chunks_written]++;
    this.stats[Stat.bytes_written] += sizeBytes;
    if (!inOrder) this.stats[Stat.chunks_committed_out_of_order]++;
    const how = origin | (complete ? 0 : Stored.SCRAPED) | (inOrder ? 0 : Stored.OUT_OF_ORDER);
    this.listener.chunkStored(sequence, chunkId, offset, sizeBytes, this.validCount, flags, how);
    this.reportUndecoded(offset);
    return offset;
  }

  /** Clears `sizeBytes` at the cursor, wrapping first if need be. False if the discard policy forbids it. */
  private makeRoom(sizeBytes: number): boolean {
    if (this.ring.cursor + sizeBytes > this.sizeBytes) {
      if (this.policy === 'discard') return false;
      this.clearUpTo(this.sizeBytes);
      this.wrap();
    }
    this.clearUpTo(this.ring.cursor + sizeBytes);
    return true;
  }

  /** Puts the offer's valid fragments into a record, new or held, and leaves what is consumed alone. */
  private fill(offset: number, source: Uint8Array, wasUnread: boolean): void {
    const { ring, offer, usedBytes } = this;
    ring.setSummary(offset, this.validCount, offer.flags, offer.complete);
    ring.setUsed(offset, usedBytes);
    ring.writePayload(offset, source, offer.start, usedBytes);
    if (!wasUnread && this.chunks.isUnread(offset)) ring.unreadBytes += ring.size(offset);
  }

  /** Reports the fragments that the writer counted but decoding did not reach, once no fuller copy is to come. */
  private reportUndecoded(offset: number): void {
    const { sequence, chunkId, count, complete } = this.offer;
    if (this.validCount === count || !complete) return;
    const reason = this.stop === Decoded.MARKER ? FragmentLoss.DROP_MARKER : FragmentLoss.INVALID;
    this.listener.fragmentsLost(sequence, chunkId, offset, this.validCount, count - this.validCount, reason, true);
  }
}
