/** The `writer` of a record that defines something: a string, a thread or the tick rate. */
export const DEFINITION = -1;

const ENTRY_LENGTH = 3;

export interface WriterRange {
  first: number;
  last: number;
}

/**
 * Which records one area of a buffer truly holds, in order. The bytes cannot say: they are never erased, so what an
 * earlier lap left looks just like what is live.
 */
export class AreaContents {
  count = 0;
  /** The records before this index have left: they are in the archive, or lost. */
  settledCount = 0;
  /** Where the records end, counting from the start of the whole buffer. */
  end: number;
  eventCount = 0;
  /** How many of its events were lost here. If any were, the settled records count as lost, not as saved. */
  lostCount = 0;
  /** The events that were lost when the area was last rewound, and where they ended. New records cover them. */
  discardedCount = 0;
  discardedEnd = 0;
  private entries = new Int32Array(64 * ENTRY_LENGTH);

  constructor(readonly start: number) {
    this.end = start;
  }

  get heldBytes(): number {
    return this.end - this.offsetAt(this.settledCount);
  }

  add(sizeBytes: number, writer: number, number: number): void {
    if (this.count * ENTRY_LENGTH === this.entries.length) {
      const entries = new Int32Array(this.entries.length * 2);
      entries.set(this.entries);
      this.entries = entries;
    }
    const at = this.count++ * ENTRY_LENGTH;
    this.entries[at] = this.end;
    this.entries[at + 1] = writer;
    this.entries[at + 2] = number;
    this.end += sizeBytes;
    if (writer !== DEFINITION) this.eventCount++;
  }

  /** Where a record starts. One past the last gives the end. */
  offsetAt(index: number): number {
    return index < this.count ? this.entries[index * ENTRY_LENGTH] : this.end;
  }

  writerAt(index: number): number {
    return this.entries[index * ENTRY_LENGTH + 1];
  }

  numberAt(index: number): number {
    return this.entries[index * ENTRY_LENGTH + 2];
  }

  /** The record that covers an offset, or `count` if the offset is beyond them all. */
  indexAt(offset: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.offsetAt(middle + 1) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The index of a writer's record, or -1. Each writer's numbers rise through the area. */
  find(writer: number, number: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      let own = middle;
      while (own < high && this.writerAt(own) !== writer) own++;
      if (own === high || this.numberAt(own) > number) high = middle;
      else if (this.numberAt(own) < number) low = own + 1;
      else return own;
    }
    return -1;
  }

  /** Each writer's first and last event among the records from index `from` up to `to`. Extends any `ranges` given. */
  writerRanges(from: number, to: number, ranges = new Map<number, WriterRange>()): Map<number, WriterRange> {
    for (let index = from; index < to; index++) {
      const writer = this.writerAt(index);
      if (writer === DEFINITION) continue;
      const range = ranges.get(writer);
      if (range === undefined) ranges.set(writer, { first: this.numberAt(index), last: this.numberAt(index) });
      else range.last = this.numberAt(index);
    }
    return ranges;
  }

  clear(): void {
    this.discardedCount = this.lostCount;
    this.discardedEnd = this.lostCount > 0 ? this.end : 0;
    this.count = 0;
    this.settledCount = 0;
    this.eventCount = 0;
    this.lostCount = 0;
    this.end = this.start;
  }
}
