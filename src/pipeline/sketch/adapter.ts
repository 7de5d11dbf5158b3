import { Stat, type StatCounters } from '../../buffers/buffer-stats';
import { Sketch } from '../../buffers/sketch/sketch';
import { msToNs, type Nanoseconds } from '../../units';
import type { BufferAdapter, BufferHost } from '../adapters/buffer-adapter';
import { type ArgumentsOf, type EventKind, NONE } from '../events/vocabulary';
import type { Actor } from '../run/clock';
import type { Intervention } from '../scenario/scenario';
import type { OfferedRecord } from '../stages/offered-record';
import { Accounts } from './accounts';
import {
  HELD_RECORD_BYTES,
  MAX_HELD_RECORDS,
  meanRecordBytes,
  mostHeldRecords,
  type SketchIntervention,
  type SketchSettings,
} from './settings';
import { SKETCH_CAUSES as Causes, SKETCH_EVENTS as Events } from './vocabulary';

const Wake = { due: 0, step: 1, deliver: 2, resume: 3 };

/** Runs a sketch under the pipeline's clock. Each thing that the reader does is a task, and so a beat, of its own. */
export class SketchAdapter implements BufferAdapter, Actor {
  readonly sketch: Sketch;
  readonly accounts: Accounts;
  readonly stats: StatCounters[];
  readonly counters: Float64Array;
  readonly memoryBytes: number;
  readonly footprintBytes: number;
  stalledUntilNs = 0;
  isStalled = false;
  /** A ring is ready, but the link has no room. */
  isBlocked = false;
  private wakeAtNs = Infinity;
  private isWorkloadOver = false;
  private snapshotsOnTheirWay = 0;

  constructor(private readonly host: BufferHost<SketchSettings>) {
    const { buffer } = host.scenario;
    this.accounts = new Accounts(host);
    this.sketch = new Sketch(buffer, host.roster.writers.length, this.accounts);
    this.stats = [this.accounts.stats];
    this.counters = this.accounts.counters;
    const units = this.sketch.rings.length * buffer.capacity;
    this.memoryBytes = units * (buffer.unit === 'bytes' ? 1 : meanRecordBytes(host.scenario));
    this.footprintBytes = mostHeldRecords(host.scenario) * HELD_RECORD_BYTES;
    if (buffer.unit === 'bytes') this.accounts.stats[Stat.buffer_size] = units;
    this.proceed();
  }

  /** That of the fullest ring, as room in the others is no help to it. */
  utilisation(): number {
    return this.accounts.fullest.usedAmong(this.sketch.rings) / this.sketch.design.capacity;
  }

  offer(record: OfferedRecord): void {
    const { writer, number } = record;
    this.catchUp();
    if (this.sketch.waitingCount < MAX_HELD_RECORDS) this.sketch.write(record);
    else this.accounts.lose(this.sketch.ringOf(writer), writer, number, number, Causes.too_many_waiting);
    this.proceed();
  }

  intervene(untyped: Intervention): void {
    const intervention = untyped as SketchIntervention;
    this.catchUp();
    if (intervention.action === 'stall-reader') {
      this.stall(msToNs(intervention.durationMs));
    } else if (intervention.action === 'read-now') {
      this.report(Events.read_requested, this.sketch.unreadCount);
      this.sketch.requestRead();
    } else if (intervention.action === 'flush') {
      this.report(Events.flushed, this.sketch.unreadCount);
      this.sketch.flush();
    } else {
      this.stopSketch();
    }
    this.proceed();
  }

  capture(): void {
    const { sketch } = this;
    const { onTrigger } = sketch.design;
    this.catchUp();
    const { unreadCount } = sketch;
    sketch.trigger();
    if (onTrigger === 'snapshot') {
      this.accounts.snapshotTaken(sketch.read !== undefined);
      this.snapshotsOnTheirWay++;
    }
    this.report(
      { snapshot: Events.snapshot_taken, freeze: Events.frozen, flush: Events.flushed }[onTrigger],
      unreadCount,
    );
    this.proceed();
  }

  /** The link may say so in the middle of a delivery, so the reader goes on in a task of its own. */
  onLinkRoom(): void {
    this.host.clock.after(0, this, Wake.step);
  }

  stop(): void {
    this.catchUp();
    this.isWorkloadOver = true;
    if (this.sketch.ending === undefined) this.stopSketch();
    this.proceed();
  }

  wake(code: number): void {
    const { nowNs } = this.host.clock;
    if (code === Wake.due && nowNs === this.wakeAtNs) this.wakeAtNs = Infinity;
    if (code === Wake.resume && this.isStalled && nowNs >= this.stalledUntilNs) {
      this.isStalled = false;
      this.report(Events.reader_resumed);
    }
    this.sync();
    if (code !== Wake.deliver && this.sketch.hasStep) this.sketch.step();
    this.proceed();
  }

  private sync(): void {
    this.sketch.nowNs = this.host.clock.nowNs;
    this.sketch.setStalled(this.isStalled || !this.host.linkHasRoom);
  }

  /** The reader goes before a record or an intervention of the same instant, whichever was scheduled first. */
  private catchUp(): void {
    const { sketch, accounts } = this;
    for (this.sync(); sketch.hasStep; this.sync()) {
      sketch.step();
      while (accounts.outbox.hasReleased) accounts.outbox.deliverPiece();
    }
  }

  /** Delivers what has come out, and arranges for whatever is next. */
  private proceed(): void {
    const { sketch, host } = this;
    const { outbox } = this.accounts;
    if (outbox.hasReleased) outbox.deliverPiece();
    if (outbox.hasReleased) return host.clock.carryOn(this, Wake.deliver);
    for (; this.snapshotsOnTheirWay > 0 && outbox.isEmpty; this.snapshotsOnTheirWay--) host.ledger.snapshotTaken();
    this.sync();
    const isBlocked = !host.linkHasRoom && !this.isStalled && sketch.hasReadyRing && sketch.read === undefined;
    if (isBlocked && !this.isBlocked) this.report(Events.reader_blocked);
    this.isBlocked = isBlocked;
    if (sketch.hasStep) return host.clock.next(this, Wake.step);
    if (this.isWorkloadOver && sketch.isFinished) return host.bufferFinished();
    if (sketch.nextDueNs >= this.wakeAtNs) return;
    this.wakeAtNs = sketch.nextDueNs;
    host.clock.at(this.wakeAtNs, this, Wake.due);
  }

  private stall(durationNs: Nanoseconds): void {
    this.stalledUntilNs = Math.max(this.stalledUntilNs, this.host.clock.nowNs + durationNs);
    this.isStalled = true;
    this.host.clock.at(this.stalledUntilNs, this, Wake.resume);
    this.report(Events.reader_stalled, durationNs);
  }

  private stopSketch(): void {
    const { unreadCount, waitingCount, ending } = this.sketch;
    this.sketch.stop();
    this.report(Events.stopped, unreadCount + waitingCount, Number(ending !== undefined));
  }

  private report<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind>): void {
    this.host.reporter.emit(kind, NONE, NONE, NONE, ...args);
  }
}
