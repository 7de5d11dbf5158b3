import { Stat, type StatCounters } from '../../buffer-stats';
import {
  AbiViolation,
  type CentralBufferListener,
  ChunkFlag,
  FragmentLoss,
  Obstacle,
  type PacketView,
} from './central-buffer';
import { Decoded, type FragmentDecoder } from './fragment-decoder';
import { PacketStitcher } from './packet-stitcher';
import { HEADER_BYTES } from './record-header';
import type { RecordRing } from './record-ring';
import { isUnread, Upcoming, upcoming, V1Sequence } from './v1-sequence';

/**
 * A V1 pass. It takes the sequences in ascending order and follows each one's chain as far as it can:
 *
 *   id 7              id 8         id 9              id 11
 *   | A | B | C ... | | ... C ... | | ... C | D |    | E |      A, B, D whole; C stitched; E waits for id 10
 *
 * A packet comes out whole or not at all, and never before an earlier one of its sequence. So a missing chunk, a
 * pending patch or a scraped chunk holds back everything behind it.
 */
export class V1Reader {
  private readonly stitcher = new PacketStitcher();
  private nextSequence = 0;
  private current = new V1Sequence(0);
  /** The link of `current` that the pass is in and its record, or -1 between sequences. */
  private index = -1;
  private offset = -1;
  private chunkId = 0;
  private dropped = false;

  constructor(
    private readonly ring: RecordRing,
    private readonly sequences: readonly V1Sequence[],
    private readonly decoder: FragmentDecoder,
    private readonly stats: StatCounters,
    private readonly listener: CentralBufferListener,
  ) {}

  begin(): void {
    this.nextSequence = 0;
    this.index = -1;
    this.stitcher.trim();
  }

  next(packet: PacketView): boolean {
    const { ring } = this;
    for (;;) {
      if (this.index < 0) {
        if (this.nextSequence === this.sequences.length) return false;
        this.enter(this.sequences[this.nextSequence++]);
        continue;
      }
      const next = upcoming(ring, this.offset);
      if (next === Upcoming.NOTHING) this.moveOn();
      else if (next === Upcoming.ORPHAN) this.dropOrphan();
      else if (next === Upcoming.WHOLE ? this.readWhole(packet) : this.readAhead(packet)) return true;
    }
  }

  private enter(sequence: V1Sequence): void {
    if (sequence.unreadChunks === 0) return;
    const index = sequence.firstLiveLink(this.ring);
    this.current = sequence;
    this.dropped = sequence.droppedBefore(this.ring, index);
    this.arrive(index);
  }

  private moveOn(): void {
    const next = this.current.nextLink(this.ring, this.index);
    if (next >= 0) this.arrive(next);
    else this.leave(this.current.chainEnd(this.ring, this.index));
  }

  private arrive(index: number): void {
    const { ring } = this;
    this.moveTo(index);
    if (isUnread(ring, this.offset)) ring.prefetchUnread(this.offset, ring.capacity(this.offset));
    if (ring.hasFlag(this.offset, ChunkFlag.NEEDS_PATCH)) this.leave(Obstacle.NEEDS_PATCH);
    else if (ring.taken(this.offset) > 0) this.dropped = ring.hasSkipMark(this.offset);
  }

  private moveTo(index: number): void {
    this.index = index;
    this.offset = this.current.chunks.offsetAt(index);
    this.chunkId = this.current.chunks.idAt(index);
  }

  private leave(obstacle: Obstacle): void {
    const { current, offset } = this;
    if (current.unreadChunks > 0) this.listener.sequenceBlocked(current.sequence, this.chunkId, offset, obstacle);
    this.index = -1;
  }

  private dropOrphan(): void {
    if (this.take(this.offset)) this.reportLost(this.offset, 0, 1, FragmentLoss.ORPHAN);
    this.markLoss();
  }

  private readWhole(packet: PacketView): boolean {
    const { ring, decoder, offset } = this;
    const fragmentIndex = ring.taken(offset);
    if (!this.take(offset)) {
      this.markLoss();
      return false;
    }
    if (decoder.dataEnd === decoder.dataStart) return false;
    packet.bytes = ring.bytes;
    packet.start = decoder.dataStart;
    packet.length = decoder.dataEnd - decoder.dataStart;
    this.deliver(packet, this.chunkId, offset, fragmentIndex);
    return true;
  }

  private readAhead(packet: PacketView): boolean {
    const { ring, current, listener, index: start, offset: startOffset } = this;
    const firstId = ring.chunkId(startOffset);
    const end = current.readaheadEnd(ring, start);
    const lastId = current.chunks.idAt(end);
    listener.readaheadStarted(current.sequence, firstId, startOffset, false);
    for (let link = start; link !== end;) {
      link = current.nextLink(ring, link);
      listener.readaheadHopped(current.sequence, current.chunks.idAt(link), current.chunks.offsetAt(link));
    }
    const obstacle = current.readaheadObstacle(ring, start, end);
    if (obstacle !== Obstacle.NONE) {
      const isMissing = obstacle === Obstacle.HOLE || obstacle === Obstacle.AWAITING_CHUNK;
      this.stats[Stat.readaheads_failed]++;
      listener.readaheadFailed(current.sequence, firstId, isMissing ? (lastId + 1) >>> 0 : lastId, obstacle);
      this.leave(obstacle);
      return false;
    }
    const fragmentIndex = ring.taken(startOffset);
    const invalidOffset = this.takePieces(end);
    if (invalidOffset >= 0) {
      listener.readaheadFailed(current.sequence, firstId, ring.chunkId(invalidOffset), Obstacle.INVALID_PIECE);
      this.dropPieces(start, end);
      return false;
    }
    this.stats[Stat.readaheads_succeeded]++;
    listener.readaheadSucceeded(current.sequence, firstId, lastId, this.stitcher.length);
    this.stitcher.lendTo(packet);
    this.deliver(packet, firstId, startOffset, fragmentIndex);
    return true;
  }

  /** Takes a fragment of each chunk up to `end`, and stays there. Returns the first invalid one's record, or -1. */
  private takePieces(end: number): number {
    const { ring, decoder } = this;
    let invalidOffset = -1;
    this.stitcher.begin();
    for (; ; this.moveTo(this.current.nextLink(ring, this.index))) {
      if (ring.count(this.offset) === 0) continue;
      if (this.take(this.offset)) this.stitcher.append(ring.bytes, decoder.dataStart, decoder.dataEnd);
      else if (invalidOffset < 0) invalidOffset = this.offset;
      if (this.index === end) return invalidOffset;
    }
  }

  /** Reports the sound pieces of a spoilt packet. An invalid take leaves the position at 0, and is already reported. */
  private dropPieces(start: number, end: number): void {
    const { ring, current } = this;
    for (let link = start; ; link = current.nextLink(ring, link)) {
      const offset = current.chunks.offsetAt(link);
      const taken = ring.taken(offset);
      if (ring.position(offset) > 0 && taken <= ring.count(offset))
        this.reportLost(offset, taken - 1, 1, FragmentLoss.BROKEN_STITCH);
      if (link === end) break;
    }
    this.markLoss();
  }

  /** Takes the fragment at the chunk's position, unread or not. If it is valid, the decoder is left describing it. */
  private take(offset: number): boolean {
    const { ring, decoder } = this;
    const payload = offset + HEADER_BYTES;
    const taken = ring.taken(offset);
    const decoded = decoder.decode(ring.bytes, payload + ring.position(offset), payload + ring.capacity(offset));
    if (decoded !== Decoded.FRAGMENT) {
      this.giveUp(offset, decoded === Decoded.MARKER);
      return false;
    }
    ring.setProgress(offset, decoder.dataEnd - payload, taken + 1, false);
    if (taken + 1 === ring.count(offset)) this.finishChunk(offset, true);
    return true;
  }

  private giveUp(offset: number, isMarker: boolean): void {
    const { ring, listener } = this;
    const { sequence } = this.current;
    const taken = ring.taken(offset);
    const count = ring.count(offset);
    this.stats[isMarker ? Stat.trace_writer_packet_loss : Stat.abi_violations]++;
    if (isMarker) listener.dropMarkerSeen(sequence, ring.chunkId(offset), offset, taken);
    else listener.abiViolated(sequence, ring.chunkId(offset), offset, AbiViolation.INVALID_FRAGMENT);
    if (taken < count)
      this.reportLost(offset, taken, count - taken, isMarker ? FragmentLoss.DROP_MARKER : FragmentLoss.INVALID);
    ring.setProgress(offset, 0, count, ring.hasSkipMark(offset));
    this.finishChunk(offset, taken < count);
  }

  private finishChunk(offset: number, wasUnread: boolean): void {
    const { ring, current } = this;
    const sizeBytes = ring.size(offset);
    if (wasUnread) {
      ring.unreadBytes -= sizeBytes;
      current.unreadChunks--;
    }
    if (!ring.isComplete(offset)) return;
    this.stats[Stat.chunks_read]++;
    this.stats[Stat.bytes_read] += sizeBytes;
    this.listener.chunkRead(current.sequence, ring.chunkId(offset), offset, sizeBytes);
  }

  private markLoss(): void {
    this.dropped = true;
    this.ring.setSkipMark(this.offset);
  }

  private reportLost(offset: number, firstIndex: number, count: number, reason: FragmentLoss): void {
    const { ring } = this;
    this.listener.fragmentsLost(
      this.current.sequence,
      ring.chunkId(offset),
      offset,
      firstIndex,
      count,
      reason,
      ring.isComplete(offset),
    );
  }

  private deliver(packet: PacketView, firstChunkId: number, firstOffset: number, fragmentIndex: number): void {
    packet.sequence = this.current.sequence;
    packet.previousPacketDropped = this.dropped ? 1 : 0;
    packet.firstChunkId = firstChunkId;
    packet.lastChunkId = this.chunkId;
    packet.fragmentIndex = fragmentIndex;
    packet.recordOffset = firstOffset;
    this.dropped = false;
  }
}
