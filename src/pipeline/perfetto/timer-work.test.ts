import { expect, it } from 'vitest';
import { reportOf } from '../run/report';
import { Simulation } from '../run/simulation';
import { parseScenario } from '../scenario/parse-scenario';

const idle = (writers, buffer, durationMs = 600_000) => ({
  durationMs,
  workload: { groups: [{ writers, pattern: 'idle' }] },
  buffer: { kind: 'perfetto', producers: [{ sharedMemoryBytes: 2 ** 25 }], ...buffer },
});

it.each([
  ['flushPeriodMs', { flushPeriodMs: 1 }],
  ['read.periodMs', { read: { periodMs: 1 } }],
  ['read.periodMs', { read: { mode: 'file', periodMs: 100, flushMode: 'enabled' } }],
  ['clearPeriodMs', { incrementalState: true, clearPeriodMs: 1 }],
])('refuses a %s that would keep idle writers busy for minutes, and names one that will do', (path, buffer) => {
  let problem;
  try {
    parseScenario(idle(1024, buffer));
  } catch (error) {
    [problem] = error.problems;
  }
  expect(problem.path).toBe(`buffer.${path}`);
  const periodMs = Number(/at least (\d+) ms/.exec(problem.message)[1]);
  const mended = path === 'read.periodMs' ? { read: { ...buffer.read, periodMs } } : { ...buffer, [path]: periodMs };
  expect(parseScenario(idle(1024, mended)).durationMs).toBe(600_000);
});

it('counts the flushes that go on while the last one waits for a hung producer', () => {
  const hung = {
    flushPeriodMs: 1,
    flushTimeoutMs: 60_000,
    producers: [{ onFlush: 'hang', sharedMemoryBytes: 2 ** 25 }],
  };
  expect(() => parseScenario(idle(1024, hung, 1))).toThrow('flushPeriodMs');
  const { counters } = reportOf(
    new Simulation(parseScenario(idle(1, { ...hung, flushTimeoutMs: 20_000 }, 1))).runToEnd(),
  );
  expect(counters.flushes_requested).toBeGreaterThanOrEqual(20_000);
});
