const INITIAL_CAPACITY = 4;

/**
 * A list of (chunk id, ring offset) pairs that is cheap at both ends. Unlike `Deque` it is one typed array, which a
 * checkpoint copies in a single step, and it can insert and remove in the middle.
 */
export class ChunkList {
  private pairs = new Int32Array(2 * INITIAL_CAPACITY);
  private mask = INITIAL_CAPACITY - 1;
  private head = 0;
  length = 0;

  copyFrom(other: ChunkList): void {
    this.pairs = other.pairs.slice();
    this.mask = other.mask;
    this.head = other.head;
    this.length = other.length;
  }

  idAt(index: number): number {
    return this.pairs[this.slot(index)] >>> 0;
  }

  offsetAt(index: number): number {
    return this.pairs[this.slot(index) + 1];
  }

  /** Moves whichever side of `index` is shorter, as does `removeAt`. */
  insertAt(index: number, chunkId: number, offset: number): void {
    if (this.length > this.mask) this.grow();
    if (2 * index >= this.length) {
      for (let to = this.length; to > index; to--) this.move(to - 1, to);
    } else {
      this.head = (this.head - 1) & this.mask;
      for (let to = 0; to < index; to++) this.move(to + 1, to);
    }
    const slot = this.slot(index);
    this.pairs[slot] = chunkId;
    this.pairs[slot + 1] = offset;
    this.length++;
  }

  removeAt(index: number): void {
    if (2 * index < this.length) {
      for (let to = index; to > 0; to--) this.move(to - 1, to);
      this.removeFirst(1);
    } else {
      this.length--;
      for (let to = index; to < this.length; to++) this.move(to + 1, to);
    }
  }

  removeFirst(count: number): void {
    this.head = (this.head + count) & this.mask;
    this.length -= count;
  }

  /** Copies one entry over another. */
  move(from: number, to: number): void {
    const source = this.slot(from);
    const target = this.slot(to);
    this.pairs[target] = this.pairs[source];
    this.pairs[target + 1] = this.pairs[source + 1];
  }

  private slot(index: number): number {
    return ((this.head + index) & this.mask) << 1;
  }

  private grow(): void {
    // With the full array laid twice end to end, the entries run unbroken from the same head.
    const pairs = new Int32Array(2 * this.pairs.length);
    pairs.set(this.pairs);
    pairs.set(this.pairs, this.pairs.length);
    this.pairs = pairs;
    this.mask = 2 * this.mask + 1;
  }
}
