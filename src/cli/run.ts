import { causeTextOf } from '../content/words/causes';
import { formatBytes, formatCount, formatCountOf, formatNs, formatRate, formatShare } from '../content/words/format';
import { reportOf, type RunReport } from '../pipeline/run/report';
import { Simulation } from '../pipeline/run/simulation';
import { loadScenario } from './load-scenario';
import { writeTrace } from './write-trace';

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

function describe({ ledger, buffer_stats, counters, checks, delivery, scale }: RunReport, kind: string): string {
  const share = (count: number): string => `${formatCount(count)} (${formatShare(count / ledger.produced)})`;
  const losses = Object.entries(ledger.lost).map(([cause, count]): [string, string] => [
    `${ledger.intended.includes(cause) ? 'dropped on purpose' : 'lost'}: ${causeTextOf(kind, cause).label}`,
    share(count),
  ]);
  const beside = Object.entries({ 'delivered twice': ledger.duplicates, 'delivered but unusable': ledger.unusable });
  const broken = checks.filter(({ kind, passed }) => !passed && kind !== 'sometimes');
  return [
    scale !== 1 && `A 1:${scale} scale model. The figures are in real units.`,
    section('Ledger', [
      ['produced', formatCount(ledger.produced)],
      ['delivered', share(ledger.delivered)],
      ...losses,
      ...countRows(Object.fromEntries(beside.filter(([, count]) => count > 0))),
      ['throughput', formatRate(delivery.records_per_second)],
      ['delay, median', formatNs(delivery.median_delay_ns ?? NaN)],
      ['delay, p99', formatNs(delivery.p99_delay_ns ?? NaN)],
    ]),
    ...buffer_stats.map((stats, index) => section(`BufferStats ${index}`, countRows(stats))),
    Object.keys(counters).length > 0 && section('Counters', countRows(counters)),
    broken.length === 0
      ? 'No check is broken.'
      : ['Broken checks', ...broken.map(({ name }) => `  ${name}`)].join('\n'),
  ]
    .filter((part) => part !== false)
    .join('\n\n');
}

export function runCommand(source: string, { json, trace }: { json?: boolean; trace?: string }): string {
  const scenario = loadScenario(source);
  const simulation = new Simulation(scenario);
  const written = trace === undefined ? undefined : writeTrace(simulation, trace);
  const report = reportOf(simulation.runToEnd());
  if (json) return JSON.stringify(report, undefined, 2);
  const text = describe(report, scenario.buffer.kind);
  if (written === undefined) return text;
  const summary = `Wrote ${formatCountOf(written.sliceCount, 'slice')} to ${trace} (${formatBytes(written.sizeBytes)}).`;
  return `${text}\n\n${[summary, ...written.notes].join('\n')}`;
}
