import { formatBytes, formatCount, formatCountOf, formatMs, formatNs, formatShare } from '../content/words/format';
import { type Breakdown, isNamed } from '../formats/breakdown';
import { bufferLabel, dataSources, isDiscard, targetBuffer, writePeriodMs } from '../formats/config/effective';
import type { TraceConfig } from '../formats/config/schema';
import { finalStats } from '../formats/diagnosis/evidence';
import type { Finding } from '../formats/finding';
import type { FxtSummary } from '../formats/fxt/fxt-reader';
import type { Inspection } from '../formats/inspection';
import type { StatsPoint } from '../formats/stats/trace-stats';
import type { TraceSummary } from '../formats/trace/summary';
import { excerpt, list } from '../formats/wording';

const WRITERS_SHOWN = 8;
const SHARES_SHOWN = 4;
const INDENT = '    ';

type Section = string[];

function wrap(text: string): string[] {
  return (text.match(/\S.{0,94}(?=\s|$)|\S+/g) ?? []).map((line) => INDENT + line);
}

function findingSection({ severity, title, detail, advice = '', setting }: Finding): Section {
  const settingLines = setting?.split('\n').map((line) => INDENT + INDENT + line) ?? [];
  return [`[${severity}] ${title}`, ...wrap(detail), ...wrap(advice), ...settingLines];
}

function statsSection(points: StatsPoint[], config?: TraceConfig): Section {
  return finalStats({ points }).map((stats, index) => {
    const size = (value?: number): string => (value === undefined ? '–' : formatBytes(value));
    const chunks = (count?: number): string => (count === undefined ? '–' : formatCountOf(count, 'chunk'));
    const overwritten =
      stats.bytes_overwritten === undefined ? chunks(stats.chunks_overwritten) : size(stats.bytes_overwritten);
    return `${bufferLabel(config, index)}: size ${size(stats.buffer_size)}, written ${size(stats.bytes_written)}, read ${size(stats.bytes_read)}, overwritten ${overwritten}, discarded ${chunks(stats.chunks_discarded)}`;
  });
}

function breakdownSection({ sources, processes, categories }: Breakdown): Section {
  const kinds = { 'data source': sources, process: processes, category: categories };
  return Object.entries(kinds).flatMap(([kind, shares]) => {
    const lines = shares
      .slice(0, SHARES_SHOWN)
      .map(({ name, sizeBytes, share }) => `${formatShare(share).padStart(8)}  ${name}: ${formatBytes(sizeBytes)}`);
    return shares.some(isNamed) ? [`By ${kind}`, ...lines] : [];
  });
}

function traceSections(trace: TraceSummary): Section[] {
  const { writers, totals } = trace;
  const span = trace.durationNs ? ` over ${formatNs(trace.durationNs)}` : '';
  const writerLines = writers.slice(0, WRITERS_SHOWN).map(({ name, sizeBytes, packets, gapCount }) => {
    const amount = `${formatCountOf(packets, 'packet')}, ${formatBytes(sizeBytes)}, ${formatCountOf(gapCount, 'gap')}`;
    return `${formatShare(sizeBytes / totals.sizeBytes).padStart(8)}  ${name}: ${amount}`;
  });
  if (totals.writers > WRITERS_SHOWN)
    writerLines.push(`          and ${formatCount(totals.writers - WRITERS_SHOWN)} more`);
  const heading = `Perfetto trace: ${formatCountOf(trace.packets, 'packet')} from ${formatCountOf(totals.writers, 'writer')}${span}`;
  return [
    [heading],
    statsSection(trace.points, trace.config),
    [...breakdownSection(trace.breakdown), ...(writers.length > 0 ? ['By writer', ...writerLines] : [])],
  ];
}

function fxtSections({ records, recordCounts, providers }: FxtSummary): Section[] {
  const counts = Object.entries(recordCounts).map(([type, total]) => `${formatCount(total)} ${type.replace('_', ' ')}`);
  const providerLines = providers.map(
    ({ id, name, events, sizeBytes, overflowMarks }) =>
      `provider ${id}${name && ` ("${name}")`}: ${formatCountOf(events, 'event')}, ${formatBytes(sizeBytes)}, ${formatCountOf(overflowMarks, 'overflow mark')}`,
  );
  return [[`Fuchsia trace: ${formatCountOf(records, 'record')} (${counts.join(', ')})`], providerLines];
}

function configSections(config: TraceConfig, origin = 'TraceConfig'): Section[] {
  const periodMs = writePeriodMs(config);
  const length = config.duration_ms ? `runs for ${formatMs(config.duration_ms)}` : 'runs until stopped';
  const reading = periodMs ? `written to the file every ${formatMs(periodMs)}` : 'read at the end';
  const sources = dataSources(config).slice(0, 1024);
  const bufferLines = (config.buffers ?? []).slice(0, 128).map((buffer, index) => {
    const names = sources
      .filter((source) => targetBuffer(config, source) === index)
      .map(({ name = '' }) => excerpt(name));
    const kind = `${formatBytes((buffer.size_kb ?? 0) * 1024)} ${isDiscard(buffer) ? 'discard' : 'ring'}`;
    return `${bufferLabel(config, index)}: ${kind}${names.length > 0 ? `, for ${list(names)}` : ''}`;
  });
  return [[`${origin}: ${length}, ${reading}`], bufferLines];
}

function contentSections(inspection: Inspection): Section[] {
  if (inspection.format === 'perfetto-trace') return traceSections(inspection.trace);
  if (inspection.format === 'fuchsia-trace') return fxtSections(inspection.fxt);
  if (inspection.format === 'trace-config') return configSections(inspection.config, inspection.origin);
  if ('facts' in inspection)
    return [[inspection.title], inspection.facts.map(({ label, text }) => `${label}: ${text}`)];
  if (inspection.format === 'chrome-json') {
    const { events, durationNs, breakdown } = inspection.chrome;
    const heading = `Chrome JSON trace: ${formatCountOf(events, 'event')}${durationNs ? ` over ${formatNs(durationNs)}` : ''}`;
    return [[heading], statsSection(inspection.evidence.points), breakdownSection(breakdown)];
  }
  return [['Statistics'], statsSection(inspection.points)];
}

function adviceSections({ trial, mended }: Inspection): Section[] {
  const caveat = mended?.isWhole ? '' : ' (comments mark the fields that could not be written out)';
  return [
    trial ? ['The advice, tried', ...wrap(trial.sentence)] : [],
    mended ? [`The mended config${caveat}`, ...mended.text.split('\n').map((line) => INDENT + line)] : [],
  ];
}

function labSection({ lab, format }: Inspection): Section {
  if (lab === undefined || format === 'perfetto-trace' || format === 'buffer-stats') return [];
  return [
    'To simulate it with these values, give the same file to ringscope run, or drop it on the page.',
    ...lab.estimates.flatMap(wrap),
  ];
}

export function inspectionAsText(inspection: Inspection): string {
  const [heading, ...tables] = contentSections(inspection);
  const findings = inspection.findings.length > 0 ? inspection.findings.map(findingSection) : [['No warnings.']];
  const [trial, mended] = adviceSections(inspection);
  const sections = [heading, ...findings, trial, ...tables, mended, labSection(inspection)].filter(
    (section) => section.length > 0,
  );
  return sections.map((section) => section.join('\n')).join('\n\n');
}
