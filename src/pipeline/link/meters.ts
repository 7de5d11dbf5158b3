import type { Clock } from '../run/clock';
import { RowQueue } from '../../buffers/row-queue';

const SLICES = 8;
const STOPPED = -1;

/**
 * Counters and stopwatches that can be read for the whole run or for "lately": the slice of time under way and the
 * eight before it. Each notes its value at the edges of slices when it next changes, so no timer is needed, and a
 * reading changes nothing.
 */
export class Meter {
  private value = 0;
  private runningSinceNs = STOPPED;
  private lastEdge = 0;
  private readonly valuesAtEdges = new Float64Array(SLICES + 1);

  constructor(private readonly window: RecentWindow) {}

  add(amount: number): void {
    this.set(this.value + amount);
  }

  set(value: number): void {
    this.noteEdges();
    this.value = value;
  }

  start(): void {
    this.noteEdges();
    this.runningSinceNs = this.window.clock.nowNs;
  }

  stop(): void {
    this.set(this.total(this.window.clock.nowNs));
    this.runningSinceNs = STOPPED;
  }

  /** Here and below, `atNs` must not be before the latest change. */
  total(atNs: number): number {
    return this.runningSinceNs === STOPPED ? this.value : this.value + atNs - this.runningSinceNs;
  }

  atWindowStart(atNs: number): number {
    const edge = this.window.firstEdge(atNs);
    return edge > this.lastEdge ? this.total(edge * this.window.sliceNs) : this.valuesAtEdges[edge % (SLICES + 1)];
  }

  lately(atNs: number): number {
    return this.total(atNs) - this.atWindowStart(atNs);
  }

  /** For a stopwatch: how much of the window it ran for, from 0 to 1. */
  shareLately(atNs: number): number {
    return this.lately(atNs) / Math.max(1, this.window.lengthNs(atNs));
  }

  private noteEdges(): void {
    const { clock, sliceNs } = this.window;
    if (clock.nowNs < (this.lastEdge + 1) * sliceNs) return;
    const newest = Math.floor(clock.nowNs / sliceNs);
    for (let edge = Math.max(this.lastEdge + 1, newest - SLICES); edge <= newest; edge++) {
      this.valuesAtEdges[edge % (SLICES + 1)] = this.total(edge * sliceNs);
    }
    this.lastEdge = newest;
  }
}

/** What "lately" means for a link's meters. */
export class RecentWindow {
  readonly sliceNs: number;

  constructor(
    readonly clock: Clock,
    leastLengthNs: number,
  ) {
    this.sliceNs = Math.max(1, Math.ceil(leastLengthNs / SLICES));
  }

  firstEdge(atNs: number): number {
    return Math.max(0, Math.floor(atNs / this.sliceNs) - SLICES);
  }

  lengthNs(atNs: number): number {
    return atNs - this.firstEdge(atNs) * this.sliceNs;
  }
}

/** What a part of the link is doing. A sender waits for credits or a reply; a receiver spends calls returning them. */
export const Doing = { idle: 0, working: 1, waiting: 2, returning: 3 } as const;
export type Doing = (typeof Doing)[keyof typeof Doing];

export const Spell = { doing: 0, fromNs: 1 } as const;
const SPELLS_KEPT = 256;

/** How a sender, a receiver, the wire or the reader has spent its time. */
export class Activity {
  doing: Doing = Doing.idle;
  /** A stopwatch for each value of `Doing`. */
  readonly times: readonly Meter[];
  /** Its latest spells, each lasting until the next begins. */
  readonly spells = new RowQueue(Object.keys(Spell).length);

  constructor(private readonly window: RecentWindow) {
    this.times = Object.values(Doing).map(() => new Meter(window));
    this.begin(Doing.idle);
  }

  turnTo(doing: Doing): void {
    this.times[this.doing].stop();
    this.begin(doing);
  }

  busyShareLately(atNs: number): number {
    return this.times[Doing.working].shareLately(atNs) + this.times[Doing.returning].shareLately(atNs);
  }

  private begin(doing: Doing): void {
    const { spells } = this;
    const { nowNs } = this.window.clock;
    this.doing = doing;
    this.times[doing].start();
    if (spells.length > 0 && spells.get(spells.tail - 1, Spell.fromNs) === nowNs) spells.tail--;
    if (spells.length === SPELLS_KEPT) spells.head++;
    const spell = spells.push();
    spells.set(spell, Spell.doing, doing);
    spells.set(spell, Spell.fromNs, nowNs);
  }
}
