import { findPreset } from '../../../content/catalogue/presets';
import { headlineFor } from '../../../content/headlines/headline';
import { Simulation } from '../../../pipeline/run/simulation';
import { parseScenario } from '../../../pipeline/scenario/parse-scenario';
import { viewOf } from '../../kinds';
import { readSituation } from '../read-situation';

/** A preset with some of its buffer's settings, and of the rest, changed. */
export function variantOf(preset, buffer = {}, rest = {}) {
  const { scenario } = findPreset(preset);
  return { ...scenario, ...rest, buffer: { ...scenario.buffer, ...buffer } };
}

/** A run's headlines at even steps and at its end, each beside what the ledger says then. */
export function headlinesOf(input, { steps = 60, isAboutLink = false } = {}) {
  const run = new Simulation(parseScenario(input));
  const { situation: reader } = viewOf(run, run.scenario.buffer.kind);
  const times = Array.from({ length: steps }, (_, step) => Math.round((run.durationNs * step) / steps));
  return [...times, Number.MAX_SAFE_INTEGER].map((atNs) => {
    const { ledger } = run.runTo({ atNs, beat: 0 });
    const situation = JSON.parse(JSON.stringify(readSituation(run, reader, atNs)));
    const { produced, delivered, lostByAccident: lost, lostOnPurpose: shed, unusable } = ledger;
    const causes = Object.fromEntries(ledger.losses.map(({ cause, count }) => [cause.name, count]));
    return {
      atNs,
      situation,
      ...headlineFor(situation, run, isAboutLink),
      ledger: { produced, delivered, lost, shed, unusable, causes },
    };
  });
}

/** The different things that it says in turn. */
export function turnsOf(headlines) {
  return headlines.map(({ text }) => text).filter((text, index, all) => text !== all[index - 1]);
}
