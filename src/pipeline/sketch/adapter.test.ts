import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arbitraryLink } from '../link/testing/arbitrary-link';
import { reportOf } from '../run/report';
import { Simulation } from '../run/simulation';
import { parseScenario } from '../scenario/parse-scenario';
import { arbitraryWorkload, expectSoundRun, runScenario } from '../testing/run-properties';

function scenario(choices, rest = {}, pattern = 'steady') {
  const workload = { groups: [{ recordsPerSecond: 1000, pattern }] };
  return { durationMs: 1000, workload, buffer: { kind: 'sketch', ...choices }, ...rest };
}

describe('rate × period', () => {
  test.each([
    ['drop', [1, 64, 101, 164], [65, 100]],
    ['overwrite', [37, 100, 137, 200], [1, 36]],
  ])('with %s, 64 of each period’s 100 are delivered', (whenFull, kept, lost) => {
    const { report, simulation } = runScenario(scenario({ whenFull }));
    const isDelivered = (number) => simulation.ledger.fateOf(0, number) === 'delivered';
    expect(report.ledger).toMatchObject({ produced: 1000, delivered: 640 });
    expect([kept.every(isDelivered), lost.some(isDelivered)]).toEqual([true, false]);
  });

  test.each([
    [false, 160],
    [true, 640],
  ])('with a batch limit of 16 and keepReading %s, %i leave in a second', (keepReading, delivered) => {
    const { report } = runScenario(scenario({ batchLimit: 16, keepReading, atStop: 'abandon' }));
    expect(report.ledger.delivered).toBe(delivered);
  });
});

test.each([
  [1, 'end', 0.5],
  [1, 'start', 0.2689],
  [4, 'end', 0.1304],
  [4, 'start', 0.1034],
])('M/D/1/K with a capacity of %i, freed at the %s, drops %d', (capacity, freeAt, share) => {
  const choices = { capacity, freeAt, timerMs: 0, watermark: 1, batchLimit: 1, readMs: 1 };
  const { ledger } = reportOf(
    new Simulation(parseScenario(scenario(choices, { durationMs: 60_000 }, 'random'))).runToEnd(),
  );
  expect(Math.abs(ledger.lost.full / ledger.produced - share)).toBeLessThan(0.006);
});

test('a read that ends as a record comes makes room for it', () => {
  const choices = { capacity: 1, freeAt: 'end', timerMs: 0, watermark: 1, readMs: 1 };
  expect(runScenario(scenario(choices)).report.ledger.lost).toEqual({});
});

test('utilisation is that of the fullest ring, at every step', () => {
  const workload = { groups: [{ writers: 5, pattern: 'random', recordsPerSecond: 200 }] };
  const choices = { rings: 'per-writer', blockSize: 8, timerMs: 130, readMs: 9, freeAt: 'end' };
  const simulation = new Simulation(parseScenario(scenario(choices, { workload })));
  const { adapter } = simulation;
  for (; !simulation.isEnded; simulation.step()) {
    expect(adapter.utilisation()).toBe(Math.max(...adapter.sketch.rings.map(({ used }) => used)) / 64);
  }
});

test('waiting loses nothing, and is counted as a cost', () => {
  const { report, simulation } = runScenario(scenario({ whenFull: 'wait' }));
  expect(report.ledger.delivered).toBe(1000);
  expect(simulation.costs.blockedNs / 1e6).toBeGreaterThan(900);
  expect(report.counters).toMatchObject({ records_waiting: 0, records_read: 1000 });
});

test.each([
  [{ watermark: 65 }, /watermark must not be above the capacity/],
  [{ blockSize: 10 }, /capacity must be a whole number of blocks/],
  [{ blockSize: 64 }, /at least 2 blocks/],
  [{ blockSize: 16, watermark: 4 }, /watermark must be below the number of blocks/],
  [{ blockSize: 16, blockHeader: 16 }, /blockHeader must be smaller than a block/],
  [{ timerMs: 0.001 }, /timerMs makes more than/],
  [{ capacity: 2 ** 30 }, /capacity lets the rings hold more than/],
])('%o is refused', (choices, message) => {
  expect(() => parseScenario(scenario(choices, { durationMs: 1e7 }))).toThrow(message);
});

const arbitraryDesign = fc
  .record({
    rings: fc.constantFrom('shared', 'per-writer'),
    unit: fc.constantFrom('slots', 'bytes'),
    parts: fc.integer({ min: 2, max: 8 }),
    hasBlocks: fc.boolean(),
    whenFull: fc.constantFrom('drop', 'overwrite', 'wait'),
    timerMs: fc.constantFrom(0, 20, 150),
    timerKind: fc.constantFrom('periodic', 'delay'),
    watermark: fc.integer({ min: 0, max: 7 }),
    batchLimit: fc.integer({ min: 0, max: 3 }),
    keepReading: fc.boolean(),
    readMs: fc.constantFrom(0, 5, 60),
    freeAt: fc.constantFrom('start', 'end'),
    onTrigger: fc.constantFrom('snapshot', 'freeze', 'flush'),
    atStop: fc.constantFrom('drain', 'abandon'),
  })
  .map(({ parts, hasBlocks, watermark, ...choices }) => {
    const size = choices.unit === 'slots' ? 4 : 1200;
    const blocks = hasBlocks ? { blockSize: size, blockHeader: size / 4 } : {};
    const level = (watermark % parts) * (hasBlocks ? 1 : size);
    return { kind: 'sketch', ...choices, ...blocks, capacity: parts * size, watermark: level };
  });

const arbitraryIntervention = fc
  .tuple(
    fc.integer({ min: 0, max: 600 }),
    fc.constantFrom(
      { action: 'stall-reader', durationMs: 200 },
      { action: 'flush' },
      { action: 'read-now' },
      { action: 'stop' },
      { action: 'trigger', delayMs: 30 },
      { action: 'trigger' },
      { action: 'fail-sink', durationMs: 50 },
    ),
  )
  .map(([atMs, rest]) => ({ atMs, ...rest }));

test('any design makes a sound run, and its counters agree with the ledger', () => {
  const inputs = fc.record({
    buffer: arbitraryDesign,
    workload: arbitraryWorkload(),
    link: fc.oneof(fc.constant({}), arbitraryLink(100)),
    interventions: fc.array(arbitraryIntervention, { maxLength: 4 }),
  });
  fc.assert(
    fc.property(inputs, (input) => {
      const { ledger, counters, checks } = expectSoundRun({ durationMs: 600, ...input });
      expect(checks.filter(({ status }) => status === 'broken')).toEqual([]);
      expect(counters.records_dropped).toBe((ledger.lost.full ?? 0) + (ledger.lost.too_large ?? 0));
      expect(counters.records_waiting).toBe(0);
    }),
    { seed: 15, numRuns: 60 },
  );
});
