import type { SessionConfig } from '../../buffers/perfetto/session-config';
import { producerOf, writerOf } from '../../buffers/perfetto/central/central-buffer';
import type { BufferHost } from '../adapters/buffer-adapter';
import { type EventKind, NONE, type ArgumentsOf } from '../events/vocabulary';
import { ChunkAccounts } from './chunk-accounts';
import { Chunk, type ChunkTable } from './chunk-table';
import { PERFETTO_COUNTERS, type IN_PAGE, type IN_RING } from './vocabulary';
import { type PerfettoSettings, sessionConfigOf } from './settings';

/** What the parts of the adapter share, and their ways of reporting an event. */
export class SessionContext {
  readonly settings: PerfettoSettings;
  readonly config: SessionConfig;
  readonly accounts: ChunkAccounts;
  readonly chunks: ChunkTable;
  readonly counters = new Float64Array(PERFETTO_COUNTERS.length);
  /** The chunk that the service is offering to a buffer, or offered last. */
  readonly copy = { writer: NONE, chunkId: NONE, page: NONE, scraped: false };
  /** How many chunks the scrape in progress has stored out of order. */
  scrapedOutOfOrder = 0;
  private readonly writersByProducer: number[][];

  constructor(readonly host: BufferHost<PerfettoSettings>) {
    this.settings = host.scenario.buffer;
    this.config = sessionConfigOf(this.settings, host.roster);
    this.accounts = new ChunkAccounts(host.ledger, this.config, this.copy);
    this.chunks = this.accounts.table;
    this.writersByProducer = this.config.producers.map(() => []);
    this.config.writers.forEach(({ producer }, writer) => this.writersByProducer[producer].push(writer));
  }

  /** The roster's index for a central buffer's sequence. */
  writerOf(sequence: number): number {
    return this.writersByProducer[producerOf(sequence) - 1][writerOf(sequence) - 1];
  }

  /** An event about no writer in particular. */
  emit<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind>): void;
  emit(kind: EventKind, a = 0, b = 0, c = 0): void {
    this.host.reporter.emit(kind, NONE, NONE, NONE, a, b, c);
  }

  /** An event whose arguments start with the chunk's buffer, id, offset and size. */
  emitInRing<Kind extends EventKind>(
    kind: Kind,
    writer: number,
    chunkId: number,
    ...args: ArgumentsOf<Kind, typeof IN_RING>
  ): void;
  emitInRing(kind: EventKind, writer: number, chunkId: number, e = 0, f = 0, g = 0, h = 0): void {
    const row = this.chunks.find(writer, chunkId);
    const first = this.chunks.get(row, Chunk.FIRST_RECORD);
    this.emitForRecords(kind, writer, first, this.chunks.get(row, Chunk.LAST_RECORD), chunkId, e, f, g, h);
  }

  /** The same, about some of the records that begin in the chunk. */
  emitForRecords<Kind extends EventKind>(
    kind: Kind,
    writer: number,
    first: number,
    last: number,
    chunkId: number,
    ...args: ArgumentsOf<Kind, typeof IN_RING>
  ): void;
  // prettier-ignore
  emitForRecords(
    kind: EventKind, writer: number, first: number, last: number, chunkId: number,
    e = 0, f = 0, g = 0, h = 0,
  ): void {
    const { chunks } = this;
    const row = chunks.find(writer, chunkId);
    const offset = chunks.get(row, Chunk.OFFSET);
    const sizeBytes = Math.max(0, chunks.get(row, Chunk.SIZE_BYTES));
    const { buffer } = this.config.writers[writer];
    this.host.reporter.emit(kind, writer, first, last, buffer, chunkId, offset, sizeBytes, e, f, g, h);
  }

  /** An event whose arguments start with the chunk's producer, page and id. */
  emitInPage<Kind extends EventKind>(
    kind: Kind,
    writer: number,
    chunkId: number,
    page: number,
    ...args: ArgumentsOf<Kind, typeof IN_PAGE>
  ): void;
  emitInPage(kind: EventKind, writer: number, chunkId: number, page: number, d = 0, e = 0): void {
    const row = this.chunks.find(writer, chunkId);
    const first = this.chunks.get(row, Chunk.FIRST_RECORD);
    const last = this.chunks.get(row, Chunk.LAST_RECORD);
    this.host.reporter.emit(kind, writer, first, last, this.config.writers[writer].producer, page, chunkId, d, e);
  }
}
