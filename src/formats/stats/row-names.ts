/** The names in Trace Processor's `stats` table, by what they mean for loss. */
import { STAT_FIELDS } from '../../buffers/buffer-stats';
import { DROP_REASONS } from '../trace/packet-fields';
import { SERVICE_FIELDS } from './trace-stats';

export type RowSeverity = 'info' | 'error' | 'data_loss';

/** A row that is not 0, and has no place of its own in the evidence. */
export interface LossRow {
  name: string;
  /** A buffer, a CPU or a pid. */
  index?: number;
  value: number;
  severity?: RowSeverity;
}

const names = (prefix: string, endings: string): string[] => endings.split(/\s+/).map((ending) => prefix + ending);

/** Gives all that a diagnosis needs. */
export const STATS_QUERY = "select name, idx, severity, value from stats where value > 0 or name like 'traced_%'";

export const MOST_NAMED_ROWS = 24;

export const KERNEL_COUNTER = /^ftrace_cpu_(overrun|commit_overrun|dropped_events)_(begin|end|delta)$/;

/** Those that have a rule of their own. */
const READ = [
  ...STAT_FIELDS.map((field) => `traced_buf_${field}`),
  ...Object.keys(DROP_REASONS).map((reason) => `traced_buf_data_loss_${reason}`),
  ...Object.keys(SERVICE_FIELDS).map((field) => `traced_${field}`),
  ...names('traced_', 'buf_sequence_packet_loss buf_incremental_sequences_dropped final_flush_failed'),
  ...names('traced_clone_', 'started_timestamp_ns trigger_timestamp_ns'),
  ...['overrun', 'commit_overrun', 'dropped_events'].flatMap((one) => names(`ftrace_cpu_${one}_`, 'begin end delta')),
  ...names('', 'ftrace_cpu_has_data_loss long_trace_mode_bytes_overwritten config_write_into_file_discard'),
  ...names('perf_', 'cpu_lost_records samples_skipped samples_skipped_dataloss guardrail_stop_ts'),
  ...names(
    'heapprofd_',
    'buffer_overran buffer_corrupted hit_guardrail client_error missing_packet non_finalized_profile',
  ),
  ...names('legacy_v8_cpu_profile_invalid_', 'callsite sample'),
  ...names('', 'packet_skipped_seq_needs_incremental_state_invalid tokenizer_skipped_packets'),
];

/** Trace Processor marks these `data_loss` too. They are known by name for a paste that has no severity column. */
const OTHER_LOSSES = [
  ...names('', 'misplaced_end_event heap_graph_non_finalized_graph jit_unknown_frame ftrace_kprobe_misses_delta'),
  ...names('', 'clock_sync_failure_undeferrable_packet_loss simpleperf_missing_file_mapping v8_intern_errors'),
  ...names('', 'v8_no_defaults perf_auxtrace_missing'),
  ...names('perf_aux_', 'collision lost missing partial truncated'),
  ...names('kernel_wakelock_', 'implausibly_large_value_reported non_monotonic_value_reported zero_value_reported'),
];

const ERRORS = names('', 'mismatched_sched_switch_tids config_write_into_file_no_flush clock_sync_failure');

const HARMLESS = [
  ...names('traced_', 'producers_connected producers_seen data_sources_registered data_sources_seen'),
  ...names('traced_', 'tracing_sessions total_buffers flushes_succeeded final_flush_succeeded'),
  ...['bytes', 'bytes_read', 'entries', 'now_ts', 'oldest_event_ts', 'read_events'].flatMap((one) =>
    names(`ftrace_cpu_${one}_`, 'begin end delta'),
  ),
  ...names('ftrace_kprobe_', 'hits_begin hits_end hits_delta misses_begin misses_end'),
  ...names('ftrace_', 'packet_before_tracing_start setup_errors'),
  ...names('filter_', 'input_bytes input_packets output_bytes time_taken_ns'),
  ...names('', 'guess_trace_type_duration_ns parse_trace_duration_ns clock_sync_cache_miss android_log_num_total'),
  ...names('', 'interned_data_skipped_incremental_state_invalid android_log_num_skipped traced_buf_bytes_filtered_out'),
  ...names('compact_sched_', 'switch_skipped waking_skipped'),
  ...names('rss_stat_', 'negative_size unknown_thread_for_mm_id'),
  ...names('heapprofd_', 'unwind_time_us unwind_samples client_disconnected client_spinlock_blocked'),
  ...names('heapprofd_', 'last_profile_timestamp sampling_interval_adjusted'),
];

/** How a known row is treated if no rule reads it. */
export const KNOWN_ROWS: ReadonlyMap<string, RowSeverity | 'read'> = new Map([
  ...READ.map((name) => [name, 'read'] as const),
  ...OTHER_LOSSES.map((name) => [name, 'data_loss'] as const),
  ...ERRORS.map((name) => [name, 'error'] as const),
  ...HARMLESS.map((name) => [name, 'info'] as const),
]);

/** Trace Processor has hundreds of counters for events that it could not make sense of, and they are named alike. */
export function isImportError(name: string): boolean {
  const mayBeLoss = /^(?:traced|ftrace_cpu|perf|heapprofd)_|loss|lost|drop|overr|overw|discard|trunc/.test(name);
  return (
    !mayBeLoss && /_errors?$|_failure$|_invalid|_unknown|_missing|_mismatch|_conflict|_out_of_order$|^flow_/.test(name)
  );
}

/** Found in any text that has rows, even if their names are cut short. */
export const ROW_MARK = new RegExp(
  String.raw`(?:\b|help_outline)(?:traced_(?!probes|perf|relay)\w|ftrace_cpu_|${[...KNOWN_ROWS.keys()]
    .filter((name) => !/^(?:traced|ftrace_cpu)_/.test(name))
    .map((name) => name.slice(0, 20))
    .join('|')})|Trace health issues:|Error stats for this trace|\bdata_loss\b`,
  'i',
);

/** The Perfetto UI draws its icons with a font, so copying a name copies the icon's name too. */
const ICON = /help_outline|contact_support|info_outline|(?<=[a-z\]])(?:help|info)$/g;
const SHORTEST_CUT = 16;

/** The known names that a name stands for: itself, or if it was cut short to fit a column, those that it starts. */
export function candidatesFor(given: string): string[] {
  if (KNOWN_ROWS.has(given)) return [given];
  const name = given.replace(ICON, '');
  if (KNOWN_ROWS.has(name)) return [name];
  const started = name.length < SHORTEST_CUT ? [] : [...KNOWN_ROWS.keys()].filter((known) => known.startsWith(name));
  // V8's two rows mean the same loss.
  return name.startsWith('legacy_v8') ? started.slice(0, 1) : started;
}
