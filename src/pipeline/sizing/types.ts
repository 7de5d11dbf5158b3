import type { Overload } from '../adapters/buffer-adapter';
import type { Scenario } from '../scenario/scenario';

/** In a scenario that waits for a trigger, a goal is about the records before it, and overwriting them counts as loss. */
export type Goal = { kind: 'no-loss' } | { kind: 'under'; share: number } | { kind: 'keep-last'; durationMs: number };

/** A setting to vary. */
export interface Sweep {
  /** Dotted, from the scenario's root. */
  path: string;
  current: number;
  /** What may be tried, from the riskiest value to the safest. It includes `current`, unless that stands for "off". */
  values: readonly number[];
  /** The buffer whose fill goes up and down with this setting, or `any` for the fullest. It gives a first guess. */
  fills?: number | 'any';
}

export interface SizingPlan {
  scenario: Scenario;
  goal: Goal;
  seedCount: number;
  sweep: Sweep;
  /** What to try when no value of the sweep meets the goal. */
  others: readonly Sweep[];
}

/** One run's losses, among the records that the goal is about. Counts are the model's, whatever its scale. */
export interface Trial {
  /** Produced, less those dropped on purpose. */
  wanted: number;
  /** Lost by accident, or delivered but unusable. */
  lost: number;
  causes: Record<string, number>;
  /** The most that each buffer held unread, from 0 to 1, and the most records that were held. */
  peakFills: number[];
  peakHeld: number;
  /** For how long some writer was kept waiting. */
  blockedNs: number;
  /** What the run took, in units of about one task. Unlike time, it is the same on every machine. */
  work: number;
}

export type TrialRunner = (scenario: Scenario, goal: Goal) => Promise<Trial> | Trial;

export type SeededTrial = Trial & { seed: number };

/** One value, on the seeds that it was run on. A value that is given as an answer has been run on all. */
export interface SweepPoint {
  value: number;
  trials: SeededTrial[];
  /** Shares of the wanted records, over the seeds. */
  leastLoss: number;
  meanLoss: number;
  worstLoss: number;
  meetsGoal: boolean;
}

export type Verdict =
  | {
      kind: 'found';
      /** The riskiest value that met the goal. */
      best: SweepPoint;
      /** The next riskier value, which failed. Absent if the range ends at `best`. */
      failing?: SweepPoint;
      /** Whether some safer value failed. */
      isUneven: boolean;
      /** The value from which every safer one that was tried met the goal. */
      steady?: SweepPoint;
    }
  | {
      kind: 'unreachable';
      /** Where loss was least. */
      floor: SweepPoint;
      /** What lost the most there. */
      cause: string;
      /** The other setting that, at its safest, did most for the loss that is left at `floor`. */
      help?: { path: string; point: SweepPoint };
      /** The reader is slower than the workload, even at `floor`. */
      overload?: Overload;
    }
  | { kind: 'nothing-wanted' };

export interface SizingProgress {
  /** From the riskiest value to the safest. */
  points: SweepPoint[];
  runCount: number;
  /** An estimate from 0 to 1, since each value depends on the results so far. It never goes back. */
  share: number;
}

export interface Sizing {
  seeds: number[];
  points: SweepPoint[];
  runCount: number;
  verdict: Verdict;
}
