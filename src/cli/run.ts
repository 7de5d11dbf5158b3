import { keptDetails, keptText } from '../content/flight/wording';
import { causeTextOf, lossNotesOf } from '../content/words/causes';
import {
  formatBytes,
  formatCount,
  formatCountOf,
  formatMs,
  formatNs,
  formatRate,
  formatShare,
  formatShareRange,
} from '../content/words/format';
import { exportTraceInSlices } from '../formats/export/export-trace';
import type { Simulated } from '../formats/simulate/simulate';
import { reportOf, type RunReport, type TriggerReport } from '../pipeline/run/report';
import { Simulation } from '../pipeline/run/simulation';
import { runInSlices } from '../pipeline/run/slices';
import { GIB, NS_PER_SECOND } from '../units';
import { loadScenario } from './load-scenario';
import { type Options, STANDARD_STREAM } from './options';
import { writeOutputFile } from './output-file';
import { bulletList, type CommandResult, concernsOfRun } from './result';
import { completeWithProgress } from './terminal';

const MAX_TRACE_BYTES = 16 * GIB;

function section(title: string, rows: [string, string][]): string {
  const labelWidth = Math.max(...rows.map(([label]) => label.length));
  const valueWidth = Math.max(...rows.map(([, value]) => value.length));
  return [title, ...rows.map(([label, value]) => `  ${label.padEnd(labelWidth)}  ${value.padStart(valueWidth)}`)].join(
    '\n',
  );
}

function countRows(counts: Record<string, number>): [string, string][] {
  return Object.entries(counts).map(([name, count]) => [name, formatCount(count)]);
}

function describeTrigger(trigger: TriggerReport, kind: string): string {
  const kept = {
    usableNs: trigger.usable_seconds * NS_PER_SECOND,
    oldestNs: trigger.oldest_seconds * NS_PER_SECOND,
    limitedBy: trigger.limited_by ?? undefined,
  };
  const details = keptDetails(kept, (cause) => causeTextOf(kind, cause));
  return [`Trigger at ${formatMs(trigger.at_ms)}`, `${keptText(kept)}.`, ...details].join('\n  ');
}

function describe(
  { ledger, buffer_stats, counters, checks, delivery, flight, scale }: RunReport,
  kind: string,
): string {
  const share = (count: number): string => `${formatCount(count)} (${formatShare(count / ledger.produced)})`;
  const losses = Object.entries(ledger.lost).map(([cause, count]): [string, string] => [
    `${ledger.intended.includes(cause) ? 'dropped on purpose' : 'lost'}: ${causeTextOf(kind, cause).label}`,
    share(count),
  ]);
  const beside = Object.entries({ 'delivered twice': ledger.duplicates, 'delivered but unusable': ledger.unusable });
  const broken = checks.filter(({ status }) => status === 'broken');
  return [
    scale !== 1 && `A 1:${scale} scale model. The figures are in real units.`,
    ...(flight?.triggers.map((trigger) => describeTrigger(trigger, kind)) ?? []),
    section('Ledger', [
      ['produced', formatCount(ledger.produced)],
      ['delivered', share(ledger.delivered)],
      ...losses,
      ...countRows(Object.fromEntries(beside.filter(([, count]) => count > 0))),
      ['throughput', formatRate(delivery.records_per_second)],
      ['delay, median', formatNs(delivery.median_delay_ns ?? NaN)],
      ['delay, p99', formatNs(delivery.p99_delay_ns ?? NaN)],
    ]),
    ...lossNotesOf(Object.keys(ledger.lost)),
    ...buffer_stats.map((stats, index) => section(`BufferStats ${index}`, countRows(stats))),
    Object.keys(counters).length > 0 && section('Counters', countRows(counters)),
    broken.length === 0
      ? 'No check is broken.'
      : ['Broken checks', ...broken.map(({ name }) => `  ${name}`)].join('\n'),
  ]
    .filter((part) => part !== false)
    .join('\n\n');
}

function describePrediction({ lostShare, unusableShare }: Simulated): string {
  return section('Prediction', [
    ['bytes overwritten or discarded', formatShare(lostShare)],
    ['delivered packets that are unusable', formatShareRange(unusableShare)],
  ]);
}

function predictionKeys({ lostShare, unusableShare: { least, most } }: Simulated): object {
  return { share_lost: lostShare, share_unusable: { min: least, max: most } };
}

/** Runs to the end, writing what is delivered. Resolves to a few lines about the file. */
async function runIntoTrace(simulation: Simulation, path: string, inputs: (string | undefined)[]): Promise<string> {
  const format = /\.fxt$/i.test(path) ? 'fxt' : 'pftrace';
  const { sliceCount, sizeBytes, notes } = await writeOutputFile(
    { flag: '--trace', path, inputs, isBinary: true },
    (write) =>
      completeWithProgress('Running', exportTraceInSlices(simulation, { format, maxBytes: MAX_TRACE_BYTES, write })),
  );
  const place = path === STANDARD_STREAM ? 'standard output' : path;
  return [`Wrote ${formatCountOf(sliceCount, 'slice')} to ${place} (${formatBytes(sizeBytes)}).`, ...notes].join('\n');
}

export async function runCommand(source: string, { json, trace, config }: Options): Promise<CommandResult> {
  const { scenario, simulated, estimates, findings } = await loadScenario(source, config, 'ringscope run');
  const simulation = new Simulation(scenario);
  const written = trace === undefined ? [] : [await runIntoTrace(simulation, trace, [source, config])];
  const report = simulated?.report ?? reportOf(await completeWithProgress('Running', runInSlices(simulation)));
  const faults = findings.filter(({ severity }) => severity !== 'info');
  const warnings = faults.map(({ title }) => title);
  const parts = [
    describe(report, scenario.buffer.kind),
    simulated && describePrediction(simulated),
    bulletList('What had to be estimated', estimates),
    bulletList('Warnings about the config', warnings),
    ...written,
  ];
  const lists = { estimates, config_warnings: warnings, notes: lossNotesOf(Object.keys(report.ledger.lost)) };
  const keys = {
    ...report,
    prediction: simulated && predictionKeys(simulated),
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
  };
  return {
    text: json ? JSON.stringify(keys, undefined, 2) : parts.filter(Boolean).join('\n\n'),
    concerns: [...concernsOfRun(report), ...faults],
    isOutputTaken: trace === STANDARD_STREAM,
  };
}
