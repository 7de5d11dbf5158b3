import { msToNs } from '../../units';
import type { SketchDesign } from './design';
import type { Ring } from './ring';

/** The reader's timers: one that is periodic, or a delay for each ring. */
export class Timers {
  /** When one next fires, or Infinity. */
  nextDueNs = Infinity;
  private readonly lengthNs: number;
  private runsDelays: boolean;
  /** All delays are equally long, so the one that was started first is due first. */
  private readonly delays = new Map<Ring, number>();

  constructor({ timerMs, timerKind }: SketchDesign) {
    this.lengthNs = msToNs(timerMs);
    this.runsDelays = this.lengthNs > 0 && timerKind === 'delay';
    if (this.lengthNs > 0 && timerKind === 'periodic') this.nextDueNs = this.lengthNs;
  }

  startDelay(ring: Ring, nowNs: number): void {
    if (!this.runsDelays || this.delays.has(ring)) return;
    this.delays.set(ring, nowNs + this.lengthNs);
    this.nextDueNs = Math.min(this.nextDueNs, nowNs + this.lengthNs);
  }

  cancelDelay(ring: Ring): void {
    if (this.delays.delete(ring)) this.nextDueNs = this.delays.values().next().value ?? Infinity;
  }

  /** Fires all that are due next, and returns the rings that they are for. */
  fire(rings: readonly Ring[]): readonly Ring[] {
    if (!this.runsDelays) {
      this.nextDueNs += this.lengthNs;
      return rings;
    }
    const due: Ring[] = [];
    for (const [ring, dueNs] of this.delays) {
      if (dueNs > this.nextDueNs) break;
      due.push(ring);
    }
    for (const ring of due) this.cancelDelay(ring);
    return due;
  }

  end(): void {
    this.runsDelays = false;
    this.delays.clear();
    this.nextDueNs = Infinity;
  }
}
