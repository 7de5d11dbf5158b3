import { expect, test } from 'vitest';
import { goalResultsOf, unknownSetting } from '../../content/lessons/exercise';
import { isFairAttempt, labFieldsOf } from '../../content/lessons/script';
import { PRESETS } from '../../content/catalogue/presets';
import { valueAt } from '../../content/settings/paths';
import { withSetting } from '../../content/catalogue/buffers';
import { parseSavedLab } from '../../formats/scenario-file';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { exerciseJobs } from './exercise-jobs';

/** 20 records of 100 bytes come between two reads. */
const scenarioOf = (buffer, rest = {}) => ({
  durationMs: 6000,
  workload: { groups: [{ recordsPerSecond: 10, sizeBytes: 100 }] },
  buffer: { kind: 'sketch', timerMs: 2000, ...buffer },
  ...rest,
});
const GOALS = [{ kind: 'no-loss' }, { kind: 'under', share: 0.3 }, { kind: 'keep-last', durationMs: 1000 }];

function judge(scenario, aims = { goals: GOALS, maxMemoryBytes: 2400 }) {
  return goalResultsOf(aims, exerciseJobs.runExercise(scenario, aims.goals));
}

test('each goal is judged by itself', () => {
  expect(judge(scenarioOf({ capacity: 15, whenFull: 'overwrite' }))).toEqual([
    { label: 'Loses nothing', figure: '15 lost', isMet: false },
    { label: 'Loses under 30%', figure: '25% lost', isMet: true },
    { label: 'Keeps the last 1 s', figure: '0 lost', isMet: true },
    { label: 'Uses at most 2.34 KiB of memory', figure: '1.46 KiB', isMet: true },
  ]);
  const met = (buffer) => judge(scenarioOf(buffer)).map(({ isMet }) => isMet);
  expect(met({ capacity: 10 })).toEqual([false, false, false, true]);
  expect(met({ capacity: 20 })).toEqual([true, true, true, true]);
  expect(met({ capacity: 25 })).toEqual([true, true, true, false]);
});

test('sampling everything away meets no goal', () => {
  const results = judge(scenarioOf({ capacity: 1 }, { sampler: { kind: 'hash', rate: 0 } }), { goals: GOALS });
  expect(results.map(({ isMet }) => isMet)).toEqual([false, false, false]);
});

test('a setting on offer may bring others with it, but no other may be changed', () => {
  const original = parseScenario(scenarioOf({ capacity: 10 }));
  const inBytes = withSetting(original, 'buffer.unit', 'bytes');
  expect(inBytes.buffer.capacity).toBe(1000);
  expect(isFairAttempt([{ path: 'buffer.unit' }], original, inBytes)).toBe(true);
  expect(isFairAttempt([{ path: 'buffer.unit' }], original, withSetting(inBytes, 'buffer.timerMs', 5))).toBe(false);
  expect(unknownSetting(['buffer.unit', 'buffer.sizeBytes'], original)).toBe('buffer.sizeBytes');
});

test('a saved exercise needs a goal and a setting, and says what is wrong with them', () => {
  const parse = (exercise) => parseSavedLab(JSON.stringify({ lanes: [{ scenario: {} }], exercise })).exercise;
  const settings = ['buffer.capacity'];
  expect(parse({ goals: GOALS, settings })).toEqual({ question: '', hint: '', goals: GOALS, settings });
  expect(parse(undefined)).toBeUndefined();
  expect(() => parse({ goals: [], settings })).toThrow(/exercise.goals must have at least one/);
  expect(() => parse({ goals: GOALS, settings: [] })).toThrow(/exercise.settings must have at least one/);
  expect(() => parse({ goals: [{ kind: 'win' }], settings })).toThrow(/must be no-loss, under or keep-last/);
});

function otherValues(field, scenario) {
  if (field.type === 'choice') return field.options.map(({ value }) => value);
  if (field.type === 'toggle') return [!valueAt(scenario, field.path)];
  return field.type === 'number' ? [field.derived?.settingFor(field.max) ?? field.max] : [];
}

/** Undefined if the lab refuses the change. */
function accepted(scenario) {
  try {
    return parseScenario(scenario);
  } catch {
    return undefined;
  }
}

test.each(PRESETS)('in an exercise made of $name, a change to any setting on offer is judged', ({ scenario }) => {
  const original = parseScenario(scenario);
  const unjudged = labFieldsOf(original)
    .flatMap(({ fields }) => fields)
    .filter((field) =>
      otherValues(field, original).some((value) => {
        const attempt = accepted(withSetting(original, field.path, value));
        return attempt && !isFairAttempt([{ path: field.path }], original, attempt);
      }),
    );
  expect(unjudged.map(({ path }) => path)).toEqual([]);
});
