import { greatest, mean } from 'd3-array';
import type { Goal, SeededTrial, SweepPoint, Trial } from './types';

export function lossOf({ wanted, lost }: Trial): number {
  return wanted === 0 ? 0 : lost / wanted;
}

export function toPoint(value: number, trials: SeededTrial[], goal: Goal): SweepPoint {
  const losses = trials.map(lossOf);
  const worstLoss = Math.max(...losses);
  const meetsGoal = goal.kind === 'under' ? worstLoss < goal.share : worstLoss === 0;
  return { value, trials, leastLoss: Math.min(...losses), meanLoss: mean(losses) ?? 0, worstLoss, meetsGoal };
}

/** What a search has learnt so far. A value is known by its index, from the riskiest to the safest. */
export class TriedValues {
  /** The first run that met the goal. */
  firstMeeting?: { index: number; trial: Trial };
  private readonly byIndex = new Map<number, SweepPoint>();

  constructor(
    private readonly values: readonly number[],
    private readonly seeds: readonly number[],
    private readonly goal: Goal,
  ) {}

  get indices(): number[] {
    return [...this.byIndex.keys()].sort((a, b) => a - b);
  }

  get points(): SweepPoint[] {
    return this.indices.flatMap((index) => this.byIndex.get(index) ?? []);
  }

  /** The riskiest value that meets the goal, and the one after the last that misses it, as far as there are any. */
  get edges(): number[] {
    const { indices } = this;
    const meets = this.points.map(({ meetsGoal }) => meetsGoal);
    const edges = [indices[meets.indexOf(true)], indices[meets.lastIndexOf(false) + 1]];
    return [...new Set(edges)].filter((edge) => edge !== undefined);
  }

  /** The seed that lost most at the safest value that misses the goal. It is the likeliest to miss it again. */
  get hardestSeed(): number {
    const trials = this.points.findLast(({ meetsGoal }) => !meetsGoal)?.trials ?? [];
    return greatest(trials, lossOf)?.seed ?? this.seeds[0];
  }

  at(index: number): SweepPoint | undefined {
    return this.byIndex.get(index);
  }

  seedsLeftAt(index: number): number[] {
    const trials = this.at(index)?.trials ?? [];
    return this.seeds.filter((seed) => !trials.some((trial) => trial.seed === seed));
  }

  add(index: number, trial: SeededTrial): void {
    const trials = [...(this.at(index)?.trials ?? []), trial];
    trials.sort((a, b) => this.seeds.indexOf(a.seed) - this.seeds.indexOf(b.seed));
    this.byIndex.set(index, toPoint(this.values[index], trials, this.goal));
    if (this.at(index)?.meetsGoal) this.firstMeeting ??= { index, trial };
  }
}
