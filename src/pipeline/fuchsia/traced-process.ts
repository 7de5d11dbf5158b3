import { Stat, type StatCounters } from '../../buffers/buffer-stats';
import type { Engine, ThreadInfo } from '../../buffers/fuchsia/engine';
import { Area, BufferingMode } from '../../buffers/fuchsia/layout';
import type { TraceManager } from '../../buffers/fuchsia/manager';
import { Disposition, PacketType } from '../../buffers/fuchsia/protocol';
import { Provider, type ProviderListener } from '../../buffers/fuchsia/provider';
import { Miss, NO_SPACE } from '../../buffers/fuchsia/shared-buffer';
import { NS_PER_SECOND, type ByteCount, type ByteOffset, type Nanoseconds } from '../../units';
import type { BufferHost } from '../adapters/buffer-adapter';
import { type ArgumentsOf, type Cause, type EventKind, NONE } from '../events/vocabulary';
import type { Actor } from '../run/clock';
import type { OfferedRecord } from '../stages/offered-record';
import { DEFINITION } from './area-contents';
import { BufferContents } from './buffer-contents';
import type { EventEncoder } from './event-codec';
import type { FuchsiaSettings } from './settings';
import {
  Counter,
  FUCHSIA_CAUSES as CAUSES,
  FUCHSIA_EVENTS as EVENTS,
  Quirk,
  DISPOSITIONS,
  DROP_REASONS,
  PACKET_TYPES,
  placeOf,
} from './vocabulary';

/** Each process has a block of koids: its own, then one for each writer of the workload. */
const KOIDS_PER_PROCESS = 10_000;
const NOT_DROPPING = -1;

const Wake = { turn: 0, catchUp: 1, releaseWriter: 2 };

const DROP_CAUSES: Readonly<Record<(typeof DROP_REASONS)[number], Cause>> = {
  oneshotFull: CAUSES.buffer_full,
  halfUnsaved: CAUSES.manager_late,
  halted: CAUSES.engine_halted,
  saveIgnored: CAUSES.save_ignored,
};

export function writerOfKoid(threadKoid: number): number {
  return (threadKoid % KOIDS_PER_PROCESS) - 1;
}

/** The adapter, as a process sees it. */
export interface ProcessOwner {
  readonly host: BufferHost<FuchsiaSettings>;
  readonly manager: TraceManager;
  readonly encoder: EventEncoder;
  readonly counters: Float64Array;
  readonly buffers: Map<DataView, BufferContents>;
  /** Gives the manager a turn at this provider's messages, once one has had time to arrive. */
  notifyManager(providerId: number): void;
}

/** One life of one process: it feeds its writers' records to a provider, and accounts for what that reports. */
export class TracedProcess implements ProviderListener, Actor {
  /** The registry's id. 0 until the process registers. */
  id = 0;
  readonly provider: Provider;
  readonly threads = new Map<number, ThreadInfo>();
  /** Its latest engine and buffer, which stay on view after a Terminate or a crash. */
  engine: Engine | undefined = undefined;
  contents: BufferContents | undefined = undefined;
  hasCrashed = false;
  hungUntilNs = 0;
  /** Why the latest event was dropped. NOT_DROPPING if it was not. */
  dropReason = NOT_DROPPING;
  /** The record for which space is being taken, while it is. */
  private writer = DEFINITION;
  private number = 0;
  private lastMiss = 0;
  private definitionCount = 0;
  private definitionBytes = 0;

  constructor(
    private readonly owner: ProcessOwner,
    launchCount: number,
    readonly name: string,
    readonly writers: readonly number[],
    readonly stats: StatCounters,
  ) {
    const koid = launchCount * KOIDS_PER_PROCESS;
    this.provider = new Provider({ koid, ticksPerSecond: NS_PER_SECOND }, this);
    for (const writer of writers) {
      this.threads.set(
        writer,
        Object.freeze({ koid: koid + 1 + writer, name: owner.host.roster.writers[writer].name }),
      );
    }
  }

  get isRegistered(): boolean {
    return this.id > 0 && !this.hasCrashed;
  }

  write(record: OfferedRecord): void {
    const { host, encoder } = this.owner;
    const { writer, number } = record;
    const engine = this.provider.tracingEngine;
    const thread = this.threads.get(writer);
    if (this.hasCrashed) return void host.ledger.lose(writer, number, number, CAUSES.provider_crashed);
    if (engine === undefined || thread === undefined) return this.skip(record, CAUSES.not_tracing);

    this.definitionCount = this.definitionBytes = 0;
    if (!encoder.prepare(engine, thread, host.roster.writers[writer].group, record)) {
      return this.skip(record, CAUSES.category_disabled);
    }
    this.reportDefinitions(writer);
    this.writer = writer;
    this.number = number;
    if (encoder.write(engine) === NO_SPACE) this.loseUnplaced(engine, record);
    else if (this.contents?.isReleased) this.contents.loseAll(CAUSES.abandoned);
    this.writer = DEFINITION;
  }

  /** A writer uses a string literal for the first time. False if no string record came of it. */
  intern(writer: number, text: string): boolean {
    const thread = this.threads.get(writer);
    this.definitionCount = this.definitionBytes = 0;
    if (thread !== undefined) this.provider.tracingEngine?.intern(thread, text);
    this.reportDefinitions(writer);
    return this.definitionCount > 0;
  }

  crash(): void {
    this.hasCrashed = true;
    if (this.contents !== undefined && this.provider.engine !== undefined) this.contents.hasCrashed = true;
    this.emit(EVENTS.provider_crashed);
    this.provider.crash();
    this.owner.notifyManager(this.id);
  }

  /** Its loop takes no message for a while. Its writers carry on. */
  hang(durationNs: Nanoseconds): void {
    const { clock } = this.owner.host;
    this.hungUntilNs = Math.max(this.hungUntilNs, clock.nowNs + durationNs);
    clock.at(this.hungUntilNs, this, Wake.catchUp);
    this.emit(EVENTS.provider_hung, durationNs);
  }

  holdWriter(writer: number, durationNs: Nanoseconds): void {
    if (!this.provider.holdWriter()) return;
    this.owner.host.clock.after(durationNs, this, Wake.releaseWriter);
    this.owner.host.reporter.emit(EVENTS.writer_held, writer, NONE, NONE, this.id, durationNs);
  }

  showQuirk(quirk: number): void {
    if (this.contents !== undefined) this.contents.quirk = quirk;
    this.emit(EVENTS.quirk_shown, quirk);
  }

  wake(code: number): void {
    const { clock } = this.owner.host;
    if (code === Wake.releaseWriter) return this.provider.releaseWriter();
    if (clock.nowNs < this.hungUntilNs) return;
    if (this.provider.dispatch() && code === Wake.catchUp) clock.next(this, Wake.catchUp);
    this.engine = this.provider.engine ?? this.engine;
  }

  placed(area: number, offset: ByteOffset, sizeBytes: ByteCount): void {
    const { writer, number } = this;
    this.contents?.areas[area].add(sizeBytes, writer, number);
    this.stats[Stat.bytes_written] += sizeBytes;
    if (writer === DEFINITION) {
      this.definitionCount++;
      this.definitionBytes += sizeBytes;
      return;
    }
    this.dropReason = NOT_DROPPING;
    this.owner.host.reporter.emit(EVENTS.event_written, writer, number, number, this.id, area, offset, sizeBytes);
  }

  missed(reason: number): void {
    this.lastMiss = reason;
  }

  switched(wrappedCount: number): void {
    const half = wrappedCount & 1;
    this.stats[Stat.write_wrap_count]++;
    this.emit(EVENTS.half_switched, half, wrappedCount);
    if (this.contents === undefined) return;
    this.stats[Stat.bytes_overwritten] += this.contents.areas[half].heldBytes;
    const count = this.contents.loseHalf(half, CAUSES.half_discarded);
    this.contents.areas[half].clear();
    this.contents.discardedEvents += count;
    if (count > 0) this.emit(EVENTS.half_discarded, half, count);
  }

  halted(): void {
    if (this.contents === undefined) return;
    this.contents.exposesStaleBytes = true;
    this.emit(EVENTS.engine_halted, this.contents.layout.durableBytes);
  }

  released(half: number): void {
    this.emit(EVENTS.half_released, half);
  }

  cleared(disposition: number): void {
    const { contents, engine } = this;
    if (contents === undefined || engine === undefined) return;
    const count = contents.loseAll(contents.wasRejected ? CAUSES.header_rejected : CAUSES.cleared);
    const isEntire = disposition === Disposition.CLEAR_ENTIRE;
    for (const area of isEntire ? Object.values(Area) : [Area.half0, Area.half1]) contents.areas[area].clear();
    contents.wasRejected = contents.exposesStaleBytes = false;
    contents.wasSaveIgnored.fill(false);
    this.dropReason = NOT_DROPPING;
    // A newcomer's first Start clears a buffer that holds nothing, which is no news.
    if (engine.stringIndices === 0) return;
    this.emit(EVENTS.buffer_cleared, placeOf(DISPOSITIONS, Disposition, disposition), count);
    if (engine.buffer.droppedRecords > 0) this.showQuirk(Quirk.dropCountSurvivesClear);
    if (isEntire || contents.layout.mode === BufferingMode.oneshot) this.showQuirk(Quirk.cachesSurviveClear);
    if (engine.buffer.isHalted) this.showQuirk(Quirk.haltSurvivesClear);
  }

  bufferMapped(view: DataView): void {
    const { host, manager, buffers } = this.owner;
    this.contents = new BufferContents(this.id, view, manager.layout, this.stats, host.ledger);
    this.contents.isReleased = !manager.tracees.some(({ buffer }) => buffer === view);
    if (!this.contents.isReleased) buffers.set(view, this.contents);
    this.dropReason = NOT_DROPPING;
  }

  stateChanged(from: number, to: number): void {
    this.emit(EVENTS.state_changed, from, to);
  }

  requestIgnored(request: number, reason: number): void {
    this.owner.counters[Counter.requests_ignored]++;
    this.emit(EVENTS.request_ignored, request, reason);
  }

  categoriesIgnored(count: number): void {
    this.emit(EVENTS.categories_ignored, count);
  }

  packetSent(type: number, data32: number, data64: number): void {
    if (type === PacketType.SAVE_BUFFER) this.owner.counters[Counter.save_buffer_packets]++;
    this.emit(EVENTS.packet_sent, placeOf(PACKET_TYPES, PacketType, type), data32, data64);
    this.owner.notifyManager(this.id);
  }

  packetLost(type: number): void {
    this.emit(EVENTS.packet_lost, placeOf(PACKET_TYPES, PacketType, type));
  }

  savedIgnored(wrappedCount: number): void {
    if (this.contents !== undefined) this.contents.wasSaveIgnored[wrappedCount & 1] = true;
    this.emit(EVENTS.saved_ignored, wrappedCount & 1);
  }

  handlesClosed(wereInUse: boolean): void {
    this.emit(EVENTS.handles_closed, Number(wereInUse));
    this.owner.notifyManager(this.id);
  }

  private skip({ writer, number }: OfferedRecord, cause: Cause): void {
    const { ledger, reporter } = this.owner.host;
    ledger.lose(writer, number, number, cause);
    reporter.emit(EVENTS.event_skipped, writer, number, number, this.id, Number(cause === CAUSES.category_disabled));
  }

  private loseUnplaced({ buffer }: Engine, { writer, number, sizeBytes }: OfferedRecord): void {
    const { ledger, reporter } = this.owner.host;
    if (this.lastMiss === Miss.largerThanHalf || this.lastMiss === Miss.overLimit) {
      const isOverLimit = Number(this.lastMiss === Miss.overLimit);
      const { rollingBytes } = buffer.layout;
      ledger.lose(writer, number, number, CAUSES.too_large);
      if (!isOverLimit) this.showQuirk(Quirk.oversizeSwitch);
      return reporter.emit(
        EVENTS.event_too_large,
        writer,
        number,
        number,
        this.id,
        sizeBytes,
        isOverLimit,
        rollingBytes,
      );
    }
    const isStuck = this.lastMiss === Miss.halfUnsaved && this.contents?.wasSaveIgnored[1 - buffer.currentHalf];
    const reason = isStuck ? DROP_REASONS.indexOf('saveIgnored') : placeOf(DROP_REASONS, Miss, this.lastMiss);
    ledger.lose(writer, number, number, DROP_CAUSES[DROP_REASONS[reason]]);
    if (reason !== this.dropReason)
      reporter.emit(EVENTS.dropping_began, writer, number, number, this.id, reason, sizeBytes);
    reporter.emit(EVENTS.event_dropped, writer, number, number, this.id, reason, buffer.droppedRecords);
    this.dropReason = reason;
  }

  private reportDefinitions(writer: number): void {
    const { definitionCount: count, definitionBytes: sizeBytes } = this;
    if (count > 0)
      this.owner.host.reporter.emit(EVENTS.definitions_written, writer, NONE, NONE, this.id, count, sizeBytes);
  }

  private emit<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind, ['provider']>): void;
  private emit(kind: EventKind, a = 0, b = 0, c = 0): void {
    this.owner.host.reporter.emit(kind, NONE, NONE, NONE, this.id, a, b, c);
  }
}
