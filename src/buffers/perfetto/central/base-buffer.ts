import { createStatCounters, Stat, type StatCounters, type StatField } from '../../buffer-stats';
import {
  type AbiViolation,
  type CentralBuffer,
  type CentralBufferListener,
  type CentralBufferVersion,
  ChunkFlag,
  DiscardReason,
  type FillPolicy,
  type FragmentInfo,
  MAX_FRAGMENT_COUNT,
  type Obstacle,
  type PacketView,
  PATCH_BYTES,
  PatchFailure,
  RecordKind,
  type RecordView,
} from './central-buffer';
import { Decoded, type FragmentDecoder } from './fragment-decoder';
import { HEADER_BYTES } from './record-header';
import { RecordRing } from './record-ring';

const MAX_FLAGS = 63;
const RESTARTED_IN_CLONE = [Stat.bytes_read, Stat.chunks_read, Stat.readaheads_succeeded, Stat.readaheads_failed];

/** The commit in hand, after the adjustment for scraping. One is reused, so that the steps of a commit can share it. */
export class Offer {
  sequence = 0;
  chunkId = 0;
  count = 0;
  flags = 0;
  complete = false;
  start = 0;
  length = 0;
}

/** What V1 and V2 have in common: the ring, scraped commits, patches, padding, clones and inspection. */
export abstract class BaseBuffer implements CentralBuffer {
  abstract readonly version: CentralBufferVersion;
  readonly stats: StatCounters;
  sealed = false;
  protected readonly ring: RecordRing;
  protected readonly offer = new Offer();
  private isClone = false;
  private inPass = false;
  private excessBytes = 0;

  constructor(
    readonly sizeBytes: number,
    readonly policy: FillPolicy,
    protected readonly listener: CentralBufferListener,
    protected readonly decoder: FragmentDecoder,
    statFields: readonly StatField[],
  ) {
    this.ring = new RecordRing(sizeBytes);
    this.stats = createStatCounters(statFields);
    this.stats[Stat.buffer_size] = sizeBytes;
  }

  abstract findChunk(sequence: number, chunkId: number): number;
  abstract obstacleOf(sequence: number): Obstacle;
  /** Commits `this.offer`, whose payload lies in `source`. */
  protected abstract commitOffer(source: Uint8Array): void;
  /** Removes a held chunk that is in the cursor's way. */
  protected abstract clearChunk(offset: number): void;
  protected abstract startReading(): void;
  protected abstract readPacket(packet: PacketView): boolean;
  protected abstract patchableBytes(offset: number): number;
  /** Fills in `flags`, `taken`, `consumedBytes` and `unread`. */
  protected abstract describeProgress(offset: number, record: RecordView): void;
  protected abstract isTaken(offset: number, fragmentIndex: number, payloadOffset: number): boolean;
  protected abstract hasFragment(offset: number, fragmentIndex: number, payloadOffset: number): boolean;
  /** A new buffer of the same kind, with a copy of what this one knows about its sequences. */
  protected abstract cloneSequences(listener: CentralBufferListener): BaseBuffer;

  get bytes(): Uint8Array {
    return this.ring.bytes;
  }

  get cursor(): number {
    return this.ring.cursor;
  }

  get recordsEnd(): number {
    return this.ring.recordsEnd;
  }

  get occupiedBytes(): number {
    return this.ring.occupiedBytes;
  }

  get unreadBytes(): number {
    return this.ring.unreadBytes;
  }

  commit(
    sequence: number,
    chunkId: number,
    count: number,
    flags: number,
    complete: boolean,
    source: Uint8Array,
    start: number,
    length: number,
  ): void {
    if ((count & MAX_FRAGMENT_COUNT) !== count || (flags & MAX_FLAGS) !== flags) {
      throw new RangeError(`A chunk has a count up to 1023 and flags up to 63, not ${count} and ${flags}`);
    }
    if (!(start >= 0 && length >= 0 && start + length <= source.length)) {
      throw new RangeError(`A payload of ${length} bytes at ${start} does not lie in a source of ${source.length}`);
    }
    this.beginChange();
    // The writer may be in the middle of a scraped chunk's last fragment.
    const hidesLast = !complete && count > 0;
    const { offer } = this;
    offer.sequence = sequence;
    offer.chunkId = chunkId >>> 0;
    offer.count = hidesLast ? count - 1 : count;
    offer.flags = hidesLast ? flags & ~(ChunkFlag.TO_NEXT | ChunkFlag.NEEDS_PATCH) : flags;
    offer.complete = complete;
    offer.start = start;
    offer.length = length;
    this.commitOffer(source);
  }

  patch(sequence: number, chunkId: number, patches: ArrayLike<number>, patchCount: number, more: boolean): boolean {
    if (2 * patchCount > patches.length) {
      throw new RangeError(`${patchCount} patches need ${2 * patchCount} numbers, not ${patches.length}`);
    }
    this.beginChange();
    const offset = this.findChunk(sequence, chunkId);
    if (offset < 0) return this.failPatch(sequence, chunkId, offset, PatchFailure.CHUNK_NOT_HELD);
    const patchableBytes = this.patchableBytes(offset);
    for (let index = 0; index < patchCount; index++) {
      const payloadOffset = patches[2 * index] >>> 0;
      if (payloadOffset + PATCH_BYTES > patchableBytes) {
        return this.failPatch(sequence, chunkId, offset, PatchFailure.OUT_OF_BOUNDS);
      }
      this.ring.patchPayload(offset, payloadOffset, patches[2 * index + 1]);
    }
    this.stats[Stat.patches_succeeded] += patchCount;
    if (!more) this.ring.clearFlag(offset, ChunkFlag.NEEDS_PATCH);
    this.listener.patchApplied(sequence, chunkId, offset, this.ring.size(offset), patchCount, more);
    return true;
  }

  beginPass(): void {
    this.inPass = true;
    this.startReading();
  }

  nextPacket(packet: PacketView): boolean {
    if (this.inPass && this.readPacket(packet)) return true;
    this.inPass = false;
    return false;
  }

  clone(listener: CentralBufferListener): CentralBuffer {
    const clone = this.cloneSequences(listener);
    clone.ring.copyFrom(this.ring);
    clone.stats.set(this.stats);
    for (const stat of RESTARTED_IN_CLONE) clone.stats[stat] = 0;
    clone.sealed = this.sealed;
    clone.isClone = true;
    return clone;
  }

  readRecord(offset: number, record: RecordView): boolean {
    const { ring } = this;
    if (offset >= ring.recordsEnd) return false;
    record.offset = offset;
    record.sizeBytes = ring.size(offset);
    record.kind = ring.kind(offset);
    record.sequence = ring.sequence(offset);
    record.chunkId = ring.chunkId(offset);
    record.complete = ring.isComplete(offset);
    record.count = ring.count(offset);
    record.usedBytes = record.kind === RecordKind.PADDING ? 0 : this.patchableBytes(offset);
    this.describeProgress(offset, record);
    return true;
  }

  listFragments(offset: number): FragmentInfo[] {
    const { ring, decoder } = this;
    const fragments: FragmentInfo[] = [];
    if (offset < 0 || offset >= ring.recordsEnd) return fragments;
    const payload = offset + HEADER_BYTES;
    const limit = payload + this.patchableBytes(offset);
    for (let at = payload; this.hasFragment(offset, fragments.length, at - payload); at = decoder.dataEnd) {
      const decoded = decoder.decode(ring.bytes, at, limit);
      const isData = decoded === Decoded.FRAGMENT;
      fragments.push({
        offset: at,
        headerBytes: decoder.dataStart - at,
        lengthBytes: isData ? decoder.dataEnd - decoder.dataStart : 0,
        taken: this.isTaken(offset, fragments.length, at - payload),
        kind: isData ? 'data' : decoded === Decoded.MARKER ? 'marker' : 'corrupt',
      });
      if (!isData) break;
    }
    return fragments;
  }

  protected violate(offset: number, reason: AbiViolation): void {
    this.stats[Stat.abi_violations]++;
    this.listener.abiViolated(this.offer.sequence, this.offer.chunkId, offset, reason);
  }

  protected discard(sizeBytes: number, reason: DiscardReason): void {
    if (reason === DiscardReason.SEALING) this.sealed = true;
    this.stats[Stat.chunks_discarded]++;
    this.listener.chunkDiscarded(this.offer.sequence, this.offer.chunkId, sizeBytes, reason);
  }

  protected wrap(): void {
    const fromOffset = this.ring.cursor;
    this.ring.cursor = 0;
    this.stats[Stat.write_wrap_count]++;
    this.listener.wrapped(fromOffset);
  }

  protected pad(offset: number, sizeBytes: number): void {
    this.ring.placePadding(offset, sizeBytes);
    this.stats[Stat.padding_bytes_written] += sizeBytes;
    this.listener.paddingWritten(offset, sizeBytes);
  }

  /** Clears each record that begins between the cursor and `end`. */
  protected clearUpTo(end: number): void {
    const { ring } = this;
    const limit = Math.min(end, ring.recordsEnd);
    let offset = ring.cursor;
    while (offset < limit) {
      const sizeBytes = ring.size(offset);
      if (ring.kind(offset) === RecordKind.CHUNK) {
        this.clearChunk(offset);
      } else {
        this.stats[Stat.padding_bytes_cleared] += sizeBytes;
        this.listener.paddingCleared(offset, sizeBytes);
      }
      ring.retire(offset);
      offset += sizeBytes;
    }
    this.excessBytes = Math.max(0, offset - end);
  }

  /**
   * Pads what the last cleared record left over behind the new one. Done once the payload is in, as the copy has by
   * then brought that part of the ring into the processor's cache.
   */
  protected padExcess(): void {
    if (this.excessBytes > 0) this.pad(this.ring.cursor, this.excessBytes);
  }

  private beginChange(): void {
    if (this.isClone) throw new Error('A cloned buffer is read-only');
    this.inPass = false;
  }

  private failPatch(sequence: number, chunkId: number, offset: number, reason: PatchFailure): false {
    this.stats[Stat.patches_failed]++;
    this.listener.patchFailed(sequence, chunkId, offset, reason);
    return false;
  }
}
