import { expect, test } from 'vitest';
import { reportOf } from '../run/report';
import { LEDGER_BALANCES, NOTHING_UNEXPLAINED } from '../run/simulation';
import { refused, simulateWith } from '../testing/scripted-buffer';
import { DelayHistogram } from './delay-histogram';
import { LOST_RECORD_RETURNS } from './ledger';
import { BUCKET_COUNT, Cell, CELL_LENGTH } from './survival-grid';

const run = (behaviour, input = {}) => simulateWith(input, behaviour).runToEnd();
const check = (simulation, name) => simulation.checks.results().find((each) => each.name === name);

test('a range loses only what is still in the buffer, and only once', () => {
  const offer = (host, record, passOn) => record.number % 4 === 0 && passOn(host, record);
  const counts = [];
  const stop = (host) => {
    counts.push(host.ledger.lose(0, 1, 10, refused), host.ledger.lose(0, 1, Infinity, refused));
    host.bufferFinished();
  };
  const { ledger } = reportOf(run({ offer, stop }));
  expect(counts).toEqual([8, 67]);
  expect(ledger).toMatchObject({ produced: 100, delivered: 25, held: 0, lost: { refused: 75 } });
});

test('a loss is counted when its record was written, not when it was lost', () => {
  const offer = (host, record, passOn) => record.atNs >= 2.5e9 && passOn(host, record);
  const stop = (host) => host.ledger.lose(0, 1, Infinity, refused) && host.bufferFinished();
  const { cells } = run({ offer, stop }, { workload: { groups: [{ recordsPerSecond: 120 }] } }).ledger.grid;
  const lost = Array.from({ length: BUCKET_COUNT }, (_, bucket) => cells[bucket * CELL_LENGTH + Cell.lost]);
  expect(lost).toEqual(lost.map((_, bucket) => (bucket < BUCKET_COUNT / 4 ? 10 : 0)));
});

test('a repeat is counted beside the balance', () => {
  const offer = (host, record, passOn) => [1, 2].forEach(() => passOn(host, record));
  expect(reportOf(run({ offer })).ledger).toMatchObject({ delivered: 100, duplicates: 100 });
});

test('a failed send loses what it carries', () => {
  const interventions = [{ atMs: 2000, action: 'fail-sink', durationMs: 3000 }];
  expect(reportOf(run({}, { interventions })).ledger).toMatchObject({ delivered: 70, lost: { sink_failed: 30 } });
});

test('the checks catch a buffer that forgets records, revives them or reorders them', () => {
  const forgetful = run({ offer() {} });
  expect(check(forgetful, NOTHING_UNEXPLAINED.name).passed).toBe(false);
  expect(reportOf(forgetful).ledger).toMatchObject({ held: 0, lost: { undrained: 100 } });

  const reviving = run({
    offer: (host, record, passOn) => host.ledger.lose(0, 1, Infinity, refused) && passOn(host, record),
  });
  expect(check(reviving, LOST_RECORD_RETURNS.name)).toMatchObject({ passed: false, trueCount: 100 });

  const offer = (host, record, passOn) =>
    record.number % 2 === 0 && [0, 1].forEach((back) => passOn(host, { ...record, number: record.number - back }));
  expect(check(run({ offer }), 'Records of one writer arrive in order')).toMatchObject({
    passed: false,
    falseCount: 50,
  });
});

test('the balance check fails if a term is tampered with', () => {
  const simulation = simulateWith({});
  expect(check(simulateWith({}).runToEnd(), LEDGER_BALANCES.name).passed).toBe(true);
  simulation.ledger.lostByAccident++;
  expect(check(simulation.runToEnd(), LEDGER_BALANCES.name).passed).toBe(false);
});

test('a check’s example is the position at which it has just happened', () => {
  const offer = (host, record, passOn) =>
    record.number === 7 ? host.ledger.lose(0, 7, 7, refused) : passOn(host, record);
  const { example } = check(run({ offer }), 'Records are lost as refused');
  expect(simulateWith({}, { offer }).runTo(example).ledger.lostByAccident).toBe(1);
  expect(simulateWith({}, { offer }).runTo({ ...example, beat: 0 }).ledger.lostByAccident).toBe(0);
});

test('a buffer that never finishes is given up on', () => {
  expect(reportOf(run({ offer() {}, stop() {} })).ledger.lost).toEqual({ undrained: 100 });
});

test('a long run forgets settled records, but never one that is held', () => {
  const offer = (host, record, passOn) => record.number !== 3 && passOn(host, record);
  const simulation = simulateWith({ workload: { groups: [{ recordsPerSecond: 50_000 }] } }, { offer });
  const { ledger } = simulation.runTo({ atNs: 9e9, beat: 0 });
  expect([3, 2000, 449_000].map((number) => ledger.fateOf(0, number))).toEqual(['inBuffer', 'unknown', 'delivered']);
  expect(ledger.held).toBe(1);
});

test('delay quantiles are within about one percent', () => {
  const delays = new DelayHistogram();
  expect(delays.quantileNs(0.5)).toBeNaN();
  for (let delay = 1; delay <= 10_000; delay++) delays.add(delay * 1000);
  expect(Math.abs(delays.quantileNs(0.5) / 5e6 - 1)).toBeLessThan(0.012);
  expect(Math.abs(delays.quantileNs(0.99) / 9.9e6 - 1)).toBeLessThan(0.012);
});
