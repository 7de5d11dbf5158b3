import fc from 'fast-check';
import { expect, test } from 'vitest';
import { registeredBuffers } from '../adapters/buffer-registry';
import { Clock } from '../run/clock';
import { reportOf } from '../run/report';
import { offeredLoad } from '../scenario/offered-load';
import { parseScenario } from '../scenario/parse-scenario';
import { Simulation } from '../run/simulation';
import { arbitraryWorkload } from '../testing/run-properties';
import { offeredRecords, simulateWith } from '../testing/scripted-buffer';

const recordsOf = (group, rest = {}) => offeredRecords(simulateWith({ workload: { groups: [group] }, ...rest }));
const between = (records, fromMs, toMs) => records.filter(({ atNs }) => atNs >= fromMs * 1e6 && atNs < toMs * 1e6);

test('tasks run by time, ties in scheduling order, and `next` before all', () => {
  const clock = new Clock();
  const order = [];
  const actor = { wake: (code) => order.push(code) && code === 1 && clock.next(actor, 9) };
  [5, 3, 3, 3].forEach((atNs, code) => clock.at(atNs, actor, code));
  while (clock.nextDueNs < Infinity) clock.runNextTask();
  expect(order).toEqual([1, 9, 2, 3, 0]);
});

test('a steady writer writes exactly its rate, evenly', () => {
  const records = recordsOf({ recordsPerSecond: 30 });
  expect(records).toHaveLength(300);
  expect(records.map(({ number }) => number)).toEqual(records.map((_, index) => index + 1));
  expect(Math.abs(records[299].atNs - records[0].atNs - (299 * 1e9) / 30)).toBeLessThan(2);
});

test('a random writer has exponential gaps', () => {
  const records = recordsOf({ pattern: 'random', recordsPerSecond: 2000 });
  const longGaps = records.filter(({ atNs }, index) => index > 0 && atNs - records[index - 1].atNs > 5e5);
  expect(records.length / 20_000).toBeCloseTo(1, 1);
  expect(longGaps.length / records.length).toBeCloseTo(Math.exp(-1), 1);
});

test('a bursty writer keeps its average and writes only in its bursts', () => {
  const records = recordsOf({ pattern: 'bursty', recordsPerSecond: 50, burstMs: 100, burstEveryMs: 1000 });
  expect(records).toHaveLength(500);
  expect(records.filter(({ atNs }) => atNs % 1e9 >= 1e8)).toEqual([]);
});

test('an idle writer writes once, and a silent one never', () => {
  expect(recordsOf({ pattern: 'idle', writers: 3 })).toHaveLength(3);
  for (const pattern of ['steady', 'random', 'bursty']) expect(recordsOf({ pattern, recordsPerSecond: 0 })).toEqual([]);
});

test('sizes span their range, with the stated share of huge ones', () => {
  const group = { recordsPerSecond: 1000, sizeBytes: 10, maxSizeBytes: 13, hugeShare: 0.1, hugeSizeBytes: 999 };
  const sizes = recordsOf(group).map(({ sizeBytes }) => sizeBytes);
  expect(new Set(sizes)).toEqual(new Set([10, 11, 12, 13, 999]));
  expect(sizes.filter((size) => size === 999).length / sizes.length).toBeCloseTo(0.1, 1);
});

test('changes take effect at their time, and add up', () => {
  const changes = [
    { atMs: 6000, sizeBytes: 7 },
    { atMs: 2000, recordsPerSecond: 100 },
    { atMs: 8000, pattern: 'idle' },
  ];
  const records = recordsOf({ recordsPerSecond: 10, changes });
  expect([0, 2, 4, 6, 8].map((from) => between(records, from * 1000, from * 1000 + 2000).length)).toEqual([
    20, 200, 200, 200, 0,
  ]);
  expect(new Set(between(records, 6000, 8000).map(({ sizeBytes }) => sizeBytes))).toEqual(new Set([7]));
});

test('a burst adds records and moves none of the others', () => {
  const group = { pattern: 'random', recordsPerSecond: 20, sizeBytes: 10, maxSizeBytes: 999 };
  const interventions = [{ atMs: 3000, action: 'burst', factor: 6, durationMs: 1000 }];
  const key = ({ atNs, sizeBytes }) => `${atNs} ${sizeBytes}`;
  const [plain, burst] = [recordsOf(group).map(key), recordsOf(group, { interventions }).map(key)];
  expect(burst).toHaveLength(plain.length + 100);
  expect(burst.filter((each) => plain.includes(each))).toEqual(plain);
});

test('the load is foreseen without running', () => {
  const groups = [
    { writers: 3, recordsPerSecond: 10, sizeBytes: 100, changes: [{ atMs: 5000, recordsPerSecond: 20 }] },
  ];
  const simulation = simulateWith({
    workload: { groups },
    interventions: [{ atMs: 0, action: 'burst', writer: 1, factor: 3, durationMs: 1000 }],
  });
  const records = offeredRecords(simulation);
  expect(offeredLoad(simulation.scenario)).toEqual({ records: records.length, bytes: records.length * 100 });
});

test('1,024 writers each get a stream of their own, which the seed changes', () => {
  const times = (seed) => recordsOf({ writers: 1024, recordsPerSecond: 0.1 }, { seed }).map(({ atNs }) => atNs);
  expect(new Set(times(1)).size).toBe(1024);
  expect(times(1)).toEqual(times(1));
  expect(times(2)).not.toEqual(times(1));
});

test('the same workload offers the same records to every buffer', () => {
  const property = fc.property(arbitraryWorkload({ maxRate: 40 }), fc.nat(), (workload, seed) => {
    const [first, ...others] = registeredBuffers().map(({ kind }) =>
      offeredRecords(new Simulation(parseScenario({ seed, durationMs: 2000, workload, buffer: { kind } }))),
    );
    for (const records of others) expect(records).toEqual(first);
  });
  fc.assert(property, { seed: 7, numRuns: 10 });
});

test.each([
  [{ kind: 'all' }, {}],
  [{ kind: 'one-in-n', n: 8 }, { sampled_out: 8750 }],
  [{ kind: 'rate-limit', limitPerSecond: 150 }, { rate_limited: 8500 }],
  [{ kind: 'hash', rate: 0 }, { sampled_out: 10_000 }],
])('the sampler %j drops %j on purpose', (sampler, lost) => {
  const { ledger } = reportOf(simulateWith({ workload: { groups: [{ recordsPerSecond: 1000 }] }, sampler }).runToEnd());
  expect(ledger).toMatchObject({ produced: 10_000, intended: Object.keys(lost) });
  expect(ledger.lost).toEqual(lost);
});

test('the hash sampler keeps its share, and at a higher rate all that it kept before', () => {
  const keptAt = (rate) => {
    const kept = new Set();
    const offer = (host, record, passOn) => kept.add(record.number) && passOn(host, record);
    simulateWith(
      { workload: { groups: [{ recordsPerSecond: 1000 }] }, sampler: { kind: 'hash', rate } },
      { offer },
    ).runToEnd();
    return kept;
  };
  const [few, many] = [keptAt(0.1), keptAt(0.4)];
  expect(Math.abs(few.size - 1000)).toBeLessThan(100);
  expect([...few].every((number) => many.has(number))).toBe(true);
});
