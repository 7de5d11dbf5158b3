import { ChunkFlag, Obstacle } from './central-buffer';
import type { ChunkList } from './chunk-list';
import { Decoded, type FragmentDecoder } from './fragment-decoder';
import { HEADER_BYTES } from './record-header';
import type { RecordRing } from './record-ring';
import { follows } from './v2-sequences';

/** Questions about the fragments in V2's chunks. Asking changes nothing in the ring. */
export class V2Chunks {
  /** The index in the queue of the chunk at which `lookAhead` stopped. It is the queue's length if none was left. */
  stopIndex = 0;
  /** How many fragments `measureWholeRun` found, and where in the ring they end. */
  runCount = 0;
  runEnd = 0;

  constructor(
    private readonly ring: RecordRing,
    private readonly decoder: FragmentDecoder,
  ) {}

  isUnread(offset: number): boolean {
    return this.ring.position(offset) < this.ring.used(offset);
  }

  /** Decodes the chunk's first unconsumed fragment. */
  decodeNext(offset: number): Decoded {
    const { ring } = this;
    const payload = offset + HEADER_BYTES;
    return this.decoder.decode(ring.bytes, payload + ring.position(offset), payload + ring.used(offset));
  }

  hasPredecessor(offset: number): boolean {
    return this.ring.position(offset) === 0 && this.ring.hasFlag(offset, ChunkFlag.FROM_PREV);
  }

  /** Asked of the fragment just decoded. */
  hasSuccessor(offset: number): boolean {
    const { ring } = this;
    return (
      ring.hasFlag(offset, ChunkFlag.TO_NEXT) && this.decoder.dataEnd === offset + HEADER_BYTES + ring.used(offset)
    );
  }

  /** How many fragments lie before the consumed offset. V2 counts only bytes, so this may use the decoder. */
  consumedCount(offset: number): number {
    const { ring, decoder } = this;
    if (ring.position(offset) === 0) return 0;
    if (!this.isUnread(offset)) return ring.count(offset);
    const payload = offset + HEADER_BYTES;
    const consumedEnd = payload + ring.position(offset);
    let count = 0;
    for (let at = payload; decoder.decode(ring.bytes, at, consumedEnd) === Decoded.FRAGMENT; at = decoder.dataEnd)
      count++;
    return count;
  }

  /** Measures the run of whole packets that starts with the one just decoded. False if all of them are empty. */
  measureWholeRun(offset: number, mayBePatched: boolean): boolean {
    const { ring, decoder } = this;
    const limit = offset + HEADER_BYTES + ring.used(offset);
    let hasData = decoder.dataEnd > decoder.dataStart;
    if (hasData && !mayBePatched && ring.position(offset) === 0 && !ring.hasFlag(offset, ChunkFlag.TO_NEXT)) {
      // The commit has already decoded these very bytes.
      this.runCount = ring.count(offset);
      this.runEnd = limit;
      return true;
    }
    ring.prefetchUnread(offset, ring.used(offset));
    this.runCount = 0;
    do {
      this.runCount++;
      this.runEnd = decoder.dataEnd;
      hasData ||= decoder.dataEnd > decoder.dataStart;
    } while (decoder.decode(ring.bytes, this.runEnd, limit) === Decoded.FRAGMENT && !this.hasSuccessor(offset));
    return hasData;
  }

  /** Looks for the last piece of the packet that starts at the end of the chunk at `start`, and sets `stopIndex`. */
  lookAhead(queue: ChunkList, start: number, gapped: boolean): Obstacle {
    const { ring } = this;
    this.stopIndex = start;
    if (ring.hasFlag(queue.offsetAt(start), ChunkFlag.NEEDS_PATCH)) return Obstacle.NEEDS_PATCH;
    while (++this.stopIndex < queue.length) {
      const offset = queue.offsetAt(this.stopIndex);
      if (ring.hasFlag(offset, ChunkFlag.NEEDS_PATCH)) return Obstacle.NEEDS_PATCH;
      if (gapped || !follows(queue.idAt(this.stopIndex), queue.idAt(this.stopIndex - 1))) return Obstacle.HOLE;
      const decoded = this.decodeNext(offset);
      if (decoded === Decoded.CORRUPT) return Obstacle.INVALID_PIECE;
      if (decoded !== Decoded.FRAGMENT) continue;
      if (!this.hasPredecessor(offset)) return Obstacle.BROKEN_CHAIN;
      if (!this.hasSuccessor(offset)) return Obstacle.NONE;
    }
    return Obstacle.AWAITING_CHUNK;
  }

  /** The index of the first chunk with something unread, or -1. */
  firstUnread(queue: ChunkList): number {
    for (let index = 0; index < queue.length; index++) if (this.isUnread(queue.offsetAt(index))) return index;
    return -1;
  }

  obstacle(queue: ChunkList): Obstacle {
    const first = this.firstUnread(queue);
    if (first < 0) return Obstacle.NONE;
    for (let index = 0; index < first; index++) {
      if (!this.ring.isComplete(queue.offsetAt(index))) return Obstacle.INCOMPLETE;
    }
    const offset = queue.offsetAt(first);
    const startsStitch =
      this.decodeNext(offset) === Decoded.FRAGMENT && !this.hasPredecessor(offset) && this.hasSuccessor(offset);
    return startsStitch ? this.lookAhead(queue, first, false) : Obstacle.NONE;
  }
}
