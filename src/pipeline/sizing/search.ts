/**
 * Loss falls as a buffer grows, but not smoothly: a wrap can land on a read, or a period can fit a burst. So plain
 * bisection is not enough. The search goes in three stages, and runs every value that it tries on every seed.
 *
 *     riskiest   x     x     x  xxxooo  o     o   safest        x fails, o meets the goal
 *                                  ^
 *     1. From the current value, stride both ways until the goal is both met and missed.
 *     2. Bisect the gap below the riskiest value that meets it.
 *     3. Try that value's neighbours on both sides, and go back to 2 if the edge has moved.
 */
import { greatest, least, mean, rollup, sum } from 'd3-array';
import { InputError } from '../scenario/input-error';
import { parseScenario } from '../scenario/parse-scenario';
import type { Scenario } from '../scenario/scenario';
import type { Goal, Sizing, SizingPlan, SizingProgress, Sweep, SweepPoint, Trial, Verdict } from './types';

export type TrialRunner = (scenario: Scenario, goal: Goal) => Promise<Trial> | Trial;

export interface SearchTools {
  runTrial: TrialRunner;
  /** A copy with one setting changed. Paths belong to the settings forms, which are a layer above this. */
  withValueAt(scenario: Scenario, path: string, value: number): Scenario;
  onProgress?(progress: SizingProgress): void;
}

const MAX_SEEDS = 100;
const MAX_VALUES = 64;
const MAX_OTHERS = 8;
const NEIGHBOURS = 3;
/** Strides double the value this many times, and then grow longer. */
const SHORT_STRIDES = 3;
const USUAL_VALUE_COUNT = 16;
/** Another setting helps if it takes away this much of the loss. Less may be chance. */
const HELPFUL_CUT = 0.1;

function checkPlan({ goal, seedCount, scenario }: SizingPlan): void {
  if (!Number.isInteger(seedCount) || seedCount < 1 || seedCount > MAX_SEEDS) {
    throw new InputError(`The number of seeds must be from 1 to ${MAX_SEEDS}.`);
  }
  if (goal.kind === 'under' && !(goal.share > 0 && goal.share <= 1)) {
    throw new InputError('The share that may be lost must be above 0% and at most 100%.');
  }
  if (goal.kind === 'keep-last' && !(goal.durationMs > 0 && goal.durationMs <= scenario.durationMs)) {
    throw new InputError(`The time to keep must be above 0, and within the run’s ${scenario.durationMs / 1000} s.`);
  }
}

function toPoint(value: number, trials: Trial[], goal: Goal): SweepPoint {
  const losses = trials.map(({ wanted, lost }) => (wanted === 0 ? 0 : lost / wanted));
  const worstLoss = Math.max(...losses);
  const meetsGoal = goal.kind === 'under' ? worstLoss < goal.share : worstLoss === 0;
  return { value, trials, leastLoss: Math.min(...losses), meanLoss: mean(losses) ?? 0, worstLoss, meetsGoal };
}

function mainCause({ trials }: SweepPoint): string {
  const totals = rollup(
    trials.flatMap(({ causes }) => Object.entries(causes)),
    (entries) => sum(entries, ([, count]) => count),
    ([cause]) => cause,
  );
  return greatest(totals, ([, count]) => count)?.[0] ?? '';
}

class Search {
  private readonly seeds: number[];
  private readonly values: number[];
  /** By index into `values`. */
  private readonly tried = new Map<number, SweepPoint>();
  private runCount = 0;

  constructor(
    private readonly plan: SizingPlan,
    private readonly tools: SearchTools,
  ) {
    const { scenario, seedCount, sweep } = plan;
    this.seeds = Array.from({ length: seedCount }, (_, index) => (scenario.seed + index) % 2 ** 32);
    this.values = sweep.values.filter((value) => this.allows(scenario, sweep.path, value));
    if (this.values.length === 0) throw new InputError(`This scenario allows no value of ${sweep.path} to be tried.`);
  }

  async run(): Promise<Sizing> {
    const { values } = this;
    const start = values.includes(this.plan.sweep.current)
      ? values.indexOf(this.plan.sweep.current)
      : values.length >> 1;
    const { trials } = await this.tryIndex(start);
    let verdict: Verdict = { kind: 'nothing-wanted' };
    if (trials.some(({ wanted }) => wanted > 0)) {
      await this.stride(start, 1, 2);
      await this.stride(start, -1, 3);
      for (let next = this.nextToRefine(); next !== undefined; next = this.nextToRefine()) await this.tryIndex(next);
      verdict = this.found() ?? (await this.unreachable());
    }
    return { seeds: this.seeds, points: this.points, runCount: this.runCount, verdict };
  }

  private get indices(): number[] {
    return [...this.tried.keys()].sort((a, b) => a - b);
  }

  private get points(): SweepPoint[] {
    return this.indices.flatMap((index) => this.tried.get(index) ?? []);
  }

  private allows(scenario: Scenario, path: string, value: number): boolean {
    try {
      parseScenario(this.tools.withValueAt(scenario, path, value));
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Goes towards safer values until `streak` in a row meet the goal, or towards riskier ones until as many miss it. */
  private async stride(start: number, direction: 1 | -1, streak: number): Promise<void> {
    const { values } = this;
    const end = direction === 1 ? values.length - 1 : 0;
    let inRow = Number(this.tried.get(start)?.meetsGoal === (direction === 1));
    for (let index = start, strides = 0; index !== end && inRow < streak; strides++) {
      const from = values[index];
      const factor = strides < SHORT_STRIDES || inRow > 0 ? 2 : 4;
      do index += direction;
      while (index !== end && Math.max(values[index] / from, from / values[index]) < factor);
      inRow = (await this.tryIndex(index)).meetsGoal === (direction === 1) ? inRow + 1 : 0;
    }
  }

  /** The riskiest value that meets the goal, and the one after the last that misses it. Either may be missing. */
  private edges(): { best?: number; steady?: number } {
    const { indices } = this;
    const meets = indices.map((index) => this.tried.get(index)?.meetsGoal);
    return { best: indices[meets.indexOf(true)], steady: indices[meets.lastIndexOf(false) + 1] };
  }

  private nextToRefine(): number | undefined {
    if (this.tried.size >= MAX_VALUES) return undefined;
    for (const edge of Object.values(this.edges())) {
      if (edge === undefined) continue;
      const below = this.indices.findLast((index) => index < edge) ?? -1;
      if (edge - below > 1) return (edge + below) >> 1;
      for (let index = edge - NEIGHBOURS; index <= edge + NEIGHBOURS; index++) {
        if (index >= 0 && index < this.values.length && !this.tried.has(index)) return index;
      }
    }
    return undefined;
  }

  private found(): Verdict | undefined {
    const { points } = this;
    const at = points.findIndex(({ meetsGoal }) => meetsGoal);
    if (at < 0) return undefined;
    const lastMiss = points.findLastIndex(({ meetsGoal }) => !meetsGoal);
    return {
      kind: 'found',
      best: points[at],
      failing: points[at - 1],
      isUneven: lastMiss > at,
      steady: points[lastMiss + 1],
    };
  }

  private async unreachable(): Promise<Verdict> {
    const { scenario, sweep, others } = this.plan;
    const { points } = this;
    const leastLoss = Math.min(...points.map(({ meanLoss }) => meanLoss));
    const nearLeast = points.filter(({ meanLoss }) => meanLoss * (1 - HELPFUL_CUT) <= leastLoss);
    const floor =
      nearLeast.find(({ value }) => value === sweep.current) ?? least(points, ({ meanLoss }) => meanLoss) ?? points[0];
    const base = this.tools.withValueAt(scenario, sweep.path, floor.value);
    const helps = [];
    for (const other of others.slice(0, MAX_OTHERS)) {
      const point = await this.trySafest(base, other);
      if (point && (point.meetsGoal || point.meanLoss <= floor.meanLoss * (1 - HELPFUL_CUT))) {
        helps.push({ path: other.path, point });
      }
    }
    return { kind: 'unreachable', floor, cause: mainCause(floor), help: least(helps, ({ point }) => point.meanLoss) };
  }

  private async trySafest(base: Scenario, { path, values, current }: Sweep): Promise<SweepPoint | undefined> {
    const value = values.findLast((each) => this.allows(base, path, each));
    return value === undefined || value === current ? undefined : this.measure(base, path, value);
  }

  private async tryIndex(index: number): Promise<SweepPoint> {
    const point = await this.measure(this.plan.scenario, this.plan.sweep.path, this.values[index]);
    this.tried.set(index, point);
    this.report();
    return point;
  }

  private async measure(base: Scenario, path: string, value: number): Promise<SweepPoint> {
    const { goal } = this.plan;
    const trials = this.seeds.map(async (seed) => {
      const trial = await this.tools.runTrial(
        parseScenario({ ...this.tools.withValueAt(base, path, value), seed }),
        goal,
      );
      this.runCount++;
      this.report();
      return trial;
    });
    return toPoint(value, await Promise.all(trials), goal);
  }

  private report(): void {
    const { runCount, seeds } = this;
    const expected = Math.max(USUAL_VALUE_COUNT * seeds.length, runCount + 2 * seeds.length);
    this.tools.onProgress?.({ points: this.points, runCount, share: runCount / expected });
  }
}

/** Finds the riskiest value of a setting that meets a goal on every seed. A value's seeds are started together. */
export async function findSafeValue(plan: SizingPlan, tools: SearchTools): Promise<Sizing> {
  checkPlan(plan);
  return new Search(plan, tools).run();
}
