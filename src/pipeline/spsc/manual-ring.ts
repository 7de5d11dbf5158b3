import { Stat } from '../../buffers/buffer-stats';
import { countingBytes } from '../../buffers/spsc/counting-bytes';
import { Reservation } from '../../buffers/spsc/reservation';
import type { ReadCopier, StorageAllocator } from '../../buffers/spsc/spsc-buffer';
import { type ByteCount } from '../../units';
import { INIT_STATUSES, SPSC_EVENTS } from './vocabulary';
import { WatchedRing } from './watched-ring';

/** Init fails with NO_MEMORY above this. */
const MAX_MANUAL_RING_BYTES = 4096;

/** One ring that the user calls by hand. The bytes written count up from 1, so that each can be followed. */
export class ManualRing extends WatchedRing implements ReadCopier, StorageAllocator {
  readonly reservation = new Reservation();
  /** What the copy function received in the latest Read, a piece for each call that succeeded. */
  output: number[][] = [];
  private nextByte = 1;
  private copyToFail = 0;

  get reservedBytes(): number {
    return this.reservation.isOpen ? this.reservation.sizeBytes : 0;
  }

  init(sizeBytes: ByteCount): void {
    const status = this.buffer.init(sizeBytes, this);
    this.accounts.stats[Stat.buffer_size] = this.buffer.capacityBytes;
    this.accounts.report(SPSC_EVENTS.call_init, sizeBytes, INIT_STATUSES.indexOf(status), MAX_MANUAL_RING_BYTES);
  }

  reserve(sizeBytes: number): void {
    this.buffer.reserve(sizeBytes, this.reservation);
  }

  write(sizeBytes: ByteCount): void {
    const { reservation } = this;
    if (reservation.sizeBytes === 0) return this.accounts.reportNoEffect('no-reservation');
    // Write refuses more than was reserved before it looks at the bytes, so there is no need to make them all.
    this.buffer.write(reservation, countingBytes(Math.min(sizeBytes, reservation.sizeBytes), this.nextByte), sizeBytes);
    this.nextByte += sizeBytes;
    this.accounts.report(SPSC_EVENTS.call_write, sizeBytes, reservation.sizeBytes - reservation.writtenBytes);
  }

  commit(): void {
    if (this.reservation.sizeBytes === 0) this.accounts.reportNoEffect('no-reservation');
    else this.buffer.commit(this.reservation);
  }

  read(maxBytes: ByteCount, copyToFail: number): void {
    this.output = [];
    this.copyToFail = copyToFail;
    const wasEmpty = this.buffer.usedBytes === 0;
    this.buffer.read(this, maxBytes);
    if (wasEmpty) this.tellConsumed(0, 0);
  }

  drain(): void {
    const { usedBytes } = this.buffer;
    this.buffer.drain();
    this.accounts.report(SPSC_EVENTS.call_drain, usedBytes, this.reservedBytes);
  }

  allocate(sizeBytes: number): Uint8Array | null {
    return sizeBytes > MAX_MANUAL_RING_BYTES ? null : new Uint8Array(sizeBytes);
  }

  copy(_to: number, storage: Uint8Array, from: number, sizeBytes: number): boolean {
    if (this.output.length + 1 === this.copyToFail) return false;
    this.output.push([...storage.subarray(from, from + sizeBytes)]);
    return true;
  }

  refused(_ring: number, sizeBytes: ByteCount, freeBytes: ByteCount): void {
    this.accounts.report(SPSC_EVENTS.call_refused, sizeBytes, freeBytes, this.buffer.capacityBytes);
  }

  protected tellReserved(offset: number, sizeBytes: number, firstPieceBytes: number): void {
    this.accounts.report(SPSC_EVENTS.call_reserve, offset, sizeBytes, firstPieceBytes);
  }

  protected tellCommitted(startPointer: number, sizeBytes: number): void {
    this.accounts.report(SPSC_EVENTS.call_commit, sizeBytes, this.buffer.writePointer, startPointer);
  }

  protected tellConsumed(sizeBytes: number, copies: number): void {
    this.accounts.report(SPSC_EVENTS.call_read, sizeBytes, copies, this.reservedBytes);
  }

  protected tellCopyFailed(copyNumber: number, offeredBytes: number): void {
    this.accounts.report(SPSC_EVENTS.copy_failed, copyNumber, offeredBytes);
  }
}
