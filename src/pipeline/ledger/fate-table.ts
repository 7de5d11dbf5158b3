import { Deque } from '../../buffers/deque';
import { MAX_WRITERS } from '../scenario/limits';

/** A record's state. A lost record's is `firstCause` plus the index of its cause. */
export const Fate = { unknown: 0, inBuffer: 1, inLink: 2, delivered: 3, firstCause: 4 } as const;

const PAGE_BITS = 9;
const PAGE_LENGTH = 1 << PAGE_BITS;
const SETTLED_PAGES_KEPT = 256;

/**
 * The state of every record that is still held, and of the latest settled ones.
 *
 *     entry:  | time bucket (8 bits) | fate (8 bits) |
 *
 * Each writer's records fill pages of 512 entries. A page with nothing held is recycled once enough newer ones have
 * settled, so memory follows what the buffer holds, not the length of the run.
 */
export class FateTable {
  entries = new Uint16Array(PAGE_LENGTH * 4);
  /** When each record was written, if asked for. */
  private times: Float64Array | undefined;
  heldCount = 0;
  private readonly slotByPage = new Map<number, number>();
  private readonly pageBySlot: number[] = [];
  /** Held records in each slot, plus one while its writer is still filling it. */
  private readonly pinsBySlot: number[] = [];
  private readonly settledSlots = new Deque<number>();
  private readonly currentSlots: Int32Array;
  private cachedPage = -1;
  private cachedSlot = 0;

  constructor(writerCount: number, keepsTimes = false) {
    this.times = keepsTimes ? new Float64Array(this.entries.length) : undefined;
    this.currentSlots = new Int32Array(writerCount).fill(-1);
  }

  /** Adds a writer's next record, as held in the buffer. */
  add(writer: number, number: number, bucket: number, atNs: number): void {
    let slot = this.currentSlots[writer];
    if (slot < 0 || (number & (PAGE_LENGTH - 1)) === 0) slot = this.startPage(writer, number);
    const index = (slot << PAGE_BITS) | (number & (PAGE_LENGTH - 1));
    this.entries[index] = (bucket << 8) | Fate.inBuffer;
    if (this.times !== undefined) this.times[index] = atNs;
    this.pinsBySlot[slot]++;
    this.heldCount++;
  }

  /** Where a record's entry is, or -1 if its page is gone. */
  find(writer: number, number: number): number {
    const page = pageOf(writer, number);
    if (page !== this.cachedPage) {
      const slot = this.slotByPage.get(page);
      if (slot === undefined) return -1;
      this.cachedPage = page;
      this.cachedSlot = slot;
    }
    return (this.cachedSlot << PAGE_BITS) | (number & (PAGE_LENGTH - 1));
  }

  fateAt(index: number): number {
    return index < 0 ? Fate.unknown : this.entries[index] & 0xff;
  }

  bucketAt(index: number): number {
    return this.entries[index] >> 8;
  }

  writtenNsAt(index: number): number {
    return this.times?.[index] ?? NaN;
  }

  /** When the newest record before a time was written, of those in the buffer. -1 if there is none. */
  newestInBuffer(beforeNs: number): number {
    let newestNs = -1;
    this.times?.forEach((atNs, index) => {
      if (atNs < beforeNs && atNs > newestNs && this.fateAt(index) === Fate.inBuffer) newestNs = atNs;
    });
    return newestNs;
  }

  move(index: number, fate: number): void {
    this.entries[index] = (this.entries[index] & 0xff00) | fate;
    if (fate < Fate.delivered) return;
    this.heldCount--;
    this.unpin(index >> PAGE_BITS);
  }

  /** The first and last record numbers of each of a writer's pages that still hold a record. */
  heldRanges(): { writer: number; first: number; last: number }[] {
    return [...this.slotByPage]
      .filter(([, slot]) => this.pinsBySlot[slot] > 0)
      .map(([page]) => {
        const first = Math.floor(page / MAX_WRITERS) * PAGE_LENGTH;
        return { writer: page % MAX_WRITERS, first, last: first + PAGE_LENGTH - 1 };
      });
  }

  private unpin(slot: number): void {
    if (--this.pinsBySlot[slot] === 0) this.settledSlots.push(slot);
  }

  private startPage(writer: number, number: number): number {
    if (this.currentSlots[writer] >= 0) this.unpin(this.currentSlots[writer]);
    const slot = this.settledSlots.length > SETTLED_PAGES_KEPT ? this.recycleSlot() : this.addSlot();
    this.pageBySlot[slot] = pageOf(writer, number);
    this.pinsBySlot[slot] = 1;
    this.slotByPage.set(this.pageBySlot[slot], slot);
    this.currentSlots[writer] = slot;
    return slot;
  }

  private recycleSlot(): number {
    const slot = this.settledSlots.shift();
    this.slotByPage.delete(this.pageBySlot[slot]);
    this.cachedPage = -1;
    this.entries.fill(0, slot << PAGE_BITS, (slot + 1) << PAGE_BITS);
    return slot;
  }

  private addSlot(): number {
    const slot = this.pageBySlot.length;
    if (slot << PAGE_BITS === this.entries.length) {
      const entries = new Uint16Array(this.entries.length * 2);
      entries.set(this.entries);
      this.entries = entries;
      const { times } = this;
      if (times !== undefined) (this.times = new Float64Array(entries.length)).set(times);
    }
    return slot;
  }
}

function pageOf(writer: number, number: number): number {
  return (number >>> PAGE_BITS) * MAX_WRITERS + writer;
}
