import { Stat } from '../../buffers/buffer-stats';
import type { Reservation } from '../../buffers/spsc/reservation';
import { SpscBuffer, type SpscListener } from '../../buffers/spsc/spsc-buffer';
import { type ByteCount, type ByteOffset } from '../../units';
import type { Accounts } from './accounts';
import { Counter } from './vocabulary';

/** A ring, with what its reports add up to. Each mode extends it to tell of them in its own words. */
export abstract class WatchedRing implements SpscListener {
  readonly buffer: SpscBuffer;
  /** The writer's latest reservation, open or not. */
  abstract readonly reservation: Reservation;
  /** How many bytes just behind the read pointer the latest Read or Drain took, and which of the two it was. */
  takenBytes = 0;
  wasDrained = false;
  /** The copy that failed in the latest Read, or 0, and the bytes that it left unread. */
  failedCopy = 0;
  failedBytes = 0;

  constructor(
    protected readonly accounts: Accounts,
    pointersStartAt: number,
    index: number,
  ) {
    this.buffer = new SpscBuffer(pointersStartAt, this, index);
  }

  abstract refused(ring: number, sizeBytes: number, freeBytes: number): void;
  protected abstract tellReserved(offset: number, sizeBytes: number, firstPieceBytes: number): void;
  protected abstract tellCommitted(startPointer: number, sizeBytes: number, hasWrapped: boolean): void;
  protected abstract tellConsumed(sizeBytes: number, copies: number): void;
  protected abstract tellCopyFailed(copyNumber: number, offeredBytes: number): void;

  reserved(_ring: number, offset: ByteOffset, sizeBytes: ByteCount, firstPieceBytes: ByteCount): void {
    if (firstPieceBytes < sizeBytes) this.accounts.counters[Counter.reservations_split]++;
    this.tellReserved(offset, sizeBytes, firstPieceBytes);
  }

  committed(_ring: number, startPointer: number, sizeBytes: ByteCount): void {
    const { stats, counters } = this.accounts;
    const hasWrapped = this.buffer.offsetOf(startPointer) + sizeBytes >= this.buffer.capacityBytes;
    stats[Stat.bytes_written] += sizeBytes;
    if (hasWrapped) stats[Stat.write_wrap_count]++;
    counters[Counter.commits]++;
    this.tellCommitted(startPointer, sizeBytes, hasWrapped);
  }

  consumed(_ring: number, _startPointer: number, sizeBytes: ByteCount, copies: number): void {
    this.accounts.stats[Stat.bytes_read] += sizeBytes;
    this.noteTaken(sizeBytes, false);
    this.tellConsumed(sizeBytes, copies);
  }

  copyFailed(_ring: number, copyNumber: number, offeredBytes: ByteCount): void {
    this.accounts.counters[Counter.copies_failed]++;
    this.failedCopy = copyNumber;
    this.failedBytes = offeredBytes;
    this.tellCopyFailed(copyNumber, offeredBytes);
  }

  drained(_ring: number, _startPointer: number, sizeBytes: number): void {
    this.accounts.counters[Counter.bytes_drained] += sizeBytes;
    this.noteTaken(sizeBytes, true);
  }

  private noteTaken(sizeBytes: number, wasDrained: boolean): void {
    if (sizeBytes === 0) return;
    this.takenBytes = sizeBytes;
    this.wasDrained = wasDrained;
    this.failedCopy = this.failedBytes = 0;
  }
}
