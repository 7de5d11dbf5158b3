import { copyBytes, type ReadCopier } from '../../buffers/spsc/spsc-buffer';
import type { BufferHost } from '../buffer-adapter';
import { NONE } from '../vocabulary';
import type { Accounts } from './accounts';
import type { Cpu } from './cpu';
import { errorCode, type NameRegion } from './name-region';
import { hashRecord, NO_BLOB_ID, RecordDecoder } from './record-codec';
import type { SpscSettings } from './settings';
import { Counter, SPSC_EVENTS } from './vocabulary';

/** Room for one ring's worth of bytes. It holds nothing between tasks, so it is frozen and checkpoints share it. */
export interface Scratch {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export function createScratch(sizeBytes: number): Scratch {
  const bytes = new Uint8Array(sizeBytes);
  return Object.freeze({ bytes, view: new DataView(bytes.buffer) });
}

/** Empties one ring, decodes what came out, resolves each name through the region, and delivers the records. */
export class RingReader implements ReadCopier {
  private readonly decoder = new RecordDecoder();
  /** The copy that would bring the bytes copied up to this many fails. */
  private failAtBytes = Infinity;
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
    const sizeBytes = buffer.read(this, buffer.capacityBytes);
    if (sizeBytes === 'IO') return false;
    this.host.verified(this.decodeAll(buffer.ring, sizeBytes) === unreadHash);
    this.reportUnresolved(buffer.ring);
    return true;
  }

  copy(to: number, storage: Uint8Array, from: number, sizeBytes: number): boolean {
    if (to + sizeBytes >= this.failAtBytes) return false;
    copyBytes(this.scratch.bytes, to, storage, from, sizeBytes);
    return true;
  }

  /** Returns the combined hash of the records. */
  private decodeAll(ring: number, sizeBytes: number): number {
    const { decoder } = this;
    let hash = 0;
    for (let at = 0; at < sizeBytes; at += decoder.sizeBytes) {
      const kind = decoder.decode(this.scratch.view, at);
      if (decoder.sizeBytes === 0) throw new Error(`Ring ${ring} gave out a record of size 0`);
      if (kind === 'summary') this.takeSummary();
      if (kind !== 'record') continue;
      const { writer, number, nameId, event } = decoder;
      hash ^= hashRecord(number, event.timestamp, nameId, decoder.sizeBytes);
      this.host.verified(writer === ring && decoder.hasIntactPayload(this.scratch.view));
      this.host.deliver(writer, number, decoder.sizeBytes, event.timestamp, this.resolves(number, nameId));
    }
    return hash;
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
