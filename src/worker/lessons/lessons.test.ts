import { describe, expect, test } from 'vitest';
import { findLesson, LESSONS } from '../../content/lessons/lessons';
import { lastReading, stepRunOf, wordsOf } from '../../content/lessons/reading';
import { isFairAttempt, kindsOf, offeredFields, scriptOf, withSolution } from '../../content/lessons/script';
import { stepIndexOf, stepNameOf } from '../../content/lessons/numbering';
import { termsFor } from '../../content/lessons/terms';
import { splitOnTerms } from '../../content/words/glossary';
import { valueAt, withValueAt } from '../../content/settings/paths';
import { stopsOf } from '../../content/settings/quantity';
import { counterTextOf } from '../../content/words/stat-fields';
import { LEDGER } from '../frame/core-tables';
import { FrameReader } from '../frame/frame-reader';
import { Session } from '../session';
import { rehearse } from './testing/rehearse';

const END = { atNs: Number.MAX_SAFE_INTEGER, beat: 0 };

function frameAfter(session, ...moves) {
  for (const move of moves) session.move(move);
  for (;;) {
    const frame = session.frame({ play: undefined, scenes: [] });
    if (frame.progress === undefined) return frame;
  }
}

function ledgersAfter(session, ...moves) {
  const { buffer, laneEnds } = frameAfter(session, ...moves);
  const numbers = new Float64Array(buffer);
  return laneEnds.map((end, lane) => new FrameReader(numbers.subarray(laneEnds[lane - 1] ?? 0, end)).row(LEDGER));
}

function expectSameLedger({ produced, delivered, held, lost, unusable }, reading) {
  expect(reading.snapshot.figures).toMatchObject({ produced, delivered, held, lost, unusable });
}

function expectResolved(words) {
  expect(words).not.toMatch(/undefined|NaN|Infinity|\[object|(^| )–( |$)/);
  expect(words.length).toBeGreaterThan(1);
}

/** Names in capitals, and the words of the trade, that would get no explanation when chosen. */
function unexplainedIn(words, kinds) {
  const pieces = splitOnTerms(words.replace(/`[^`]+`/g, ''), termsFor(kinds));
  const explained = pieces.filter(({ meaning }) => meaning).map(({ words }) => words.toLowerCase());
  const jargon =
    /\b([A-Z][A-Z_\d]+|[A-Z][a-z]+[A-Z]\w+|service|chunk|protobuf|consumer|producer|registry|payload|ledger)\b/g;
  const used = pieces.flatMap(({ words, meaning }) => (meaning ? [] : (words.match(jargon) ?? [])));
  const isUnit = (word) => /^[KMG]iB$/.test(word);
  return used.filter((word) => !isUnit(word) && !explained.some((term) => term.includes(word.toLowerCase())));
}

function judged(scenario) {
  const [lane] = rehearse({ scenarios: [scenario], moments: ['end'] });
  const session = new Session();
  expect(session.load([scenario]).ok).toBe(true);
  expectSameLedger(ledgersAfter(session, { type: 'seek', to: END })[0], lastReading(lane));
  return { scenario: lane.scenario, end: lastReading(lane) };
}

test('lessons have ids of their own', () => {
  expect(new Set(LESSONS.map(({ id }) => id)).size).toBe(LESSONS.length);
});

test('the step numbers in released URLs and stored progress name the same steps', () => {
  const released = {
    ring: 5,
    modes: 5,
    'big-packets': 6,
    'shared-memory': 4,
    flushes: 5,
    'incremental-state': 5,
    sizing: 5,
    provider: 6,
    spsc: 5,
    datadog: 5,
    link: 5,
  };
  for (const [id, stepCount] of Object.entries(released)) {
    const lesson = findLesson(id);
    expect(stepNameOf(lesson, lesson.steps.length)).toBe(stepCount);
    for (let index = 0; index <= lesson.steps.length; index++) {
      expect(stepIndexOf(lesson, stepNameOf(lesson, index))).toBe(index);
    }
  }
  const link = findLesson('link');
  expect([2, 4, 'linger'].map((name) => link.steps[stepIndexOf(link, name)].title)).toEqual([
    'Copies',
    'Routes',
    'When is a batch finished?',
  ]);
  expect(stepIndexOf(link, 'nonesuch')).toBeUndefined();
});

describe.each(LESSONS)('lesson $id', (lesson) => {
  test.each(lesson.steps.map((step, index) => ({ ...step, index })))('step $title', (step) => {
    const script = scriptOf(lesson, step.index);
    const run = stepRunOf(rehearse(script));
    const { position } = run.now.snapshot;
    const session = new Session();
    expect(session.load(script.scenarios, run.before.snapshot.position).ok).toBe(true);
    expectSameLedger(ledgersAfter(session)[0], run.before);
    expect(position.atNs).toBeGreaterThan(run.before.snapshot.position.atNs);

    const ledgers = ledgersAfter(session, { type: 'seek', to: step.until === 'end' ? END : position });
    ledgers.forEach((ledger, lane) => expectSameLedger(ledger, run.lanes[lane]));
    if (typeof step.until === 'object' && 'event' in step.until) {
      const justBefore = { type: 'seek', to: { ...position, beat: position.beat - 1 } };
      const arrived = frameAfter(session, justBefore, { type: 'skip', to: { event: step.until.event } });
      expect(arrived).toMatchObject({ arrival: 'skip', position });
    }

    const { question, options } = step.prediction;
    expect(options.filter(({ holds }) => holds(run))).toHaveLength(1);
    expect(step.claim(run)).toBe(true);
    for (const text of [step.intro, question, ...options.map(({ label }) => label), step.explanation]) {
      expectResolved(wordsOf(text, run));
    }
    const explained = [step.intro, step.explanation].map((text) => wordsOf(text, run)).join(' ');
    expect(unexplainedIn(explained, kindsOf(step.setup))).toEqual([]);

    const { kind } = step.setup[0].scenario.buffer;
    const { counters = [], charted = [] } = step.focus;
    expect([...counters, ...charted].filter((name) => counterTextOf(kind, name) === undefined)).toEqual([]);
  });

  test('its challenge fails at first, and is solved with the settings that it offers', () => {
    const { challenge } = lesson;
    const first = judged(challenge.scenario);
    expect(challenge.goals.every((goal) => goal.isMet(first.end))).toBe(false);

    const solved = judged(withSolution(challenge, first.scenario));
    expect(challenge.goals.filter((goal) => !goal.isMet(solved.end))).toEqual([]);
    expect(isFairAttempt(challenge.settings, first.scenario, solved.scenario)).toBe(true);

    const fields = offeredFields(challenge.settings, solved.scenario);
    expect(fields.map((field) => 'path' in field && field.path)).toEqual(challenge.settings.map(({ path }) => path));
    for (const field of fields) {
      const value = 'path' in field && valueAt(solved.scenario, field.path);
      if (field.type === 'choice') expect(field.options.map((option) => option.value)).toContain(value);
      if (field.type === 'number') expect(stopsOf(field)).toContain(value);
    }

    expectResolved(wordsOf(challenge.brief, first.end));
    expectResolved(wordsOf(challenge.moral, solved.end));
    for (const { end } of [first, solved]) for (const goal of challenge.goals) expect(goal.figure(end)).toMatch(/\d/);

    const changes = { 'workload.groups.0.recordsPerSecond': 0, durationMs: 0.5, 'sampler.kind': 'one-in-n', seed: 7 };
    for (const [path, value] of Object.entries(changes)) {
      expect(isFairAttempt(challenge.settings, first.scenario, withValueAt(solved.scenario, path, value))).toBe(false);
    }
  });
});

test('sampling everything away does not solve the one challenge that offers the sampler', () => {
  const { challenge } = findLesson('datadog');
  const solved = withSolution(challenge, judged(challenge.scenario).scenario);
  const { end } = judged(withValueAt(solved, 'sampler.rate', 0));
  expect(end.value('lost')).toBe(0);
  expect(challenge.goals.every((goal) => goal.isMet(end))).toBe(false);
});

test('a rehearsal refuses an event that never comes, and a figure that the run lacks', () => {
  const scenarios = [findLesson('ring').challenge.scenario];
  expect(() => rehearse({ scenarios, moments: [{ event: 'buffer_sealed' }] })).toThrow('without the event');
  const start = lastReading(rehearse({ scenarios, moments: [] })[0]);
  for (const name of ['chunks_writen', 'firstLostNs', 'setting.buffer.size']) {
    expect(() => start.value(name)).toThrow('no figure');
  }
});
