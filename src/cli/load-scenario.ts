import { readFileSync, statSync } from 'node:fs';
import { findPreset } from '../content/catalogue/presets';
import { MAX_SCENARIO_FILE_BYTES, readScenarioFile } from '../formats/scenario-file';
import { InputError } from '../pipeline/scenario/input-error';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import type { Scenario } from '../pipeline/scenario/scenario';

function readBytes(path: string): Uint8Array {
  try {
    if (statSync(path).size <= MAX_SCENARIO_FILE_BYTES) return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new InputError('is neither a preset nor a file. See ringscope presets.');
    throw new InputError(code === 'EISDIR' ? 'is a folder, not a scenario file' : `cannot be read (${code})`);
  }
  throw new InputError('is too large to be a scenario file. For a trace, use ringscope inspect.');
}

/** The scenario of a preset or a file. A preset wins; `./NAME` means the file. */
export function loadScenario(source: string): Scenario {
  const preset = findPreset(source);
  if (preset !== undefined) return parseScenario(preset.scenario);
  try {
    const { lanes } = readScenarioFile(readBytes(source));
    if (lanes.length > 1)
      throw new InputError(`holds a comparison of ${lanes.length} lanes. Save one lane from the page.`);
    return parseScenario(lanes[0].scenario);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
}
