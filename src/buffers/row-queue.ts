const FIRST_CAPACITY = 16;

/**
 * A growable queue of rows of numbers, in one typed array. A row keeps its serial, counted from 0, for as long as it is
 * in the queue, so several cursors can walk the same rows.
 */
export class RowQueue {
  /** The serial of the oldest row, and the one that the next row will get. */
  head = 0;
  tail = 0;
  private capacity = FIRST_CAPACITY;
  private cells: Float64Array;

  constructor(private readonly width: number) {
    this.cells = new Float64Array(FIRST_CAPACITY * width);
  }

  get length(): number {
    return this.tail - this.head;
  }

  get(serial: number, field: number): number {
    return this.cells[(serial & (this.capacity - 1)) * this.width + field];
  }

  set(serial: number, field: number, value: number): void {
    this.cells[(serial & (this.capacity - 1)) * this.width + field] = value;
  }

  /** Adds a row and returns its serial. Its fields hold stale values until they are set. */
  push(): number {
    if (this.length === this.capacity) this.grow();
    return this.tail++;
  }

  /** With the old cells in both halves, each row is found under the longer mask too. */
  private grow(): void {
    const cells = new Float64Array(this.cells.length * 2);
    cells.set(this.cells);
    cells.set(this.cells, this.cells.length);
    this.cells = cells;
    this.capacity *= 2;
  }
}
