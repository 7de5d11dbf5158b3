/** A growable double-ended queue. `Array.shift` is several times slower, and this allocates only when it grows. */
export class Deque<T> {
  private items: (T | undefined)[] = new Array<T | undefined>(8).fill(undefined);
  private head = 0;
  length = 0;

  /** The item `index` places from the front. The index must be below `length`. */
  at(index: number): T {
    return this.items[(this.head + index) & (this.items.length - 1)] as T;
  }

  push(item: T): void {
    if (this.length === this.items.length) this.grow();
    this.items[(this.head + this.length++) & (this.items.length - 1)] = item;
  }

  /** Removes the front item. The queue must not be empty. */
  shift(): T {
    const item = this.items[this.head] as T;
    this.items[this.head] = undefined;
    this.head = (this.head + 1) & (this.items.length - 1);
    this.length--;
    return item;
  }

  /** Removes the back item. The queue must not be empty. */
  pop(): T {
    const slot = (this.head + --this.length) & (this.items.length - 1);
    const item = this.items[slot] as T;
    this.items[slot] = undefined;
    return item;
  }

  clear(): void {
    this.items.fill(undefined);
    this.length = 0;
  }

  private grow(): void {
    this.items = Array.from({ length: this.length * 2 }, (_, index) =>
      index < this.length ? this.at(index) : undefined,
    );
    this.head = 0;
  }
}
