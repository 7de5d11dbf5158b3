import { Stat } from '../../buffers/buffer-stats';
import { msToNs, type Nanoseconds } from '../../units';
import type { BufferHost } from '../adapters/buffer-adapter';
import type { Actor } from '../run/clock';
import { NONE } from '../events/vocabulary';
import type { Accounts } from './accounts';
import type { Cpu } from './cpu';
import type { RingReader } from './ring-reader';
import type { SpscSettings } from './settings';
import { SPSC_EVENTS } from './vocabulary';

const Wake = { tick: 0, readRing: 1, resume: 2, decodeOn: 3 };
const ANY_RING = -2;

/** Decides when the one reader reads. A pass empties the rings in CPU order, and a failed copy ends it. */
export class ReadSchedule implements Actor {
  /** When the timer is next due, or Infinity. */
  nextTickNs = Infinity;
  stalledUntilNs = 0;
  isStalled = false;
  /** Part-way through a pass, waiting for the link. */
  isBlocked = false;
  /** Where the pass has got to, or NONE between passes. */
  private nextRing = NONE;
  private isPassOwed = false;
  private isStopped = false;
  private ringToFail = NONE;
  private bytesReadBeforePass = 0;

  constructor(
    private readonly host: BufferHost<SpscSettings>,
    private readonly accounts: Accounts,
    private readonly cpus: readonly Cpu[],
    private readonly reader: RingReader,
  ) {
    this.scheduleTick();
  }

  /** A copy is set to fail. */
  get isCopyDoomed(): boolean {
    return this.ringToFail !== NONE;
  }

  wake(code: number): void {
    if (code === Wake.readRing) return this.readNextRing();
    if (code === Wake.decodeOn) return this.decodeOn();
    if (code === Wake.resume) return this.resume();
    if (this.isStopped) return;
    this.scheduleTick();
    if (this.isStalled) this.isPassOwed = true;
    else this.startPass();
  }

  /** A read on request goes ahead even while the timer's reads are stalled. */
  readNow(): void {
    if (this.accounts.unreadBytes === 0) return this.accounts.reportNoEffect('nothing-to-read');
    if (this.isBlocked) this.accounts.report(SPSC_EVENTS.reader_blocked);
    this.startPass();
  }

  /** The fault waits for the first Read of that ring, or of any, that has something to copy. */
  failCopy(ring: number | undefined): void {
    this.ringToFail = ring ?? ANY_RING;
    this.host.reporter.emit(SPSC_EVENTS.copy_armed, ring ?? NONE, NONE, NONE);
  }

  stall(durationNs: Nanoseconds): void {
    this.stalledUntilNs = Math.max(this.stalledUntilNs, this.host.clock.nowNs + durationNs);
    this.isStalled = true;
    this.host.clock.at(this.stalledUntilNs, this, Wake.resume);
    this.accounts.report(SPSC_EVENTS.reader_stalled, durationNs);
  }

  onLinkRoom(): void {
    if (!this.isBlocked) return;
    this.isBlocked = false;
    if (!this.isStalled) return this.host.clock.next(this, Wake.readRing);
    this.nextRing = NONE;
    this.isPassOwed = true;
  }

  /** After Stop the reader reads until the rings are empty, whatever stall or failure came before. */
  stop(): void {
    this.isStopped = true;
    this.isStalled = false;
    this.nextTickNs = Infinity;
    this.startPass();
  }

  private scheduleTick(): void {
    const periodNs = msToNs(this.host.scenario.buffer.readEveryMs);
    if (periodNs === 0) return;
    this.nextTickNs = this.host.clock.nowNs + periodNs;
    this.host.clock.at(this.nextTickNs, this, Wake.tick);
  }

  private resume(): void {
    if (!this.isStalled || this.host.clock.nowNs < this.stalledUntilNs) return;
    this.isStalled = false;
    this.accounts.report(SPSC_EVENTS.reader_resumed);
    if (this.isPassOwed) this.startPass();
  }

  private startPass(): void {
    this.isPassOwed = this.nextRing !== NONE;
    if (this.isPassOwed || (this.accounts.unreadBytes === 0 && !this.isStopped)) return;
    this.nextRing = 0;
    this.host.clock.next(this, Wake.readRing);
  }

  private readNextRing(): void {
    const { cpus } = this;
    while (this.nextRing < cpus.length && cpus[this.nextRing].buffer.usedBytes === 0) this.nextRing++;
    if (this.nextRing === cpus.length) return this.endPass();
    if (!this.host.linkHasRoom) {
      this.isBlocked = true;
      return this.accounts.report(SPSC_EVENTS.reader_blocked);
    }
    const ring = this.nextRing++;
    const fails = this.ringToFail === ring || this.ringToFail === ANY_RING;
    if (fails) this.ringToFail = NONE;
    if (this.reader.read(cpus[ring], fails)) this.decodeOn();
    else this.endPass();
  }

  private decodeOn(): void {
    if (this.reader.decodePiece()) this.host.clock.next(this, Wake.readRing);
    else this.host.clock.carryOn(this, Wake.decodeOn);
  }

  private endPass(): void {
    const bytesRead = this.accounts.stats[Stat.bytes_read];
    this.host.costs.wrote(bytesRead - this.bytesReadBeforePass);
    this.bytesReadBeforePass = bytesRead;
    this.nextRing = NONE;
    if (this.isStopped && this.accounts.unreadBytes === 0) this.host.bufferFinished();
    else if (this.isStopped || (this.isPassOwed && !this.isStalled)) this.startPass();
  }
}
