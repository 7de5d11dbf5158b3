import { expect, it } from 'vitest';
import { parseScenario } from '../scenario/parse-scenario';
import { shareOut } from './share-out';

it('keeps every runner busy with one trial at a time, and answers each caller with its own', async () => {
  const busy = [0, 0];
  const used = new Set();
  const runners = busy.map((_, index) => async ({ seed }) => {
    used.add(index);
    expect(++busy[index]).toBe(1);
    await Promise.resolve();
    busy[index]--;
    return { wanted: seed, lost: 0, causes: {} };
  });
  const run = shareOut(runners);
  const seeds = [1, 2, 3, 4, 5];
  const trials = await Promise.all(
    seeds.map(async (seed) => run(parseScenario({ seed, buffer: { kind: 'perfetto' } }), { kind: 'no-loss' })),
  );
  expect(trials.map(({ wanted }) => wanted)).toEqual(seeds);
  expect(used.size).toBe(2);
});
