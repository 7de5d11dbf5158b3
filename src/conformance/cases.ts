import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export interface ConformanceCase {
  suite: string;
  name: string;
  setup: unknown;
  steps: { op: string; expect?: unknown }[];
}

/** What each module in `suites/` exports: it builds the model and returns the function that runs one step on it. */
interface Suite {
  startCase(setup: unknown): (step: unknown) => unknown;
}

export const SUITE_NAMES = readdirSync(new URL('suites', import.meta.url))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -'.ts'.length));

function parseCase(line: string, lineNumber: number): ConformanceCase {
  let value: Partial<ConformanceCase> | null;
  try {
    value = JSON.parse(line) as Partial<ConformanceCase> | null;
  } catch {
    throw new Error(`line ${lineNumber} is not JSON`);
  }
  if (typeof value?.suite !== 'string' || !Array.isArray(value.steps)) {
    throw new Error(`line ${lineNumber} is not a case: it needs "suite" and "steps"`);
  }
  return value as ConformanceCase;
}

export function readCases(path: string | URL): ConformanceCase[] {
  const bytes = readFileSync(path);
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const lines = new TextDecoder().decode(isGzip ? gunzipSync(bytes) : bytes).split('\n');
  return lines.flatMap((line, index) => (line.trim() === '' ? [] : [parseCase(line, index + 1)]));
}

/** Runs a case on the real models. They never see `expect`. */
export async function observe({ suite, name, setup, steps }: ConformanceCase): Promise<unknown[]> {
  if (!SUITE_NAMES.includes(suite)) {
    throw new Error(`case "${name}" is of the unknown suite "${suite}" (known: ${SUITE_NAMES.join(', ')})`);
  }
  const { startCase } = (await import(`./suites/${suite}.ts`)) as Suite;
  const runStep = startCase(setup);
  return steps.map((step) => runStep({ ...step, expect: undefined }));
}
