import { msToNs } from '../../units';
import type { SketchDesign } from './design';
import type { Read, ReadReason, Refusal, SketchListener } from './listener';
import { blankRecord, Field, pushRecord, readRecord, Ring, type SketchRecord } from './ring';
import { Timers } from './timers';

/**
 * A buffer of the user's own design: writers put records in rings, and one reader takes them out, oldest first.
 *
 * Its owner keeps `nowNs`, and calls `step` for as long as `hasStep` after anything that it does, and at `nextDueNs`.
 */
export class Sketch {
  readonly rings: Ring[];
  readonly timers: Timers;
  nowNs = 0;
  read: Read | undefined = undefined;
  ending: 'stopped' | 'frozen' | undefined = undefined;
  unreadCount = 0;
  waitingCount = 0;
  /** The ring that was read last, or -1. */
  lastRead = -1;
  private readonly readyFlags: Uint8Array;
  private readyCount = 0;
  private isStalled = false;
  /** A ring that has gained room, where the reader went ahead of some of the waiting records. */
  private freedRing: Ring | undefined = undefined;
  private readonly entering = blankRecord();

  constructor(
    readonly design: SketchDesign,
    writerCount: number,
    private readonly listener: SketchListener,
  ) {
    const length = design.rings === 'shared' ? 1 : Math.max(1, writerCount);
    this.rings = Array.from({ length }, (_, index) => new Ring(index, design));
    this.readyFlags = new Uint8Array(length);
    this.timers = new Timers(design);
  }

  get nextDueNs(): number {
    return Math.min(this.read?.endsAtNs ?? Infinity, this.timers.nextDueNs);
  }

  get hasReadyRing(): boolean {
    return this.readyCount > 0;
  }

  get hasStep(): boolean {
    return this.canStartRead || this.nextDueNs <= this.nowNs;
  }

  /** It has stopped, and nothing more will come out. */
  get isFinished(): boolean {
    return this.ending !== undefined && this.read === undefined && this.unreadCount + this.waitingCount === 0;
  }

  ringOf(writer: number): Ring {
    return this.rings[this.design.rings === 'shared' ? 0 : writer];
  }

  /** Does one thing. At one instant a read ends before timers fire, and a free reader never idles. */
  step(): void {
    if (this.canStartRead) this.startRead();
    else if (this.read !== undefined && this.read.endsAtNs <= this.nowNs) this.endRead();
    else this.call(this.timers.fire(this.rings), 'timer');
  }

  write(record: SketchRecord): void {
    const ring = this.ringOf(record.writer);
    const cost = ring.costOf(record.sizeBytes);
    const refusal = this.refusalOf(ring, cost);
    if (refusal !== undefined) return this.listener.refused?.(ring, record, refusal);
    if (this.design.whenFull === 'wait' && (ring.waiting.length > 0 || !ring.fits(cost))) {
      pushRecord(ring.waiting, record);
      this.waitingCount++;
      return this.listener.queued?.(ring, record);
    }
    while (!ring.fits(cost)) this.overwriteOldest(ring, record);
    this.accept(ring, record, false);
  }

  /** Ends the read in progress, if any, whether or not its time is up. */
  endRead(): void {
    const { read } = this;
    if (read === undefined) return;
    this.read = undefined;
    this.listener.readEnded?.(read);
    read.ring.freeRoom();
    this.update(read.ring);
    this.admitWaiting(read.ring);
    if (this.ending !== undefined && this.readyCount === 0 && this.unreadCount > 0) this.flush();
  }

  /** A stall keeps reads from starting, and nothing else. */
  setStalled(isStalled: boolean): void {
    this.isStalled = isStalled;
    if (isStalled) this.admitTheRest();
  }

  /** Calls every ring that holds unread records, as a timer would. */
  requestRead(): void {
    this.call(this.rings, 'request');
  }

  flush(): void {
    for (const ring of this.rings) {
      this.closeBlock(ring);
      ring.flushedUpTo = ring.records.tail;
      this.update(ring);
    }
  }

  trigger(): void {
    if (this.design.onTrigger === 'flush') return this.flush();
    if (this.design.onTrigger === 'freeze') return this.end('frozen');
    for (const ring of this.rings) {
      this.closeBlock(ring);
      this.listener.copying?.(ring);
      ring.copiedUpTo = ring.records.tail;
      this.update(ring);
    }
  }

  stop(): void {
    this.end('stopped');
  }

  private get canStartRead(): boolean {
    return this.readyCount > 0 && this.read === undefined && !this.isStalled;
  }

  private refusalOf(ring: Ring, cost: number): Refusal | undefined {
    if (this.ending !== undefined) return this.ending;
    if (!ring.couldEverHold(cost)) return 'too-large';
    if (this.design.whenFull === 'wait' || ring.fits(cost)) return undefined;
    if (this.design.whenFull === 'drop') return 'full';
    return ring.isPinned ? 'behind-read' : undefined;
  }

  private accept(ring: Ring, record: SketchRecord, hasWaited: boolean): void {
    if (ring.needsNewBlock(ring.costOf(record.sizeBytes))) this.closeBlock(ring);
    ring.append(record);
    this.unreadCount++;
    this.listener.accepted?.(ring, record, hasWaited);
    if (this.design.blockSize > 0 && ring.openUsed === 0) this.listener.blockClosed?.(ring, 0);
    this.update(ring);
  }

  private closeBlock(ring: Ring): void {
    if (ring.openUsed === 0) return;
    const wasted = ring.closeBlock();
    this.listener.blockClosed?.(ring, wasted);
  }

  private overwriteOldest(ring: Ring, newcomer: SketchRecord): void {
    const end = ring.serialAfter(1);
    this.listener.overwriting?.(ring, end, newcomer);
    this.remove(ring, end);
    ring.freeRoom();
  }

  private remove(ring: Ring, end: number): void {
    this.unreadCount -= end - ring.records.head;
    ring.removeUpTo(end);
  }

  /** The reader looks after every single record, so one that is free may start before all are in. */
  private admitWaiting(ring: Ring): void {
    const { waiting } = ring;
    while (waiting.length > 0 && ring.fits(ring.costOf(waiting.get(waiting.head, Field.sizeBytes)))) {
      this.waitingCount--;
      this.accept(ring, readRecord(waiting, waiting.head++, this.entering), true);
      if (this.canStartRead) return void (this.freedRing = ring);
    }
  }

  private admitTheRest(): void {
    const { freedRing } = this;
    this.freedRing = undefined;
    if (freedRing !== undefined) this.admitWaiting(freedRing);
  }

  private call(rings: readonly Ring[], caller: 'timer' | 'request'): void {
    if (this.unreadCount === 0) return;
    for (const ring of rings) {
      if (ring.records.length === 0) continue;
      ring.call ??= caller;
      this.update(ring);
    }
  }

  private startRead(): void {
    const { design, readyFlags } = this;
    const later = readyFlags.indexOf(1, this.lastRead + 1);
    const ring = this.rings[later >= 0 ? later : readyFlags.indexOf(1)];
    const hasBlocks = design.blockSize > 0;
    const wanted = hasBlocks ? ring.fill + Number(ring.call !== undefined && ring.openUsed > 0) : ring.records.length;
    const count = Math.min(wanted, design.batchLimit || Infinity);
    const reason = this.reasonToRead(ring);
    if (hasBlocks && count > ring.fill) this.closeBlock(ring);
    const end = ring.serialAfter(count);
    this.read = {
      ring,
      reason,
      recordCount: end - ring.records.head,
      blockCount: hasBlocks ? count : 0,
      isCutShort: count < wanted,
      endsAtNs: this.nowNs + msToNs(design.readMs),
    };
    this.listener.readStarting?.(this.read, end);
    this.lastRead = ring.index;
    this.remove(ring, end);
    ring.call = design.keepReading && count < wanted ? 'rest' : undefined;
    this.timers.cancelDelay(ring);
    this.update(ring);
    this.admitTheRest();
    if (design.freeAt === 'start') {
      ring.freeRoom();
      this.admitWaiting(ring);
    }
    if (design.readMs === 0) this.endRead();
  }

  private reasonToRead(ring: Ring): ReadReason {
    if (this.ending !== undefined) return 'drain';
    return ring.call ?? (ring.holdsFlushed ? 'flush' : 'watermark');
  }

  /** Call it after any change to a ring. */
  private update(ring: Ring): void {
    const flag = Number(ring.isReady);
    this.readyCount += flag - this.readyFlags[ring.index];
    this.readyFlags[ring.index] = flag;
    if (flag === 0 && ring.records.length > 0 && this.read?.ring !== ring) this.timers.startDelay(ring, this.nowNs);
  }

  private end(ending: 'stopped' | 'frozen'): void {
    if (this.ending !== undefined) return;
    this.ending = ending;
    this.timers.end();
    if (ending === 'frozen' || this.design.atStop === 'drain') return this.flush();
    for (const ring of this.rings) this.abandon(ring);
  }

  private abandon(ring: Ring): void {
    this.listener.abandoning?.(ring);
    const { isPinned } = ring;
    ring.closeBlock();
    this.remove(ring, ring.records.tail);
    if (!isPinned) ring.freeRoom();
    this.waitingCount -= ring.waiting.length;
    ring.waiting.head = ring.waiting.tail;
    ring.call = undefined;
    this.update(ring);
  }
}
