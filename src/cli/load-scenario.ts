import type { TraceConfig } from '../formats/config/schema';
import type { Finding } from '../formats/finding';
import type { Evidence } from '../formats/diagnosis/evidence';
import { evidenceOf } from '../formats/inspection';
import { typicalLoad } from '../formats/simulate/plan-from-config';
import { configInSlices, fitTrace, type Simulated, whatIf } from '../formats/simulate/simulate';
import { formatBytes } from '../content/words/format';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import type { Scenario } from '../pipeline/scenario/scenario';
import { InputError } from '../pipeline/scenario/input-error';
import { type Input, naming, readInput, readPresetOrInput, wrongKind } from './input';
import { completeWithProgress } from './terminal';

export interface Loaded {
  scenario: Scenario;
  /** Present if the scenario was built from a trace or a config, which has then been run once already. */
  simulated?: Simulated;
  /** Sentences on what the input did not say. */
  estimates: string[];
  /** What is wrong with a config that was given. */
  findings: Finding[];
}

function configOf(input: Input): { config: TraceConfig; findings: Finding[] } | undefined {
  return input.kind === 'inspected' && input.inspection.format === 'trace-config' ? input.inspection : undefined;
}

function recordingOf(input: Input): Evidence | undefined {
  return input.kind === 'inspected' ? evidenceOf(input.inspection) : undefined;
}

/** Only part of a damaged trace is simulated, which the reader of a prediction must know. */
function loaded(input: Input, simulated: Simulated, findings: Finding[] = []): Loaded {
  const damage = input.kind === 'inspected' ? input.inspection.damage : undefined;
  const partial = damage ? [`Only the start of the trace could be read: ${damage.message}.`] : [];
  const estimates = [...partial, ...simulated.estimates];
  return { scenario: simulated.scenario, simulated, estimates, findings };
}

async function loadWhatIf(input: Input, configPath: string, taker: string): Promise<Loaded> {
  const recording = recordingOf(input);
  if (recording === undefined) {
    if (!configOf(input)) throw wrongKind(input, `${taker} --config`);
    throw new InputError(`${input.name} is a TraceConfig. The trace comes first: ${taker} TRACE --config CONFIG.`);
  }
  const other = await readInput(configPath);
  const given = configOf(other);
  if (given === undefined) throw wrongKind(other, '--config');
  const [simulated] = await naming(`${input.name} under ${other.name}`, () =>
    completeWithProgress('Predicting', whatIf(recording, [given.config])),
  );
  return loaded(input, simulated, given.findings);
}

async function loadConfig(input: Input, config: TraceConfig, findings: Finding[]): Promise<Loaded> {
  const load = typicalLoad(config);
  const simulated = await naming(input.name, () => completeWithProgress('Running', configInSlices(config, load)));
  const rates = load.sources.map(({ name, bytesPerSecond }) => `${name} ${formatBytes(bytesPerSecond)}/s`).join(', ');
  const guess = `The rates are guesses: ${rates}. For real ones, give a trace, and this file as --config.`;
  return loaded(input, { ...simulated, estimates: [guess, ...simulated.estimates] }, findings);
}

/** The scenario of a preset, a scenario file, a trace, a config, or a trace under a config. `taker` is the command. */
export async function loadScenario(source: string, configPath: string | undefined, taker: string): Promise<Loaded> {
  const input = await readPresetOrInput(source);
  if (configPath !== undefined) return loadWhatIf(input, configPath, taker);
  const [given, recording] = [configOf(input), recordingOf(input)];
  if (given) return loadConfig(input, given.config, given.findings);
  const lab = input.kind === 'inspected' ? input.inspection.lab : undefined;
  if (lab && !recording?.config && !recording?.points.length)
    return { scenario: parseScenario(lab.scenario), estimates: lab.estimates, findings: [] };
  if (recording) {
    const fitted = await naming(input.name, () => completeWithProgress('Fitting', fitTrace(recording)));
    return loaded(input, fitted.asRecorded);
  }
  if (input.kind !== 'lab' || input.lab.lanes.length > 1) throw wrongKind(input, taker);
  const scenario = await naming(input.name, () => parseScenario(input.lab.lanes[0].scenario));
  return { scenario, estimates: [], findings: [] };
}
