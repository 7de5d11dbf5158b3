import { cumsum, max, min } from 'd3-array';
import type { RunObserver } from '../../pipeline/events/observer';

const PHASES = 64;

/** Shares of the delivered records, from 0 to 1. */
export interface ShareRange {
  least: number;
  most: number;
}

/**
 * After a loss, a writer's records are unusable until the next clear. A real service's clears fall at no particular
 * phase of the work, so this counts, in one run, what would be unusable at each of many phases.
 */
export class UnusableRange implements RunObserver {
  private delivered = 0;
  private unusable = 0;
  private readonly lastNumbers: Float64Array;
  /** When each writer's first record after its latest loss was written. */
  private readonly resumedNs: Float64Array;
  /** From phase to phase, the changes in the count: as simulated, and as if the writers paused like the real ones. */
  private readonly steps = [new Float64Array(PHASES + 1), new Float64Array(PHASES + 1)];

  /** `stretches` has a `ClearCost.stretch` for each writer, or 0 for one that has no state. */
  constructor(
    private readonly periodNs: number,
    private readonly stretches: readonly number[],
  ) {
    this.lastNumbers = new Float64Array(stretches.length);
    this.resumedNs = new Float64Array(stretches.length).fill(-Infinity);
  }

  get range(): ShareRange {
    const [plain, stretched] = this.steps.map((steps) => cumsum(steps).subarray(0, PHASES));
    const share = (count: number): number => Math.min(Math.round(count) / Math.max(this.delivered, 1), 1);
    if (this.periodNs === 0) return { least: share(this.unusable), most: share(this.unusable) };
    return {
      least: share(Math.min(min(plain) ?? 0, this.unusable)),
      most: share(Math.max(max(stretched) ?? 0, this.unusable)),
    };
  }

  onDelivered(writer: number, number: number, _sizeBytes: number, producedNs: number, isUsable: boolean): void {
    this.delivered++;
    if (!isUsable) this.unusable++;
    if (number > this.lastNumbers[writer] + 1) this.resumedNs[writer] = producedNs;
    this.lastNumbers[writer] = number;
    const resumedNs = this.resumedNs[writer];
    if (!(producedNs - resumedNs < this.periodNs) || this.stretches[writer] === 0) return;
    // It is unusable if the next clear comes after it, and less than a period after the writer resumed.
    const [from, to] = [producedNs, resumedNs + this.periodNs].map((ns) => Math.ceil((ns * PHASES) / this.periodNs));
    this.add(this.steps[0], from % PHASES, to - from, 1);
    this.add(this.steps[1], from % PHASES, to - from, this.stretches[writer]);
  }

  private add(steps: Float64Array, first: number, count: number, weight: number): void {
    const end = first + count;
    steps[first] += weight;
    steps[Math.min(end, PHASES)] -= weight;
    if (end <= PHASES) return;
    steps[0] += weight;
    steps[end - PHASES] -= weight;
  }
}
