import type { BufferStats } from '../../buffers/buffer-stats';
import { formatBytes, formatCount, formatCountOf, formatMs, formatNs, formatShare } from '../../content/words/format';
import {
  bufferLabel,
  isDiscard,
  isDrainedPeriodically,
  MAX_BUFFER_KB,
  MIN_WRITE_PERIOD_MS,
  writePeriodMs,
} from '../config/effective';
import type { Finding } from '../finding';
import type { Evidence } from './evidence';

const HEADROOM = 1.25;
const DEFAULT_CHUNK_BYTES = 4096;
const LARGEST_CHUNK_BYTES = 64 * 1024;

interface BufferCase {
  evidence: Evidence;
  index: number;
  stats: BufferStats;
  /** "Buffer 0", to open a sentence. */
  label: string;
}

/** A round size_kb with room to spare: a power of two, or one and a half times one. */
function roomySizeKb(neededBytes: number): number {
  const neededKb = Math.max((neededBytes * HEADROOM) / 1024, 8);
  const power = 2 ** Math.floor(Math.log2(neededKb));
  return [power, 1.5 * power].find((sizeKb) => sizeKb >= neededKb) ?? 2 * power;
}

export function meanChunkBytes({ bytes_written = 0, chunks_written = 0 }: BufferStats): number {
  return bytes_written > 0 && chunks_written > 0 ? bytes_written / chunks_written : DEFAULT_CHUNK_BYTES;
}

function remedyBySize(neededBytes: number, otherwise: string): Pick<Finding, 'advice' | 'setting'> {
  const sizeKb = roomySizeKb(neededBytes);
  if (sizeKb <= MAX_BUFFER_KB) {
    return {
      advice: `Raise the buffer to ${formatBytes(sizeKb * 1024)}, or ${otherwise}.`,
      setting: `size_kb: ${sizeKb}`,
    };
  }
  const advice = 'No buffer is large enough to hold it all. Drain a ring into the file often, or record less.';
  return { advice, setting: 'write_into_file: true\nfile_write_period_ms: 1000' };
}

/** The interval between two points in which most was overwritten. */
function worstInterval({ evidence, index }: BufferCase): { lostBytes: number; fromNs?: number; toNs?: number } {
  const lostAt = (point: number): number => Number(evidence.points[point]?.buffers[index]?.bytes_overwritten ?? 0);
  let worst = 0;
  for (let point = 1; point < evidence.points.length; point++) {
    if (lostAt(point) - lostAt(point - 1) > lostAt(worst) - lostAt(worst - 1)) worst = point;
  }
  const fromNs = worst === 0 ? 0 : evidence.points[worst - 1].atNs;
  return { lostBytes: lostAt(worst) - lostAt(worst - 1), fromNs, toNs: evidence.points[worst].atNs };
}

function overwritten(buffer: BufferCase): Finding | undefined {
  const { evidence, stats, label } = buffer;
  const { chunks_overwritten: chunks = 0, chunks_written = 0, bytes_written = 0, buffer_size = 0 } = stats;
  const lostBytes = stats.bytes_overwritten || chunks * meanChunkBytes(stats);
  if (lostBytes === 0) return undefined;
  const share = bytes_written > 0 ? `${formatShare(lostBytes / bytes_written)} of its data` : formatBytes(lostBytes);
  const counted =
    chunks_written > 0
      ? `${formatCount(chunks)} of ${formatCountOf(chunks_written, 'chunk')}`
      : formatCountOf(chunks, 'chunk');
  const lost = `The ring wrapped and ${chunks > 0 ? `${counted} (${formatBytes(lostBytes)})` : formatBytes(lostBytes)} got overwritten before being read.`;
  const finding = { severity: 'loss', title: `${label} overwrote ${share}` } as const;
  if (isDrainedPeriodically(evidence.config) || evidence.points.length > 1) {
    const { lostBytes: worstBytes, fromNs, toNs } = worstInterval(buffer);
    const neededBytes = buffer_size + (worstBytes || lostBytes);
    const periodMs = writePeriodMs(evidence.config);
    const shorterMs = Math.floor(((periodMs ?? 0) * buffer_size) / (neededBytes * HEADROOM) / 100) * 100;
    const when = fromNs !== undefined && toNs ? `, most of all between ${formatNs(fromNs)} and ${formatNs(toNs)}` : '';
    const between = periodMs ? `two writes to the file, ${formatMs(periodMs)} apart` : 'two reads';
    const otherwise = `lower file_write_period_ms${shorterMs >= MIN_WRITE_PERIOD_MS ? ` to ${shorterMs} or less` : ''}`;
    const detail = `${lost} More than the buffer holds arrived between ${between}${when}.`;
    return { ...finding, detail, ...remedyBySize(neededBytes, otherwise) };
  }
  const { durationNs } = evidence;
  const sizes =
    buffer_size && bytes_written
      ? ` ${formatBytes(bytes_written)} went into ${formatBytes(buffer_size)}`
      : ' It is too small';
  const heldNs = durationNs && bytes_written > buffer_size ? (durationNs * buffer_size) / bytes_written : 0;
  const kept =
    durationNs && heldNs ? `: at a steady rate, the last ${formatNs(heldNs)} of ${formatNs(durationNs)}` : '';
  const neededBytes = Math.max(bytes_written, buffer_size + lostBytes);
  const remedy = remedyBySize(neededBytes, 'set write_into_file so that it is drained while recording');
  return { ...finding, detail: `${lost}${sizes}, so only the newest data is left${kept}.`, ...remedy };
}

/** V2 also counts a chunk that is committed after its scraped copy was read, which loses nothing. */
export function hasSealed(evidence: Evidence, index: number, stats: BufferStats): boolean {
  if (!stats.chunks_discarded) return false;
  const config = evidence.config?.buffers?.[index];
  if (config ? !isDiscard(config) : stats.chunks_overwritten) return false;
  const { bytes_written, buffer_size = 0 } = stats;
  return bytes_written === undefined || bytes_written + 2 * LARGEST_CHUNK_BYTES >= buffer_size;
}

function discarded({ evidence, index, stats, label }: BufferCase): Finding | undefined {
  const { chunks_discarded: chunks = 0, chunks_written: kept = 0, bytes_written = 0, buffer_size = 0 } = stats;
  if (chunks === 0) return undefined;
  if (!hasSealed(evidence, index, stats)) {
    return {
      severity: 'info',
      title: `${label} turned away ${formatCountOf(chunks, 'late chunk')}`,
      detail: `chunks_discarded is ${formatCount(chunks)}, but this is not a full DISCARD buffer. A V2 buffer also counts a chunk that is committed after its scraped copy has left the buffer, and that usually loses nothing.`,
    };
  }
  const lostBytes = chunks * meanChunkBytes(stats);
  const share = kept > 0 ? `${formatShare(chunks / (chunks + kept))} of its data` : formatCountOf(chunks, 'chunk');
  const after = kept > 0 ? ` after ${formatCountOf(kept, 'chunk')} (${formatBytes(bytes_written)})` : '';
  const isDrained = isDrainedPeriodically(evidence.config);
  return {
    severity: 'loss',
    title: `${label} filled up and discarded ${share}`,
    detail: `The DISCARD buffer was full${after}, and turned away the next ${formatCount(chunks)} (about ${formatBytes(lostBytes)}). Once full it stays shut${isDrained ? ', even after it is drained' : ''}, so the end of the recording is missing, and no packet is flagged to show it.`,
    ...(isDrained
      ? { advice: 'With write_into_file, use a ring: it recovers after a burst.', setting: 'fill_policy: RING_BUFFER' }
      : remedyBySize(Math.max(bytes_written, buffer_size) + lostBytes, 'use RING_BUFFER to keep the end instead')),
  };
}

function failedPatches({ evidence, index, stats, label }: BufferCase): Finding | undefined {
  const { patches_failed: failed = 0, buffer_size = 0 } = stats;
  if (failed === 0) return undefined;
  const isKnockOn = Boolean(stats.chunks_overwritten) || hasSealed(evidence, index, stats);
  return {
    severity: 'loss',
    title: `${label} had ${formatCount(failed)} failed ${failed === 1 ? 'patch' : 'patches'}`,
    detail: `patches_failed is ${formatCount(failed)}. A packet that spans chunks has its size patched in later, and the chunk to be patched was not in the buffer, so that packet is lost.${isKnockOn ? ' This follows from the chunks that the buffer lost.' : ''}`,
    ...(isKnockOn || buffer_size === 0
      ? { advice: 'A buffer that loses no chunks mends this too. Smaller packets need fewer patches.' }
      : remedyBySize(1.5 * buffer_size, 'have the producer write smaller packets')),
  };
}

function abiViolations({ stats: { abi_violations: violations = 0 }, label }: BufferCase): Finding | undefined {
  if (violations === 0) return undefined;
  return {
    severity: 'loss',
    title: `${label} saw ${formatCountOf(violations, 'ABI violation')}`,
    detail: `abi_violations is ${formatCount(violations)}. A producer committed chunks that were malformed or larger than the buffer, and the packets in them are lost.`,
    advice:
      'This is a bug in a producer, such as one writer used from two threads, and no size mends it. To find which, give each suspect data source its own target_buffer.',
  };
}

export function bufferFindings(evidence: Evidence, stats: BufferStats, index: number): Finding[] {
  const label = bufferLabel(evidence.config, index).replace('b', 'B');
  const buffer = { evidence, index, stats, label };
  return [overwritten, discarded, failedPatches, abiViolations].flatMap((rule) => rule(buffer) ?? []);
}
