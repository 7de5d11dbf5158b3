import { copyBytes } from '../../buffers/copy-bytes';
import { recordBytes } from '../../buffers/fxt/decode';
import { WORD_BYTES } from '../../buffers/fxt/format';
import { type ReadCopier } from '../../buffers/spsc/spsc-buffer';
import type { BufferHost } from '../adapters/buffer-adapter';
import { PIECE_BYTES } from '../run/clock';
import { NONE } from '../events/vocabulary';
import type { Accounts } from './accounts';
import type { Cpu } from './cpu';
import { errorCode, type NameRegion } from './name-region';
import { hashRecord, NO_BLOB_ID, RecordDecoder } from './record-codec';
import type { SpscSettings } from './settings';
import { Counter, SPSC_EVENTS } from './vocabulary';

/** Room for the largest record. It holds nothing between pieces of work, so it is frozen and checkpoints share it. */
export interface Scratch {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export function createScratch(sizeBytes: number): Scratch {
  const bytes = new Uint8Array(sizeBytes);
  return Object.freeze({ bytes, view: new DataView(bytes.buffer) });
}

/** One call of the copy function: these bytes of storage belong at `to` in the output. */
interface Copy {
  readonly to: number;
  readonly storage: Uint8Array;
  readonly from: number;
  readonly sizeBytes: number;
}

/**
 * Empties one ring, decodes what came out, resolves each name through the region, and delivers the records. No writer
 * runs until that is over, so the copies are only noted at first, and carried out a piece at a time.
 */
export class RingReader implements ReadCopier {
  private readonly decoder = new RecordDecoder();
  /** The copy that would bring the bytes copied up to this many fails. */
  private failAtBytes = Infinity;
  private copies: Copy[] = [];
  /** The Read being decoded, with the combined hash of its records as written and as decoded so far. */
  private readonly output = { ring: 0, sizeBytes: 0, decodedBytes: 0, expectedHash: 0, hash: 0 };
  private unresolvedCount = 0;
  private firstUnresolved = NONE;
  private lastUnresolved = NONE;
  private unresolvedId = 0;

  constructor(
    private readonly host: BufferHost<SpscSettings>,
    private readonly region: NameRegion,
    private readonly accounts: Accounts,
    private readonly scratch: Scratch,
  ) {}

  /** False if a copy failed. It is the last copy that is made to fail, so that a first piece may already be out. */
  read(cpu: Cpu, failsLastCopy: boolean): boolean {
    const { buffer, unreadHash } = cpu;
    this.failAtBytes = failsLastCopy ? buffer.usedBytes : Infinity;
    this.copies = [];
    const sizeBytes = buffer.read(this, buffer.capacityBytes);
    if (sizeBytes === 'IO') return false;
    Object.assign(this.output, { ring: buffer.ring, sizeBytes, decodedBytes: 0, expectedHash: unreadHash, hash: 0 });
    return true;
  }

  copy(to: number, storage: Uint8Array, from: number, sizeBytes: number): boolean {
    if (to + sizeBytes >= this.failAtBytes) return false;
    this.copies.push({ to, storage, from, sizeBytes });
    return true;
  }

  /** Decodes more of a good Read, and says whether that was the last of it. */
  decodePiece(): boolean {
    const { output, scratch } = this;
    this.fetch(WORD_BYTES);
    const leftBytes = output.sizeBytes - output.decodedBytes;
    const pieceBytes = Math.min(leftBytes, Math.max(PIECE_BYTES, recordBytes(scratch.view, 0)));
    this.fetch(pieceBytes);
    let at = 0;
    do at += this.takeRecord(at);
    while (at < pieceBytes && at + recordBytes(scratch.view, at) <= pieceBytes);
    output.decodedBytes += at;
    if (at < leftBytes) return false;
    this.host.verified(output.hash === output.expectedHash);
    this.reportUnresolved(output.ring);
    return true;
  }

  /** Brings the next bytes of the output to the start of the scratch space. */
  private fetch(lengthBytes: number): void {
    const start = this.output.decodedBytes;
    for (const { to, storage, from, sizeBytes } of this.copies) {
      const first = Math.max(start, to);
      const end = Math.min(start + lengthBytes, to + sizeBytes);
      if (first < end) copyBytes(storage, from + first - to, end - first, this.scratch.bytes, first - start);
    }
  }

  /** Returns the record's size. */
  private takeRecord(at: number): number {
    const { decoder, output } = this;
    const kind = decoder.decode(this.scratch.view, at);
    const { writer, number, nameId, event, sizeBytes } = decoder;
    if (sizeBytes === 0) throw new Error(`Ring ${output.ring} gave out a record of size 0`);
    if (kind === 'summary') this.takeSummary();
    if (kind !== 'record') return sizeBytes;
    output.hash ^= hashRecord(number, event.timestamp, nameId, sizeBytes);
    this.host.verified(writer === output.ring && decoder.hasIntactPayload(this.scratch.view));
    this.host.deliver(writer, number, sizeBytes, event.timestamp, this.resolves(number, nameId));
    return sizeBytes;
  }

  private takeSummary(): void {
    const { writer, droppedRecords, droppedBytes } = this.decoder;
    this.accounts.counters[Counter['drop_stats.num_records']] += droppedRecords;
    this.accounts.counters[Counter['drop_stats.num_bytes']] += droppedBytes;
    this.host.reporter.emit(SPSC_EVENTS.summary_read, writer, NONE, NONE, droppedRecords, droppedBytes);
  }

  private resolves(number: number, nameId: number): boolean {
    if (nameId === NO_BLOB_ID || this.region.allocator.blobError(nameId) === null) return true;
    if (this.unresolvedCount++ === 0) this.firstUnresolved = number;
    this.lastUnresolved = number;
    this.unresolvedId = nameId;
    return false;
  }

  private reportUnresolved(writer: number): void {
    const { unresolvedCount: count, firstUnresolved: first, lastUnresolved: last, unresolvedId: id } = this;
    if (count === 0) return;
    const error = errorCode(this.region.allocator.blobError(id));
    this.accounts.counters[Counter.names_unresolved] += count;
    this.host.reporter.emit(SPSC_EVENTS.names_unresolved, writer, first, last, count, id, error);
    this.unresolvedCount = 0;
  }
}
