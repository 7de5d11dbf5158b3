import type { BufferStats } from '../../buffers/buffer-stats';
import { isDiscard, isDrainedPeriodically, isFlightRecorder } from '../config/effective';
import { toNumbers } from '../stats/wire';
import type { TraceSummary } from '../trace/summary';

const DEFAULT_CHUNK_BYTES = 4096;
const LARGEST_CHUNK_BYTES = 64 * 1024;
/** Rewritten chunks and padding keep the counters from adding up exactly. */
const ROUNDING = 1.1;

/** What a diagnosis goes on. A trace gives nearly all of it; pasted statistics give a part. */
export type Evidence = Pick<TraceSummary, 'points' | 'service' | 'kernel'> &
  Partial<Omit<TraceSummary, 'totals'>> & {
    totals: Partial<TraceSummary['totals']>;
    /** Sentences on what was not read. With any, the recording cannot be cleared. */
    blindSpots?: string[];
    unknownRows?: string[];
    /** Only what the user chose to copy is here. */
    isPasted?: boolean;
    /** Chrome recorded it for a client that has Chrome's settings, and no TraceConfig. */
    isChromeJson?: boolean;
    /** How much more room than the counters suggest was needed when the advice was simulated. */
    extraRoom?: number;
  };

export function emptyEvidence(): Evidence {
  return { points: [], service: {}, kernel: [], totals: {} };
}

/** The counters are cumulative, so the last point holds the whole recording. One row can stand in for a counter. */
export function finalStats({ points, rows = [] }: Pick<Evidence, 'points' | 'rows'>): BufferStats[] {
  const buffers = points.at(-1)?.buffers.map(toNumbers) ?? [];
  for (const { name, index = 0, value } of rows) {
    if (name !== 'long_trace_mode_bytes_overwritten') continue;
    while (buffers.length <= index) buffers.push({});
    buffers[index].bytes_overwritten ||= value;
  }
  return buffers;
}

export function meanChunkBytes({ bytes_written = 0, chunks_written = 0 }: BufferStats): number {
  return bytes_written > 0 && chunks_written > 0 ? bytes_written / chunks_written : DEFAULT_CHUNK_BYTES;
}

export function discardedBytes(stats: BufferStats): number {
  return (stats.chunks_discarded ?? 0) * meanChunkBytes(stats);
}

export function offeredBytes(stats: BufferStats = {}): number {
  return (stats.bytes_written ?? 0) + discardedBytes(stats);
}

export function overwrittenBytes(stats: BufferStats): number {
  return stats.bytes_overwritten || (stats.chunks_overwritten ?? 0) * meanChunkBytes(stats);
}

/** V2 also counts a chunk that is committed after its scraped copy was read, which loses nothing. */
export function hasSealed(evidence: Evidence, index: number, stats: BufferStats): boolean {
  if (!stats.chunks_discarded) return false;
  const config = evidence.config?.buffers?.[index];
  if (config ? !isDiscard(config) : stats.chunks_overwritten) return false;
  const { bytes_written, buffer_size = 0 } = stats;
  return bytes_written === undefined || bytes_written + 2 * LARGEST_CHUNK_BYTES >= buffer_size;
}

/** Whether the buffers were read while recording. One that is read once cannot give more than it holds. */
export function wasDrained(evidence: Evidence): boolean {
  const { config, points, rows = [] } = evidence;
  const gaveMore = (stats: BufferStats): boolean => {
    const { buffer_size = Infinity, bytes_read, bytes_written = 0 } = stats;
    return (bytes_read ?? (bytes_written - overwrittenBytes(stats)) / ROUNDING) > buffer_size;
  };
  return (
    isDrainedPeriodically(config) ||
    finalStats(evidence).some(gaveMore) ||
    rows.some(({ name }) => /^(?:long_trace_mode|config_write_into_file)_/.test(name)) ||
    (points.length > 1 && (!config || points.at(-2)?.buffers.some(({ bytes_read }) => bytes_read) === true))
  );
}

/** Whether its rings are meant to wrap until a trigger or a snapshot keeps what they hold. */
export function isMeantToWrap(evidence: Evidence): boolean {
  return isFlightRecorder(evidence.config) || (evidence.isSnapshot === true && !wasDrained(evidence));
}
