import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Goal, SweepPoint } from '../../pipeline/sizing/types';
import { goalPhrase } from '../sizing/wording';
import { capitalise, formatBytes, formatCount, formatShare } from '../words/format';
import { labFieldsOf } from './script';
import type { GoalResult } from './types';

export interface ExerciseRun {
  scenario: Scenario;
  /** One for each goal. */
  points: SweepPoint[];
  memoryBytes: number;
}

interface Aims {
  goals: readonly Goal[];
  maxMemoryBytes?: number;
}

function resultOf(scenario: Scenario, goal: Goal, { trials: [trial], worstLoss, meetsGoal }: SweepPoint): GoalResult {
  const label = capitalise(goalPhrase({ scenario, goal }));
  // Writing nothing, or sampling it all away, loses nothing and solves nothing.
  if (trial.wanted === 0) return { label, figure: 'none to keep', isMet: false };
  const lost = goal.kind === 'under' ? formatShare(worstLoss) : formatCount(Math.ceil(trial.lost * scenario.scale));
  return { label, figure: `${lost} lost`, isMet: meetsGoal };
}

export function goalResultsOf(
  { goals, maxMemoryBytes }: Aims,
  { scenario, points, memoryBytes }: ExerciseRun,
): GoalResult[] {
  const results = goals.map((goal, at) => resultOf(scenario, goal, points[at]));
  if (maxMemoryBytes === undefined) return results;
  const label = `Uses at most ${formatBytes(maxMemoryBytes)} of memory`;
  return [...results, { label, figure: formatBytes(memoryBytes), isMet: memoryBytes <= maxMemoryBytes }];
}

/** The first of these paths that is not one of the scenario's settings, if any. */
export function unknownSetting(paths: readonly string[], scenario: Scenario): string | undefined {
  const known = labFieldsOf(scenario).flatMap(({ fields }) => fields.map(({ path }) => path));
  return paths.find((path) => !known.includes(path));
}
