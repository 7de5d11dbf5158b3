import { STAT_FIELDS } from '../../buffers/buffer-stats';
import { SAMPLE_COUNT, seriesKeys } from '../../pipeline/run/history';
import { reportOf, type RunReport, toRealUnits } from '../../pipeline/run/report';
import type { Simulation } from '../../pipeline/run/simulation';
import { NS_PER_MS } from '../../units';

export type StatisticsFormat = 'totals-csv' | 'series-csv' | 'json';

/** A finished run's figures, in real units. */
export interface LaneStatistics extends RunReport {
  title: string;
  /** At even steps through the workload, and then at the end of the run. An unset field has no series. */
  series: { time_ms: number[]; [name: string]: number[] };
}

type Cell = string | number | null | undefined;

function seriesOf({ history, adapter, definition, scenario, clock }: Simulation): LaneStatistics['series'] {
  const { width, sampleCount } = history;
  const rows = new Float64Array(width * (sampleCount + 1));
  rows.set(history.samples.subarray(0, width * sampleCount));
  history.read(rows, width * sampleCount);
  const timesMs = Array.from({ length: sampleCount }, (_, row) => (scenario.durationMs * row) / SAMPLE_COUNT);
  const time_ms = [...timesMs, clock.nowNs / NS_PER_MS].map((atMs) => Number(atMs.toFixed(6)));
  const columns = seriesKeys(adapter.stats.length, definition.counters).map(({ name, buffer }, column) => {
    const values = time_ms.map((_, row) => toRealUnits(name, rows[row * width + column], scenario.scale));
    return [buffer < 0 ? name : `buffer${buffer}.${name}`, values] as const;
  });
  return { time_ms, ...Object.fromEntries(columns.filter(([, values]) => !values.every(Number.isNaN))) };
}

export function statisticsOf(title: string, simulation: Simulation): LaneStatistics {
  return { title, ...reportOf(simulation), series: seriesOf(simulation) };
}

/** A spreadsheet runs text that starts like a formula, even in quotes, unless an apostrophe comes first. */
function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  const text = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function toCsv(rows: Cell[][]): string {
  return rows.map((row) => `${row.map(csvCell).join(',')}\r\n`).join('');
}

function totalRows({ title, ledger, buffer_stats, counters, delivery, scale }: LaneStatistics): Cell[][] {
  const { lost, intended, ...totals } = ledger;
  const section = (name: string, figures: Record<string, Cell>): Cell[][] =>
    Object.entries(figures).map(([figure, value]) => [title, name, undefined, figure, value]);
  return [
    ...section('ledger', totals),
    ...Object.entries(lost).flatMap(([cause, n]) =>
      section(intended.includes(cause) ? 'dropped_on_purpose' : 'lost', { [cause]: n }),
    ),
    ...buffer_stats.flatMap((stats, buffer) =>
      STAT_FIELDS.map((field) => [title, 'buffer_stats', buffer, field, stats[field]]),
    ),
    ...section('counters', counters),
    ...section('delivery', delivery),
    ...section('run', { scale }),
  ];
}

function seriesRows(lanes: readonly LaneStatistics[]): Cell[][] {
  const names = [...new Set(lanes.flatMap(({ series }) => Object.keys(series)))];
  const rows = lanes.flatMap(({ title, series }) =>
    series.time_ms.map((_, row) => [title, ...names.map((name) => series[name]?.[row])]),
  );
  return [['lane', ...names], ...rows];
}

export function statisticsText(lanes: readonly LaneStatistics[], format: StatisticsFormat): string {
  if (format === 'json') return `${JSON.stringify({ lanes }, undefined, 2)}\n`;
  if (format === 'series-csv') return toCsv(seriesRows(lanes));
  return toCsv([['lane', 'section', 'buffer', 'name', 'value'], ...lanes.flatMap(totalRows)]);
}
