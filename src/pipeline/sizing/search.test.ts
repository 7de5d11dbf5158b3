import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { valueAt, withValueAt } from '../../content/settings/paths';
import { findPreset } from '../../content/catalogue/presets';
import { planOf, sweepablesOf } from '../../content/sizing/settings';
import { KIB } from '../../units';
import { parseScenario } from '../scenario/parse-scenario';
import { Simulation } from '../run/simulation';
import { findSafeValue } from './search';
import { runTrial } from './trial';

const NO_LOSS = { kind: 'no-loss' } as const;
const SIZE = 'buffer.buffers.0.sizeBytes';

const preset = (name) => parseScenario(findPreset(name)?.scenario);

function search(scenario, path, goal, runner = runTrial, seedCount = 3, onProgress?) {
  const setting = sweepablesOf(scenario).find((each) => each.path === path);
  if (setting === undefined) throw new Error(`${path} cannot be varied`);
  return findSafeValue(planOf(scenario, setting, goal, seedCount), { runTrial: runner, withValueAt, onProgress });
}

/** Stands in for the simulation, with losses out of 100 that follow a rule. */
const losing =
  (rule, work = 1, peakBytes = 0) =>
  (scenario) => {
    const size = valueAt(scenario, SIZE);
    const lost = Number(rule(size, scenario.seed));
    return {
      wanted: 100,
      lost,
      causes: lost > 0 ? { overwritten: lost } : {},
      work,
      peakFills: [peakBytes / size],
      peakHeld: 1,
    };
  };

function found({ verdict }) {
  expect(verdict.kind).toBe('found');
  return verdict;
}

describe('the search', () => {
  const plain = parseScenario({ seed: 7, buffer: { kind: 'perfetto' } });
  const { values } = sweepablesOf(plain)[0];

  it('finds any threshold exactly, in few values', async () => {
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...values), async (threshold) => {
        const sizing = await search(
          plain,
          SIZE,
          NO_LOSS,
          losing((size) => size < threshold),
          1,
        );
        expect(found(sizing).best.value).toBe(threshold);
        expect(found(sizing).failing?.value).toBe(values[values.indexOf(threshold) - 1]);
        expect(sizing.points.length).toBeLessThan(30);
      }),
      { seed: 1, numRuns: 12, examples: [[values[0]], [values[values.length - 1]]] },
    );
  });

  it('lets the worst seed decide, and runs every value of a light scenario on every seed', async () => {
    const rule = (size, seed) => size < (seed === 9 ? 512 : 128) * KIB;
    const sizing = await search(plain, SIZE, NO_LOSS, losing(rule));
    expect(sizing.seeds).toEqual([7, 8, 9]);
    expect(found(sizing).best.value).toBe(512 * KIB);
    expect(sizing.runCount).toBe(3 * sizing.points.length);
  });

  const HEAVY = 1e9;

  it('needs few runs of a heavy scenario whose peak tells the size, and confirms the answer on every seed', async () => {
    const sizing = await search(
      plain,
      SIZE,
      NO_LOSS,
      losing((size) => size < 30 * KIB, HEAVY, 30 * KIB),
      5,
    );
    expect(found(sizing)).toMatchObject({ best: { value: 30 * KIB, trials: { length: 5 } }, isUneven: false });
    expect(sizing.runCount).toBe(10);
  });

  it('finds the worst seed’s threshold in a heavy scenario, however wrong the guess', async () => {
    const value = fc.constantFrom(...values);
    await fc.assert(
      fc.asyncProperty(fc.tuple(value, value, value), value, async (thresholds, peakBytes) => {
        const rule = (size, seed) => size < thresholds[seed - 7];
        const { best, failing } = found(await search(plain, SIZE, NO_LOSS, losing(rule, HEAVY, peakBytes)));
        expect(best).toMatchObject({ value: Math.max(...thresholds), trials: { length: 3 } });
        expect(failing?.value).toBe(values[values.indexOf(best.value) - 1]);
      }),
      { seed: 2, numRuns: 15 },
    );
  });

  it('sees an island below the edge, and says where the safe stretch starts', async () => {
    const rule = (size) => size < 256 * KIB && size !== 224 * KIB;
    expect(found(await search(plain, SIZE, NO_LOSS, losing(rule)))).toMatchObject({
      best: { value: 224 * KIB },
      isUneven: true,
      steady: { value: 256 * KIB },
    });
  });

  it('takes "under" strictly', async () => {
    const rule = (size) => (size < 128 * KIB ? 50 : size < 256 * KIB ? 2 : 1);
    expect(found(await search(plain, SIZE, { kind: 'under', share: 0.02 }, losing(rule))).best.value).toBe(256 * KIB);
  });

  it('tries nothing that the scenario would refuse, and reports progress that never goes back', async () => {
    const crowded = parseScenario({ buffer: { kind: 'perfetto', buffers: [{}, { sizeBytes: 255 * KIB * KIB }] } });
    const shares: number[] = [];
    const sizing = await search(
      crowded,
      SIZE,
      NO_LOSS,
      losing(() => 5),
      2,
      ({ share }) => shares.push(share),
    );
    expect(sizing.points.at(-1)?.value).toBe(KIB * KIB);
    expect(sizing.verdict).toMatchObject({ kind: 'unreachable', cause: 'overwritten', help: undefined });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBeLessThan(1);
  });

  it.each([
    [{ kind: 'under', share: 0 }, 3, /above 0%/],
    [{ kind: 'keep-last', durationMs: 60_000 }, 3, /within the run’s 10 s/],
    [NO_LOSS, 0, /seeds/],
  ])('refuses %o on %i seeds', (goal, seedCount, message) =>
    expect(search(plain, SIZE, goal, runTrial, seedCount)).rejects.toThrow(message),
  );
});

describe('on real runs', () => {
  it.each([
    ['ring', SIZE, 1],
    ['ring', 'buffer.read.periodMs', -1],
    ['oneshot', 'buffer.sizeBytes', 1],
  ])('%s loses nothing at the %s found, and something at the next', async (name, path, direction) => {
    const scenario = preset(name);
    const sizing = await search(scenario, path, NO_LOSS);
    const { best, failing } = found(sizing);
    const losses = (value) =>
      sizing.seeds.map(
        (seed) =>
          new Simulation(parseScenario({ ...withValueAt(scenario, path, value), seed })).runToEnd().ledger
            .lostByAccident,
      );
    expect(losses(best.value)).toEqual([0, 0, 0]);
    expect(Math.max(...losses(failing.value))).toBeGreaterThan(0);
    expect(Math.sign(best.value - failing.value)).toBe(direction);
  });

  it('blames shared memory when no central buffer is enough', async () => {
    const { verdict } = await search(preset('shared-memory-full'), SIZE, NO_LOSS, runTrial, 1);
    expect(verdict).toMatchObject({
      kind: 'unreachable',
      cause: 'shared_memory_full',
      help: { path: 'buffer.producers.0.sharedMemoryBytes' },
    });
  });

  const flightRecorder = (rest, buffer = {}) =>
    parseScenario({
      workload: { groups: [{ recordsPerSecond: 100, sizeBytes: 500 }] },
      buffer: { kind: 'perfetto', read: { mode: 'end' }, ...buffer },
      ...rest,
    });

  it('keeps the last 2 s in a ring of a little over 2 s of writing', async () => {
    const { best } = found(await search(flightRecorder({}), SIZE, { kind: 'keep-last', durationMs: 2000 }));
    expect(best.value).toBeGreaterThan(100_000);
    expect(best.value).toBeLessThan(125_000);
  });

  it('does not count intended loss', () => {
    const sampled = flightRecorder({ sampler: { kind: 'one-in-n', n: 10 } });
    expect(runTrial(sampled, NO_LOSS)).toMatchObject({ wanted: 100, lost: 0, causes: {} });
  });

  it('counts what is delivered but unusable', () => {
    const trial = runTrial(flightRecorder({}, { incrementalState: true }), { kind: 'keep-last', durationMs: 1000 });
    expect(trial).toMatchObject({ wanted: 100, lost: 100, causes: { unusable: 100 } });
  });

  it('gives no size when nothing is wanted', async () => {
    const { verdict } = await search(flightRecorder({ sampler: { kind: 'hash', rate: 0 } }), SIZE, NO_LOSS);
    expect(verdict.kind).toBe('nothing-wanted');
  });
});
