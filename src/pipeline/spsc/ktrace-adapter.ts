import { Stat } from '../../buffers/buffer-stats';
import { DropSummaryEncoder, ringCapacityBytes } from '../../buffers/spsc/ktrace-writer';
import { msToNs } from '../../units';
import type { BufferHost } from '../adapters/buffer-adapter';
import type { Actor } from '../run/clock';
import { MAX_RECORD_BYTES } from '../scenario/limits';
import { NONE } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import { Cpu } from './cpu';
import { Interner } from './interner';
import { ReadSchedule } from './read-schedule';
import { encodedBytes, encodeMetadata, RecordEncoder } from './record-codec';
import { createScratch, RingReader, type Scratch } from './ring-reader';
import type { RingIntervention, SpscSettings } from './settings';
import { SpscAdapter } from './spsc-adapter';
import { SPSC_EVENTS } from './vocabulary';

/** More than any event name that a record may have to carry itself. */
const INLINE_NAME_ROOM_BYTES = 1024;

/** Runs the workload as ktrace would: each writer is a CPU with a ring of its own, and one reader empties them all. */
export class KtraceAdapter extends SpscAdapter implements Actor {
  readonly cpus: readonly Cpu[];
  readonly schedule: ReadSchedule;
  private readonly interner: Interner;
  private readonly encoder = new RecordEncoder();
  private readonly scratch: Scratch;

  constructor(host: BufferHost<SpscSettings>) {
    super(host);
    const { accounts, region } = this;
    const length = Math.max(1, host.roster.writers.length);
    const capacityBytes = ringCapacityBytes(host.scenario.buffer.sizeBytes, length);
    const summaries = new DropSummaryEncoder();
    this.cpus = Array.from({ length }, (_, index) => new Cpu(host, accounts, index, capacityBytes, summaries));
    this.scratch = createScratch(Math.min(capacityBytes, MAX_RECORD_BYTES + INLINE_NAME_ROOM_BYTES));
    this.interner = new Interner(host, region, accounts);
    this.schedule = new ReadSchedule(host, accounts, this.cpus, new RingReader(host, region, accounts, this.scratch));
    accounts.stats[Stat.buffer_size] = length * capacityBytes;
    host.clock.at(0, this);
  }

  /** Starts the trace. */
  wake(): void {
    this.cpus[0].writeMetadata(encodeMetadata());
  }

  offer(record: OfferedRecord): void {
    const cpu = this.cpus[record.writer];
    // A CPU writes with interrupts off, so it finishes one record before it starts the next.
    cpu.commit();
    const nameId = this.interner.idFor(record);
    const { inlineName } = this.interner;
    const sizeBytes = encodedBytes(record.sizeBytes, inlineName);
    if (!cpu.reserve(record.number, sizeBytes)) return;
    this.encoder.encode(this.scratch.view, record, nameId, inlineName);
    cpu.write(this.scratch.bytes, sizeBytes, nameId);
  }

  onLinkRoom(): void {
    this.schedule.onLinkRoom();
  }

  stop(): void {
    for (const cpu of this.cpus) cpu.stop();
    this.schedule.stop();
  }

  protected interveneInRings(intervention: RingIntervention): void {
    switch (intervention.action) {
      case 'stall-reader':
        return this.schedule.stall(msToNs(intervention.durationMs));
      case 'read-now':
        return this.schedule.readNow();
      case 'fail-copy':
        return this.schedule.failCopy(intervention.writer);
      case 'drain':
        return this.drain(intervention.writer);
      case 'rewind':
        return this.rewind();
      case 'flood-names':
        return this.interner.flood(intervention.count);
      default:
        return this.accounts.reportNoEffect('manual-only');
    }
  }

  private drain(writer: number | undefined): void {
    const cpus = writer === undefined ? this.cpus : [this.cpus[writer]];
    const { sizeBytes, records } = unreadIn(cpus);
    for (const { buffer } of cpus) buffer.drain();
    this.host.reporter.emit(SPSC_EVENTS.drained, writer ?? NONE, NONE, NONE, sizeBytes, records, cpus.length);
  }

  /** Rewind waits for the writes in progress. The trace then starts again, with its metadata. */
  private rewind(): void {
    for (const cpu of this.cpus) cpu.commit();
    const { sizeBytes, records } = unreadIn(this.cpus);
    for (const { ktrace } of this.cpus) ktrace.rewind();
    this.wake();
    this.accounts.report(SPSC_EVENTS.rewound, sizeBytes, records);
  }
}

function unreadIn(cpus: readonly Cpu[]): { sizeBytes: number; records: number } {
  return {
    sizeBytes: cpus.reduce((sum, cpu) => sum + cpu.buffer.usedBytes, 0),
    records: cpus.reduce((sum, cpu) => sum + cpu.unreadRecords, 0),
  };
}
