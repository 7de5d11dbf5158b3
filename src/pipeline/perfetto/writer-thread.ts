import { ChunkFlag } from '../../buffers/perfetto/central/central-buffer';
import { PacketScript, Progress } from '../../buffers/perfetto/packet-script';
import type { TraceWriter } from '../../buffers/perfetto/trace-writer';
import { NS_PER_SECOND } from '../../units';
import { type ArgumentsOf, type Cause, type EventKind, NONE } from '../events/vocabulary';
import type { Actor, Clock } from '../run/clock';
import type { OfferedRecord } from '../stages/offered-record';
import { Backlog } from './backlog';
import { clearCostBytes } from './clear-cost';
import { PERFETTO_CAUSES as Causes, Counter, PERFETTO_EVENTS as Events } from './vocabulary';
import { type PacketEncoder, SequenceFlag } from './record-packet';
import type { SessionContext } from './session-context';

export type ThreadState = 'idle' | 'writing' | 'stalled' | 'dropping' | 'dead';

/** What the threads of a run share. */
export interface ThreadHost {
  readonly encoder: PacketEncoder;
  /** An event for each packet would swamp the log of a heavy workload, and halve its speed. */
  readonly reportsEachPacket: boolean;
  abortProcess(producer: number): void;
}

/**
 * The thread behind one writer. It writes a record at once if it can, and is then busy for as long as the bytes take.
 * A packet larger than a chunk is written a chunk's worth at a time, so the service can act on its first chunks.
 */
export class WriterThread implements Actor {
  readonly backlog = new Backlog();
  /** The record on the long path, or the last one that was. */
  readonly record: OfferedRecord;
  /** How much of that record is written. */
  writtenBytes = 0;
  /** Set once the thread takes no more records. It is what becomes of those that are offered. */
  refusal: Cause | undefined = undefined;

  private readonly script = new PacketScript();
  private readonly clock: Clock;
  private readonly nsPerByte: number;
  /** The held chunk's row in the chunk table. */
  private row = NONE;
  private busyUntilNs = 0;
  /** A wake-up is scheduled, so an offered record must wait its turn. */
  private isAwaited = false;
  private stalledAtNs = 0;
  private backlogOverflowed = false;
  /** The names interned since incremental state was last cleared. Undefined without incremental state. */
  private readonly names: Set<number> | undefined;
  private readonly clearCostBytes: number;
  /** What the next record grows by, after a clear. */
  private owedBytes = 0;

  constructor(
    readonly writer: TraceWriter,
    private readonly context: SessionContext,
    private readonly host: ThreadHost,
  ) {
    this.record = { writer: writer.index, number: 0, atNs: 0, sizeBytes: 0, name: 0 };
    this.clock = context.host.clock;
    this.nsPerByte = NS_PER_SECOND / context.settings.writeBytesPerSecond;
    const { scenario, roster } = context.host;
    const group = scenario.workload.groups[roster.writers[writer.index].group];
    this.names = context.settings.incrementalState && !group.stateless ? new Set() : undefined;
    this.clearCostBytes = clearCostBytes(group, context.settings.clearPeriodMs);
  }

  get state(): ThreadState {
    if (this.writer.dead) return 'dead';
    if (this.script.isDone) return this.writer.dropping ? 'dropping' : 'idle';
    if (this.writer.search.failedSearches > 0) return 'stalled';
    return this.writer.dropping ? 'dropping' : 'writing';
  }

  offer(record: OfferedRecord): void {
    if (this.refusal !== undefined) this.lose(record.number, this.refusal);
    else if (this.isAwaited || this.clock.nowNs < this.busyUntilNs) this.defer(record);
    else this.write(record);
  }

  wake(): void {
    this.isAwaited = false;
    if (!this.script.isDone) {
      this.runScript();
    } else if (this.backlog.length > 0) {
      this.backlog.shiftInto(this.record);
      this.write(this.record);
    }
    if (this.backlog.length > 0) this.wakeAt(this.busyUntilNs);
    else this.backlogOverflowed = false;
  }

  clearIncrementalState(): void {
    if (this.names?.size) this.owedBytes = this.clearCostBytes;
    this.names?.clear();
  }

  /** Takes no more records, and gives up those that wait. A packet in progress goes on. */
  refuse(refusal: Cause, backlogCause: Cause): void {
    this.refusal ??= refusal;
    const waiting = { ...this.record };
    if (this.backlog.length === 0) return;
    this.backlog.shiftInto(waiting);
    const first = waiting.number;
    while (this.backlog.length > 0) this.backlog.shiftInto(waiting);
    this.context.host.ledger.lose(this.writer.index, first, waiting.number, backlogCause);
  }

  /** Gives up the packet in progress, leaving its chunk as it is. */
  halt(cause: Cause): void {
    if (!this.script.isDone) this.lose(this.record.number, cause);
    this.script.clear();
    this.context.host.costs.setBlocked(this.writer.index, false);
  }

  kill(cause: Cause): void {
    this.refuse(cause, cause);
    this.halt(cause);
    this.writer.dead = true;
  }

  packetBegun(): void {
    if (this.writer.dropping) this.lose(this.record.number, Causes.shared_memory_full);
    else this.context.chunks.addFragment(this.row, this.record.number);
  }

  chunkTaken(chunkId: number, page: number, flags: number): void {
    const { context, writer } = this;
    this.row = context.chunks.add(writer.index, chunkId, page);
    if ((flags & ChunkFlag.FROM_PREV) !== 0) context.chunks.addFragment(this.row, this.record.number);
    this.emit(Events.chunk_taken, this.record.number, page, chunkId, flags, writer.memory.freePages);
  }

  droppingStarted(withinPacket: boolean): void {
    this.emit(Events.shared_memory_full, this.record.number, this.writer.chunkId, Number(withinPacket));
    if (withinPacket) this.lose(this.record.number, Causes.dropped_mid_packet);
  }

  droppingEnded(): void {
    this.emit(Events.dropping_ended, this.record.number);
  }

  stallStarted(): void {
    this.stalledAtNs = this.clock.nowNs;
    this.context.counters[Counter.writer_stalls]++;
    this.context.host.costs.setBlocked(this.writer.index, true);
    this.emit(Events.writer_stalled, this.record.number);
  }

  stallEnded(): void {
    this.context.host.costs.setBlocked(this.writer.index, false);
    const gaveUp = Number(this.writer.search.isFatal);
    this.emit(Events.writer_resumed, this.record.number, this.clock.nowNs - this.stalledAtNs, gaveUp);
  }

  private write(record: OfferedRecord): void {
    const { names, writer } = this;
    const internsName = names !== undefined && !names.has(record.name);
    let flags = 0;
    if (names !== undefined) flags = SequenceFlag.NEEDS_STATE | (names.size === 0 ? SequenceFlag.STATE_CLEARED : 0);
    if (!internsName && this.host.encoder.writeWhole(writer, record, flags)) {
      this.context.chunks.addFragment(this.row, record.number);
      this.busyUntilNs = this.clock.nowNs + Math.round(record.sizeBytes * this.nsPerByte);
      if (this.host.reportsEachPacket) this.reportWritten(record);
      return;
    }
    names?.add(record.name);
    this.record.number = record.number;
    this.record.atNs = record.atNs;
    this.record.sizeBytes = record.sizeBytes + this.owedBytes;
    this.owedBytes = 0;
    this.record.name = record.name;
    this.writtenBytes = 0;
    this.host.encoder.fillScript(this.script, this.record, flags, internsName);
    this.runScript();
  }

  private runScript(): void {
    const { script, writer, record } = this;
    const progress = script.run(writer, writer.memory.payloadBytes);
    this.writtenBytes += script.writtenBytes;
    this.busyUntilNs = this.clock.nowNs + Math.round(script.writtenBytes * this.nsPerByte);
    if (progress === Progress.BLOCKED) {
      if (writer.search.isFatal) this.host.abortProcess(writer.producer.index);
      else this.wakeAt(this.busyUntilNs + writer.search.sleepUs * 1000);
    } else if (progress === Progress.PAUSED) {
      this.wakeAt(this.busyUntilNs);
      if (writer.dropping) return;
      this.emit(Events.packet_growing, record.number, writer.page, writer.chunkId, record.sizeBytes, this.writtenBytes);
    } else if (this.host.reportsEachPacket && !writer.dropping) {
      this.reportWritten(record);
    }
  }

  private defer(record: OfferedRecord): void {
    const { backlogRecords } = this.context.settings;
    if (this.backlog.length < backlogRecords) {
      this.backlog.push(record);
      this.wakeAt(this.busyUntilNs);
      return;
    }
    if (!this.backlogOverflowed) this.emit(Events.backlog_full, record.number, backlogRecords);
    this.backlogOverflowed = true;
    this.lose(record.number, Causes.backlog_full);
  }

  private wakeAt(atNs: number): void {
    if (!this.isAwaited) this.clock.at(atNs, this);
    this.isAwaited = true;
  }

  private reportWritten({ number, sizeBytes }: OfferedRecord): void {
    this.emit(Events.packet_written, number, this.writer.page, this.writer.chunkId, sizeBytes);
  }

  private lose(number: number, cause: Cause): void {
    this.context.host.ledger.lose(this.writer.index, number, number, cause);
  }

  /** An event about one record, whose first argument is the producer. */
  private emit<Kind extends EventKind>(kind: Kind, number: number, ...args: ArgumentsOf<Kind, ['producer']>): void;
  private emit(kind: EventKind, number: number, b = 0, c = 0, d = 0, e = 0): void {
    const { index, producer } = this.writer;
    this.context.host.reporter.emit(kind, index, number, number, producer.index, b, c, d, e);
  }
}
