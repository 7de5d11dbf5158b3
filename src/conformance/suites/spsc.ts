import { countingBytes } from '../../buffers/spsc/counting-bytes';
import { SpscAssertionError } from '../../buffers/spsc/misuse';
import { Reservation } from '../../buffers/spsc/reservation';
import { SpscBuffer, type ReadCopier } from '../../buffers/spsc/spsc-buffer';
import { crc32 } from '../crc32';

type Step =
  | { op: 'init'; size: number; allocation_fails?: boolean }
  | { op: 'reserve'; reservation: number; bytes: number }
  | { op: 'write'; reservation: number; bytes: number; first: number }
  | { op: 'commit' | 'destroy'; reservation: number }
  | { op: 'read'; max: number; fail_copy?: number }
  | { op: 'drain' | 'combined' };

function read(buffer: SpscBuffer, maxBytes: number, failingCopy?: number): object {
  const copies: object[] = [];
  const copier: ReadCopier = {
    copy: (to, storage, from, bytes) =>
      copies.push({ to, from, bytes, crc32: crc32(storage.subarray(from, from + bytes)) }) !== failingCopy,
  };
  const result = buffer.read(copier, maxBytes);
  return result === 'IO' ? { status: result, copies } : { status: 'OK', bytes: result, copies };
}

export function startCase(setup: { pointers_start_at: number }): (step: Step) => object {
  const buffer = new SpscBuffer(setup.pointers_start_at);
  const reservations = new Map<number, Reservation>();

  function reservationOf(step: { reservation: number }): Reservation {
    const reservation = reservations.get(step.reservation);
    if (reservation === undefined) throw new Error(`reservation ${step.reservation} was never made`);
    return reservation;
  }

  function run(step: Step): object | undefined {
    switch (step.op) {
      case 'init':
        return { status: buffer.init(step.size, step.allocation_fails ? { allocate: () => null } : undefined) };
      case 'reserve': {
        const reservation = new Reservation();
        const status = buffer.reserve(step.bytes, reservation);
        if (status !== 'OK') return { status };
        reservations.set(step.reservation, reservation);
        return { status, regions: reservation.regions() };
      }
      case 'write':
        buffer.write(reservationOf(step), countingBytes(step.bytes, step.first));
        return;
      case 'commit':
        buffer.commit(reservationOf(step));
        return;
      case 'destroy':
        reservationOf(step).destroy();
        reservations.delete(step.reservation);
        return;
      case 'read':
        return read(buffer, step.max, step.fail_copy);
      case 'drain':
        buffer.drain();
        return;
      case 'combined':
        return { hex: buffer.combinedPointers.toString(16).padStart(16, '0') };
      default:
        throw new Error(`the spsc suite has no op "${(step as Step).op}"`);
    }
  }

  return (step) => {
    try {
      return { ...run(step), read: buffer.readPointer, write: buffer.writePointer };
    } catch (error) {
      if (error instanceof SpscAssertionError) return { assert: true };
      throw error;
    }
  };
}
