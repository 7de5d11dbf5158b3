import { Stat, type StatCounters } from '../../buffer-stats';
import {
  type CentralBufferListener,
  DataLoss,
  FragmentLoss,
  Obstacle,
  PacketView,
  RemovalCause,
} from './central-buffer';
import { Decoded, type FragmentDecoder } from './fragment-decoder';
import { PacketStitcher } from './packet-stitcher';
import { HEADER_BYTES } from './record-header';
import type { RecordRing } from './record-ring';
import type { V2Chunks } from './v2-chunks';
import { follows, V2Sequence, type V2Sequences } from './v2-sequences';

/** The loss that a readahead raises for an obstacle that no later commit or patch can remove, or else 0. */
function lossBitOf(obstacle: Obstacle): number {
  if (obstacle === Obstacle.HOLE) return DataLoss.REASSEMBLY_GAP;
  if (obstacle === Obstacle.BROKEN_CHAIN) return DataLoss.REASSEMBLY_BROKEN_CHAIN;
  return obstacle === Obstacle.INVALID_PIECE ? DataLoss.CHUNK_CORRUPTED : 0;
}

/**
 * A V2 visit: it consumes and frees a sequence's chunks, from the head of the queue up to a target.
 *
 *   head                     target
 *   | A | B |   | C | D ... |   | ... D | E |      D's last piece is consumed too, though it lies beyond the target
 *
 * Reading and overwriting are the same walk. A reading visit hands the packets over, and stalls rather than lose one.
 * An evicting visit throws them away and cannot wait, which is how V2 knows exactly what an overwrite cost.
 */
export class V2Visitor {
  private readonly stitcher = new PacketStitcher();
  private readonly unusedPacket = new PacketView();
  private pass = 0;
  private owner = new V2Sequence(0);
  private target = 0;
  private evicting = false;
  private gapped = false;
  /** The record of the chunk at the head of the queue, or -1 when no visit is under way. */
  private offset = -1;
  private fragmentIndex = 0;
  private headWasUnread = false;

  constructor(
    private readonly ring: RecordRing,
    private readonly sequences: V2Sequences,
    private readonly chunks: V2Chunks,
    private readonly decoder: FragmentDecoder,
    private readonly stats: StatCounters,
    private readonly listener: CentralBufferListener,
  ) {}

  beginPass(): void {
    this.pass++;
    this.offset = -1;
    this.stitcher.trim();
  }

  beginReading(target: number): void {
    this.begin(target, false);
  }

  evict(target: number): void {
    this.begin(target, true);
    this.next(this.unusedPacket);
  }

  /** Goes on with the visit until it has a packet. False when it is over, which an evicting visit is at once. */
  next(packet: PacketView): boolean {
    const { chunks } = this;
    while (this.offset >= 0) {
      const { offset } = this;
      const decoded = chunks.isUnread(offset) ? chunks.decodeNext(offset) : Decoded.NOTHING;
      if (decoded !== Decoded.FRAGMENT) this.finishChunk(decoded);
      else if (chunks.hasPredecessor(offset)) this.dropOrphan();
      else if (chunks.hasSuccessor(offset)) {
        if (this.readAhead(packet)) return true;
      } else if (this.evicting) this.evictWholePackets();
      else if (this.readWhole(packet)) return true;
    }
    return false;
  }

  raise(owner: V2Sequence, chunkId: number, bit: number): void {
    owner.lossBits |= DataLoss.PRESENT | bit;
    this.listener.lossRaised(owner.sequence, chunkId, bit);
  }

  /** Turns the chunk at the head of the queue into padding. */
  free(owner: V2Sequence, cause: RemovalCause): void {
    const { ring } = this;
    const offset = owner.chunks.offsetAt(0);
    const sizeBytes = ring.size(offset);
    const complete = ring.isComplete(offset);
    if (this.chunks.isUnread(offset)) ring.unreadBytes -= sizeBytes;
    ring.occupiedBytes -= sizeBytes;
    ring.setPosition(offset, ring.used(offset));
    ring.markFreed(offset);
    this.sequences.dequeue(owner, ring.used(offset), complete);
    this.listener.chunkRemoved(owner.sequence, owner.freedId, offset, sizeBytes, cause, complete);
  }

  private begin(target: number, evicting: boolean): void {
    const owner = this.sequences.find(this.ring.sequence(target)) as V2Sequence;
    if (owner.hasGapAtHead()) this.raise(owner, owner.chunks.idAt(0), DataLoss.READ_GAP);
    if (!evicting && owner.stalledInPass === this.pass) return;
    this.owner = owner;
    this.target = target;
    this.evicting = evicting;
    this.gapped = false;
    this.enterHead();
  }

  private enterHead(): void {
    this.offset = this.owner.chunks.offsetAt(0);
    if (!this.evicting) this.ring.prefetchUnread(this.offset, this.ring.used(this.offset));
    this.fragmentIndex = this.chunks.consumedCount(this.offset);
    this.headWasUnread = this.chunks.isUnread(this.offset);
  }

  private finishChunk(decoded: Decoded): void {
    const { ring, owner, offset, fragmentIndex } = this;
    if (decoded === Decoded.CORRUPT) this.raise(owner, ring.chunkId(offset), DataLoss.CHUNK_CORRUPTED);
    if (!this.evicting && !ring.isComplete(offset)) {
      this.stall(Obstacle.INCOMPLETE);
      return;
    }
    if (decoded !== Decoded.NOTHING) {
      const reason = decoded === Decoded.MARKER ? FragmentLoss.DROP_MARKER : FragmentLoss.INVALID;
      this.reportLost(offset, fragmentIndex, Math.max(1, ring.count(offset) - fragmentIndex), reason);
    }
    if (!this.evicting) this.free(owner, RemovalCause.FREED);
    else this.free(owner, this.headWasUnread ? RemovalCause.OVERWRITTEN : RemovalCause.REUSED);
    this.offset = -1;
    if (offset === this.target) return;
    if (!follows(owner.chunks.idAt(0), owner.freedId)) this.gapped = true;
    this.enterHead();
  }

  private stall(obstacle: Obstacle): void {
    const { owner, offset } = this;
    owner.stalledInPass = this.pass;
    this.offset = -1;
    if (this.chunks.firstUnread(owner.chunks) >= 0)
      this.listener.sequenceBlocked(owner.sequence, this.ring.chunkId(offset), offset, obstacle);
  }

  private dropOrphan(): void {
    this.reportLost(this.offset, this.fragmentIndex++, 1, FragmentLoss.ORPHAN);
    this.consume(this.offset, this.decoder.dataEnd);
    this.raise(this.owner, this.ring.chunkId(this.offset), DataLoss.ORPHAN_CONTINUATION);
  }

  private readWhole(packet: PacketView): boolean {
    const { dataStart, dataEnd } = this.decoder;
    this.consume(this.offset, dataEnd);
    this.fragmentIndex++;
    if (dataStart === dataEnd) return false;
    packet.bytes = this.ring.bytes;
    packet.start = dataStart;
    packet.length = dataEnd - dataStart;
    this.deliver(packet, this.ring.chunkId(this.offset));
    return true;
  }

  /** Throws away the whole packet just decoded and all those that follow it, as one run. */
  private evictWholePackets(): void {
    const { chunks, offset } = this;
    const hasData = chunks.measureWholeRun(offset, this.owner.wasPatched);
    if (hasData) {
      this.reportLost(offset, this.fragmentIndex, chunks.runCount, FragmentLoss.OVERWRITTEN);
      this.raise(this.owner, this.ring.chunkId(offset), DataLoss.OVERWRITE);
    }
    this.fragmentIndex += chunks.runCount;
    this.consume(offset, chunks.runEnd);
  }

  private readAhead(packet: PacketView): boolean {
    const { owner, listener } = this;
    const queue = owner.chunks;
    listener.readaheadStarted(owner.sequence, queue.idAt(0), this.offset, this.evicting);
    const obstacle = this.chunks.lookAhead(queue, 0, this.gapped);
    const { stopIndex } = this.chunks;
    for (let index = 1; index <= stopIndex && index < queue.length; index++) {
      listener.readaheadHopped(owner.sequence, queue.idAt(index), queue.offsetAt(index));
    }
    if (obstacle !== Obstacle.NONE) {
      this.failReadahead(obstacle, stopIndex);
      return false;
    }
    const packetBytes = this.consumePieces(stopIndex + 1, this.evicting ? FragmentLoss.OVERWRITTEN : undefined);
    this.stats[Stat.readaheads_succeeded]++;
    listener.readaheadSucceeded(owner.sequence, queue.idAt(0), queue.idAt(stopIndex), packetBytes);
    if (this.evicting) {
      this.raise(owner, queue.idAt(0), DataLoss.OVERWRITE);
      return false;
    }
    this.stitcher.lendTo(packet);
    this.deliver(packet, queue.idAt(stopIndex));
    return true;
  }

  private failReadahead(obstacle: Obstacle, stopIndex: number): void {
    const { owner } = this;
    const queue = owner.chunks;
    const isMissing = obstacle === Obstacle.HOLE || obstacle === Obstacle.AWAITING_CHUNK;
    const atChunkId = isMissing ? (queue.idAt(stopIndex - 1) + 1) >>> 0 : queue.idAt(stopIndex);
    this.stats[Stat.readaheads_failed]++;
    this.listener.readaheadFailed(owner.sequence, queue.idAt(0), atChunkId, obstacle);
    const lossBit = lossBitOf(obstacle);
    if (lossBit === 0 && !this.evicting) {
      this.stall(obstacle);
      return;
    }
    this.consumePieces(Math.max(1, stopIndex), lossBit === 0 ? FragmentLoss.OVERWRITTEN : FragmentLoss.BROKEN_STITCH);
    this.raise(owner, queue.idAt(0), lossBit === 0 ? DataLoss.OVERWRITE : lossBit);
  }

  /** Consumes the pieces in the first `chunkCount` chunks, joining them unless they are lost. Returns their length. */
  private consumePieces(chunkCount: number, loss: FragmentLoss | undefined): number {
    const { decoder } = this;
    let packetBytes = 0;
    this.stitcher.begin();
    for (let index = 0; index < chunkCount; index++) {
      const offset = this.owner.chunks.offsetAt(index);
      if (this.chunks.decodeNext(offset) !== Decoded.FRAGMENT) continue;
      if (loss === undefined) this.stitcher.append(this.ring.bytes, decoder.dataStart, decoder.dataEnd);
      else this.reportLost(offset, index === 0 ? this.fragmentIndex : 0, 1, loss);
      packetBytes += decoder.dataEnd - decoder.dataStart;
      this.consume(offset, decoder.dataEnd);
    }
    this.fragmentIndex++;
    return packetBytes;
  }

  /** Consumes the chunk up to `end`, a place in the ring. */
  private consume(offset: number, end: number): void {
    const consumedBytes = end - offset - HEADER_BYTES;
    this.ring.setPosition(offset, consumedBytes);
    if (consumedBytes === this.ring.used(offset)) this.countOut(offset);
  }

  private countOut(offset: number): void {
    const { ring, stats, listener } = this;
    const sizeBytes = ring.size(offset);
    ring.unreadBytes -= sizeBytes;
    if (this.evicting) {
      stats[Stat.chunks_overwritten]++;
      stats[Stat.bytes_overwritten] += sizeBytes;
      listener.chunkOverwritten(this.owner.sequence, ring.chunkId(offset), offset, sizeBytes);
    } else {
      stats[Stat.chunks_read]++;
      stats[Stat.bytes_read] += sizeBytes;
      listener.chunkRead(this.owner.sequence, ring.chunkId(offset), offset, sizeBytes);
    }
  }

  private reportLost(offset: number, firstIndex: number, count: number, reason: FragmentLoss): void {
    const { ring } = this;
    this.listener.fragmentsLost(
      this.owner.sequence,
      ring.chunkId(offset),
      offset,
      firstIndex,
      count,
      reason,
      ring.isComplete(offset),
    );
  }

  private deliver(packet: PacketView, lastChunkId: number): void {
    const { owner } = this;
    packet.sequence = owner.sequence;
    packet.previousPacketDropped = owner.lossBits;
    packet.firstChunkId = this.ring.chunkId(this.offset);
    packet.lastChunkId = lastChunkId;
    packet.fragmentIndex = this.fragmentIndex - 1;
    packet.recordOffset = this.offset;
    owner.lossBits = 0;
  }
}
