import { expect, test } from 'vitest';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { SPSC_EVENTS } from '../../pipeline/spsc/vocabulary';
import { runScenario } from '../../pipeline/testing/run-properties';
import { sentenceOf } from '../words/telling';
import { interventions } from './interventions';
import { presets } from './presets';

const [{ scenario: ktrace }, { scenario: manual }] = presets;
const inTurn = (actions) => actions.map((action, index) => ({ atMs: 700 * (index + 1), action }));
const everyButton = interventions.map(({ action }) => action);

const scenarios = [
  ktrace,
  { ...ktrace, interventions: inTurn(everyButton), link: { mode: 'sync', batchSize: 1, queueSize: 1, delayNs: 1e8 } },
  ...[64, 128].map((sizeBytes) => ({ ...ktrace, buffer: { ...ktrace.buffer, readEveryMs: 0, sizeBytes } })),
  { ...manual, interventions: inTurn(['call-reserve', ...everyButton, 'call-commit']) },
];

test('every kind of event happens, and has a whole sentence', () => {
  const told = new Set();
  for (const scenario of scenarios) {
    const { roster, ledger } = new Simulation(parseScenario(scenario));
    const run = { scenario: parseScenario(scenario), roster, causes: ledger.losses.map(({ cause }) => cause) };
    for (const event of runScenario(scenario).events.filter(({ name }) => name in SPSC_EVENTS)) {
      expect(sentenceOf(event, run)).toMatch(/^(?!.*(undefined|NaN|-1)).{15,130}\.$/);
      told.add(event.name);
    }
  }
  expect(Object.keys(SPSC_EVENTS).filter((name) => !told.has(name))).toEqual([]);
});
