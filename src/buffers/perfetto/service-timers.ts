import { NS_PER_MS } from '../../units';
import { Deque } from '../deque';

export const TimerKind = { FILE_WRITE: 0, FLUSH: 1, CLEAR_STATE: 2, FLUSH_TIMEOUT: 3, STOP_TIMEOUT: 4 } as const;
export type TimerKind = (typeof TimerKind)[keyof typeof TimerKind];

export interface Timer {
  kind: TimerKind;
  dueNs: number;
  /** Which flush a timeout is for. */
  flushId: number;
  order: number;
  isCancelled: boolean;
}

/** The service's timers, soonest first. Those due together stay in the order in which they were set. */
export class ServiceTimers {
  /** The service has no clock: whoever runs it keeps this up to date. */
  nowNs = 0;
  /** The few that are not flush timeouts. */
  readonly pending: Timer[] = [];
  /** A hung producer can leave thousands of these. They all wait as long, so they fall due in the order of their ids. */
  private readonly flushTimeouts = new Deque<Timer>();
  private setCount = 0;

  get nextDueNs(): number {
    return this.next?.dueNs ?? Infinity;
  }

  /** Sets a timer for the next multiple of the period, so the first interval may be short. 0 sets none. */
  setPeriodic(kind: TimerKind, periodMs: number): void {
    const periodNs = Math.round(periodMs * NS_PER_MS);
    if (periodNs > 0) this.insert(kind, (Math.floor(this.nowNs / periodNs) + 1) * periodNs, 0);
  }

  /** Flushes must have consecutive ids. */
  setTimeout(kind: TimerKind, delayMs: number, flushId = 0): void {
    this.insert(kind, this.nowNs + Math.round(delayMs * NS_PER_MS), flushId);
  }

  cancel(kind: TimerKind): void {
    const index = this.pending.findIndex((timer) => timer.kind === kind);
    if (index >= 0) this.pending.splice(index, 1);
  }

  cancelFlushTimeout(flushId: number): void {
    const { flushTimeouts } = this;
    const index = flushTimeouts.length > 0 ? flushId - flushTimeouts.at(0).flushId : -1;
    if (index >= 0) flushTimeouts.at(index).isCancelled = true;
    while (flushTimeouts.length > 0 && flushTimeouts.at(0).isCancelled) flushTimeouts.shift();
  }

  takeDue(): Timer | undefined {
    const { next } = this;
    if (next === undefined || next.dueNs > this.nowNs) return undefined;
    if (next.kind === TimerKind.FLUSH_TIMEOUT) this.cancelFlushTimeout(next.flushId);
    else this.pending.shift();
    return next;
  }

  private get next(): Timer | undefined {
    const other = this.pending.length > 0 ? this.pending[0] : undefined;
    if (this.flushTimeouts.length === 0) return other;
    const timeout = this.flushTimeouts.at(0);
    return other && (other.dueNs - timeout.dueNs || other.order - timeout.order) < 0 ? other : timeout;
  }

  private insert(kind: TimerKind, dueNs: number, flushId: number): void {
    const timer = { kind, dueNs, flushId, order: this.setCount++, isCancelled: false };
    if (kind === TimerKind.FLUSH_TIMEOUT) this.flushTimeouts.push(timer);
    else this.pending.splice(this.pending.findLastIndex((other) => other.dueNs <= dueNs) + 1, 0, timer);
  }
}
