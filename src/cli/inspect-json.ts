import type { Breakdown, ByteShare } from '../formats/breakdown';
import { dataSources } from '../formats/config/effective';
import type { TraceConfig } from '../formats/config/schema';
import type { Finding } from '../formats/finding';
import type { FxtSummary } from '../formats/fxt/fxt-reader';
import type { Inspection } from '../formats/inspection';
import type { TraceSummary } from '../formats/trace/summary';

/** JSON.stringify refuses a bigint, and a number would round it. Keys with no value are left out. */
function toJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map(toJson).join(',')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${entries.map(([key, member]) => `${JSON.stringify(key)}:${toJson(member)}`).join(',')}}`;
}

function configKeys(config: TraceConfig): object {
  const { duration_ms, write_into_file, file_write_period_ms, flush_period_ms, max_file_size_bytes } = config;
  return {
    buffers: config.buffers ?? [],
    data_sources: dataSources(config).map(({ name, target_buffer, target_buffer_name }) => ({
      name,
      target_buffer,
      target_buffer_name,
    })),
    ...{ duration_ms, write_into_file, file_write_period_ms, flush_period_ms, max_file_size_bytes },
    clear_period_ms: config.incremental_state_config?.clear_period_ms,
    producers: config.producers ?? [],
  };
}

function breakdownKeys(breakdown: Breakdown): object {
  const keysOf = (shares: ByteShare[]): object[] =>
    shares.map(({ name, sizeBytes, share }) => ({ name, bytes: sizeBytes, share }));
  return {
    sources: keysOf(breakdown.sources),
    processes: keysOf(breakdown.processes),
    categories: keysOf(breakdown.categories),
  };
}

function traceKeys(trace: TraceSummary): object {
  return {
    packets: trace.packets,
    buffer_stats: trace.points.map(({ buffers }) => buffers),
    buffers: trace.config && (trace.config.buffers ?? []).map(({ size_kb, fill_policy }) => ({ size_kb, fill_policy })),
    sequences: trace.sequences,
    packets_flagged_dropped: trace.flaggedPackets,
    packets_unusable: trace.totals.unusablePackets,
    duration_ns: trace.durationNs,
    config: trace.config && configKeys(trace.config),
    breakdown: breakdownKeys(trace.breakdown),
    writers: trace.writers.map((writer) => ({
      sequence_id: writer.sequenceId,
      name: writer.name,
      source: writer.source,
      pid: writer.pid,
      buffer: writer.buffer,
      packets: writer.packets,
      bytes: writer.sizeBytes,
      share: writer.share,
      bytes_per_second: writer.bytesPerSecond,
      gaps: writer.gapCount,
      packets_unusable: writer.unusablePackets,
    })),
  };
}

function fxtKeys({ records, recordCounts, providers }: FxtSummary): object {
  return {
    records,
    record_counts: recordCounts,
    providers: providers.map((provider) => ({
      id: provider.id,
      name: provider.name,
      records: provider.records,
      bytes: provider.sizeBytes,
      events: provider.events,
      events_unusable: provider.unusableEvents,
      overflow_marks: provider.overflowMarks,
      kernel_dropped_records: provider.kernelDroppedRecords,
      ticks_per_second: provider.ticksPerSecond,
    })),
  };
}

function contentKeys(inspection: Inspection): object {
  if (inspection.format === 'perfetto-trace') return traceKeys(inspection.trace);
  if (inspection.format === 'fuchsia-trace') return fxtKeys(inspection.fxt);
  if (inspection.format === 'trace-config') return configKeys(inspection.config);
  if ('facts' in inspection) return Object.fromEntries(inspection.facts.map(({ key, value }) => [key, value]));
  const buffer_stats = inspection.evidence.points.map(({ buffers }) => buffers);
  if (inspection.format === 'buffer-stats') return { buffer_stats };
  const { events, durationNs, breakdown } = inspection.chrome;
  return { events, duration_ns: durationNs, buffer_stats, breakdown: breakdownKeys(breakdown) };
}

/** `detail` stands alone, so that a script that prints only it still tells what to do. */
function findingKeys({ code, severity, title, detail, advice, setting }: Finding): object {
  const settingLine = setting && `Setting: ${setting.replace(/\s+/g, ' ')}`;
  return { code, severity, title, detail: [detail, advice, settingLine].filter(Boolean).join(' '), setting };
}

export function inspectionAsJson(inspection: Inspection): string {
  const { format, damage, findings, mended, trial, lab } = inspection;
  return toJson({
    format,
    ...contentKeys(inspection),
    damage: damage && { cause: damage.cause, offset: damage.offsetBytes },
    findings: findings.map(findingKeys),
    mended_config: mended?.text,
    trial: trial && {
      outcome: trial.outcome,
      share_lost_before: trial.lostBefore,
      share_lost_after: trial.lostAfter,
      detail: trial.sentence,
    },
    scenario: lab?.scenario,
  });
}
