/** How large a buffer should be, and how to say so to whoever made the recording. */
import { sum } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { formatBytes, formatShare } from '../../content/words/format';
import { KIB } from '../../units';
import { isNamed } from '../breakdown';
import { setInBuffer } from '../config/changes';
import { allowedBufferKb, clearPeriodMs, DEFAULT_WRITE_PERIOD_MS, isChromeConfig } from '../config/effective';
import { fileChangesFor, HUGE_TOTAL_KB, QUICK_WRITE_PERIOD_MS, roomySizeKb } from '../config/remedies';
import type { Remedy } from '../finding';
import { type Evidence, finalStats, isMeantToWrap, overwrittenBytes, wasDrained } from './evidence';

/** What a cheap clear period adds to a recording, at most. */
const CLEAR_ALLOWANCE = 1.1;
/** The busiest period is taken to bring this many times the mean. */
export const BURST_FACTOR = 4;
const CHROME_MOST_KB = 2 ** 21;

export interface BufferCase {
  evidence: Evidence;
  index: number;
  stats: BufferStats;
  /** "Buffer 0", to open a sentence. */
  label: string;
}

/** Whether the advice adds a clear period. The sizes then make room for what the clears write. */
export function gainsClearPeriod({ config, totals, isChromeJson }: Evidence): boolean {
  return !isChromeJson && clearPeriodMs(config) === 0 && Boolean(totals.unusablePackets || totals.unusableWriters);
}

export function sizeKbFor(evidence: Evidence, neededBytes: number): number {
  return roomySizeKb(neededBytes * (gainsClearPeriod(evidence) ? CLEAR_ALLOWANCE : 1) * (evidence.extraRoom ?? 1));
}

/** The most that a buffer may be given, if the others that lost data grow too, short of a warning or a rejection. */
export function mostKbFor({ evidence, index }: BufferCase): number {
  const buffers = finalStats(evidence);
  const hasLost = (stats: BufferStats = {}): boolean => overwrittenBytes(stats) + (stats.chunks_discarded ?? 0) > 0;
  const sizesKb = evidence.config?.buffers?.map(({ size_kb = 0 }) => size_kb) ?? [];
  const spareKb = Math.min(allowedBufferKb(evidence.config ?? {}), HUGE_TOTAL_KB - 4) - sum(sizesKb);
  const ownKb = (sizesKb[index] ?? 0) + spareKb / Math.max(buffers.filter(hasLost).length, 1);
  return Math.floor(ownKb / 4) * 4;
}

/** Points at the category, or else the source, that is most of the trace. */
export function lessToRecord({ breakdown }: Evidence): string {
  const { categories = [], sources = [] } = breakdown ?? {};
  const [category, source] = [categories, sources].map((shares) =>
    shares.filter((one) => isNamed(one) && one.name !== '__metadata').length > 1
      ? shares.find((one) => isNamed(one) && one.share >= 0.5)
      : undefined,
  );
  const most = category ?? source;
  if (!most) return '';
  return ` The ${category ? 'category' : 'data source'} ${most.name} is ${formatShare(most.share)} of the bytes in the file, so leaving it out would help most.`;
}

function chromeRemedy({ evidence, index }: BufferCase, sizeKb: number): Remedy {
  if (index > 0) return { advice: 'Chrome adds this buffer for its own metadata, and no setting sizes it.' };
  if (sizeKb > CHROME_MOST_KB)
    return { advice: `Record fewer categories, or for a shorter time.${lessToRecord(evidence)}` };
  return {
    advice: `Raise traceBufferSizeInKb to ${sizeKb} in the traceConfig of Tracing.start. In a recent Puppeteer, that is tracing.start({ bufferSize: ${sizeKb} }).${lessToRecord(evidence)}`,
    setting: `"traceBufferSizeInKb": ${sizeKb}`,
  };
}

/** For a buffer that is read once: room for it all or, if that is too much memory, a ring that is drained. */
export function remedyForWhole(buffer: BufferCase, neededBytes: number, otherwise: string): Remedy {
  const { evidence, index, stats } = buffer;
  const sizeKb = sizeKbFor(evidence, neededBytes);
  if (evidence.isChromeJson) return chromeRemedy(buffer, sizeKb);
  if (sizeKb <= mostKbFor(buffer)) {
    const advice = `Raise the buffer to ${formatBytes(sizeKb * KIB)}, or ${otherwise}.${lessToRecord(evidence)}`;
    return { advice, changes: [setInBuffer(index, 'size_kb', sizeKb)] };
  }
  const tooMuch = `Holding it all would take ${formatBytes(sizeKb * KIB)}.`;
  if (isMeantToWrap(evidence) || wasDrained(evidence))
    return { advice: `${tooMuch} Record less.${lessToRecord(evidence)}` };
  // Chrome passes no write period on to its service.
  const periodMs = isChromeConfig(evidence.config) ? undefined : QUICK_WRITE_PERIOD_MS;
  const periodBytes = (neededBytes * (periodMs ?? DEFAULT_WRITE_PERIOD_MS) * 1e6) / (evidence.durationNs ?? Infinity);
  const ringKb = Math.min(sizeKbFor(evidence, BURST_FACTOR * periodBytes), mostKbFor(buffer));
  const changes = [
    ...(ringKb * KIB > (stats.buffer_size ?? Infinity) ? [setInBuffer(index, 'size_kb', ringKb)] : []),
    ...(!evidence.config && stats.chunks_discarded ? [setInBuffer(index, 'fill_policy', 'RING_BUFFER')] : []),
    ...fileChangesFor(evidence.config ?? {}, periodMs),
  ];
  return { advice: `${tooMuch} Drain a ring into the file instead, or record less.${lessToRecord(evidence)}`, changes };
}
