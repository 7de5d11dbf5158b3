import { parseScenario } from '../pipeline/scenario/parse-scenario';
import type { Scenario } from '../pipeline/scenario/scenario';
import { naming, readPresetOrInput, wrongKind } from './input';

/** The scenario of a preset or a file. */
export async function loadScenario(source: string, taker: string): Promise<Scenario> {
  const input = await readPresetOrInput(source);
  if (input.kind !== 'lab' || input.lab.lanes.length > 1) throw wrongKind(input, taker);
  return naming(input.name, () => parseScenario(input.lab.lanes[0].scenario));
}
