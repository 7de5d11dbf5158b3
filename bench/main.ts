import { execFileSync } from 'node:child_process';
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { measureCentralBuffers } from './central-buffer';
import { type Benchmark, describeFigure, type Measured, round } from './figures';
import { measureFirstLoad } from './first-load';
import { measureFrames } from './frames';
import { measureImport } from './import';
import { measureMemory } from './memory';
import { measureGrowth, measureSpeed } from './pipeline';
import { measureControls, measureSeeks } from './responses';
import { measureSizeSearch } from './size-search';

const BENCHMARKS: Benchmark[] = [
  {
    measure: measureCentralBuffers,
    targets: {
      v1_write: { atMost: 2 },
      v1_write_many: { atMost: 4 },
      v1_read: { atMost: 3.3 },
      v2_write: { atMost: 4 },
      v2_write_many: { atMost: 4.5 },
      v2_read: { atMost: 3.5 },
    },
  },
  {
    measure: measureSpeed,
    targets: { realtime_factor: { judgedBy: 'realtime_gain' }, realtime_gain: { atLeast: 1.4 } },
  },
  { measure: measureGrowth, targets: { growth_10x: { atMost: 1.3 } } },
  { measure: measureSizeSearch, targets: { size_in_runs: { atMost: 10 } } },
  { measure: measureImport, targets: { import_mb_per_s: { atLeast: 200 }, import_extra_mb: { atMost: 200 } } },
  { measure: measureFirstLoad, targets: { first_load_kb: { atMost: 250 } } },
  { measure: measureFrames, targets: { repaints_per_s: { atLeast: 55 }, frames_per_s: { atLeast: 55 } } },
  { measure: measureSeeks, targets: { seek_ms_p95: { atMost: 100 } } },
  { measure: measureControls, targets: { control_ms_p95: { atMost: 100 } } },
  { measure: measureMemory, targets: { page_memory_mb: { atMost: 50 }, worker_memory_mb: { atMost: 400 } } },
];
const KEYS = BENCHMARKS.flatMap(({ targets }) => Object.keys(targets));

/** In a process of its own, so that no benchmark inherits another's heap or compiled code. */
function measureApart(index: number): Measured {
  const output = execFileSync(process.execPath, [process.argv[1], '--child', String(index)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(String(output)) as Measured;
}

function report(keys: string[], isJson: boolean): void {
  const unknown = keys.find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw new Error(`There is no figure called "${unknown}". There are: ${KEYS.join(', ')}`);
  const say = isJson ? console.error : console.log;
  say(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, load average ${loadavg()[0].toFixed(1)}\n`);
  const results: Record<string, number> = {};
  BENCHMARKS.forEach(({ targets }, index) => {
    const wanted = Object.keys(targets).filter((key) => keys.includes(key));
    if (wanted.length === 0) return;
    const { figures, details = [] } = measureApart(index);
    for (const key of wanted) {
      // A figure that could not be measured has come through JSON as null.
      const figure = figures[key] ?? NaN;
      results[key] = round(figure);
      say(describeFigure(key, figure, targets[key]));
    }
    for (const line of details) say(`    ${line}`);
  });
  if (isJson) console.log(JSON.stringify(results, undefined, 2));
}

try {
  const { values } = parseArgs({
    options: { json: { type: 'boolean', default: false }, only: { type: 'string' }, child: { type: 'string' } },
  });
  if (values.child === undefined) report(values.only?.split(',') ?? KEYS, values.json);
  else console.log(JSON.stringify(await BENCHMARKS[Number(values.child)].measure()));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
