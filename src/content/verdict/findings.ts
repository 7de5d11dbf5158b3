import type { RunReport } from '../../pipeline/run/report';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Measurement, SurvivalCell } from '../../pipeline/verdict/measure';
import { msToNs } from '../../units';

/** What a run is judged by. Only a flight recorder has kept seconds before a trigger. */
export interface Score {
  lostShare: number;
  keptSeconds?: number;
}

/** The scores on seeds that count up from the scenario's own. */
export type Spread = Score[];

/** A setting under "More settings", or an assumed speed, with which less would be lost if it were `betterValue`. */
export interface HiddenCause {
  path: string;
  label: string;
  /** It is under "More settings". Otherwise it is in plain view, and only its effect is not. */
  isFolded: boolean;
  betterValue: unknown;
  /** The two values as the settings show them. */
  shown: string;
  betterShown: string;
  lostShare: number;
  betterLostShare: number;
}

/** What is known of one lane. Each part is missing until its runs are done. */
export interface Findings {
  measurement?: Measurement;
  spread?: Spread;
  hiddenCauses?: HiddenCause[];
}

export interface JudgedLane extends Findings {
  title: string;
  scenario: Scenario;
}

/** A comparison with the author's words and what the runs found. */
export interface Verdict {
  title: string;
  question?: string;
  conclusion?: string;
  lanes: readonly JudgedLane[];
}

/** Of all that was produced, the share that was lost by accident or arrived unusable. */
export function lostShareOf({ produced, lost, intended, unusable }: RunReport['ledger']): number {
  const accidents = Object.entries(lost).filter(([cause]) => !intended.includes(cause));
  return accidents.reduce((sum, [, count]) => sum + count, unusable) / Math.max(1, produced);
}

export function scoreOf({ ledger, flight }: Pick<RunReport, 'ledger' | 'flight'>): Score {
  return { lostShare: lostShareOf(ledger), keptSeconds: flight?.usable_seconds };
}

/** The least and the most of one part of the scores, or undefined if they do not have it. */
export function rangeOf(spread: Spread | undefined, part: keyof Score): [least: number, most: number] | undefined {
  const values = spread?.flatMap((score) => score[part] ?? []) ?? [];
  return values.length === 0 ? undefined : [Math.min(...values), Math.max(...values)];
}

/**
 * How much of the time up to `nowNs` is covered by records that were not lost. Sampling leaves no gap, but a stretch
 * that was otherwise left out on purpose, as after a stop, is not history.
 */
export function historyKeptNs(
  cells: readonly Omit<SurvivalCell, 'row'>[],
  { bucketCount, scenario }: { bucketCount: number; scenario: Scenario },
  nowNs = Infinity,
): number {
  const written = new Set(cells.map(({ bucket }) => bucket));
  const [wanted, lost] = [new Float64Array(bucketCount), new Float64Array(bucketCount)];
  for (const cell of cells) {
    wanted[cell.bucket] += cell.produced - cell.shed;
    lost[cell.bucket] += cell.lost + cell.unusable;
  }
  const bucketNs = msToNs(scenario.durationMs) / bucketCount;
  const first = wanted.findIndex((count) => count > 0);
  // A bucket in which nothing was written shares the fate of the one before it.
  let share = first < 0 ? 0 : 1 - lost[first] / wanted[first];
  let keptNs = 0;
  for (let bucket = 0; bucket < bucketCount; bucket++) {
    if (wanted[bucket] > 0) share = 1 - lost[bucket] / wanted[bucket];
    else if (written.has(bucket) && scenario.sampler.kind === 'all') share = 0;
    keptNs += share * Math.max(0, Math.min(bucketNs, nowNs - bucket * bucketNs));
  }
  return keptNs;
}
