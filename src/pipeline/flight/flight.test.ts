import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLIGHT_COMPARISON } from '../../content/flight/scenarios';
import { arbitraryScenario } from '../perfetto/testing/arbitrary-scenario';
import { Simulation } from '../run/simulation';
import { parseScenario } from '../scenario/parse-scenario';
import { expectSoundRun, runScenario } from '../testing/run-properties';

const trigger = (atMs, delayMs = 0) => ({ atMs, action: 'trigger', delayMs });

/** 100 records of 200 bytes a second, for 10 s. */
function flying(buffer, interventions = [trigger(8000)], rest = {}) {
  const workload = { groups: [{ writers: 2, recordsPerSecond: 50, sizeBytes: 200 }] };
  return { durationMs: 10_000, workload, buffer, interventions, ...rest };
}
const ring = (choices = {}) => ({ kind: 'sketch', capacity: 300, whenFull: 'overwrite', timerMs: 0, ...choices });
const perfetto = (settings = {}) => ({ kind: 'perfetto', buffers: [{ sizeBytes: 65_536 }], ...settings });
const accidents = ({ lost, intended }) => Object.keys(lost).filter((cause) => !intended.includes(cause));

describe('a sketch', () => {
  test.each([
    ['snapshot', 0, 3],
    ['freeze', 1000, 2],
    ['flush', 2900, 1],
  ])('that is to %s after %i ms keeps %d s', (onTrigger, delayMs, seconds) => {
    const { flight, ledger } = expectSoundRun(flying(ring({ onTrigger, atStop: 'abandon' }), [trigger(8000, delayMs)]));
    expect(flight.usable_seconds).toBeCloseTo(seconds, 1);
    expect(flight.triggers[0].limited_by).toBe('overwritten');
    expect([ledger.delivered, accidents(ledger)]).toEqual([300, []]);
  });

  test('keeps nothing if the delay outlasts the ring, or if it drops the newest', () => {
    expect(runScenario(flying(ring(), [trigger(4000, 3500)])).report.flight.usable_seconds).toBe(0);
    const { flight, ledger } = runScenario(flying(ring({ whenFull: 'drop' }))).report;
    expect(flight.triggers[0]).toMatchObject({ usable_seconds: 0, limited_by: 'full' });
    expect(flight.triggers[0].oldest_seconds).toBeCloseTo(8, 1);
    expect(accidents(ledger)).toEqual(['full']);
  });

  test('sampling leaves no gap, but records that still wait do', () => {
    const sampled = flying(ring(), undefined, { sampler: { kind: 'one-in-n', n: 2 } });
    expect(runScenario(sampled).report.flight.usable_seconds).toBeCloseTo(6, 1);
    expect(runScenario(flying(ring({ whenFull: 'wait' }))).report.flight.triggers[0]).toMatchObject({
      usable_seconds: 0,
      limited_by: 'not_yet_in_buffer',
    });
  });

  test('a copied record counts once, and a snapshot does not overtake a read', () => {
    const buffer = ring({ timerMs: 1000, readMs: 500 });
    const { ledger, checks } = expectSoundRun(flying(buffer, [trigger(2300), trigger(2400)]));
    expect(ledger).toMatchObject({ delivered: 1000, duplicates: 70 });
    expect(checks.filter(({ status }) => status === 'broken')).toEqual([]);
  });
});

describe('Perfetto', () => {
  test('gives nothing to reads until the trigger stops it, and ignores a second one', () => {
    const buffer = perfetto({ read: { mode: 'periodic', periodMs: 500 } });
    const asked = [{ atMs: 1000, action: 'read-now' }, trigger(8000), trigger(9000)];
    const { report, events } = runScenario(flying(buffer, asked));
    expect(events.find(({ name }) => name === 'packets_read').atNs).toBeGreaterThanOrEqual(8e9);
    expect(report.flight.triggers).toMatchObject([{ limited_by: 'overwritten' }]);
    expect(report.flight.usable_seconds).toBeGreaterThan(2.5);
    expect(report.flight.usable_seconds).toBeLessThan(3.3);
    expect(accidents(report.ledger)).toEqual([]);
  });

  test('a clone is the only output, and recording goes on', () => {
    const { ledger, flight } = expectSoundRun(flying(perfetto({ onTrigger: 'clone' }), [trigger(2000), trigger(8000)]));
    expect(flight.triggers.map(({ limited_by }) => limited_by)).toEqual([null, 'overwritten']);
    expect(flight.usable_seconds).toBe(2);
    expect(Object.keys(ledger.lost).sort()).toEqual(['never_asked_for', 'overwritten']);
    expect(accidents(ledger)).toEqual([]);
  });

  test('without scraping, what sits in shared memory is missing from a clone', () => {
    const buffer = perfetto({ onTrigger: 'clone', producers: [{ scraping: false }] });
    const [result] = runScenario(flying(buffer, [trigger(8100), trigger(9000)])).report.flight.triggers;
    expect(result.limited_by).toBe('not_yet_in_buffer');
    expect(result.usable_seconds).toBeLessThan(0.4);
  });

  test('any session with triggers makes a sound run', () => {
    const inputs = fc.tuple(
      arbitraryScenario({ corrupts: false }),
      fc.constantFrom('stop', 'clone'),
      fc.array(fc.nat(100), { minLength: 1, maxLength: 3 }),
    );
    fc.assert(
      fc.property(inputs, ([input, onTrigger, shares]) => {
        const triggers = shares.map((share) => trigger((input.durationMs * share) / 100, share));
        const interventions = [...input.interventions, ...triggers];
        expectSoundRun({ ...input, buffer: { ...input.buffer, onTrigger }, interventions });
      }),
      { seed: 15, numRuns: 20 },
    );
  });
});

test('Fuchsia stops at the trigger and reads at once', () => {
  const input = flying({ kind: 'fuchsia', mode: 'circular', sizeBytes: 65_536 }, [trigger(8000, 200)]);
  const { ledger, flight } = expectSoundRun(input);
  expect(ledger.lost.not_tracing).toBe(180);
  expect(accidents(ledger)).toEqual([]);
  const [soonAfter] = new Simulation(parseScenario(input)).runTo({ atNs: 8.5e9, beat: 0 }).ledger.flightResults();
  expect(soonAfter).toMatchObject({ isSettled: true, usableNs: Math.round(flight.usable_seconds * 1e9) });
});

test.each([{ kind: 'spsc' }, { kind: 'datadog' }, perfetto({ read: { mode: 'file' } })])(
  '%o says that it ignores a trigger',
  (buffer) => {
    const { report, events } = runScenario(flying(buffer));
    expect(events.filter(({ name }) => name === 'intervention_ignored')).toHaveLength(1);
    expect([report.flight, report.ledger]).toEqual([undefined, runScenario(flying(buffer, [])).report.ledger]);
  },
);

test('without a trigger, overwriting is an accident', () => {
  expect(accidents(runScenario(flying(ring(), [])).report.ledger)).toEqual(['overwritten']);
});

test.each(FLIGHT_COMPARISON.lanes)('$title: the result agrees with the fate of every record', ({ scenario }) => {
  const simulation = new Simulation(parseScenario(scenario));
  const missing = new Map();
  simulation.reporter.observer = {
    onProduced: ({ writer, number, atNs }) => atNs < 15e9 && missing.set(`${writer}·${number}`, atNs),
    onDelivered: (writer, number, _size, _atNs, isUsable) => isUsable && missing.delete(`${writer}·${number}`),
  };
  const [{ usableNs }] = simulation.runToEnd().ledger.flightResults();
  const gapNs = 15e9 - Math.max(...missing.values());
  expect(usableNs).toBe(gapNs < 0.05e9 ? 0 : gapNs);
});
