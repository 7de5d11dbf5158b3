/**
 * Finds the edge with few runs, and then looks around it, since loss does not always fall smoothly: a wrap can land on
 * a read, or a period can fit a burst.
 *
 *     riskiest   x     x     x  xxxooo  o     o   safest        x misses the goal, o meets it
 *                                  ^
 *     1. From the current value, stride to safer ones until a run meets the goal. Its peak gives a guess at the edge.
 *     2. Bracket the edge on one seed, starting at the guess.
 *     3. Confirm it on every seed. A seed that fails takes over, from step 2.
 *     4. Survey the neighbours and the rest of the curve, as far as a budget of work goes. If the edge moves, go to 2.
 *
 * Each step starts a batch of runs together. What is run never depends on how many cores there are.
 */
import { greatest, least, rollup, sum } from 'd3-array';
import { NS_PER_MS } from '../../units';
import { flightOf } from '../flight/flight-of';
import { InputError } from '../scenario/input-error';
import { parseScenario } from '../scenario/parse-scenario';
import type { Scenario } from '../scenario/scenario';
import { BLIND_STRIDE, growthAfter, indexTimes, neededShare, probesBetween, surveyOf } from './next-values';
import { overloadFor } from './trial';
import { toPoint, TriedValues } from './tried-values';
import type { SeededTrial, Sizing, SizingPlan, SizingProgress, SweepPoint, TrialRunner, Verdict } from './types';

export interface SearchTools {
  runTrial: TrialRunner;
  /** A copy with one setting changed. Paths belong to the settings forms, which are a layer above this. */
  withValueAt(scenario: Scenario, path: string, value: number): Scenario;
  onProgress?(progress: SizingProgress): void;
}

type Run = { index: number; seed: number };

const MAX_SEEDS = 100;
const MAX_VALUES = 64;
const MAX_OTHERS = 8;
/** The survey's budget, which takes a second or two. However heavy the scenario, it gets a few runs. */
const SURVEY_WORK = 3e6;
const FEWEST_SURVEY_RUNS = 3;
/** For the estimate of progress. */
const USUAL_VALUE_COUNT = 16;
const USUAL_BRACKET_RUNS = 4;
/** Another setting helps if it takes away this much of the loss. Less may be chance. */
const HELPFUL_CUT = 0.1;

function checkPlan({ goal, seedCount, scenario }: SizingPlan): void {
  if (!Number.isInteger(seedCount) || seedCount < 1 || seedCount > MAX_SEEDS) {
    throw new InputError(`The number of seeds must be from 1 to ${MAX_SEEDS}.`);
  }
  if (goal.kind === 'under' && !(goal.share > 0 && goal.share <= 1)) {
    throw new InputError('The share that may be lost must be above 0% and at most 100%.');
  }
  const triggerNs = flightOf(scenario)?.triggers[0].atNs;
  const spanMs = triggerNs === undefined ? scenario.durationMs : triggerNs / NS_PER_MS;
  if (goal.kind === 'keep-last' && !(goal.durationMs > 0 && goal.durationMs <= spanMs)) {
    const span = triggerNs === undefined ? `the run’s ${spanMs / 1000} s` : `the ${spanMs / 1000} s before the trigger`;
    throw new InputError(`The time to keep must be above 0, and within ${span}.`);
  }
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
  private readonly tried: TriedValues;
  private runCount = 0;
  private surveyRunsLeft = 0;
  private expectedRuns = Infinity;
  private share = 0;

  constructor(
    private readonly plan: SizingPlan,
    private readonly tools: SearchTools,
  ) {
    const { scenario, seedCount, sweep, goal } = plan;
    this.seeds = Array.from({ length: seedCount }, (_, index) => (scenario.seed + index) % 2 ** 32);
    this.values = sweep.values.filter((value) => this.allows(scenario, sweep.path, value));
    if (this.values.length === 0) throw new InputError(`This scenario allows no value of ${sweep.path} to be tried.`);
    this.tried = new TriedValues(this.values, this.seeds, goal);
  }

  async run(): Promise<Sizing> {
    const { values, tried, seeds } = this;
    const { current } = this.plan.sweep;
    const start = values.includes(current) ? values.indexOf(current) : values.length >> 1;
    await this.runAll([{ index: start, seed: seeds[0] }]);
    const [{ wanted, work }] = tried.points[0].trials;
    this.surveyRunsLeft = Math.max(Math.floor(SURVEY_WORK / work), FEWEST_SURVEY_RUNS);
    this.expectedRuns =
      USUAL_BRACKET_RUNS + seeds.length + Math.min(this.surveyRunsLeft, USUAL_VALUE_COUNT * seeds.length);
    if (wanted === 0) await this.runAll(this.otherSeeds(start));
    let verdict: Verdict = { kind: 'nothing-wanted' };
    if (tried.points[0].trials.some((trial) => trial.wanted > 0)) {
      for (let batch = this.nextBatch(); batch.length > 0; batch = this.nextBatch()) await this.runAll(batch);
      verdict = this.found() ?? (await this.unreachable());
    }
    return { seeds, points: tried.points, runCount: this.runCount, verdict };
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

  private otherSeeds(index: number): Run[] {
    return this.tried.seedsLeftAt(index).map((seed) => ({ index, seed }));
  }

  private onOneSeed(indices: readonly number[]): Run[] {
    const { tried } = this;
    const room = Math.max(MAX_VALUES - tried.indices.length, 0);
    const fresh = indices.filter((index) => tried.at(index) === undefined).slice(0, room);
    return fresh.map((index) => ({ index, seed: tried.hardestSeed }));
  }

  private nextBatch(): Run[] {
    const { edges } = this.tried;
    const steps = [
      () => (edges.length === 0 ? this.stride() : []),
      ...edges.flatMap((edge) => [() => this.bracket(edge), () => this.otherSeeds(edge)]),
      () => this.survey(edges),
    ];
    for (const step of steps) {
      const batch = step();
      if (batch.length > 0) return batch;
    }
    return [];
  }

  private stride(): Run[] {
    const { indices, points } = this.tried;
    const growth = growthAfter(points[points.length - 1].trials[0], points.length - 1);
    return this.onOneSeed([indexTimes(this.values, indices[indices.length - 1], growth)]);
  }

  private bracket(edge: number): Run[] {
    const missing = this.tried.indices.findLast((index) => index < edge) ?? -1;
    return this.onOneSeed(probesBetween(missing, edge, this.guess(edge)));
  }

  /** From the first run that met the goal, so that it stays the same while probes move away from it. */
  private guess(edge: number): number {
    const { index = edge, trial } = this.tried.firstMeeting ?? {};
    const share = trial && neededShare(this.plan.sweep, this.plan.goal, trial);
    return share === undefined ? index + BLIND_STRIDE - 1 : indexTimes(this.values, index, share);
  }

  private survey(edges: readonly number[]): Run[] {
    const { indices } = this.tried;
    const fresh = this.onOneSeed(surveyOf(this.values, edges.length > 0 ? edges : indices.slice(0, 1)));
    const wanted = fresh.length > 0 ? fresh : indices.flatMap((index) => this.otherSeeds(index));
    const batch = wanted.slice(0, this.surveyRunsLeft);
    this.surveyRunsLeft -= batch.length;
    return batch;
  }

  private found(): Verdict | undefined {
    const { points } = this.tried;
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
    const { scenario, sweep, others, goal } = this.plan;
    const { points } = this.tried;
    const leastLoss = Math.min(...points.map(({ meanLoss }) => meanLoss));
    const nearLeast = points.filter(({ meanLoss }) => meanLoss * (1 - HELPFUL_CUT) <= leastLoss);
    const floor =
      nearLeast.find(({ value }) => value === sweep.current) ?? least(points, ({ meanLoss }) => meanLoss) ?? points[0];
    const base = this.tools.withValueAt(scenario, sweep.path, floor.value);
    const tries = others.slice(0, MAX_OTHERS).map(async ({ path, values, current }) => {
      const value = values.findLast((each) => this.allows(base, path, each));
      if (value === undefined || value === current) return [];
      const trials = await Promise.all(floor.trials.map(({ seed }) => this.runOne(base, path, value, seed)));
      const point = toPoint(value, trials, goal);
      return point.meetsGoal || point.meanLoss <= floor.meanLoss * (1 - HELPFUL_CUT) ? [{ path, point }] : [];
    });
    const helps = (await Promise.all(tries)).flat();
    const overload = overloadFor(base, goal);
    const help = helps.find(({ path }) => path === overload?.path) ?? least(helps, ({ point }) => point.meanLoss);
    return { kind: 'unreachable', floor, cause: mainCause(floor), help, overload };
  }

  private async runAll(batch: readonly Run[]): Promise<void> {
    const { scenario, sweep } = this.plan;
    const trials = await Promise.all(
      batch.map(({ index, seed }) => this.runOne(scenario, sweep.path, this.values[index], seed)),
    );
    trials.forEach((trial, at) => this.tried.add(batch[at].index, trial));
    this.report();
  }

  private async runOne(base: Scenario, path: string, value: number, seed: number): Promise<SeededTrial> {
    const scenario = parseScenario({ ...this.tools.withValueAt(base, path, value), seed });
    const trial = await this.tools.runTrial(scenario, this.plan.goal);
    this.runCount++;
    this.report();
    return { ...trial, seed };
  }

  private report(): void {
    const { runCount } = this;
    this.share = Math.max(this.share, runCount / Math.max(this.expectedRuns, runCount + 2));
    this.tools.onProgress?.({ points: this.tried.points, runCount, share: this.share });
  }
}

/** Finds the riskiest value of a setting that meets a goal on every seed. */
export async function findSafeValue(plan: SizingPlan, tools: SearchTools): Promise<Sizing> {
  checkPlan(plan);
  return new Search(plan, tools).run();
}
