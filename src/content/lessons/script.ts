import type { Scenario } from '../../pipeline/scenario/scenario';
import { valueAt, withValueAt } from '../settings/paths';
import { withSetting } from '../catalogue/buffers';
import { STAGES } from '../catalogue/stages';
import type { SettingField } from '../types';
import type { StepRun } from './reading';
import type { Challenge, Focus, Lesson, LessonView, Moment, OfferedSetting, Place, Setup } from './types';

export type ValuedField = Extract<SettingField, { help: string }>;

/** Scenarios to run off screen, and the moments at which to measure them. */
export interface Script {
  scenarios: unknown[];
  moments: Moment[];
}

/** A run's first instant is spent on setting up, which no step is about. */
const AFTER_SETTING_UP: Moment = { atMs: 1e-6 };

/** A step's own moments come last, after those of the steps that it goes on from. */
export function scriptOf({ steps }: Lesson, index: number): Script {
  const { setup } = steps[index];
  const first = steps.findLastIndex((step, at) => at < index && step.setup !== setup) + 1;
  const moments = steps
    .slice(first, index + 1)
    .flatMap(({ from, until }) => (from === undefined ? [until] : [from, until]));
  return {
    scenarios: setup.map(({ scenario }) => scenario),
    moments: steps[first].from === undefined ? [AFTER_SETTING_UP, ...moments] : moments,
  };
}

/** What a step or a challenge shows, less what its whole lesson hides. The outcome would cover what is pointed at. */
export function viewOf<View extends LessonView>(lesson: Lesson, view: View): View {
  return { ...view, hides: [...(lesson.hides ?? []), ...(view.hides ?? []), ...('at' in view ? ['outcome'] : [])] };
}

export function placesOf({ at = [] }: Focus, run: StepRun): readonly Place[] {
  return typeof at === 'function' ? at(run) : at;
}

export function kindsOf(setup: Setup): string[] {
  return setup.map(({ scenario }) => scenario.buffer.kind);
}

/** Every setting of a scenario that has a value, stage by stage. A group's own are named after it. */
export function labFieldsOf(scenario: Scenario): { title: string; fields: ValuedField[] }[] {
  const { groups } = scenario.workload;
  return STAGES.map(({ stage, title, fields }) => {
    const all = (stage === 'workload' ? [...groups.keys()] : [0]).flatMap((group) =>
      fields(scenario, group)
        .filter((field) => 'help' in field)
        .map((field) =>
          field.path.startsWith('workload.') ? { ...field, label: `${field.label} (${groups[group].name})` } : field,
        ),
    );
    return { title, fields: all.filter(({ path }, at) => all.findIndex((each) => each.path === path) === at) };
  });
}

/** The controls of a challenge. One that does not apply to the scenario as it is now is left out. */
export function offeredFields(settings: readonly OfferedSetting[], scenario: Scenario): ValuedField[] {
  const labFields = labFieldsOf(scenario).flatMap(({ fields }) => fields);
  return settings.flatMap((offered): ValuedField[] => {
    if ('type' in offered) return [offered];
    const field = labFields.find(({ path }) => path === offered.path);
    return field === undefined ? [] : [{ ...field, ...offered } as ValuedField];
  });
}

/** Whether an attempt differs from the original in nothing but the settings on offer, and what they bring with them. */
export function isFairAttempt(settings: readonly OfferedSetting[], original: Scenario, attempt: Scenario): boolean {
  return [withValueAt, withSetting].some((set) => {
    const redone = settings.reduce((scenario, { path }) => set(scenario, path, valueAt(attempt, path)), original);
    return JSON.stringify(redone) === JSON.stringify(attempt);
  });
}

export function withSolution({ solution }: Challenge, scenario: Scenario): Scenario {
  return Object.entries(solution).reduce((changed, [path, value]) => withValueAt(changed, path, value), scenario);
}
