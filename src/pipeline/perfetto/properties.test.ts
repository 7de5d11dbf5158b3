import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseScenario } from '../scenario/parse-scenario';
import { Simulation } from '../run/simulation';
import { expectSoundRun } from '../testing/run-properties';
import { arbitraryScenario } from './testing/arbitrary-scenario';
import { phantomRecords } from './testing/held-records';

test('random sessions account for every record and alter none', () => {
  fc.assert(
    fc.property(arbitraryScenario({ corrupts: false }), (scenario) => {
      const { ledger } = expectSoundRun(scenario);
      expect(ledger.lost.corrupted).toBeUndefined();
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('so do sessions with corrupted chunks, but for what was altered on purpose', () => {
  fc.assert(
    fc.property(arbitraryScenario({ corrupts: true }), (scenario) => void expectSoundRun(scenario, { mayAlter: true })),
    { seed: 2, numRuns: 30 },
  );
});

test('no record is still held once a piece of it is gone', () => {
  fc.assert(
    fc.property(arbitraryScenario({ corrupts: true }), (scenario) => {
      const simulation = new Simulation(parseScenario(scenario));
      for (let steps = 1; !simulation.isEnded; steps++) {
        simulation.step();
        if (steps % 200 === 0) expect(phantomRecords(simulation)).toEqual([]);
      }
    }),
    { seed: 3, numRuns: 60 },
  );
});
