/** Chooses which values to try next. A value is known by its index, from the riskiest to the safest. */
import { lossOf } from './tried-values';
import type { Goal, Sweep, Trial } from './types';

const NEIGHBOURS = 3;
/** How far from a guess the first probes land, if the run gave none to speak of. It is about a doubling. */
export const BLIND_STRIDE = 8;
const MOST_GROWTH = 16;

/** The first value that is `factor` times safer than the one at `from`, or riskier below 1, or else the range's end. */
export function indexTimes(values: readonly number[], from: number, factor: number): number {
  const safety = (index: number): number => Math.max(values[index] / values[0], values[0] / values[index]);
  const index = values.findIndex((_, each) => safety(each) >= (safety(from) * factor) / (1 + 1e-9));
  return index < 0 ? values.length - 1 : index;
}

/** How many times safer a value would lose nothing with room to spare, if what was lost is what did not fit. */
export function growthAfter(trial: Trial, strides: number): number {
  return Math.min(Math.max(2 / (1 - lossOf(trial)), 2 ** (strides + 1)), MOST_GROWTH);
}

/** How much of a value was needed, by the peak of a run that met the goal. Undefined if the fill does not tell. */
export function neededShare({ fills }: Sweep, goal: Goal, trial: Trial): number | undefined {
  const { peakFills, peakHeld, wanted } = trial;
  if (fills === undefined) return undefined;
  const peak = Math.min(fills === 'any' ? Math.max(...peakFills) : peakFills[fills], 1);
  if (!(peak > 0)) return undefined;
  if (goal.kind === 'under') return (peak * (1 - goal.share)) / (1 - lossOf(trial));
  return goal.kind === 'keep-last' ? peak * Math.min(1, wanted / peakHeld) : peak;
}

/**
 * Two values between one that misses the goal and one that meets it. They are at the guess if that is still open,
 * then ever further from it, and at last they cut what is left into three.
 */
export function probesBetween(missing: number, meeting: number, guess: number): number[] {
  const width = meeting - missing;
  const stride = guess <= missing ? missing - guess + 1 : guess - meeting + 1;
  let probes = [1, 2].map((third) => missing + Math.round((width * third) / 3));
  if (guess > missing && guess < meeting) probes = [guess, guess - 1 > missing ? guess - 1 : guess + 1];
  else if (3 * stride < width)
    probes = [1, 3].map((n) => (guess <= missing ? missing + n * stride : meeting - n * stride));
  return [...new Set(probes)].filter((index) => index > missing && index < meeting);
}

/** What else is worth a look once the edges are known, most useful first: their neighbours, and the curve's outline. */
export function surveyOf(values: readonly number[], edges: readonly number[]): number[] {
  const times = (factor: number): number[] => edges.map((edge) => indexTimes(values, edge, factor));
  const beside = (offset: number): number[] => edges.map((edge) => edge + offset);
  const further = Array.from({ length: NEIGHBOURS }, (_, step) => [beside(-step - 1), beside(step + 1)]).flat();
  const indices = [beside(-2), beside(1), times(1 / 2), times(2), ...further, ...[1 / 4, 4, 1 / 8].map(times)].flat();
  return [...new Set(indices)].filter((index) => index >= 0 && index < values.length);
}
