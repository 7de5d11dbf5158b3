import type { CentralBufferConfig } from './central/central-buffer';

/** What a writer does when shared memory has no free chunk. */
export type WhenFull = 'drop' | 'stall' | 'stall-then-drop';

/**
 * How a producer answers a flush or stop request. `writers` flushes its writers and acknowledges; `ack` only
 * acknowledges; `none` declares `no_flush`, so it is not asked to flush; `hang` is asked and never answers.
 */
export type OnFlush = 'writers' | 'ack' | 'none' | 'hang';

export type WriteFlushMode = 'auto' | 'enabled' | 'disabled';

export interface ProducerConfig {
  /** The sizes asked for. 0 leaves the choice to the service. */
  sharedMemoryBytes: number;
  pageBytes: number;
  scraping: boolean;
  directPatching: boolean;
  onFlush: OnFlush;
  /** Its writers run on the thread that talks to the service, as those of `traced_probes` do. */
  writesOnIpcThread: boolean;
}

export interface WriterConfig {
  /** Indexes into the session's lists. */
  producer: number;
  buffer: number;
  whenFull: WhenFull;
}

export interface FileConfig {
  /** 0 means the default. */
  periodMs: number;
  /** 0 means no limit. */
  maxBytes: number;
  flushMode: WriteFlushMode;
}

export interface SessionConfig {
  buffers: readonly CentralBufferConfig[];
  producers: readonly ProducerConfig[];
  writers: readonly WriterConfig[];
  /** Turns on `write_into_file`. */
  file?: FileConfig;
  /** These two are off when 0 or absent. */
  flushPeriodMs?: number;
  clearPeriodMs?: number;
  flushTimeoutMs?: number;
  stopTimeoutMs?: number;
}

export const DEFAULT_TIMEOUT_MS = 5000;
const DEFAULT_FILE_PERIOD_MS = 5000;
const MIN_FILE_PERIOD_MS = 100;
const AUTO_FLUSH_PERIOD_MS = 5000;

/** The periods that the service really uses. 0 is never. */
export interface Schedule {
  filePeriodMs: number;
  flushPeriodMs: number;
  flushesBeforeWrite: boolean;
}

export function scheduleOf({ file, flushPeriodMs = 0 }: Pick<SessionConfig, 'file' | 'flushPeriodMs'>): Schedule {
  if (file === undefined) return { filePeriodMs: 0, flushPeriodMs, flushesBeforeWrite: false };
  const filePeriodMs = Math.max(file.periodMs || DEFAULT_FILE_PERIOD_MS, MIN_FILE_PERIOD_MS);
  if (file.flushMode === 'disabled') return { filePeriodMs, flushPeriodMs, flushesBeforeWrite: false };
  const flushesBeforeWrite = file.flushMode === 'enabled' || filePeriodMs > AUTO_FLUSH_PERIOD_MS;
  return { filePeriodMs, flushPeriodMs: flushesBeforeWrite ? 0 : AUTO_FLUSH_PERIOD_MS, flushesBeforeWrite };
}
