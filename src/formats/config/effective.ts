/** What Perfetto's service makes of a config: its defaults, floors and fallbacks. */
import { grantedSizes } from '../../buffers/perfetto/shared-memory';
import { excerpt } from '../wording';
import type { BufferConfig, DataSourceConfig, ProducerConfig, TraceConfig } from './schema';

export const MAX_BUFFER_KB = 4 * 2 ** 20 - 4;
export const DEFAULT_SHM_KB = 256;
const DEFAULT_PAGE_KB = 4;
export const MAX_SHM_KB = 32 * 1024;
export const MAX_PAGE_KB = 32;
export const DEFAULT_WRITE_PERIOD_MS = 5000;
export const MIN_WRITE_PERIOD_MS = 100;
export const DAY_MS = 24 * 3600 * 1000;
export const PAGE_SIZES_KB = [4, 8, 16, 32];

const GUARDRAIL_TOTAL_KB = 128 * 1024;
/** Of the kernel's buffer for each CPU. A device with much memory gets more. */
export const DEFAULT_KERNEL_BUFFER_KB = 2048;
export const DEFAULT_DRAIN_PERIOD_MS = 100;

export const PROBES_PRODUCER = 'perfetto.traced_probes';
export const PROBES_HINT = Object.freeze({ shmKb: 2048, pageKb: 32 });
const SDK_HINT = Object.freeze({ shmKb: DEFAULT_SHM_KB, pageKb: DEFAULT_PAGE_KB });

/** Starting points only, of the right order for a busy phone. */
const TYPICAL_LOADS: readonly (readonly [name: RegExp, kibPerSecond: number, packetBytes: number])[] = [
  [/^linux\.ftrace$/, 2048, 4096],
  [/^track_event$/, 256, 64],
  [/^linux\.perf$|heapprofd|java_hprof/, 256, 512],
  [/packages_list|system_info|system_property|metadata/, 1, 256],
  [/(?:)/, 16, 256],
];

export interface SharedMemorySize {
  shmKb: number;
  pageKb: number;
}

export function dataSources(config: TraceConfig): DataSourceConfig[] {
  return (config.data_sources ?? []).map((source) => source.config ?? {});
}

/** Whether a data source lives in `traced_probes`. Any other is taken to use the SDK. */
export function isProbesSource(name = ''): boolean {
  return /^linux\.(?!perf)|^android\.(?:log|power|packages_list|statsd|system_property|polled_state)$/.test(name);
}

/** Only sources that opt in obey `buffer_exhausted_policy`. `track_event` and those of `traced_probes` do not. */
export function exhaustedPolicyOf({ name, buffer_exhausted_policy: policy }: DataSourceConfig): string | undefined {
  return name === 'track_event' || isProbesSource(name) ? undefined : policy;
}

/** Whether `clear_period_ms` does anything for a source. One that is not the system's is assumed to heed it. */
export function clearsState({ name = '' }: DataSourceConfig): boolean {
  const isStateful = /^(?:linux\.(?:process_stats|perf)|android\.(?:protolog|network_packets|viewcapture))$/.test(name);
  return isStateful || !/^(?:linux|android)\./.test(name);
}

export function sourcesOfBuffer(config: TraceConfig, index: number): DataSourceConfig[] {
  return dataSources(config).filter((source) => targetBuffer(config, source) === index);
}

export function isChromeConfig(config: TraceConfig | undefined): boolean {
  return dataSources(config ?? {}).some(
    ({ name, chrome_config }) => chrome_config ?? name?.startsWith('org.chromium.'),
  );
}

/** Undefined if there is no trigger. */
export function triggerModeOf(config: TraceConfig | undefined): string | undefined {
  const { trigger_mode: mode, use_clone_snapshot_if_available: clones } = config?.trigger_config ?? {};
  if (mode === 'STOP_TRACING' && clones) return 'CLONE_SNAPSHOT';
  return mode === 'UNSPECIFIED' ? undefined : mode;
}

/** It waits for a trigger to keep what came just before, so its rings are meant to wrap. */
export function isFlightRecorder(config: TraceConfig | undefined): boolean {
  return (triggerModeOf(config) ?? 'START_TRACING') !== 'START_TRACING';
}

export function totalBufferKb({ buffers = [] }: TraceConfig): number {
  return buffers.reduce((sum, { size_kb = 0 }) => sum + size_kb, 0);
}

/** The most that all the buffers may take together. */
export function allowedBufferKb({ enable_extra_guardrails, guardrail_overrides }: TraceConfig): number {
  const raisedKb = guardrail_overrides?.max_tracing_buffer_size_kb ?? 0;
  return enable_extra_guardrails ? Math.max(GUARDRAIL_TOTAL_KB, raisedKb) : Infinity;
}

/** A guess at what a source writes, for when only a config is known. */
export function typicalLoadOf(name = ''): { bytesPerSecond: number; packetBytes: number } {
  const [, kibPerSecond, packetBytes] = TYPICAL_LOADS.find(([pattern]) => pattern.test(name)) ?? TYPICAL_LOADS[0];
  return { bytesPerSecond: kibPerSecond * 1024, packetBytes };
}

export function isDiscard(buffer: BufferConfig | undefined): boolean {
  return buffer?.fill_policy === 'DISCARD';
}

export function isV2(buffer: BufferConfig | undefined): boolean {
  return buffer?.experimental_mode === 'TRACE_BUFFER_V2';
}

export function bufferLabel(config: TraceConfig | undefined, index: number): string {
  const name = config?.buffers?.[index]?.name;
  return name ? `buffer ${index} ("${excerpt(name)}")` : `buffer ${index}`;
}

/** The index of a source's buffer. It may be out of range, and is -1 for a name that no buffer has. */
export function targetBuffer(config: TraceConfig, source: DataSourceConfig): number {
  if (!source.target_buffer_name) return source.target_buffer ?? 0;
  return (config.buffers ?? []).findIndex(({ name }) => name === source.target_buffer_name);
}

/** Undefined if the buffers are read only at the end. */
export function writePeriodMs(config: TraceConfig | undefined): number | undefined {
  if (!config?.write_into_file) return undefined;
  return Math.max(config.file_write_period_ms || DEFAULT_WRITE_PERIOD_MS, MIN_WRITE_PERIOD_MS);
}

/** A period of a day or more is the idiom for a detached recording that is written once, when it stops. */
export function isDrainedPeriodically(config: TraceConfig | undefined): boolean {
  return (writePeriodMs(config) ?? DAY_MS) < DAY_MS;
}

export function clearPeriodMs(config: TraceConfig | undefined): number {
  return config?.incremental_state_config?.clear_period_ms ?? 0;
}

export function sharedMemorySize(
  producer: ProducerConfig | undefined,
  hint: SharedMemorySize = producer?.producer_name === PROBES_PRODUCER ? PROBES_HINT : SDK_HINT,
): SharedMemorySize & { fellBack: boolean } {
  const wishedBytes = Math.min(producer?.shm_size_kb || hint.shmKb, MAX_SHM_KB) * 1024;
  const wishedPageBytes = Math.min(producer?.page_size_kb || hint.pageKb, MAX_PAGE_KB) * 1024;
  const { sizeBytes, pageBytes } = grantedSizes(wishedBytes, wishedPageBytes);
  const fellBack = sizeBytes !== wishedBytes || pageBytes !== wishedPageBytes;
  return { shmKb: sizeBytes / 1024, pageKb: pageBytes / 1024, fellBack };
}
