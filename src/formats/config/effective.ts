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

export const PROBES_PRODUCER = 'perfetto.traced_probes';
export const PROBES_HINT = Object.freeze({ shmKb: 2048, pageKb: 32 });
const SDK_HINT = Object.freeze({ shmKb: DEFAULT_SHM_KB, pageKb: DEFAULT_PAGE_KB });

export interface SharedMemorySize {
  shmKb: number;
  pageKb: number;
}

export function dataSources(config: TraceConfig): DataSourceConfig[] {
  return (config.data_sources ?? []).map((source) => source.config ?? {});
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
