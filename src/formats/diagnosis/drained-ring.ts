/** Loss in a buffer that was read while recording. What matters there is what arrives between two reads. */
import { greatest, max } from 'd3-array';
import { formatBytes, formatMs, formatNs } from '../../content/words/format';
import { KIB } from '../../units';
import { set, setInBuffer } from '../config/changes';
import { DEFAULT_WRITE_PERIOD_MS, isChromeConfig, MIN_WRITE_PERIOD_MS, writePeriodMs } from '../config/effective';
import { HEADROOM, ringChanges, roundDownMs } from '../config/remedies';
import type { Finding, Remedy } from '../finding';
import { toNumbers } from '../stats/wire';
import { list } from '../wording';
import { meanChunkBytes, offeredBytes, overwrittenBytes } from './evidence';
import { BURST_FACTOR, type BufferCase, lessToRecord, mostKbFor, sizeKbFor } from './sizing';

/** Padding can take the rest of a ring. */
const NEARLY_FULL = 0.9;
const QUIET_SHARE = 0.1;
const FEW_CHUNKS = 16;

interface Interval {
  lostBytes: number;
  offeredBytes: number;
  fromNs?: number;
  toNs?: number;
}

/** What happened between each two points of statistics. There is at least one read in each. */
function intervalsOf({ evidence: { points }, index, stats }: BufferCase): Interval[] {
  if (points.length < 2) return [{ lostBytes: overwrittenBytes(stats), offeredBytes: offeredBytes(stats) }];
  const series = points.map(({ buffers }) => toNumbers(buffers[index] ?? {}));
  return series.map((now, point) => ({
    lostBytes: overwrittenBytes(now) - overwrittenBytes(series[point - 1] ?? {}),
    offeredBytes: offeredBytes(now) - offeredBytes(series[point - 1]),
    fromNs: point === 0 ? 0 : points[point - 1].atNs,
    toNs: points[point].atNs,
  }));
}

/** The mean of what arrived in one write period, or undefined if the times are not known. */
function meanPeriodBytes(
  { evidence }: BufferCase,
  { offeredBytes: bytes, fromNs, toNs }: Interval,
): number | undefined {
  const periodMs = writePeriodMs(evidence.config);
  const spanNs =
    fromNs !== undefined && toNs !== undefined
      ? toNs - fromNs
      : evidence.points.length < 2
        ? evidence.durationNs
        : undefined;
  return periodMs && spanNs ? bytes * Math.min((periodMs * 1e6) / spanNs, 1) : undefined;
}

function remedyForPeriod(buffer: BufferCase, neededBytes: number): Remedy {
  const { evidence, index, stats } = buffer;
  const { buffer_size: sizeBytes = 0 } = stats;
  const sizeKb = sizeKbFor(evidence, neededBytes);
  const periodMs = writePeriodMs(evidence.config);
  const shorterFor = (roomBytes: number): number =>
    Math.floor(((periodMs ?? DEFAULT_WRITE_PERIOD_MS) * roomBytes) / (neededBytes * HEADROOM) / 100) * 100;
  const less = lessToRecord(evidence);
  // Chrome passes no write period on to its service.
  const leastMs = isChromeConfig(evidence.config) ? Infinity : MIN_WRITE_PERIOD_MS;
  if (sizeKb <= mostKbFor(buffer)) {
    const shorterMs = shorterFor(sizeBytes);
    const from = periodMs ? '' : ' from its default of 5000';
    const otherwise = shorterMs >= leastMs ? `, or lower file_write_period_ms${from} to ${shorterMs} or less` : '';
    const advice = `Raise the buffer to ${formatBytes(sizeKb * KIB)}${otherwise}.${less}`;
    return { advice, changes: [setInBuffer(index, 'size_kb', sizeKb)] };
  }
  const roomKb = Math.max(mostKbFor(buffer), sizeBytes / KIB);
  const shorterMs = shorterFor(roomKb * KIB) / (evidence.extraRoom ?? 1);
  if (shorterMs < leastMs) return { advice: `No size or period keeps up with this. Record less.${less}` };
  const changes = [
    setInBuffer(index, 'size_kb', Math.floor(roomKb)),
    set(['file_write_period_ms'], roundDownMs(shorterMs)),
  ];
  return {
    advice: `A ring for this period would take ${formatBytes(sizeKb * KIB)}, so write to the file more often.${less}`,
    changes,
  };
}

/** Either less arrived than the ring holds, or little arrived on average and only the quiet writers have gaps. */
function wasLappedWhileWaiting(buffer: BufferCase, lossy: readonly Interval[]): boolean {
  const { evidence, index, stats } = buffer;
  const { buffer_size: sizeBytes = 0 } = stats;
  if (!stats.bytes_written) return false;
  if (lossy.every((interval) => interval.offeredBytes < NEARLY_FULL * sizeBytes)) return true;
  const writers = (evidence.writers ?? []).filter((writer) => (writer.buffer ?? index) === index);
  const hit = writers.filter(({ gapCount, isStartMissing }) => gapCount > 0 || isStartMissing);
  const isCalm = lossy.every((interval) => (meanPeriodBytes(buffer, interval) ?? Infinity) < sizeBytes / 2);
  const areQuiet = hit.length < writers.length && hit.every(({ share }) => share < QUIET_SHARE * writers[0].share);
  return isCalm && areQuiet && (stats.readaheads_failed ?? 0) > 0;
}

function quietWriterLapped(buffer: BufferCase, lossy: readonly Interval[], lost: string): Finding {
  const { evidence, stats, label } = buffer;
  const { buffer_size: sizeBytes = 0 } = stats;
  const periodMs = writePeriodMs(evidence.config);
  const periodBytes = max(lossy, (interval) => meanPeriodBytes(buffer, interval) ?? interval.offeredBytes) ?? 0;
  const names = (evidence.writers ?? []).filter(({ gapCount }) => gapCount > 0).map(({ name }) => name);
  const lapMs = ((periodMs ?? DEFAULT_WRITE_PERIOD_MS) * sizeBytes) / periodBytes;
  const currentMs =
    (evidence.config?.write_flush_mode === 'WRITE_FLUSH_DISABLED' && evidence.config.flush_period_ms) || Infinity;
  const flushMs = roundDownMs(
    Math.min((lapMs - (periodMs ?? 0)) / 2, currentMs / 2, DEFAULT_WRITE_PERIOD_MS) / (evidence.extraRoom ?? 1),
  );
  return {
    code: 'quiet-writer-lapped',
    severity: 'loss',
    title: `${label} overwrote a quiet writer's data while it waited to be read`,
    detail: `${lost} Volume is not the cause: about ${formatBytes(periodBytes)} arrived between two reads, into ${formatBytes(sizeBytes)}. A chunk cannot be read until the rest of its last packet is committed, and a quiet writer held that back until the ring came round.${names.length > 0 ? ` This hit ${list(names, 3)}.` : ''}`,
    advice:
      'A larger ring or a shorter write period only puts this off. A periodic flush fetches the rest in time. From Perfetto v54, a file obeys flush_period_ms only with WRITE_FLUSH_DISABLED, which older versions do not know.',
    changes: [
      set(['flush_period_ms'], flushMs),
      ...(evidence.config && !periodMs ? [] : [set(['write_flush_mode'], 'WRITE_FLUSH_DISABLED')]),
    ],
  };
}

/** `lost` is a sentence that says how much. */
export function overwrittenWhileDrained(buffer: BufferCase, title: string, lost: string): Finding {
  const { evidence, stats } = buffer;
  const lossy = intervalsOf(buffer).filter(({ lostBytes }) => lostBytes > 0);
  if (wasLappedWhileWaiting(buffer, lossy)) return quietWriterLapped(buffer, lossy, lost);
  const worst = greatest(lossy, ({ lostBytes }) => lostBytes) ?? {
    lostBytes: overwrittenBytes(stats),
    offeredBytes: 0,
  };
  const { lostBytes, fromNs, toNs } = worst;
  const periodMs = writePeriodMs(evidence.config);
  const when = fromNs !== undefined && toNs ? `, most of all between ${formatNs(fromNs)} and ${formatNs(toNs)}` : '';
  const between = periodMs ? `two writes to the file, ${formatMs(periodMs)} apart` : 'two reads';
  const mayBeQuiet = !evidence.writers && stats.readaheads_failed && lostBytes <= FEW_CHUNKS * meanChunkBytes(stats);
  const doubt = mayBeQuiet
    ? " With so little lost, it may instead be a quiet writer's chunk that the ring lapped, which a periodic flush mends."
    : '';
  const detail = `${lost} The ring was drained while recording, but more than it holds arrived between ${between}${when}.${doubt}`;
  const finding = { code: 'overwritten-between-reads', severity: 'loss', title, detail } as const;
  const { buffer_size: sizeBytes } = stats;
  if (!sizeBytes) {
    const advice = `Add up to ${formatBytes(sizeKbFor(evidence, lostBytes) * KIB)} to its size_kb, or lower file_write_period_ms. With the traced_buf_ rows, an exact size can be given.`;
    return { ...finding, advice };
  }
  // At worst, all was lost in one period. A long interval has many, and no read gives more than the ring holds.
  const meanBytes =
    meanPeriodBytes(buffer, worst) ?? (sizeBytes * worst.offeredBytes) / Math.max(worst.offeredBytes - lostBytes, 1);
  const neededBytes = Math.min(sizeBytes + lostBytes, BURST_FACTOR * Math.max(meanBytes, sizeBytes));
  return { ...finding, ...remedyForPeriod(buffer, neededBytes) };
}

/** A DISCARD buffer shuts at its first burst, so what it turned away afterwards says nothing of one period. */
export function remedyForDrainedDiscard(buffer: BufferCase): Remedy {
  const { evidence, index, stats } = buffer;
  const { buffer_size: sizeBytes = 0 } = stats;
  const busiest = max(intervalsOf(buffer), (interval) =>
    Math.min(interval.offeredBytes, BURST_FACTOR * Math.max(meanPeriodBytes(buffer, interval) ?? 0, sizeBytes)),
  );
  const ring = evidence.config ? ringChanges(evidence.config) : [setInBuffer(index, 'fill_policy', 'RING_BUFFER')];
  const { advice = '', changes = [] } = sizeBytes > 0 ? remedyForPeriod(buffer, Math.max(busiest ?? 0, sizeBytes)) : {};
  return {
    advice: `With write_into_file, use a ring: it recovers after a burst. ${advice}`.trim(),
    changes: [...changes, ...ring],
  };
}
