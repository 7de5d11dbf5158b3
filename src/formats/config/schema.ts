/** The parts of Perfetto's TraceConfig that bear on buffering. As on the wire, a field that was not set is absent. */
export interface TraceConfig {
  buffers?: BufferConfig[];
  data_sources?: { config?: DataSourceConfig; producer_name_filter?: string[] }[];
  producers?: ProducerConfig[];
  duration_ms?: number;
  enable_extra_guardrails?: boolean;
  guardrail_overrides?: { max_tracing_buffer_size_kb?: number };
  write_into_file?: boolean;
  file_write_period_ms?: number;
  max_file_size_bytes?: bigint;
  flush_period_ms?: number;
  flush_timeout_ms?: number;
  write_flush_mode?: string;
  deferred_start?: boolean;
  bugreport_filename?: string;
  trigger_config?: TriggerConfig;
  activate_triggers?: string[];
  builtin_data_sources?: { snapshot_interval_ms?: number };
  incremental_state_config?: { clear_period_ms?: number };
}

export interface BufferConfig {
  size_kb?: number;
  fill_policy?: string;
  name?: string;
  experimental_mode?: string;
}

export interface DataSourceConfig {
  name?: string;
  target_buffer?: number;
  target_buffer_name?: string;
  buffer_exhausted_policy?: string;
  ftrace_config?: FtraceConfig;
  process_stats_config?: { scan_all_processes_on_start?: boolean };
  heapprofd_config?: { shmem_size_bytes?: bigint };
  perf_event_config?: { ring_buffer_pages?: number };
  /** Chrome adds one to each of its sources. */
  chrome_config?: object;
}

export interface FtraceConfig {
  ftrace_events?: string[];
  syscall_events?: string[];
  buffer_size_kb?: number;
  buffer_size_lower_bound?: boolean;
  drain_period_ms?: number;
  drain_buffer_percent?: number;
}

export interface TriggerConfig {
  trigger_mode?: string;
  trigger_timeout_ms?: number;
  use_clone_snapshot_if_available?: boolean;
  triggers?: { name?: string; stop_delay_ms?: number }[];
}

export interface ProducerConfig {
  producer_name?: string;
  shm_size_kb?: number;
  page_size_kb?: number;
}

/** An enum's names by number, with undefined for a number that is not in use. */
export type EnumSchema = readonly (string | undefined)[];
export type FieldType = 'uint32' | 'uint64' | 'bool' | 'string' | EnumSchema | MessageSchema;
export type FieldSchema = readonly [number: number, type: FieldType, label?: 'repeated'];

export interface MessageSchema {
  name: string;
  fields: ReadonlyMap<string, FieldSchema>;
  /** The names of the fields that exist but are not modelled. Any other name is probably a mistake. */
  skipped: RegExp;
  /** Those of them that can be written out as text when they are met in a binary config. */
  carried: ReadonlyMap<string, FieldSchema>;
}

export function isMessage(type: FieldType): type is MessageSchema {
  return typeof type === 'object' && 'fields' in type;
}

const CARRIED_TYPES: Record<string, FieldType> = { s: 'string', b: 'bool', u: 'uint64' };
/** Ends the names of a block that is not checked for unknown fields. */
const ANY = String.raw`\w+`;

/** In `others`, `name=3s` gives a number and a type: s for a string, b for a bool and u for an unsigned number. */
function message(
  name: string,
  fields: Record<string, FieldSchema>,
  others = '',
  nested: Record<string, FieldSchema> = {},
): MessageSchema {
  const entries = others.split(/\s+/).map((entry) => entry.split('='));
  const carried = new Map(Object.entries(nested));
  for (const [field, code] of entries) if (code) carried.set(field, [parseInt(code), CARRIED_TYPES[code.slice(-1)]]);
  const names = [...entries.map(([field]) => field), ...carried.keys()].join('|');
  return { name, fields: new Map(Object.entries(fields)), skipped: new RegExp(`^(?:${names})$`), carried };
}

const BUFFER = message(
  'BufferConfig',
  {
    size_kb: [1, 'uint32'],
    fill_policy: [4, ['UNSPECIFIED', 'RING_BUFFER', 'DISCARD']],
    name: [7, 'string'],
    experimental_mode: [8, ['MODE_UNSPECIFIED', 'TRACE_BUFFER_V2']],
  },
  'transfer_on_clone=5b clear_before_clone=6b',
);

const FTRACE = message(
  'FtraceConfig',
  {
    ftrace_events: [1, 'string', 'repeated'],
    buffer_size_kb: [10, 'uint32'],
    drain_period_ms: [11, 'uint32'],
    syscall_events: [18, 'string', 'repeated'],
    buffer_size_lower_bound: [27, 'bool'],
    drain_buffer_percent: [29, 'uint32'],
  },
  `atrace_categories=2s atrace_apps=3s symbolize_ksyms=13b throttle_rss_stat=15b disable_generic_events=16b
  enable_function_graph=19b function_filters=20s function_graph_roots=21s preserve_ftrace_buffer=23b
  use_monotonic_raw_clock=24b instance_name=25s atrace_categories_prefer_sdk=28s atrace_userspace_only print_filter
  ksyms_mem_policy denser_generic_event_encoding function_graph_max_depth kprobe_events debug_ftrace_abi tids_to_trace
  tracefs_options tracing_cpumask initialize_ksyms_synchronously_for_testing`,
  { compact_sched: [12, message('CompactSchedConfig', {}, 'enabled=1b')] },
);

const PROCESS_STATS = message(
  'ProcessStatsConfig',
  { scan_all_processes_on_start: [2, 'bool'] },
  `record_thread_names=3b proc_stats_poll_ms=4u proc_stats_cache_ttl_ms=6u ${ANY}`,
);

const HEAPPROFD = message(
  'HeapprofdConfig',
  { shmem_size_bytes: [8, 'uint64'] },
  `sampling_interval_bytes=1u process_cmdline=2s pid=4u all=5b block_client=9b heaps=20s ${ANY}`,
  { continuous_dump_config: [6, message('ContinuousDumpConfig', {}, 'dump_phase_ms=5u dump_interval_ms=6u')] },
);

const PERF_EVENT = message(
  'PerfEventConfig',
  { ring_buffer_pages: [3, 'uint32'] },
  `ring_buffer_read_period_ms=8u ${ANY}`,
);

const CHROME = message(
  'ChromeConfig',
  {},
  `trace_config=1s privacy_filtering_enabled=2b convert_to_legacy_json=3b json_agent_label_filter=5s
  event_package_name_filter_enabled=6b ${ANY}`,
);

const TRACK_EVENT = message(
  'TrackEventConfig',
  {},
  `disabled_categories=1s enabled_categories=2s disabled_tags=3s enabled_tags=4s disable_incremental_timestamps=5b
  timestamp_unit_multiplier=6u filter_debug_annotations=7b enable_thread_time_sampling=8b filter_dynamic_event_names=9b`,
);

const SYS_STATS = message(
  'SysStatsConfig',
  {},
  'meminfo_period_ms=1u vmstat_period_ms=3u stat_period_ms=5u devfreq_period_ms=7u cpufreq_period_ms=8u',
);

const EXHAUSTED_POLICIES = ['UNSPECIFIED', 'DROP', 'STALL_THEN_ABORT', 'STALL_THEN_DROP'];

const DATA_SOURCE_CONFIG = message(
  'DataSourceConfig',
  {
    name: [1, 'string'],
    target_buffer: [2, 'uint32'],
    target_buffer_name: [11, 'string'],
    buffer_exhausted_policy: [9, EXHAUSTED_POLICIES.map((policy) => `BUFFER_EXHAUSTED_${policy}`)],
    ftrace_config: [100, FTRACE],
    chrome_config: [101, CHROME],
    process_stats_config: [103, PROCESS_STATS],
    heapprofd_config: [105, HEAPPROFD],
    perf_event_config: [111, PERF_EVENT],
  },
  `\\w+_config chromium_\\w+ trace_duration_ms=3u tracing_session_id=4u enable_extra_guardrails=6b stop_timeout_ms=7u
  prefer_suspend_clock_for_duration session_initiator priority_boost for_testing`,
  { sys_stats_config: [104, SYS_STATS], track_event_config: [113, TRACK_EVENT] },
);

const DATA_SOURCE = message(
  'DataSource',
  { config: [1, DATA_SOURCE_CONFIG], producer_name_filter: [2, 'string', 'repeated'] },
  'producer_name_regex_filter=3s machine_name_filter',
);

const PRODUCER = message('ProducerConfig', {
  producer_name: [1, 'string'],
  shm_size_kb: [2, 'uint32'],
  page_size_kb: [3, 'uint32'],
});

const TRIGGER = message(
  'Trigger',
  { name: [1, 'string'], stop_delay_ms: [3, 'uint32'] },
  'producer_name_regex=2s max_per_24_h=4u skip_probability',
);

const TRIGGERS = message('TriggerConfig', {
  trigger_mode: [1, ['UNSPECIFIED', 'START_TRACING', 'STOP_TRACING', undefined, 'CLONE_SNAPSHOT']],
  use_clone_snapshot_if_available: [5, 'bool'],
  trigger_timeout_ms: [3, 'uint32'],
  triggers: [2, TRIGGER, 'repeated'],
});

const BUILTIN_SOURCES = message(
  'BuiltinDataSource',
  { snapshot_interval_ms: [6, 'uint32'] },
  `disable_clock_snapshotting=1b disable_trace_config=2b disable_system_info=3b disable_service_events=4b disable_\\w+
  prefer_suspend_clock_for_snapshot=7b enable_concurrent_session_events`,
  {
    primary_trace_clock: [
      5,
      ['UNKNOWN', 'REALTIME', 'REALTIME_COARSE', 'MONOTONIC', 'MONOTONIC_COARSE', 'MONOTONIC_RAW', 'BOOTTIME'].map(
        (clock) => `BUILTIN_CLOCK_${clock}`,
      ),
    ],
  },
);

const GUARDRAILS = message(
  'GuardrailOverrides',
  { max_tracing_buffer_size_kb: [2, 'uint32'] },
  'max_upload_per_day_bytes=1u',
);

export const TRACE_CONFIG = message(
  'TraceConfig',
  {
    buffers: [1, BUFFER, 'repeated'],
    data_sources: [2, DATA_SOURCE, 'repeated'],
    duration_ms: [3, 'uint32'],
    enable_extra_guardrails: [4, 'bool'],
    producers: [6, PRODUCER, 'repeated'],
    write_into_file: [8, 'bool'],
    file_write_period_ms: [9, 'uint32'],
    max_file_size_bytes: [10, 'uint64'],
    guardrail_overrides: [11, GUARDRAILS],
    deferred_start: [12, 'bool'],
    flush_period_ms: [13, 'uint32'],
    flush_timeout_ms: [14, 'uint32'],
    trigger_config: [17, TRIGGERS],
    activate_triggers: [18, 'string', 'repeated'],
    builtin_data_sources: [20, BUILTIN_SOURCES],
    incremental_state_config: [21, message('IncrementalStateConfig', { clear_period_ms: [1, 'uint32'] })],
    bugreport_filename: [38, 'string'],
    write_flush_mode: [44, ['UNSPECIFIED', 'AUTO', 'DISABLED', 'ENABLED'].map((mode) => `WRITE_FLUSH_${mode}`)],
  },
  `notify_traceur=16b allow_user_build_tracing=19b unique_session_name=22s data_source_stop_timeout_ms=23u
  output_path=29s bugreport_score=30u prefer_suspend_clock_for_duration=36b lockdown_mode statsd_metadata compression
  incident_report_config statsd_logging trace_uuid_msb trace_uuid_lsb trace_filter android_report_config
  cmd_trace_start_delay session_semaphores priority_boost exclusive_prio trace_all_machines fflush_post_write
  trace_attributes`,
  { compression_type: [24, ['COMPRESSION_TYPE_UNSPECIFIED', 'COMPRESSION_TYPE_DEFLATE']] },
);
