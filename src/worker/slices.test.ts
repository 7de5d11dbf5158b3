import { describe, expect, test } from 'vitest';
import { reportOf } from '../pipeline/run/report';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import { Simulation } from '../pipeline/run/simulation';
import { MIB } from '../units';
import { Deadline } from './deadline';
import { Lane } from './lane';
import { Player } from './player';
import { Session } from './session';

const scenarioOf = (buffer, durationMs = 500, group = {}) => ({
  durationMs,
  workload: { groups: [{ writers: 2, recordsPerSecond: 2000, sizeBytes: 100, ...group }] },
  buffer,
});
const LONG_TASKS = {
  fuchsia: parseScenario(scenarioOf({ kind: 'fuchsia', mode: 'streaming', sizeBytes: MIB / 4 })),
  spsc: parseScenario(scenarioOf({ kind: 'spsc', sizeBytes: MIB / 4, readEveryMs: 300 })),
};
const TOP_SPEED = { pace: 'clock', speed: 1000, elapsedMs: 100 };

/** Slices that are over at once, so that all work is cut wherever it can be. */
function settle(player, sliceMs = 0) {
  while (player.advance(undefined, new Deadline(sliceMs)).progress !== undefined);
}

function expectLevel(player) {
  for (const { simulation, info } of player.lanes) {
    const direct = new Simulation(info.scenario).runTo(player.position);
    expect(simulation.clock.isMidTask).toBe(false);
    expect(reportOf(simulation)).toEqual(reportOf(direct));
    expect(simulation.reporter.journal.latest(5)).toEqual(direct.reporter.journal.latest(5));
  }
}

describe.each([['fuchsia'], ['spsc'], ['fuchsia', 'spsc', 'fuchsia']].map((kinds) => [kinds]))('%s', (kinds) => {
  const playIntoLongTask = () => {
    const player = new Player(kinds.map((kind) => new Lane(LONG_TASKS[kind], 0)));
    while (!player.lanes.some(({ simulation }) => simulation.clock.isMidTask)) {
      expect(player.advance(TOP_SPEED, new Deadline(0)).isEnded).toBe(false);
    }
    return player;
  };

  test('pausing within a long task comes to rest after it', () => {
    const player = playIntoLongTask();
    const { ledger } = player.lanes.find(({ simulation }) => simulation.clock.isMidTask).simulation;
    const deliveredBefore = ledger.delivered;
    settle(player);
    expect(ledger.delivered).toBeGreaterThan(deliveredBefore);
    expectLevel(player);
  });

  test.each([
    { type: 'halt' },
    { type: 'step', direction: -1 },
    { type: 'seek', to: { atNs: 1e8, beat: 0 } },
    { type: 'seek', to: { atNs: 4e8, beat: 0 } },
  ])('a move from within one leaves no trace of it: %j', (move) => {
    const player = playIntoLongTask();
    player.move(move);
    settle(player);
    expectLevel(player);
  });
});

test('a run with no room for checkpoints replays from its start only for the first step back', () => {
  const lane = new Lane(parseScenario(scenarioOf({ kind: 'perfetto' }, 25_000)), 0);
  const player = new Player([lane]);
  const stepBackFromNs = () => {
    player.move({ type: 'seek', to: { atNs: player.position.atNs - 1e8, beat: 0 } });
    const fromNs = lane.basis.clock.nowNs;
    settle(player, 1);
    return fromNs;
  };
  player.move({ type: 'seek', to: { atNs: 24e9, beat: 0 } });
  settle(player, 1);
  expect(stepBackFromNs()).toBe(0);
  expect(stepBackFromNs()).toBeGreaterThan(10e9);
  expectLevel(player);
});

test('what would exhaust memory is refused, and says what to change', () => {
  const largest = scenarioOf({ kind: 'perfetto', buffers: [{ sizeBytes: 256 * MIB }] });
  expect(new Session().load([largest]).ok).toBe(true);
  expect(new Session().load([largest, largest, largest]).message).toMatch(/769 MiB together; the limit is 512 MiB/);
  const backlogs = scenarioOf({ kind: 'perfetto', backlogRecords: 100_000 }, 60_000, { writers: 1024 });
  expect(new Session().load([backlogs]).message).toMatch(/backlogRecords must be at most 4096/);
});

test('a burst that packs in far more than the run’s average counts in full against the limit', () => {
  const packed = { pattern: 'bursty', recordsPerSecond: 1e6, burstMs: 0.001, burstEveryMs: 1e6 };
  expect(() => parseScenario(scenarioOf({ kind: 'perfetto' }, 1, packed))).toThrow(/offers 2000 million records/);
});
