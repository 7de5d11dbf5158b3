import type { Scenario } from '../../pipeline/scenario/scenario';
import { valueAt, withValueAt } from '../settings/paths';
import { STAGES } from '../catalogue/stages';
import type { SettingField } from '../types';
import type { Challenge, Lesson, Moment } from './types';

/** Scenarios to run off screen, and the moments at which to measure them. */
export interface Script {
  scenarios: unknown[];
  moments: Moment[];
}

/** A step's own moments come last, after those of the steps that it goes on from. */
export function scriptOf({ steps }: Lesson, index: number): Script {
  const { setup } = steps[index];
  const first = steps.findLastIndex((step, at) => at < index && step.setup !== setup) + 1;
  return {
    scenarios: setup.map(({ scenario }) => scenario),
    moments: steps.slice(first, index + 1).flatMap(({ from, until }) => (from === undefined ? [until] : [from, until])),
  };
}

/** The controls of a challenge. One that does not apply to the scenario as it is now is left out. */
export function offeredFields({ settings }: Challenge, scenario: Scenario): SettingField[] {
  const labFields = STAGES.flatMap(({ fields }) => fields(scenario, 0));
  return settings.flatMap((offered): SettingField[] => {
    if ('type' in offered) return [offered];
    const field = labFields.find((each) => 'help' in each && each.path === offered.path);
    return field === undefined ? [] : [{ ...field, ...offered } as SettingField];
  });
}

/** Whether an attempt differs from the challenge's own scenario in nothing but the settings on offer. */
export function isFairAttempt({ settings }: Challenge, original: Scenario, attempt: Scenario): boolean {
  const undone = settings.reduce((scenario, { path }) => withValueAt(scenario, path, valueAt(original, path)), attempt);
  return JSON.stringify(undone) === JSON.stringify(original);
}

export function withSolution({ solution }: Challenge, scenario: Scenario): Scenario {
  return Object.entries(solution).reduce((changed, [path, value]) => withValueAt(changed, path, value), scenario);
}
