import { ChunkList } from './chunk-list';

const MAX_IDLE_SEQUENCES = 1152;
const KEPT_IDLE_SEQUENCES = 1024;

/** Whether one chunk id comes after another, allowing for ids wrapping. */
export function isAfter(chunkId: number, otherId: number): boolean {
  return ((chunkId - otherId) | 0) > 0;
}

export function follows(chunkId: number, previousId: number): boolean {
  return ((chunkId - previousId) | 0) === 1;
}

/** What V2 knows of one sequence: its queue of held chunks, the last chunk it freed, and losses yet to be reported. */
export class V2Sequence {
  readonly chunks = new ChunkList();
  lossBits = 0;
  /** Until a patch comes, the fragments in its chunks are known to be as valid as when they were committed. */
  wasPatched = false;
  hasFreed = false;
  freedId = 0;
  freedUsedBytes = 0;
  freedComplete = false;
  /** The number of the last pass in which it stalled. */
  stalledInPass = 0;
  /** Higher for a sequence whose queue was emptied more recently. */
  emptiedRank = 0;

  constructor(readonly sequence: number) {}

  copy(): V2Sequence {
    const chunks = new ChunkList();
    chunks.copyFrom(this.chunks);
    return Object.assign(new V2Sequence(this.sequence), this, { chunks, stalledInPass: 0 });
  }

  /** The hindmost chunk with this id, or -1. Patches are mostly for recent chunks, hence the direction. */
  indexOf(chunkId: number): number {
    let index = this.chunks.length - 1;
    while (index >= 0 && this.chunks.idAt(index) !== chunkId) index--;
    return index;
  }

  /** The hindmost chunk that has this id or that it comes after, or -1. */
  indexAtOrBefore(chunkId: number): number {
    let index = this.chunks.length - 1;
    while (index >= 0 && ((chunkId - this.chunks.idAt(index)) | 0) < 0) index--;
    return index;
  }

  /** Whether chunks are missing between the last freed and the head of the queue. */
  hasGapAtHead(): boolean {
    if (!this.hasFreed) return false;
    const headId = this.chunks.idAt(0);
    return !follows(headId, this.freedId) && (headId !== this.freedId || this.freedComplete);
  }
}

/** All of a V2 buffer's sequences. Those that have long held nothing are forgotten, to bound its memory. */
export class V2Sequences {
  private readonly byNumber = new Map<number, V2Sequence>();
  private idleCount = 0;
  private emptiedCount = 0;

  copyFrom(other: V2Sequences): void {
    for (const [sequence, original] of other.byNumber) this.byNumber.set(sequence, original.copy());
    this.idleCount = other.idleCount;
    this.emptiedCount = other.emptiedCount;
  }

  find(sequence: number): V2Sequence | undefined {
    return this.byNumber.get(sequence);
  }

  findOrAdd(sequence: number): V2Sequence {
    let found = this.byNumber.get(sequence);
    if (found === undefined) {
      found = new V2Sequence(sequence);
      this.byNumber.set(sequence, found);
      this.idleCount++;
    }
    return found;
  }

  /** Puts a chunk behind the hindmost one that it comes after. True if that is the back of the queue. */
  enqueue(owner: V2Sequence, chunkId: number, offset: number): boolean {
    const { chunks } = owner;
    if (chunks.length === 0) this.idleCount--;
    let index = chunks.length;
    while (index > 0 && !isAfter(chunkId, chunks.idAt(index - 1))) index--;
    chunks.insertAt(index, chunkId, offset);
    if (this.idleCount > MAX_IDLE_SEQUENCES) this.forgetLongIdle();
    return index === chunks.length - 1;
  }

  dequeue(owner: V2Sequence, usedBytes: number, complete: boolean): void {
    owner.hasFreed = true;
    owner.freedId = owner.chunks.idAt(0);
    owner.freedUsedBytes = usedBytes;
    owner.freedComplete = complete;
    owner.chunks.removeFirst(1);
    if (owner.chunks.length > 0) return;
    owner.emptiedRank = ++this.emptiedCount;
    this.idleCount++;
  }

  private forgetLongIdle(): void {
    const idle = [...this.byNumber.values()].filter(({ chunks }) => chunks.length === 0);
    idle.sort((a, b) => b.emptiedRank - a.emptiedRank);
    for (const { sequence } of idle.slice(KEPT_IDLE_SEQUENCES)) this.byNumber.delete(sequence);
    this.idleCount = KEPT_IDLE_SEQUENCES;
  }
}
