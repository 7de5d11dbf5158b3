import fc from 'fast-check';
import { expect } from 'vitest';
import { deepCopy } from '../run/deep-copy';
import { LOST_RECORD_RETURNS } from '../ledger/ledger';
import { reportOf } from '../run/report';
import { parseScenario } from '../scenario/parse-scenario';
import { LEDGER_BALANCES, NOTHING_UNEXPLAINED, RECORDS_INTACT, Simulation } from '../run/simulation';

/** Runs a scenario to its end, keeping every event. */
export function runScenario(input) {
  const simulation = new Simulation(parseScenario(input));
  const events = [];
  simulation.reporter.observer = { onEvent: (event) => events.push(event) };
  return { simulation: simulation.runToEnd(), report: reportOf(simulation), events };
}

const fingerprint = (simulation) => ({
  report: reportOf(simulation),
  events: simulation.reporter.journal.latest(50),
  cells: simulation.ledger.grid.cells.join(),
});

/** What must hold of every run, whatever its buffer. `mayAlter` is for scenarios that corrupt bytes on purpose. */
export function expectSoundRun(input, { mayAlter = false } = {}) {
  const scenario = parseScenario(input);
  const original = new Simulation(scenario);
  original.runTo({ atNs: Math.floor(original.durationNs * 0.4), beat: 0 });
  const copy = deepCopy(original).value;
  const expected = fingerprint(original.runToEnd());
  const { ledger, checks } = expected.report;

  const required = [LEDGER_BALANCES, NOTHING_UNEXPLAINED, LOST_RECORD_RETURNS, ...(mayAlter ? [] : [RECORDS_INTACT])];
  const failed = checks.filter((check) => !check.passed && required.some(({ name }) => name === check.name));
  expect(failed).toEqual([]);
  expect(ledger.held).toBe(0);
  expect(ledger.lost.undrained).toBeUndefined();
  expect(Object.values(ledger.lost).reduce((sum, count) => sum + count, ledger.delivered)).toBe(ledger.produced);
  expect(fingerprint(copy.runToEnd()), 'a checkpoint ends like the original').toEqual(expected);
  expect(fingerprint(new Simulation(scenario).runToEnd()), 'a second run is the same').toEqual(expected);
  return expected.report;
}

/** Small workloads of every pattern, with records of up to `maxSizeBytes` and rare ones of up to `hugeSizeBytes`. */
export const arbitraryWorkload = ({ maxSizeBytes = 1500, hugeSizeBytes = 30_000, maxRate = 200 } = {}) =>
  fc.record({
    groups: fc.array(
      fc.record({
        writers: fc.integer({ min: 1, max: 4 }),
        process: fc.integer({ min: 0, max: 1 }),
        pattern: fc.constantFrom('steady', 'random', 'bursty', 'idle'),
        recordsPerSecond: fc.integer({ min: 1, max: maxRate }),
        sizeBytes: fc.integer({ min: 1, max: maxSizeBytes }),
        maxSizeBytes: fc.integer({ min: 0, max: maxSizeBytes }),
        hugeShare: fc.constantFrom(0, 0.03),
        hugeSizeBytes: fc.integer({ min: 1, max: hugeSizeBytes }),
        names: fc.integer({ min: 1, max: 30 }),
      }),
      { minLength: 1, maxLength: 3 },
    ),
  });
