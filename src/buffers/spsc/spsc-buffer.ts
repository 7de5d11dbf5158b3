import { copyBytes } from '../copy-bytes';
import { SpscAssertionError } from './misuse';
import type { Reservation } from './reservation';

export const MAX_CAPACITY_BYTES = 2 ** 31;

export type InitStatus = 'OK' | 'INVALID_ARGS' | 'BAD_STATE' | 'NO_MEMORY';
export type ReserveStatus = 'OK' | 'NO_SPACE';

export interface StorageAllocator {
  /** Returns null when there is no memory. */
  allocate(sizeBytes: number): Uint8Array | null;
}

/** Where Read puts the bytes. In the kernel this is a copy to user memory, which can fail. */
export interface ReadCopier {
  /** Copies `sizeBytes` from `storage` at `from` to the destination at `to`. Returns false if it cannot. */
  copy(to: number, storage: Uint8Array, from: number, sizeBytes: number): boolean;
}

/** `ring` is the number that the buffer was constructed with. Each report follows the change that it describes. */
export interface SpscListener {
  reserved(ring: number, offset: number, sizeBytes: number, firstPieceBytes: number): void;
  refused(ring: number, sizeBytes: number, freeBytes: number): void;
  committed(ring: number, startPointer: number, sizeBytes: number): void;
  consumed(ring: number, startPointer: number, sizeBytes: number, copies: number): void;
  copyFailed(ring: number, copyNumber: number, offeredBytes: number): void;
  drained(ring: number, startPointer: number, sizeBytes: number): void;
}

const HEAP: StorageAllocator = {
  allocate(sizeBytes) {
    try {
      return new Uint8Array(sizeBytes);
    } catch {
      return null;
    }
  },
};

function isValidCapacity(sizeBytes: number): boolean {
  return (
    Number.isInteger(sizeBytes) && sizeBytes > 0 && sizeBytes <= MAX_CAPACITY_BYTES && !(sizeBytes & (sizeBytes - 1))
  );
}

/**
 * Zircon's byte ring for one writer and one reader. It never overwrites unread data and never waits.
 *
 *     0             read mod C              write mod C        C
 *     | reserved (2) | free |###### unread ######| reserved (1) |
 *                           ^read                ^write
 *
 * The pointers count every byte ever consumed and committed, and wrap at 2^32 rather than at the capacity C. So
 * `write - read` tells a full ring from an empty one without a spare byte, and C must be a power of two for the offsets
 * to run on smoothly when a pointer wraps. Reserve and Write move no pointer, which is what hides a half-written record
 * from the reader; Commit shows all of it at once.
 */
export class SpscBuffer {
  storage: Uint8Array = new Uint8Array(0);
  readPointer: number;
  writePointer: number;

  /** The original's pointers start at 0. Starting them higher brings their wrap at 2^32 within reach. */
  constructor(
    pointersStartAt = 0,
    private readonly listener: SpscListener | null = null,
    readonly ring = 0,
  ) {
    this.readPointer = this.writePointer = pointersStartAt >>> 0;
  }

  get capacityBytes(): number {
    return this.storage.length;
  }

  get usedBytes(): number {
    return (this.writePointer - this.readPointer) >>> 0;
  }

  get freeBytes(): number {
    return this.capacityBytes - this.usedBytes;
  }

  /** Both pointers as the original keeps them: one atomic word, with `read` in the high half. */
  get combinedPointers(): bigint {
    return (BigInt(this.readPointer) << 32n) | BigInt(this.writePointer);
  }

  offsetOf(pointer: number): number {
    return this.capacityBytes === 0 ? 0 : pointer & (this.capacityBytes - 1);
  }

  init(sizeBytes: number, allocator: StorageAllocator = HEAP): InitStatus {
    if (!isValidCapacity(sizeBytes)) return 'INVALID_ARGS';
    if (this.capacityBytes > 0) return 'BAD_STATE';
    const storage = allocator.allocate(sizeBytes);
    if (storage === null) return 'NO_MEMORY';
    this.storage = storage;
    return 'OK';
  }

  /** Fills in `reservation` on success. Whatever it stood for before counts as destroyed. */
  reserve(sizeBytes: number, reservation: Reservation): ReserveStatus {
    if (sizeBytes === 0) throw new SpscAssertionError('reserve-zero');
    if (sizeBytes > this.freeBytes) {
      this.listener?.refused(this.ring, sizeBytes, this.freeBytes);
      return 'NO_SPACE';
    }
    reservation.destroy();
    reservation.isOpen = true;
    reservation.startPointer = this.writePointer;
    reservation.offset = this.offsetOf(this.writePointer);
    reservation.sizeBytes = sizeBytes;
    reservation.firstPieceBytes = Math.min(sizeBytes, this.capacityBytes - reservation.offset);
    reservation.writtenBytes = 0;
    this.listener?.reserved(this.ring, reservation.offset, sizeBytes, reservation.firstPieceBytes);
    return 'OK';
  }

  /** Appends the first `sizeBytes` of `source` to the reservation, straight into storage. */
  write(reservation: Reservation, source: Uint8Array, sizeBytes = source.length): void {
    if (!reservation.isOpen) throw new SpscAssertionError('write-after-commit');
    if (sizeBytes > reservation.sizeBytes - reservation.writtenBytes) throw new SpscAssertionError('write-too-much');
    const offset = this.offsetOf(reservation.offset + reservation.writtenBytes);
    const beforeEndBytes = Math.min(sizeBytes, this.capacityBytes - offset);
    copyBytes(source, 0, beforeEndBytes, this.storage, offset);
    copyBytes(source, beforeEndBytes, sizeBytes - beforeEndBytes, this.storage, 0);
    reservation.writtenBytes += sizeBytes;
  }

  commit(reservation: Reservation): void {
    if (!reservation.isOpen) throw new SpscAssertionError('commit-twice');
    if (reservation.writtenBytes < reservation.sizeBytes) throw new SpscAssertionError('commit-short');
    if (this.writePointer !== reservation.startPointer) throw new SpscAssertionError('second-writer');
    this.writePointer = (this.writePointer + reservation.sizeBytes) >>> 0;
    reservation.isOpen = false;
    this.listener?.committed(this.ring, reservation.startPointer, reservation.sizeBytes);
  }

  /** Returns the bytes consumed, or 'IO' if a copy fails. Then nothing is consumed, even after a first good copy. */
  read(copier: ReadCopier, maxBytes: number): number | 'IO' {
    if (this.usedBytes === 0) return 0;
    const startPointer = this.readPointer;
    const sizeBytes = Math.min(this.usedBytes, maxBytes);
    const offset = this.offsetOf(startPointer);
    const firstPieceBytes = Math.min(sizeBytes, this.capacityBytes - offset);
    const copies = firstPieceBytes < sizeBytes ? 2 : 1;

    if (!copier.copy(0, this.storage, offset, firstPieceBytes)) return this.failRead(1, sizeBytes);
    if (copies === 2 && !copier.copy(firstPieceBytes, this.storage, 0, sizeBytes - firstPieceBytes)) {
      return this.failRead(2, sizeBytes);
    }
    if (this.readPointer !== startPointer) throw new SpscAssertionError('second-reader');
    this.readPointer = (startPointer + sizeBytes) >>> 0;
    this.listener?.consumed(this.ring, startPointer, sizeBytes, copies);
    return sizeBytes;
  }

  /** Discards what is committed. Storage is not erased, and an open reservation stays good. */
  drain(): void {
    const { readPointer, usedBytes } = this;
    this.readPointer = this.writePointer;
    this.listener?.drained(this.ring, readPointer, usedBytes);
  }

  private failRead(copyNumber: number, offeredBytes: number): 'IO' {
    this.listener?.copyFailed(this.ring, copyNumber, offeredBytes);
    return 'IO';
  }
}
