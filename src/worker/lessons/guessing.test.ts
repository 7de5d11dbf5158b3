import { describe, expect, test } from 'vitest';
import { findLesson, LESSONS } from '../../content/lessons/lessons';
import { lastReading, stepRunOf, wordsOf } from '../../content/lessons/reading';
import { offeredFields, scriptOf, withSolution } from '../../content/lessons/script';
import { valueAt, withValueAt } from '../../content/settings/paths';
import { parseQuantity } from '../../content/settings/quantity';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { rehearse } from './testing/rehearse';

/** A learner who has understood nothing must not get through. */

describe('questions', () => {
  const questions = LESSONS.flatMap((lesson) =>
    lesson.steps.map(({ prediction: { options } }, index) => {
      const run = stepRunOf(rehearse(scriptOf(lesson, index)));
      const lengths = options.map(({ label }) => wordsOf(label, run).length);
      return { id: lesson.id, lengths, right: options.findIndex(({ holds }) => holds(run)) };
    }),
  );

  test.each([2, 3])('with %i options, each position is right about as often as chance has it', (size) => {
    const rights = questions.filter(({ lengths }) => lengths.length === size).map(({ right }) => right);
    const shares = Array.from({ length: size }, (_, at) => rights.filter((each) => each === at).length / rights.length);
    for (const share of shares) expect(Math.abs(share - 1 / size), `${shares}`).toBeLessThan(0.08);
  });

  test('no position answers more than two thirds of a lesson', () => {
    const guessable = LESSONS.filter(({ id, steps }) =>
      [0, 1, 2].some(
        (at) => questions.filter((each) => each.id === id && each.right === at).length > (steps.length * 2) / 3,
      ),
    );
    expect(guessable.map(({ id }) => id)).toEqual([]);
  });

  test.each([Math.max, Math.min])('going by length, with %o, is wrong more often than right', (pick) => {
    const wins = questions.filter(({ lengths, right }) => lengths.indexOf(pick(...lengths)) === right);
    expect(wins.length / questions.length).toBeLessThan(0.5);
  });
});

function endOf(scenario) {
  return lastReading(rehearse({ scenarios: [scenario], moments: ['end'] })[0]);
}

function solves({ goals }, scenario) {
  try {
    parseScenario(scenario);
  } catch {
    // The lab refuses such a setting.
    return false;
  }
  const end = endOf(scenario);
  return goals.every((goal) => goal.isMet(end));
}

/** Any option of a choice. For a number, its value at first and each figure of the right unit in these words. */
function guessesAt(field, scenario, words) {
  if (field.type === 'toggle') return [false, true];
  if (field.type === 'choice') return field.options.map(({ value }) => value);
  const figures = words.match(/\d[\d,]*(\.\d+)?( [KM]iB\b| [µm]?s\b|%)?/g) ?? [];
  const typed = figures.filter((figure) => /\d$/.test(figure) === (field.unit === 'count'));
  const values = typed.flatMap((figure) => parseQuantity(figure, field, field.min).value ?? []);
  return [...new Set([valueAt(scenario, field.path), ...values])];
}

test('a guess is any stated figure that has the setting’s unit', () => {
  const size = { type: 'number', path: 'size', unit: 'bytes', min: 1, max: 1e9 };
  expect(guessesAt(size, { size: 7 }, 'At most 6 reads, 4 s and 1.5 KiB')).toEqual([7, 1536]);
});

const withNumbers = LESSONS.filter(({ challenge }) => Object.values(challenge.solution).some(Number.isFinite));

test.each(withNumbers)('no mix of the figures that it states solves the challenge of $id', ({ challenge }) => {
  const original = parseScenario(challenge.scenario);
  const words = [wordsOf(challenge.brief, endOf(original)), ...challenge.goals.map(({ label }) => label)].join(' ');
  const attempts = offeredFields(challenge.settings, withSolution(challenge, original)).reduce(
    (scenarios, field) =>
      scenarios.flatMap((scenario) =>
        guessesAt(field, original, words).map((value) => withValueAt(scenario, field.path, value)),
      ),
    [original],
  );
  const winners = attempts.filter((scenario) => solves(challenge, scenario));
  expect(winners.map((scenario) => challenge.settings.map(({ path }) => valueAt(scenario, path)))).toEqual([]);
});

test('the link cannot be mended without batches, however many credits it has', () => {
  const { challenge } = findLesson('link');
  const solved = withSolution(challenge, parseScenario(challenge.scenario));
  for (const batchSize of [1, 2]) {
    for (const credits of [64, 240, 1024]) {
      expect(solves(challenge, { ...solved, link: { ...solved.link, batchSize, credits } })).toBe(false);
    }
  }
});
