import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSoundRun } from '../testing/run-properties';
import { arbitraryScenario } from './testing/arbitrary-scenario';

test('random sessions account for every record and alter none', () => {
  fc.assert(
    fc.property(arbitraryScenario({ corrupts: false }), (scenario) => {
      const { ledger } = expectSoundRun(scenario);
      expect(ledger.lost.corrupted).toBeUndefined();
    }),
    { seed: 1, numRuns: 60 },
  );
}, 60_000);

test('so do sessions with corrupted chunks, but for what was altered on purpose', () => {
  fc.assert(
    fc.property(arbitraryScenario({ corrupts: true }), (scenario) => void expectSoundRun(scenario, { mayAlter: true })),
    { seed: 2, numRuns: 30 },
  );
}, 60_000);
