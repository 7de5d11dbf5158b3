import { type SessionConfig, scheduleOf } from '../../buffers/perfetto/session-config';
import { grantedSizes } from '../../buffers/perfetto/shared-memory';
import { KIB } from '../../units';

/** Timer work is counted in recopies of one small chunk. This much takes a few seconds. */
export const MAX_TIMER_WORK = 5e6;

/** How many of each take about as long as one recopy. */
const PAGES_SCANNED = 128;
const BYTES_COPIED = 16 * KIB;
const WRITERS_VISITED = 8;

/** A flush scans every page of each producer that is scraped, and recopies every open chunk, even if nothing is new. */
function workOfFlush({ producers, writers }: SessionConfig): number {
  return producers.reduce((work, { scraping, sharedMemoryBytes, pageBytes }, index) => {
    const granted = grantedSizes(sharedMemoryBytes, pageBytes);
    const pages = granted.sizeBytes / granted.pageBytes;
    const own = writers.filter(({ producer }) => producer === index).length;
    const scrape = pages / PAGES_SCANNED + Math.min(own, pages) * (1 + granted.pageBytes / BYTES_COPIED);
    return work + own / WRITERS_VISITED + (scraping ? scrape : 0);
  }, 0);
}

export interface TimerWork {
  perMs: number;
  /** The period of the timer that does the most of it. */
  everyMs: number;
}

function every(everyMs: number | undefined, work: number): TimerWork {
  return everyMs ? { perMs: work / everyMs, everyMs } : { perMs: 0, everyMs: 0 };
}

/** The work that a session's timers cause whatever is written, by the setting that decides it. */
export function timerWorkPerMs(
  config: SessionConfig,
  consumerPeriodMs: number,
): Record<'flushPeriodMs' | 'read.periodMs' | 'clearPeriodMs', TimerWork> {
  const { filePeriodMs, flushPeriodMs, flushesBeforeWrite } = scheduleOf(config);
  const [flush, visit] = [workOfFlush(config), config.writers.length / WRITERS_VISITED];
  const flushes = every(flushPeriodMs, flush);
  const reads = every(filePeriodMs || consumerPeriodMs, visit + (flushesBeforeWrite ? flush : 0));
  // A file with a short period brings periodic flushes of its own, in place of those asked for.
  const isAsked = flushPeriodMs === config.flushPeriodMs;
  return {
    flushPeriodMs: isAsked ? flushes : every(0, 0),
    'read.periodMs': isAsked || reads.perMs > flushes.perMs ? reads : flushes,
    clearPeriodMs: every(config.clearPeriodMs, visit),
  };
}
