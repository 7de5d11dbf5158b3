import type { RunReport } from '../../pipeline/run/report';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Measurement, SurvivalCell } from '../../pipeline/verdict/measure';

/** The least and the greatest share lost, on seeds that count up from the scenario's own. */
export interface Spread {
  seeds: number;
  least: number;
  most: number;
}

/** A setting under "More settings", or an assumed speed, with which less would be lost if it were `betterValue`. */
export interface HiddenCause {
  path: string;
  label: string;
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

/** How much of the time up to `nowNs` is covered by records that were not lost. Intended loss leaves no gap. */
export function historyKeptNs(
  cells: readonly Omit<SurvivalCell, 'row'>[],
  { bucketCount, durationNs }: { bucketCount: number; durationNs: number },
  nowNs = durationNs,
): number {
  const [wanted, lost] = [new Float64Array(bucketCount), new Float64Array(bucketCount)];
  for (const cell of cells) {
    wanted[cell.bucket] += cell.produced - cell.shed;
    lost[cell.bucket] += cell.lost + cell.unusable;
  }
  const bucketNs = durationNs / bucketCount;
  const first = wanted.findIndex((count) => count > 0);
  // A bucket in which nothing was written shares the fate of the one before it.
  let share = first < 0 ? 0 : 1 - lost[first] / wanted[first];
  let keptNs = 0;
  for (let bucket = 0; bucket < bucketCount; bucket++) {
    if (wanted[bucket] > 0) share = 1 - lost[bucket] / wanted[bucket];
    keptNs += share * Math.max(0, Math.min(bucketNs, nowNs - bucket * bucketNs));
  }
  return keptNs;
}
