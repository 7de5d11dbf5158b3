import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contentOf } from '../../content/catalogue/buffers';
import { registeredBuffers } from '../adapters/buffer-registry';
import { parseScenario } from '../scenario/parse-scenario';
import { arbitraryWorkload, expectSoundRun, runScenario } from '../testing/run-properties';
import { CREDITS_BALANCE, ROUTES_KEEP_ORDER, LINK_BALANCES } from './link-reports';
import { arbitraryLink } from './testing/arbitrary-link';

const LINK_CHECKS = [LINK_BALANCES, CREDITS_BALANCE, ROUTES_KEEP_ORDER].map(({ name }) => name);
const linkChecksOf = (report) => report.checks.filter(({ name }) => LINK_CHECKS.includes(name));

const scenarioWith = (link, changes = {}) => ({
  durationMs: 10,
  workload: { groups: [{ writers: 3, recordsPerSecond: 10_000, sizeBytes: 64 }] },
  buffer: { kind: 'spsc', sizeBytes: 64 * 1024, readEveryMs: 1 },
  link,
  ...changes,
});
const named = (events, name) => events.filter((event) => event.name === name);

describe('a link in the pipeline', () => {
  const slow = { mode: 'sync', batchSize: 2, queueSize: 2 };

  it('loses nothing that it refuses, and holds the reader up meanwhile', () => {
    const { report, events, simulation } = runScenario(scenarioWith(slow));
    expect(report.ledger).toMatchObject({ produced: 300, delivered: 300 });
    expect(report.checks.filter(({ kind, passed }) => kind.startsWith('always') && !passed)).toEqual([]);
    const waits = events.filter(({ name }) => name.startsWith('room_')).map(({ name }) => name);
    expect(waits.join(' ')).toMatch(/^(room_awaited room_returned ?)+$/);
    expect(simulation.link.hasRoom).toBe(true);
  });

  it('backs up into the buffer, which is where the loss happens', () => {
    const buffer = { kind: 'spsc', sizeBytes: 4096, readEveryMs: 1 };
    expect(runScenario(scenarioWith({}, { buffer })).report.ledger.lost).toEqual({});
    const { losses } = runScenario(scenarioWith(slow, { buffer })).simulation.ledger;
    expect(losses.filter(({ count }) => count > 0).map(({ cause }) => cause.stage)).toEqual(['buffer']);
  });

  it('loses a failed send as a whole batch, and still returns its credits', () => {
    const link = { mode: 'async', batchSize: 10, creditsPerReturn: 10, credits: 20 };
    const { report, events, simulation } = runScenario(scenarioWith(link, { sink: { failureShare: 0.3 } }));
    const failed = named(events, 'batch_failed');
    expect(failed.length).toBeGreaterThan(0);
    expect(named(events, 'send_failed')).toHaveLength(failed.length);
    expect(report.ledger.lost).toEqual({ sink_failed: failed.reduce((sum, { args }) => sum + args.count, 0) });
    expect(simulation.link.model.routes[0].creditsInBatches).toBe(0);
  });

  it('reports each step of a batch, with its records if they are of one writer', () => {
    const workload = { groups: [{ recordsPerSecond: 300, sizeBytes: 64 }] };
    const buffer = { kind: 'spsc', readEveryMs: 0 };
    const { events } = runScenario(scenarioWith({ mode: 'async', batchSize: 3 }, { workload, buffer }));
    const steps = events.filter(({ group }) => group === 'link');
    expect(steps.map(({ name }) => name)).toEqual([
      'batch_started',
      'batch_crossing',
      'batch_arrived',
      'batch_delivered',
    ]);
    for (const step of steps) expect(step).toMatchObject({ writer: 0, firstRecord: 1, lastRecord: 3 });
  });

  it('passes its checks with nothing to carry', () => {
    const { report } = runScenario(scenarioWith({ mode: 'async' }, { workload: { groups: [] } }));
    expect(linkChecksOf(report).map(({ passed }) => passed)).toEqual([true, true, true]);
  });

  it('is refused at the setting to mend', () => {
    expect(() => parseScenario(scenarioWith({ mode: 'async', credits: 100 }))).toThrow(
      /^link\.credits must be at least 127/,
    );
  });
});

describe.each(registeredBuffers().map(({ kind }) => kind))('any link after the %s buffer', (kind) => {
  it('gives a sound run', () => {
    const scenarios = fc.record({
      seed: fc.nat(),
      durationMs: fc.constant(2500),
      workload: arbitraryWorkload({ maxRate: 50, maxSizeBytes: 900, hugeSizeBytes: 9000 }),
      // The presets between them have the readers that work during a run, which are the ones a link holds up.
      buffer: fc.constantFrom({ kind }, ...contentOf(kind).presets.map(({ scenario }) => scenario.buffer)),
      link: fc.constantFrom(1, 100, 1000).chain(arbitraryLink),
      sink: fc.record({ failureShare: fc.constantFrom(0, 0.2) }),
    });
    const property = fc.property(scenarios, (scenario) => {
      expect(linkChecksOf(expectSoundRun(scenario)).filter(({ passed }) => !passed)).toEqual([]);
    });
    fc.assert(property, { seed: 4, numRuns: 12 });
  });
});
