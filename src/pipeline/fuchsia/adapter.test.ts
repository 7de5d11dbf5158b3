import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseScenario } from '../scenario/parse-scenario';
import { Simulation } from '../run/simulation';
import { arbitraryWorkload, expectSoundRun, runScenario } from '../testing/run-properties';
import { Quirk } from './vocabulary';

/** 100 events of 256 bytes a second, for 4 s. A half of 32 KiB holds 59 of them. */
const scenarioOf = (buffer, interventions = [], groups = [{ name: 'gfx', recordsPerSecond: 100 }]) => ({
  durationMs: 4000,
  workload: { groups },
  buffer: { kind: 'fuchsia', sizeBytes: 32768, ...buffer },
  interventions: interventions.map(([atMs, action, parameters]) => ({ atMs, action, ...parameters })),
});

function run(...scenario) {
  const { report, events } = runScenario(scenarioOf(...scenario));
  const argsOf = (name) => events.filter((event) => event.name === name).map(({ args }) => args);
  return { ...report.ledger, ...report.counters, stats: report.buffer_stats, argsOf };
}

const restart = (disposition) => [
  [1000, 'stop'],
  [1500, 'start', { disposition }],
];

describe('settings', () => {
  test('Start carries additional_categories to the provider, which ignores them', () => {
    const start = (parameters) => [
      [1000, 'stop'],
      [1500, 'start', parameters],
    ];
    const asked = run({ categories: ['net'] }, start({ additionalCategories: ['gfx', 'disk'] }));
    const plain = run({ categories: ['net'] }, start({}));
    expect(asked.argsOf('categories_ignored')).toEqual([{ provider: 1, count: 2 }]);
    expect(plain.argsOf('categories_ignored')).toEqual([]);
    expect([asked.delivered, asked.lost]).toEqual([0, plain.lost]);
    expect(() => run({}, start({ additionalCategories: ['x'.repeat(101)] }))).toThrow(/at most 100 bytes/);
  });

  test('BufferingMode 1, 2 and 3 stand for the names', () => {
    const modeOf = (mode) => parseScenario(scenarioOf({ mode })).buffer.mode;
    expect([1, 2, 3, 'circular'].map(modeOf)).toEqual(['oneshot', 'circular', 'streaming', 'circular']);
    for (const mode of [0, 4, 'ring']) expect(() => modeOf(mode)).toThrow(/buffer.mode must be one of oneshot/);
  });

  test('a size that the engine or the page cannot take is refused', () => {
    expect(() => parseScenario(scenarioOf({ sizeBytes: 5000 }))).toThrow(/multiple of 4096/);
    const twoProviders = scenarioOf({ sizeBytes: 2 ** 28 }, [], [{ process: 0 }, { process: 3 }]);
    expect(() => parseScenario(twoProviders)).toThrow(/too large for 2 providers/);
  });
});

describe('causes', () => {
  test('oneshot counts every drop', () => {
    const result = run({ mode: 'oneshot' });
    expect(result.lost).toEqual({ buffer_full: result.num_records_dropped });
    expect(result.delivered).toBe(126);
  });

  test('circular loses whole halves and counts none', () => {
    const result = run({ mode: 'circular' });
    expect(result).toMatchObject({ lost: { half_discarded: 5 * 59 }, num_records_dropped: 0, wrapped_count: 6 });
    expect(result.stats).toEqual([
      {
        buffer_size: 32768,
        bytes_written: 400 * 256 + result.durable_data_end,
        bytes_overwritten: 5 * 59 * 256,
        bytes_read: 105 * 256 + result.durable_data_end,
        write_wrap_count: 6,
      },
    ]);
  });

  test('streaming loses only while the manager is late', () => {
    expect(run({ mode: 'streaming' })).toMatchObject({ delivered: 400, duplicates: 0, unusable: 0 });
    const late = run({ mode: 'streaming' }, [[500, 'stall-reader', { durationMs: 1500 }]]);
    expect(late.lost).toEqual({ manager_late: late.num_records_dropped });
    expect(late.num_records_dropped).toBe(200 - 2 * 59);
  });

  test('disabled categories and writes while stopped are intended, and are not drops', () => {
    const groups = ['gfx', 'net'].map((name) => ({ name, recordsPerSecond: 100 }));
    const result = run({ mode: 'streaming', categories: ['gfx'] }, restart('RETAIN'), groups);
    expect(result.lost).toEqual({ category_disabled: 350, not_tracing: 100 });
    expect(result).toMatchObject({ intended: ['category_disabled', 'not_tracing'], num_records_dropped: 0 });
  });

  test('a half saved while the provider is stopped blocks it after RETAIN', () => {
    const result = run({ mode: 'streaming', saveDelayMs: 500 }, restart('RETAIN'));
    expect(result.lost).toEqual({ not_tracing: 50, save_ignored: 350 - 2 * 59 });
  });

  test('a full durable area halts even circular, and the stale bytes stay lost', () => {
    const result = run({ mode: 'circular' }, [[1300, 'flood-names', { count: 200 }]]);
    expect(result.lost).toEqual({ half_discarded: 59, engine_halted: result.num_records_dropped });
    expect(result.stale_bytes_read).toBeGreaterThan(0);
    expect(result.argsOf('quirk_shown')).toEqual([{ provider: 1, quirk: Quirk.staleBytes }]);
  });

  test('CLEAR_ENTIRE makes what follows unusable, and CLEAR_NONDURABLE does not', () => {
    const settings = { mode: 'circular', sizeBytes: 2 ** 20 };
    const lost = { cleared: 100, not_tracing: 50 };
    expect(run(settings, restart('CLEAR_NONDURABLE'))).toMatchObject({ lost, delivered: 250, unusable: 0 });
    expect(run(settings, restart('CLEAR_ENTIRE'))).toMatchObject({ lost, delivered: 250, unusable: 250 });
    const saved = run({ ...settings, saveAtStop: true }, restart('RETAIN'));
    expect(saved).toMatchObject({ delivered: 350, unusable: 0, duplicates: 0 });
    expect(saved.argsOf('disposition_forced')).toHaveLength(1);
  });

  test('a crash loses half 1 and what follows, until the process is added again', () => {
    const result = run({ mode: 'circular' }, [
      [1000, 'crash-provider'],
      [3500, 'add-provider'],
    ]);
    expect(result).toMatchObject({ lost: { provider_crashed: 41 + 250 }, delivered: 59 + 50 });
    expect(result.argsOf('provider_added')).toEqual([{ provider: 2, isSynchronous: 1, started: 1, writers: 1 }]);
  });

  test('a record larger than a half gets the header rejected', () => {
    const result = run({ mode: 'circular' }, [[3900, 'huge-record', { sizeBytes: 40_000 }]]);
    expect(result).toMatchObject({ delivered: 0, lost: { too_large: 1, header_rejected: 10 } });
  });

  test('a record too big for an event travels as a large blob', () => {
    const result = run(
      { sizeBytes: 2 ** 20 },
      [40_000, 300_000].map((sizeBytes) => [1000, 'huge-record', { sizeBytes }]),
    );
    expect(result).toMatchObject({ delivered: 401, lost: { too_large: 1 }, num_records_dropped: 0 });
  });

  test('a writer that outlasts both timeouts costs the buffer', () => {
    const result = run({ sizeBytes: 2 ** 20 }, [[1000, 'hold-writer', { durationMs: 500_000 }]]);
    expect(result.lost).toEqual({ abandoned: 400 });
    expect(result.argsOf('timed_out')).toHaveLength(2);
  });
});

test('a request that does not apply is reported with the state that ignored it', () => {
  const requests = [
    [100, 'initialize'],
    [200, 'start'],
    [300, 'terminate'],
    [400, 'stop'],
  ];
  const reasons = run({}, requests)
    .argsOf('request_ignored')
    .map(({ request, reason }) => [request, reason]);
  expect(reasons).toEqual([
    [0, 2],
    [1, 2],
    [2, 0],
  ]);
});

test('an event whose bytes change in the buffer fails the check', () => {
  const simulation = new Simulation(parseScenario(scenarioOf({}))).runTo({ atNs: 1e9, beat: 0 });
  const { view, areas } = simulation.adapter.processes[0].contents;
  view.setUint8(areas[0].end - 20, 0);
  const intact = simulation
    .runToEnd()
    .checks.results()
    .find(({ name }) => name.startsWith('What comes out'));
  expect(intact.falseCount).toBe(1);
});

test('any scenario is sound', () => {
  const durationMs = fc.constantFrom(0, 30, 400, 200_000);
  const action = fc.oneof(
    fc.record({ action: fc.constantFrom('initialize', 'stop', 'terminate', 'flood-names', 'add-provider', 'alert') }),
    fc.record({ action: fc.constantFrom('stop', 'start') }),
    fc.record({ action: fc.constant('start'), disposition: fc.constantFrom('CLEAR_ENTIRE', 'CLEAR_NONDURABLE') }),
    fc.record({ action: fc.constant('crash-provider'), writer: fc.nat(3) }),
    fc.record({ action: fc.constantFrom('stall-reader', 'hang-provider', 'hold-writer'), durationMs }),
  );
  const scenario = fc.record({
    seed: fc.nat(),
    durationMs: fc.constant(1000),
    workload: arbitraryWorkload({ maxSizeBytes: 600, hugeSizeBytes: 50_000, maxRate: 150 }),
    buffer: fc.record({
      kind: fc.constant('fuchsia'),
      mode: fc.constantFrom(1, 2, 3, 3),
      sizeBytes: fc.constantFrom(4096, 32768, 65536, 131072),
      saveDelayMs: fc.constantFrom(0, 20, 300),
      messageDelayMs: fc.constantFrom(0, 1, 120),
      saveAtStop: fc.boolean(),
      startTimeoutMs: fc.constantFrom(0, 5000),
      stopTimeoutMs: fc.constantFrom(50, 60_000),
      terminateTimeoutMs: fc.constantFrom(50, 60_000),
      lateProviders: fc.constantFrom(0, 0, 0, 1),
    }),
    interventions: fc.array(
      fc.tuple(fc.nat(999), action).map(([atMs, each]) => ({ atMs, ...each })),
      { maxLength: 14, size: 'max' },
    ),
  });
  fc.assert(
    fc.property(scenario, (input) => void expectSoundRun(input)),
    { seed: 2021, numRuns: 60 },
  );
});
