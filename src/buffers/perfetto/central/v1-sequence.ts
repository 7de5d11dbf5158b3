import { ChunkFlag, Obstacle } from './central-buffer';
import { ChunkList } from './chunk-list';
import type { RecordRing } from './record-ring';

export function isUnread(ring: RecordRing, offset: number): boolean {
  return ring.taken(offset) < ring.count(offset);
}

export const Upcoming = { NOTHING: 0, ORPHAN: 1, STITCH: 2, WHOLE: 3 } as const;
type Upcoming = (typeof Upcoming)[keyof typeof Upcoming];

/** What a pass will make of the chunk's next fragment. */
export function upcoming(ring: RecordRing, offset: number): Upcoming {
  const taken = ring.taken(offset);
  const left = ring.count(offset) - taken;
  if (left <= 0) return Upcoming.NOTHING;
  if (taken === 0 && ring.hasFlag(offset, ChunkFlag.FROM_PREV)) return Upcoming.ORPHAN;
  return left === 1 && ring.hasFlag(offset, ChunkFlag.TO_NEXT) ? Upcoming.STITCH : Upcoming.WHOLE;
}

/**
 * The chunks that V1 holds for one sequence, by ascending id, and the chain that a pass follows through them. The
 * chain starts just above the newest id, which is how it survives ids wrapping, and goes from each id to the next.
 */
export class V1Sequence {
  readonly chunks = new ChunkList();
  newestId = 0;
  unreadChunks = 0;
  /**
   * How many chunks at the front are links with nothing to read. Upstream walks them in every pass, which is quadratic
   * for a large buffer read in small batches. Skipping them changes no result.
   */
  private settled = 0;

  constructor(readonly sequence: number) {}

  copy(): V1Sequence {
    const copy = new V1Sequence(this.sequence);
    copy.chunks.copyFrom(this.chunks);
    copy.newestId = this.newestId;
    copy.unreadChunks = this.unreadChunks;
    copy.settled = this.settled;
    return copy;
  }

  /** The index of the first chunk whose id is at least `chunkId`, or the number of chunks if there is none. */
  lowerBound(chunkId: number): number {
    const { chunks } = this;
    let high = chunks.length;
    if (high === 0 || chunks.idAt(high - 1) < chunkId) return high;
    const indexWithoutHoles = chunkId - chunks.idAt(0);
    if (indexWithoutHoles <= 0) return 0;
    if (indexWithoutHoles < high && chunks.idAt(indexWithoutHoles) === chunkId) return indexWithoutHoles;
    let low = 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (chunks.idAt(middle) < chunkId) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** -1 if the chunk is not held. */
  indexOf(chunkId: number): number {
    const index = this.lowerBound(chunkId);
    return index < this.chunks.length && this.chunks.idAt(index) === chunkId ? index : -1;
  }

  add(chunkId: number, offset: number): void {
    const index = this.lowerBound(chunkId);
    this.chunks.insertAt(index, chunkId, offset);
    this.unsettle(index);
  }

  remove(chunkId: number): void {
    const index = this.lowerBound(chunkId);
    this.chunks.removeAt(index);
    if (index === 0) this.settled = Math.max(0, this.settled - 1);
    else this.unsettle(index - 1);
  }

  /** The chunk at `index` changed, so a pass must look at it again. */
  unsettle(index: number): void {
    this.settled = Math.min(this.settled, index);
  }

  chainStart(): number {
    const index = this.lowerBound(this.newestId + 1);
    return index < this.chunks.length ? index : 0;
  }

  /** The first link of the chain at which a pass has something to do or must stop. Some chunk must be held. */
  firstLiveLink(ring: RecordRing): number {
    const start = this.chainStart();
    if (start > 0) return start;
    for (; ; this.settled++) {
      const offset = this.chunks.offsetAt(this.settled);
      const isLive = isUnread(ring, offset) || ring.hasFlag(offset, ChunkFlag.NEEDS_PATCH);
      if (isLive || this.nextLink(ring, this.settled) < 0) return this.settled;
    }
  }

  /** The `previous_packet_dropped` that a pass carries to `firstLiveLink`, had it walked there. */
  droppedBefore(ring: RecordRing, index: number): boolean {
    for (let link = index - 1, start = this.chainStart(); link >= start; link--) {
      const offset = this.chunks.offsetAt(link);
      if (ring.taken(offset) > 0) return ring.hasSkipMark(offset);
    }
    return true;
  }

  /** -1 at the end of the chain. */
  nextLink(ring: RecordRing, index: number): number {
    const { chunks } = this;
    const next = index + 1 < chunks.length ? index + 1 : 0;
    const follows = chunks.idAt(next) === (chunks.idAt(index) + 1) >>> 0;
    return follows && ring.isComplete(chunks.offsetAt(index)) ? next : -1;
  }

  /** Why the chain ends at `index`. */
  chainEnd(ring: RecordRing, index: number): Obstacle {
    if (!ring.isComplete(this.chunks.offsetAt(index))) return Obstacle.INCOMPLETE;
    return (index + 1) % this.chunks.length === this.chainStart() ? Obstacle.AWAITING_CHUNK : Obstacle.HOLE;
  }

  /** The link at which a readahead from `start` stops: the closing chunk, one that is unfit, or the chain's last. */
  readaheadEnd(ring: RecordRing, start: number): number {
    for (let index = start; ;) {
      const next = this.nextLink(ring, index);
      if (next < 0) return index;
      if (!this.isPassedThrough(ring, next)) return next;
      index = next;
    }
  }

  /** What keeps the packet that starts at `start` from closing at `end`, its `readaheadEnd`. */
  readaheadObstacle(ring: RecordRing, start: number, end: number): Obstacle {
    if (this.ranOffChain(ring, start, end)) return this.chainEnd(ring, end);
    const offset = this.chunks.offsetAt(end);
    if (!ring.hasFlag(offset, ChunkFlag.FROM_PREV)) return Obstacle.BROKEN_CHAIN;
    return ring.hasFlag(offset, ChunkFlag.NEEDS_PATCH) ? Obstacle.NEEDS_PATCH : Obstacle.NONE;
  }

  obstacle(ring: RecordRing): Obstacle {
    if (this.unreadChunks === 0) return Obstacle.NONE;
    for (let index = this.firstLiveLink(ring); ;) {
      const offset = this.chunks.offsetAt(index);
      if (ring.hasFlag(offset, ChunkFlag.NEEDS_PATCH)) return Obstacle.NEEDS_PATCH;
      if (isUnread(ring, offset)) {
        return upcoming(ring, offset) === Upcoming.STITCH
          ? this.readaheadObstacle(ring, index, this.readaheadEnd(ring, index))
          : Obstacle.NONE;
      }
      const next = this.nextLink(ring, index);
      if (next < 0) return this.chainEnd(ring, index);
      index = next;
    }
  }

  private ranOffChain(ring: RecordRing, start: number, end: number): boolean {
    return end === start || this.isPassedThrough(ring, end);
  }

  /** A readahead goes on past a chunk without fragments, and past a middle piece. */
  private isPassedThrough(ring: RecordRing, index: number): boolean {
    const offset = this.chunks.offsetAt(index);
    const count = ring.count(offset);
    return count === 0 || (count === 1 && ring.flags(offset) === (ChunkFlag.FROM_PREV | ChunkFlag.TO_NEXT));
  }
}
