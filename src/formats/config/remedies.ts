/** Changes that belong together, so that no piece of advice brings a new warning with it. */
import { type Change, set, setInBuffer } from './changes';
import { clearPeriodMs, clearsState, isDiscard, sourcesOfBuffer } from './effective';
import type { TraceConfig } from './schema';

/** Clears are not free: one every 50 ms has doubled a real recording, and one a second adds a few percent. */
export const CHEAP_CLEAR_PERIOD_MS = 1000;
export const QUICK_WRITE_PERIOD_MS = 1000;
/** From here on, buffers are more than a phone should be asked to hold. */
export const HUGE_TOTAL_KB = 2 ** 20;
/** Real recordings of one workload have differed by this much. */
export const HEADROOM = 1.5;
const MOST_BUFFERS_CHANGED = 128;

/** A round size_kb with room to spare: a power of two, or one and a half times one. */
export function roomySizeKb(neededBytes: number): number {
  const neededKb = Math.max((neededBytes * HEADROOM) / 1024, 8);
  const power = 2 ** Math.floor(Math.log2(neededKb));
  return [power, 1.5 * power].find((sizeKb) => sizeKb >= neededKb) ?? 2 * power;
}

/** The largest of 1, 2, 5, 10, 20 … that is no more than a limit. */
export function roundDownMs(mostMs: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(mostMs, 1)));
  return [5 * power, 2 * power].find((periodMs) => periodMs <= mostMs) ?? power;
}

export function clearChange(periodMs: number): Change {
  return set(['incremental_state_config', 'clear_period_ms'], periodMs);
}

/** A cheap clear period, if a buffer has writers that need one and the config has none. */
export function missingClear(config: TraceConfig, index: number): Change[] {
  const isNeeded = clearPeriodMs(config) === 0 && sourcesOfBuffer(config, index).some(clearsState);
  return isNeeded ? [clearChange(CHEAP_CLEAR_PERIOD_MS)] : [];
}

/** Makes every DISCARD buffer a ring. */
export function ringChanges(config: TraceConfig): Change[] {
  return (config.buffers ?? [])
    .slice(0, MOST_BUFFERS_CHANGED)
    .flatMap((buffer, index) =>
      isDiscard(buffer) ? [setInBuffer(index, 'fill_policy', 'RING_BUFFER'), ...missingClear(config, index)] : [],
    );
}

/** Has the buffers drained into the file, with what else that calls for. */
export function fileChangesFor(config: TraceConfig, periodMs?: number): Change[] {
  return [
    ...ringChanges(config),
    set(['write_into_file'], true),
    ...(periodMs ? [set(['file_write_period_ms'], periodMs)] : []),
    ...(config.flush_period_ms ? [set(['write_flush_mode'], 'WRITE_FLUSH_DISABLED')] : []),
  ];
}
