import { RowQueue } from '../row-queue';
import type { SketchDesign } from './design';

export interface SketchRecord {
  writer: number;
  number: number;
  sizeBytes: number;
  atNs: number;
}

/** The columns of a queue of records. Only those in a ring have a `position`. */
export const Field = { writer: 0, number: 1, sizeBytes: 2, atNs: 3, position: 4 } as const;
export const RECORD_WIDTH = 4;

export function pushRecord(queue: RowQueue, { writer, number, sizeBytes, atNs }: SketchRecord): number {
  const serial = queue.push();
  queue.set(serial, Field.writer, writer);
  queue.set(serial, Field.number, number);
  queue.set(serial, Field.sizeBytes, sizeBytes);
  queue.set(serial, Field.atNs, atNs);
  return serial;
}

export function readRecord(queue: RowQueue, serial: number, into: SketchRecord): SketchRecord {
  into.writer = queue.get(serial, Field.writer);
  into.number = queue.get(serial, Field.number);
  into.sizeBytes = queue.get(serial, Field.sizeBytes);
  into.atNs = queue.get(serial, Field.atNs);
  return into;
}

export function blankRecord(): SketchRecord {
  return { writer: 0, number: 0, sizeBytes: 0, atNs: 0 };
}

/**
 * The room in one ring. Positions count units from the start of the run and never wrap:
 *
 *     freeAt          readAt                writeAt        freeAt + capacity
 *       | being read    | unread              | free          |
 *
 * A block is the stretch between two multiples of `blockSize`, so blocks need no bookkeeping of their own: one is open
 * while `writeAt` is inside it, and closing it moves `writeAt` to its end.
 */
export class Ring {
  /** The unread records, oldest first. */
  readonly records = new RowQueue(RECORD_WIDTH + 1);
  readonly waiting = new RowQueue(RECORD_WIDTH);
  freeAt = 0;
  readAt = 0;
  writeAt = 0;
  /** Who has called it, if anyone. */
  call: 'timer' | 'request' | 'rest' | undefined = undefined;
  /** Records with a serial below these have been flushed, and copied by a snapshot. */
  flushedUpTo = 0;
  copiedUpTo = 0;

  constructor(
    readonly index: number,
    private readonly design: SketchDesign,
  ) {}

  /** Unread, or still being read. */
  get used(): number {
    return this.writeAt - this.freeAt;
  }

  /** How much of the open block is used, or 0 if there is none. */
  get openUsed(): number {
    return this.design.blockSize === 0 ? 0 : this.writeAt % this.design.blockSize;
  }

  /** What the watermark is compared with: unread units, or closed blocks. */
  get fill(): number {
    const unread = this.writeAt - this.readAt;
    return this.design.blockSize === 0 ? unread : Math.floor(unread / this.design.blockSize);
  }

  get isAtWatermark(): boolean {
    return this.design.watermark > 0 && this.fill >= this.design.watermark;
  }

  get holdsFlushed(): boolean {
    return this.flushedUpTo > this.records.head;
  }

  get isReady(): boolean {
    return this.call !== undefined || this.holdsFlushed || this.isAtWatermark;
  }

  /** A read still occupies the oldest room. */
  get isPinned(): boolean {
    return this.freeAt < this.readAt;
  }

  costOf(sizeBytes: number): number {
    return this.design.unit === 'slots' ? 1 : sizeBytes;
  }

  couldEverHold(cost: number): boolean {
    const { capacity, blockSize, blockHeader } = this.design;
    return cost <= (blockSize === 0 ? capacity : blockSize - blockHeader);
  }

  needsNewBlock(cost: number): boolean {
    const { blockSize } = this.design;
    return blockSize > 0 && (this.openUsed === 0 || this.openUsed + cost > blockSize);
  }

  fits(cost: number): boolean {
    const { capacity, blockSize } = this.design;
    const end = this.needsNewBlock(cost) ? this.endOfOpenBlock + blockSize : this.writeAt + cost;
    return end - this.freeAt <= capacity;
  }

  /** Closes the open block, if any, and returns the room that this wastes. */
  closeBlock(): number {
    const wasted = this.endOfOpenBlock - this.writeAt;
    this.writeAt += wasted;
    return wasted;
  }

  /** The record must fit, and a block that it cannot join must have been closed. Returns its serial. */
  append(record: SketchRecord): number {
    if (this.design.blockSize > 0 && this.openUsed === 0) this.writeAt += this.design.blockHeader;
    const serial = pushRecord(this.records, record);
    this.records.set(serial, Field.position, this.writeAt);
    this.writeAt += this.costOf(record.sizeBytes);
    return serial;
  }

  /** The serial that follows the oldest `count` records or, with blocks, the oldest `count` blocks. */
  serialAfter(count: number): number {
    const { blockSize } = this.design;
    return blockSize === 0 ? this.records.head + count : this.serialFrom(this.readAt + count * blockSize);
  }

  /** The first unread record that starts at or after a position, or the serial that the next record will get. */
  serialFrom(position: number): number {
    let { head: low, tail: high } = this.records;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.records.get(middle, Field.position) < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Where the room of a record starts, with the header of its block. With blocks it must be a block's first. */
  startOf(serial: number): number {
    const { records, design } = this;
    if (serial === records.tail) return this.writeAt;
    return records.get(serial, Field.position) - (design.blockSize === 0 ? 0 : design.blockHeader);
  }

  /** Takes out the records before a serial. Their room stays occupied. */
  removeUpTo(serial: number): void {
    this.readAt = this.startOf(serial);
    this.records.head = serial;
  }

  freeRoom(): void {
    this.freeAt = this.readAt;
  }

  private get endOfOpenBlock(): number {
    return this.openUsed === 0 ? this.writeAt : this.writeAt - this.openUsed + this.design.blockSize;
  }
}
