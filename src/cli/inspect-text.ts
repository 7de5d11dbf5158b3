import { formatBytes, formatCount, formatCountOf, formatMs, formatNs, formatShare } from '../content/words/format';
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
    const discarded = stats.chunks_discarded === undefined ? '–' : formatCountOf(stats.chunks_discarded, 'chunk');
    return `${bufferLabel(config, index)}: size ${size(stats.buffer_size)}, written ${size(stats.bytes_written)}, read ${size(stats.bytes_read)}, overwritten ${size(stats.bytes_overwritten)}, discarded ${discarded}`;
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
  return [[heading], statsSection(trace.points, trace.config), writerLines];
}

function fxtSections({ records, recordCounts, providers }: FxtSummary): Section[] {
  const counts = Object.entries(recordCounts).map(([type, total]) => `${formatCount(total)} ${type.replace('_', ' ')}`);
  const providerLines = providers.map(
    ({ id, name, events, sizeBytes, overflowMarks }) =>
      `provider ${id}${name && ` ("${name}")`}: ${formatCountOf(events, 'event')}, ${formatBytes(sizeBytes)}, ${formatCountOf(overflowMarks, 'overflow mark')}`,
  );
  return [[`Fuchsia trace: ${formatCountOf(records, 'record')} (${counts.join(', ')})`], providerLines];
}

function configSections(config: TraceConfig): Section[] {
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
  return [[`TraceConfig: ${length}, ${reading}`], bufferLines];
}

function contentSections(inspection: Inspection): Section[] {
  if (inspection.format === 'perfetto-trace') return traceSections(inspection.trace);
  if (inspection.format === 'fuchsia-trace') return fxtSections(inspection.fxt);
  if (inspection.format === 'trace-config') return configSections(inspection.config);
  return [['BufferStats'], statsSection(inspection.points)];
}

export function inspectionAsText(inspection: Inspection): string {
  const [heading, ...tables] = contentSections(inspection);
  const findings = inspection.findings.length > 0 ? inspection.findings.map(findingSection) : [['No warnings.']];
  const sections = [heading, ...findings, ...tables].filter((section) => section.length > 0);
  return sections.map((section) => section.join('\n')).join('\n\n');
}
