import { expect, test } from 'vitest';
import { PROVIDER_STATE_NAMES, ignoredBecause } from '../../content/fuchsia/names';
import { content } from '../../content/fuchsia/register';
import { BUCKET_COUNT, Cell, CELL_LENGTH } from '../ledger/survival-grid';
import { expectSoundRun, runScenario } from '../testing/run-properties';
import { Quirk } from './vocabulary';

const scenarioOf = (name) => content.presets.find((preset) => preset.name === name).scenario;

function runPreset(name) {
  const { simulation, report, events } = runScenario(scenarioOf(name));
  const { cells } = simulation.ledger.grid;
  // The first writer's row of the timeline: # where all survived, and . where something was lost.
  const strip = Array.from({ length: BUCKET_COUNT }, (_, bucket) =>
    cells[bucket * CELL_LENGTH + Cell.lost] > 0 ? '.' : '#',
  );
  const argsOf = (kind) => events.filter((event) => event.name === kind).map(({ args }) => args);
  return { ...report.ledger, ...report.counters, strip: strip.join(''), argsOf };
}

test('the three modes differ in the mode alone', () => {
  const withoutMode = (name) => ({ ...scenarioOf(name), buffer: { ...scenarioOf(name).buffer, mode: undefined } });
  expect(withoutMode('circular')).toEqual(withoutMode('oneshot'));
  expect(withoutMode('streaming')).toEqual(withoutMode('oneshot'));
});

test('oneshot keeps the left, and counts its drops', () => {
  const { strip, lost, num_records_dropped } = runPreset('oneshot');
  expect(strip).toMatch(/^#{25,40}\.+$/);
  expect(lost).toEqual({ buffer_full: num_records_dropped });
});

test('circular keeps the right, and counts nothing', () => {
  const { strip, lost, num_records_dropped } = runPreset('circular');
  expect(strip).toMatch(/^\.+#{25,40}$/);
  expect([Object.keys(lost), num_records_dropped]).toEqual([['half_discarded'], 0]);
});

test('streaming keeps nearly all, with a hole for each stall', () => {
  const { strip, lost, delivered, produced } = runPreset('streaming');
  expect(strip).toMatch(/^#+\.{4,}#+\.{4,}#+$/);
  expect(Object.keys(lost)).toEqual(['manager_late']);
  expect(delivered / produced).toBeGreaterThan(0.88);
});

test('durable-full halts for good, and shows the stale bytes', () => {
  const { lost, produced, argsOf } = runPreset('durable-full');
  expect(lost.engine_halted / produced).toBeGreaterThan(0.4);
  expect(argsOf('quirk_shown').map(({ quirk }) => quirk)).toEqual([Quirk.staleBytes]);
});

test('provider-lifecycle has three rounds, two ignored requests and a latecomer', () => {
  const { argsOf, lost, unusable } = runPreset('provider-lifecycle');
  const states = argsOf('state_changed').filter(({ provider }) => provider === 1);
  const round = 'started stopping stopped';
  expect(states.map(({ to }) => PROVIDER_STATE_NAMES[to]).join(' ')).toBe(`stopped ${round} ${round} ${round} idle`);
  const ignored = argsOf('request_ignored').map(({ request, reason }) => ignoredBecause(request, reason));
  expect(ignored).toEqual(['not initialized', 'already started']);
  expect(argsOf('provider_added')).toEqual([{ provider: 2, isSynchronous: 1, started: 1, writers: 1 }]);
  expect([Object.keys(lost), unusable]).toEqual([['cleared', 'not_tracing'], 0]);
});

test.each(content.presets)('$name is sound, and each of its events has a sentence', ({ scenario }) => {
  expectSoundRun(scenario);
  const { simulation, events } = runScenario(scenario);
  const telling = { scenario: simulation.scenario, writer: String, records: (count) => `${count} events` };
  for (const event of events.filter(({ name }) => name in content.sentences)) {
    expect(content.sentences[event.name](event, telling)).toMatch(/^(?!.*(undefined|NaN)).{20,115}\.$/);
  }
});
