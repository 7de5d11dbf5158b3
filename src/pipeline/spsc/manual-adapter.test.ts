import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectSoundRun, runScenario } from '../testing/run-properties';
import { INIT_STATUSES, MISUSES, REGION_ERRORS } from './vocabulary';

const scenario = (calls) => ({
  workload: { groups: [] },
  buffer: { kind: 'spsc', mode: 'manual', regionBytes: 64 },
  interventions: calls.map(([action, parameters], atMs) => ({ atMs, action, ...parameters })),
});

function run(...calls) {
  const { simulation, events } = runScenario(scenario(calls));
  return { ring: simulation.adapter.ring, results: events.slice(0, -2) };
}

const sized = (action) => (sizeBytes) => [action, { sizeBytes }];
const [init, reserve, write] = ['call-init', 'call-reserve', 'call-write'].map(sized);
const read = (parameters = {}) => ['call-read', parameters];
const [commit, begin, next, takeError, closeView, allocate] = [
  'commit',
  'begin',
  'next',
  'take-error',
  'close-view',
  'allocate',
].map((name) => [`call-${name}`]);

describe('manual mode', () => {
  test('Init gives each of its statuses', () => {
    const { results } = run(init(12), init(2 ** 31), init(16), init(16));
    const statuses = results.map(({ args }) => INIT_STATUSES[args.status]);
    expect(statuses).toEqual(['INVALID_ARGS', 'NO_MEMORY', 'OK', 'BAD_STATE']);
  });

  test('a split Read whose second copy fails gives out one piece, and then offers both again', () => {
    const calls = [init(8), reserve(6), write(6), commit, read(), reserve(4), write(4), commit, read({ failCopy: 2 })];
    expect(run(...calls).ring.output).toEqual([[7, 8]]);
    expect(run(...calls, read()).ring.output).toEqual([
      [7, 8],
      [9, 10],
    ]);
  });

  const misuses = {
    'reserve-zero': [reserve(0)],
    'write-too-much': [reserve(2), write(2 ** 32 - 1)],
    'write-after-commit': [reserve(2), write(2), commit, write(0)],
    'commit-twice': [reserve(2), write(2), commit, commit],
    'commit-short': [reserve(2), commit],
    'destroy-uncommitted': [reserve(2), reserve(2)],
    'move-with-error': [['leave-unpublished'], begin, begin],
    'take-error-twice': [takeError, takeError],
    'close-unchecked': [begin, closeView],
    'next-at-end': [next],
  };

  test.each(MISUSES)('%s is reported', (misuse) => {
    const { results } = run(init(16), ...misuses[misuse]);
    expect(results.at(-1)).toMatchObject({ name: 'misused', args: { misuse: MISUSES.indexOf(misuse) } });
  });

  test('the user can carry on after a misuse', () => {
    expect(run(init(16), reserve(2), commit, write(3), write(2), commit, read()).ring.output).toEqual([[1, 2]]);
  });

  test('a walk stops at an unpublished entry, and find reaches past it', () => {
    const find = ['call-find', { id: 2 }];
    const { results } = run(allocate, ['leave-unpublished'], allocate, begin, next, takeError, find);
    const error = REGION_ERRORS.indexOf('UncommittedIndex');
    expect(results.slice(3).map(({ args }) => args)).toMatchObject([
      { id: 0 },
      { id: -1, error },
      { error },
      { id: 2 },
    ]);
  });

  test('any sequence of calls gets one result each, and replays', () => {
    const call = fc.oneof(
      fc.tuple(fc.constantFrom(init, reserve, write), fc.constantFrom(0, 3, 8, 16)).map(([make, size]) => make(size)),
      fc.record({ maxBytes: fc.nat(20), failCopy: fc.nat(2) }).map(read),
      fc.constantFrom(commit, begin, next, takeError, closeView, allocate),
      fc.constantFrom('call-drain', 'leave-unpublished', 'publish-entry', 'corrupt-entry', 'rewind').map((a) => [a]),
    );
    const property = fc.property(fc.array(call, { maxLength: 60, size: 'max' }), (calls) => {
      expect(run(...calls).results.map(({ atNs }) => atNs / 1e6)).toEqual(calls.map((_, atMs) => atMs));
      expectSoundRun({ ...scenario(calls), durationMs: 70, workload: { groups: [{ recordsPerSecond: 100 }] } });
    });
    fc.assert(property, { seed: 9, numRuns: 20 });
  }, 60_000);
});
