import { execFileSync } from 'node:child_process';
import { median } from 'd3-array';
import { MIB } from '../src/units';
import { type Measured, round } from './figures';
import { busyScenario } from './scenarios';

const ROUNDS = 3;
const SCENARIO = busyScenario(
  { kind: 'perfetto', buffers: [{ sizeBytes: 32 * MIB }], read: { mode: 'file', periodMs: 5000 } },
  60,
);

function timeCommand(name: string): { ms: number; report: Record<string, unknown> } {
  const startMs = performance.now();
  const output = execFileSync(process.execPath, ['dist/cli/ringscope.js', name, '-', '--json'], {
    input: JSON.stringify(SCENARIO),
  });
  return { ms: performance.now() - startMs, report: JSON.parse(String(output)) as Record<string, unknown> };
}

/** The built command by the wall clock, start-up included. The two commands take turns. */
export function measureSizeSearch(): Measured {
  const rounds = Array.from({ length: ROUNDS }, () => ({ run: timeCommand('run'), size: timeCommand('size') }));
  const { outcome, value, runs } = rounds[0].size.report;
  if (outcome !== 'found') throw new Error('The search found no size');
  const seconds = (name: 'run' | 'size'): number => round((median(rounds, (each) => each[name].ms) ?? NaN) / 1000);
  return {
    figures: { size_in_runs: median(rounds, ({ run, size }) => size.ms / run.ms) ?? NaN },
    details: [
      `run ${seconds('run')} s; size ${seconds('size')} s, finding ${Number(value) / MIB} MiB in ${Number(runs)} runs`,
    ],
  };
}
