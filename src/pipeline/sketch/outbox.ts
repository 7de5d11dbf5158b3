import { RowQueue } from '../../buffers/row-queue';
import { blankRecord, pushRecord, readRecord, RECORD_WIDTH, type Ring } from '../../buffers/sketch/ring';
import type { BufferHost } from '../adapters/buffer-adapter';

const RECORDS_PER_PIECE = 1024;

/**
 * Records that a read or a snapshot has taken, on their way to the link. A snapshot's copy stays behind a read that
 * is in progress, so that each writer's records arrive in order.
 */
export class Outbox {
  private readonly records = new RowQueue(RECORD_WIDTH);
  private readonly record = blankRecord();
  private releasedUpTo = 0;

  constructor(private readonly host: Pick<BufferHost, 'deliver'>) {}

  get isEmpty(): boolean {
    return this.records.length === 0;
  }

  get hasReleased(): boolean {
    return this.records.head < this.releasedUpTo;
  }

  /** Adds a ring's records before a serial, and returns their size in bytes. */
  add({ records }: Ring, end: number): number {
    let sizeBytes = 0;
    for (let serial = records.head; serial < end; serial++) {
      pushRecord(this.records, readRecord(records, serial, this.record));
      sizeBytes += this.record.sizeBytes;
    }
    return sizeBytes;
  }

  release(): void {
    this.releasedUpTo = this.records.tail;
  }

  deliverPiece(): void {
    const { records, host } = this;
    const end = Math.min(this.releasedUpTo, records.head + RECORDS_PER_PIECE);
    while (records.head < end) {
      const { writer, number, sizeBytes, atNs } = readRecord(records, records.head++, this.record);
      host.deliver(writer, number, sizeBytes, atNs, true);
    }
  }
}
