import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Goal, SizingPlan, Sweep } from '../../pipeline/sizing/types';
import type { Stage } from '../../pipeline/events/vocabulary';
import { formatValue } from '../words/format';
import { valueAt } from '../settings/paths';
import { parseQuantity, stopsOf } from '../settings/quantity';
import { STAGES } from '../catalogue/stages';
import type { NumberField } from '../types';

/** A setting that the search can vary. */
export interface Sweepable extends Sweep {
  stage: Stage;
  label: string;
  field: NumberField;
  /** A value in the scenario, times this, is the real system's. */
  scale: number;
}

export const GOAL_CHOICES = [
  { value: 'no-loss', label: 'No loss' },
  { value: 'under', label: 'Lose under' },
  { value: 'keep-last', label: 'Keep the last' },
] as const;
export const DEFAULT_SEED_COUNT = 5;
/** Enough to reach every round value that a slider can snap to. */
const STOP_COUNT = 2000;
const STAGE_ORDER: readonly Stage[] = ['buffer', 'link', 'sampler', 'sink', 'workload'];
/** A scale model shrinks buffers and rates. Periods, shared memory and the link stay as they are. */
const SCALED_SETTINGS = /^buffer\.(.*sizeBytes|capacity|queueCapacity)$|\.recordsPerSecond$/;
/** The settings that a buffer's peak fill is about in proportion to, or in inverse proportion. */
const FILLING_SETTINGS = /^buffer\.(?:buffers\.(\d+)\.)?(?:sizeBytes|capacity|queueCapacity)$|periodMs$|PerSecond$/;
/** Each may hold a buffer of 256 MiB. */
const MOST_RUNNERS = 8;

/** How many threads or workers run a search's trials. */
export function runnerCountFor(coreCount: number): number {
  return Math.min(coreCount, MOST_RUNNERS);
}

function fillsOf(path: string): Sweep['fills'] {
  const match = FILLING_SETTINGS.exec(path);
  return match === null ? undefined : match[1] === undefined ? 'any' : Number(match[1]);
}

function labelOf(scenario: Scenario, stage: Stage, { label, path }: NumberField): string {
  if (stage === 'workload') return `${label} writer of ${scenario.workload.groups[Number(path.split('.')[2])].name}`;
  if (stage === 'link') return `Link ${label.toLowerCase()}`;
  return label === 'Size' ? 'Buffer size' : label;
}

function toSweepable(scenario: Scenario, stage: Stage, field: NumberField): Sweepable {
  const { path, safer } = field;
  const current = Number(valueAt(scenario, path));
  // 0 has a meaning of its own, such as "never", so it has no place in the order.
  const values = [...new Set([...stopsOf(field, STOP_COUNT), current])]
    .filter((value) => value > 0)
    .sort((a, b) => (safer === 'larger' ? a - b : b - a));
  const scale = SCALED_SETTINGS.test(path) ? scenario.scale : 1;
  return { path, current, values, fills: fillsOf(path), stage, field, scale, label: labelOf(scenario, stage, field) };
}

function isCapacity({ fills, field }: Sweepable): boolean {
  return fills !== undefined && field.safer === 'larger';
}

/** The buffer's come first, and its capacity first of all, wherever its form has it: that is the one varied by default. */
export function sweepablesOf(scenario: Scenario): Sweepable[] {
  return STAGES.toSorted((a, b) => STAGE_ORDER.indexOf(a.stage) - STAGE_ORDER.indexOf(b.stage)).flatMap(
    ({ stage, fields }) =>
      (stage === 'workload' ? [...scenario.workload.groups.keys()] : [0])
        .flatMap((group) => fields(scenario, group))
        .flatMap((field) => (field.type === 'number' && field.safer ? toSweepable(scenario, stage, field) : []))
        .sort((a, b) => Number(isCapacity(b)) - Number(isCapacity(a))),
  );
}

export function planOf(scenario: Scenario, setting: Sweepable, goal: Goal, seedCount: number): SizingPlan {
  const bare = ({ path, current, values, fills }: Sweep): Sweep => ({ path, current, values, fills });
  // Writing less always loses less, so it is no advice.
  const others = sweepablesOf(scenario).filter(
    ({ path, stage, field }) => path !== setting.path && stage !== 'workload' && !field.isConstant,
  );
  return { scenario, goal, seedCount, sweep: bare(setting), others: others.map(bare) };
}

/** In the real system's units. */
export function formatSetting({ field, scale }: Sweepable, value: number): string {
  return formatValue(value * scale, field.unit);
}

/** Reads "1%" or "2 s". A bare number is a percentage, or seconds. */
export function parseGoal(kind: Goal['kind'], text: string): Goal | { error: string } {
  if (kind === 'no-loss') return { kind };
  const [unit, example] = kind === 'under' ? (['share', 0.5] as const) : (['ms', 1000] as const);
  const field: NumberField = { type: 'number', path: '', label: '', help: '', unit, min: 0, max: Infinity };
  const parsed = parseQuantity(text, field, example);
  if ('error' in parsed) return parsed;
  return kind === 'under' ? { kind, share: parsed.value } : { kind, durationMs: parsed.value };
}
