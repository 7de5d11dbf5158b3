/** The parts of Perfetto's TraceConfig that bear on buffering. As on the wire, a field that was not set is absent. */
export interface TraceConfig {
  buffers?: BufferConfig[];
  data_sources?: { config?: DataSourceConfig }[];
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
  trigger_config?: { trigger_mode?: string; trigger_timeout_ms?: number };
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
  ftrace_config?: { buffer_size_kb?: number; drain_period_ms?: number };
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
}

export function isMessage(type: FieldType): type is MessageSchema {
  return typeof type === 'object' && 'fields' in type;
}

function message(name: string, fields: Record<string, FieldSchema>, skipped = ''): MessageSchema {
  const names = skipped.trim().split(/\s+/).join('|');
  return { name, fields: new Map(Object.entries(fields)), skipped: new RegExp(`^(?:${names})$`) };
}

const BUFFER = message(
  'BufferConfig',
  {
    size_kb: [1, 'uint32'],
    fill_policy: [4, ['UNSPECIFIED', 'RING_BUFFER', 'DISCARD']],
    name: [7, 'string'],
    experimental_mode: [8, ['MODE_UNSPECIFIED', 'TRACE_BUFFER_V2']],
  },
  'transfer_on_clone clear_before_clone',
);

const FTRACE = message(
  'FtraceConfig',
  { buffer_size_kb: [10, 'uint32'], drain_period_ms: [11, 'uint32'] },
  `ftrace_events atrace_categories atrace_apps atrace_categories_prefer_sdk atrace_userspace_only
  buffer_size_lower_bound drain_buffer_percent compact_sched print_filter symbolize_ksyms ksyms_mem_policy
  throttle_rss_stat denser_generic_event_encoding disable_generic_events syscall_events enable_function_graph
  function_filters function_graph_roots function_graph_max_depth kprobe_events preserve_ftrace_buffer
  use_monotonic_raw_clock instance_name debug_ftrace_abi tids_to_trace tracefs_options tracing_cpumask
  initialize_ksyms_synchronously_for_testing`,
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
  },
  `\\w+_config chromium_\\w+ trace_duration_ms prefer_suspend_clock_for_duration stop_timeout_ms
  enable_extra_guardrails session_initiator tracing_session_id priority_boost for_testing`,
);

const DATA_SOURCE = message(
  'DataSource',
  { config: [1, DATA_SOURCE_CONFIG] },
  'producer_name_filter producer_name_regex_filter machine_name_filter',
);

const PRODUCER = message('ProducerConfig', {
  producer_name: [1, 'string'],
  shm_size_kb: [2, 'uint32'],
  page_size_kb: [3, 'uint32'],
});

const TRIGGERS = message(
  'TriggerConfig',
  {
    trigger_mode: [1, ['UNSPECIFIED', 'START_TRACING', 'STOP_TRACING', undefined, 'CLONE_SNAPSHOT']],
    trigger_timeout_ms: [3, 'uint32'],
  },
  'triggers use_clone_snapshot_if_available',
);

const BUILTIN_SOURCES = message(
  'BuiltinDataSource',
  { snapshot_interval_ms: [6, 'uint32'] },
  'disable_\\w+ primary_trace_clock prefer_suspend_clock_for_snapshot',
);

const GUARDRAILS = message(
  'GuardrailOverrides',
  { max_tracing_buffer_size_kb: [2, 'uint32'] },
  'max_upload_per_day_bytes',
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
    flush_period_ms: [13, 'uint32'],
    flush_timeout_ms: [14, 'uint32'],
    trigger_config: [17, TRIGGERS],
    activate_triggers: [18, 'string', 'repeated'],
    builtin_data_sources: [20, BUILTIN_SOURCES],
    incremental_state_config: [21, message('IncrementalStateConfig', { clear_period_ms: [1, 'uint32'] })],
    write_flush_mode: [44, ['UNSPECIFIED', 'AUTO', 'DISABLED', 'ENABLED'].map((mode) => `WRITE_FLUSH_${mode}`)],
  },
  `prefer_suspend_clock_for_duration lockdown_mode statsd_metadata output_path deferred_start
  data_source_stop_timeout_ms notify_traceur bugreport_score bugreport_filename
  allow_user_build_tracing unique_session_name compression_type compression incident_report_config statsd_logging
  trace_uuid_msb trace_uuid_lsb trace_filter android_report_config cmd_trace_start_delay session_semaphores
  priority_boost exclusive_prio trace_all_machines fflush_post_write notes`,
);
