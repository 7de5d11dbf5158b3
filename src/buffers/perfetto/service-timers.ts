import { NS_PER_MS } from '../../units';

export const TimerKind = { FILE_WRITE: 0, FLUSH: 1, CLEAR_STATE: 2, FLUSH_TIMEOUT: 3, STOP_TIMEOUT: 4 } as const;
export type TimerKind = (typeof TimerKind)[keyof typeof TimerKind];

export interface Timer {
  kind: TimerKind;
  dueNs: number;
  /** Which flush a timeout is for. */
  flushId: number;
}

/** The service's timers, soonest first. Those due together stay in the order in which they were set. */
export class ServiceTimers {
  /** The service has no clock: whoever runs it keeps this up to date. */
  nowNs = 0;
  readonly pending: Timer[] = [];

  get nextDueNs(): number {
    return this.pending.length === 0 ? Infinity : this.pending[0].dueNs;
  }

  /** Sets a timer for the next multiple of the period, so the first interval may be short. 0 sets none. */
  setPeriodic(kind: TimerKind, periodMs: number): void {
    const periodNs = Math.round(periodMs * NS_PER_MS);
    if (periodNs > 0) this.insert({ kind, dueNs: (Math.floor(this.nowNs / periodNs) + 1) * periodNs, flushId: 0 });
  }

  setTimeout(kind: TimerKind, delayMs: number, flushId = 0): void {
    this.insert({ kind, dueNs: this.nowNs + Math.round(delayMs * NS_PER_MS), flushId });
  }

  cancel(kind: TimerKind, flushId = 0): void {
    const index = this.pending.findIndex((timer) => timer.kind === kind && timer.flushId === flushId);
    if (index >= 0) this.pending.splice(index, 1);
  }

  takeDue(): Timer | undefined {
    return this.nextDueNs <= this.nowNs ? this.pending.shift() : undefined;
  }

  private insert(timer: Timer): void {
    this.pending.splice(this.pending.findLastIndex(({ dueNs }) => dueNs <= timer.dueNs) + 1, 0, timer);
  }
}
