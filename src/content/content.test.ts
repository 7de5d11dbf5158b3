import { describe, expect, test } from 'vitest';
import { STAT_FIELDS } from '../buffers/buffer-stats';
import { findBuffer } from '../pipeline/adapters/buffer-registry';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import { runScenario } from '../pipeline/testing/run-properties';
import { BUFFER_CONTENTS } from './catalogue/all-contents';
import { bufferFor } from './catalogue/buffers';
import { causeTextOf } from './words/causes';
import { COMPARISONS } from './catalogue/comparisons';
import { formatBytes, formatNs, formatShare } from './words/format';
import { splitOnTerms } from './words/glossary';
import { interventionsOf } from './catalogue/interventions';
import { valueAt, withValueAt } from './settings/paths';
import { findPreset, PRESETS } from './catalogue/presets';
import { parseQuantity, stopsOf } from './settings/quantity';
import { STAGES } from './catalogue/stages';
import { counterTextOf, STAT_GROUPS } from './words/stat-fields';
import { sentenceOf } from './words/telling';

test('names of presets and comparisons are unique, and the list of fields is whole', () => {
  const names = [...PRESETS, ...COMPARISONS].map(({ name }) => name);
  expect(new Set(names).size).toBe(names.length);
  expect(STAT_GROUPS.flatMap(({ fields }) => fields).sort()).toEqual([...STAT_FIELDS].sort());
});

describe.each(BUFFER_CONTENTS)('$kind', ({ kind, presets }) => {
  test('every button does something that is narrated', () => {
    const scenario = parseScenario(presets[0].scenario);
    const buttons = interventionsOf(kind);
    const interventions = buttons.map(({ action, parameters }, index) => ({
      atMs: (scenario.durationMs * (index + 1)) / (buttons.length + 2),
      action,
      ...parameters?.(scenario, 0),
    }));
    const { events } = runScenario({ ...scenario, interventions });
    expect(events.filter(({ name }) => name === 'intervention_ignored')).toEqual([]);
    for (const { atMs, action } of interventions)
      expect(
        events.some(({ atNs }) => atNs === Math.round(atMs * 1e6)),
        action,
      ).toBe(true);
  });

  test('its interventions are valid in a lane of any other buffer', () => {
    const scenario = parseScenario(presets[0].scenario);
    const pressed = interventionsOf(kind).map(({ action, parameters }) => ({
      atMs: 1,
      action,
      ...parameters?.(scenario, 0),
    }));
    const { interventions } = parseScenario({ ...scenario, interventions: pressed });
    for (const other of BUFFER_CONTENTS)
      expect(() => parseScenario({ buffer: { kind: other.kind }, interventions }), other.kind).not.toThrow();
  });

  test.each(['ring', 'streaming', 'spsc', 'agent-outage', 'many-threads', 'link-batched'])(
    'switched in under %s, it delivers most of the workload',
    (name) => {
      const scenario = parseScenario({ ...findPreset(name).scenario, interventions: [], sampler: {} });
      const { ledger } = runScenario({ ...scenario, buffer: bufferFor(kind, scenario) }).report;
      expect(ledger.delivered / ledger.produced).toBeGreaterThan(0.7);
    },
  );

  test('every cause and counter is explained', () => {
    const { causes, counters } = findBuffer(kind);
    for (const cause of Object.keys(causes)) expect(causeTextOf(kind, cause).remedy).toMatch(/\.$/);
    for (const counter of counters) expect(counterTextOf(kind, counter).counts).toMatch(/\.$/);
  });
});

describe.each(PRESETS)('$name', ({ scenario: input }) => {
  test('every event has a whole sentence', () => {
    const { simulation, events } = runScenario(input);
    const run = { ...simulation, causes: simulation.ledger.losses.map(({ cause }) => cause) };
    const sentences = new Set(events.slice(-5000).map((event) => sentenceOf(event, run)));
    expect(
      [...sentences].filter((sentence) => /undefined|NaN|\[object/.test(sentence) || !/[.?”]$/.test(sentence)),
    ).toEqual([]);
  });

  test('every control names a real setting, and every button gives a valid scenario', () => {
    const scenario = parseScenario(input);
    for (const field of STAGES.flatMap(({ fields }) => fields(scenario, 0))) {
      if (field.type !== 'heading' && field.type !== 'action')
        expect(valueAt(scenario, field.path), field.path).toBeDefined();
      if (field.type === 'action')
        expect(() => parseScenario(withValueAt(scenario, field.path, field.value)), field.label).not.toThrow();
      if (field.type === 'number')
        expect(stopsOf(field), field.label).toEqual(stopsOf(field).toSorted((a, b) => a - b));
    }
  });
});

test('each of Perfetto’s three modes keeps a different part of the run', () => {
  const kept = COMPARISONS.find(({ name }) => name === 'perfetto-modes').lanes.map(({ scenario }) => {
    const { ledger } = runScenario(scenario).simulation;
    return [1, ledger.producedByWriter[0]]
      .map((number) => ledger.fateOf(0, number) === 'delivered')
      .concat(ledger.lostByAccident === 0);
  });
  expect(kept).toEqual([
    [false, true, false],
    [true, false, false],
    [true, true, true],
  ]);
});

test('V2 relocates chunks where V1 does not', () => {
  const stats = COMPARISONS.find(({ name }) => name === 'v1-against-v2').lanes.map(
    ({ scenario }) => runScenario(scenario).report.buffer_stats[0],
  );
  expect(stats[0].chunks_relocated).toBeUndefined();
  expect(stats[1].chunks_relocated).toBeGreaterThan(0);
});

test.each([
  ['bytes', '128 KiB', 128 * 1024],
  ['bytes', '1.5mb', 1.5 * 2 ** 20],
  ['bytes', ' 4,096 B ', 4096],
  ['bytes', '128', 128 * 1024],
  ['ms', '250 ms', 250],
  ['ms', '2', 2000],
  ['ms', '50us', 0.05],
  ['ms', 'Never', 0],
  ['ns', '1 ms', 1e6],
  ['per-second', '2k/s', 2000],
  ['share', '12.5%', 0.125],
])('typed %s “%s” is %d', (unit, text, value) => {
  expect(parseQuantity(text, { unit, min: 1, max: 1e9, zeroLabel: 'never' }, 96 * 1024)).toEqual({ value });
});

test.each(['', 'lots', '5 parsecs', '1,5 KiB', '1e999', '5 constructor'])('typed “%s” is refused', (text) => {
  expect(parseQuantity(text, { unit: 'bytes', min: 1, max: 1e9 }, 1).error).toContain('96 KiB');
});

test('figures keep their unit, and rounding hides no loss', () => {
  expect([1023, 1024, 98 * 1024, 1.5 * 2 ** 20].map(formatBytes)).toEqual(['1,023 B', '1 KiB', '98 KiB', '1.5 MiB']);
  expect([999, 1500, 2.5e9, NaN].map(formatNs)).toEqual(['999 ns', '1.5 µs', '2.5 s', '–']);
  expect([0, 1e-9, 0.092, 0.99999, 1].map(formatShare)).toEqual(['0%', '<0.01%', '9.2%', '>99.9%', '100%']);
});

test('a term is explained at its first use only, and the text stays whole', () => {
  const text = 'Chunks fill a drop marker; a chunk may start.';
  const pieces = splitOnTerms(text, { chunk: 'a', 'drop marker': 'b', drop: 'c', Start: 'd' });
  expect(pieces.map(({ words }) => words).join('')).toBe(text);
  expect(pieces.filter(({ meaning }) => meaning).map(({ words }) => words)).toEqual(['Chunks', 'drop marker']);
});
