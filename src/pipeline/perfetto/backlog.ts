import type { OfferedRecord } from '../stages/offered-record';

const ENTRY_LENGTH = 4;

/** The records that wait for one thread, oldest first. It takes no memory until it is used. */
export class Backlog {
  length = 0;
  private entries = new Float64Array(0);
  private head = 0;

  push({ number, atNs, sizeBytes, name }: OfferedRecord): void {
    if (this.length * ENTRY_LENGTH === this.entries.length) this.grow();
    const at = (this.head + this.length++ * ENTRY_LENGTH) % this.entries.length;
    this.entries[at] = number;
    this.entries[at + 1] = atNs;
    this.entries[at + 2] = sizeBytes;
    this.entries[at + 3] = name;
  }

  /** Moves the oldest entry into `record`. The backlog must not be empty. */
  shiftInto(record: OfferedRecord): void {
    const { entries, head } = this;
    record.number = entries[head] | 0;
    record.atNs = entries[head + 1];
    record.sizeBytes = entries[head + 2] | 0;
    record.name = entries[head + 3] | 0;
    this.head = (head + ENTRY_LENGTH) % entries.length;
    this.length--;
  }

  private grow(): void {
    const entries = new Float64Array(Math.max(4 * ENTRY_LENGTH, this.entries.length * 2));
    entries.set(this.entries.subarray(this.head));
    entries.set(this.entries.subarray(0, this.head), this.entries.length - this.head);
    this.entries = entries;
    this.head = 0;
  }
}
