import { MIB, NS_PER_SECOND } from '../../units';
import { BufferingMode, computeLayout, isBufferingMode, type Layout } from './layout';

const MIN_BUFFER_MIB = 1;
const MAX_BUFFER_MIB = 64;

export interface TraceConfig {
  readonly mode: number;
  /** The size asked for, for each provider. It is clamped to 1–64 MiB. */
  readonly bufferMib: number;
  /** A per-provider override, here the same for all. It is not clamped, so it allows buffers small enough to watch. */
  readonly overrideBytes?: number;
  readonly categories: readonly string[];
  readonly startTimeoutNs: number;
  readonly stopTimeoutNs: number;
  readonly terminateTimeoutNs: number;
}

export const DEFAULT_TRACE_CONFIG: TraceConfig = Object.freeze({
  mode: BufferingMode.oneshot,
  bufferMib: 4,
  categories: [],
  startTimeoutNs: 5 * NS_PER_SECOND,
  stopTimeoutNs: 60 * NS_PER_SECOND,
  terminateTimeoutNs: 60 * NS_PER_SECOND,
});

/** The layout of each provider's buffer. Throws for a mode or size that every provider would refuse. */
export function layoutFor({ mode, bufferMib, overrideBytes }: TraceConfig): Layout {
  if (!isBufferingMode(mode)) {
    throw new RangeError(`BufferingMode must be 1 (oneshot), 2 (circular) or 3 (streaming), not ${mode}`);
  }
  const sizeBytes = overrideBytes ?? Math.min(Math.max(bufferMib, MIN_BUFFER_MIB), MAX_BUFFER_MIB) * MIB;
  const layout = computeLayout(mode, sizeBytes);
  if (layout === undefined) {
    throw new RangeError(`a buffer's size must be a multiple of 4096 bytes, at most 4 GiB, not ${sizeBytes}`);
  }
  return layout;
}
