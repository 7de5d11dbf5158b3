import { recordBytes } from '../../buffers/fxt/decode';
import { WORD_BYTES } from '../../buffers/fxt/format';
import type { Reservation } from '../../buffers/spsc/reservation';
import type { SpscBuffer } from '../../buffers/spsc/spsc-buffer';
import { KtraceAdapter } from '../../pipeline/spsc/ktrace-adapter';
import type { ManualAdapter } from '../../pipeline/spsc/manual-adapter';
import { RecordDecoder } from '../../pipeline/spsc/record-codec';
import type { WatchedRing } from '../../pipeline/spsc/watched-ring';
import type { Subject } from '../protocol';

export type EitherAdapter = KtraceAdapter | ManualAdapter;

/** Enough for every field of a record, with the longest inline name. */
const HEAD_BYTES = 256;

export function ringsOf(adapter: EitherAdapter): readonly WatchedRing[] {
  return adapter instanceof KtraceAdapter ? adapter.cpus : [adapter.ring];
}

/** The ring that a subject is, or belongs to. */
export function ringIndexOf(adapter: EitherAdapter, subject: Subject | undefined): number | undefined {
  if (subject?.type !== 'ring' && subject?.type !== 'record') return undefined;
  const index = Number(subject.type === 'ring' ? subject.ring : subject.writer);
  return ringsOf(adapter)[index] === undefined ? undefined : index;
}

export function reservedBytesOf({ isOpen, sizeBytes }: Reservation): number {
  return isOpen ? sizeBytes : 0;
}

/** Where an FXT record lies. It may run past the end of storage, and go on at offset 0. */
export interface Place {
  offset: number;
  sizeBytes: number;
  isReserved: boolean;
}

/** Visits a ktrace ring's committed records and then its reserved ones, until `visit` returns false. */
export function visitRecords({ buffer, reservation }: WatchedRing, visit: (place: Place) => boolean): void {
  const view = new DataView(buffer.storage.buffer);
  const endBytes = buffer.usedBytes + reservedBytesOf(reservation);
  for (let walkedBytes = 0; walkedBytes < endBytes;) {
    const offset = buffer.offsetOf(buffer.readPointer + walkedBytes);
    const sizeBytes = recordBytes(view, offset);
    if (sizeBytes < WORD_BYTES || !visit({ offset, sizeBytes, isReserved: walkedBytes >= buffer.usedBytes })) return;
    walkedBytes += sizeBytes;
  }
}

/** Decodes a record where it lies, joining up its fields if they are split. It never reads a payload. */
export class RecordPeeker {
  readonly decoder = new RecordDecoder();
  private readonly head = new Uint8Array(HEAD_BYTES);
  /** The start of the latest record. */
  readonly view = new DataView(this.head.buffer);

  peek(buffer: SpscBuffer, { offset, sizeBytes }: Place): RecordDecoder {
    const headBytes = Math.min(sizeBytes, HEAD_BYTES);
    for (let index = 0; index < headBytes; index++) this.head[index] = buffer.storage[buffer.offsetOf(offset + index)];
    this.decoder.decode(this.view, 0);
    return this.decoder;
  }

  /** Leaves the record peeked at, if it is found. */
  find(ring: WatchedRing, number: number): Place | undefined {
    let found: Place | undefined;
    visitRecords(ring, (place) => {
      const record = this.peek(ring.buffer, place);
      if (record.kind === 'record' && record.number === number) found = place;
      return record.kind !== 'record' || record.number < number;
    });
    return found;
  }
}
