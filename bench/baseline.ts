import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import type { Simulation } from '../src/pipeline/run/simulation';
import type { parseScenario } from '../src/pipeline/scenario/parse-scenario';

export const BASELINE_COMMIT = '1190a80';

/** What a benchmark needs of one version of the pipeline. */
export interface Pipeline {
  parseScenario: typeof parseScenario;
  Simulation: typeof Simulation;
}

const FOLDER = resolve('.cache/baseline', BASELINE_COMMIT);
const BUNDLE = resolve(FOLDER, 'dist/entry.js');
/** These are that commit's paths. */
const ENTRY = `import './src/pipeline/all-buffers';
export { parseScenario } from './src/pipeline/scenario/parse-scenario';
export { Simulation } from './src/pipeline/simulation';
`;

function archiveOfCommit(): Buffer | undefined {
  try {
    const paths = ['src', 'tsconfig.json', 'package.json'];
    return execFileSync('git', ['archive', BASELINE_COMMIT, ...paths], { maxBuffer: Infinity, stdio: 'pipe' });
  } catch {
    return undefined;
  }
}

/** The pipeline of the baseline commit, compiled with that commit's settings. Undefined if git does not have it. */
export async function loadBaseline(): Promise<Pipeline | undefined> {
  if (!existsSync(BUNDLE)) {
    const input = archiveOfCommit();
    if (input === undefined) return undefined;
    mkdirSync(FOLDER, { recursive: true });
    execFileSync('tar', ['-x', '-C', FOLDER], { input });
    writeFileSync(resolve(FOLDER, 'entry.ts'), ENTRY);
    await build({
      root: FOLDER,
      configFile: false,
      publicDir: false,
      ssr: { noExternal: true },
      build: { ssr: 'entry.ts', target: 'node20' },
      logLevel: 'silent',
    });
  }
  return (await import(/* @vite-ignore */ pathToFileURL(BUNDLE).href)) as Pipeline;
}
