import type { BufferStats } from '../../buffers/buffer-stats';
import { formatBytes, formatCount, formatCountOf, formatNs, formatShare } from '../../content/words/format';
import { bufferLabel } from '../config/effective';
import type { Finding } from '../finding';
import { overwrittenWhileDrained, remedyForDrainedDiscard } from './drained-ring';
import { type Evidence, hasSealed, isMeantToWrap, meanChunkBytes, overwrittenBytes, wasDrained } from './evidence';
import { type BufferCase, remedyForWhole } from './sizing';

const NEGLIGIBLE_SHARE = 1e-4;

/** How long a ring that wrapped held on to its data, at a steady rate. */
export function heldNs(
  { durationNs }: Evidence,
  { buffer_size = 0, bytes_written = 0 }: BufferStats,
): number | undefined {
  return durationNs && buffer_size && bytes_written > buffer_size
    ? (durationNs * buffer_size) / bytes_written
    : undefined;
}

function flightRecorder({ evidence, stats, label }: BufferCase): Finding {
  const { buffer_size, bytes_written } = stats;
  const keptNs = heldNs(evidence, stats);
  const sizes =
    buffer_size && bytes_written
      ? ` ${formatBytes(bytes_written)} went through ${formatBytes(buffer_size)}`
      : ` ${formatBytes(overwrittenBytes(stats))} was overwritten`;
  const span = keptNs
    ? `, which at a steady rate leaves the last ${formatNs(keptNs)} of ${formatNs(evidence.durationNs ?? NaN)}`
    : '';
  return {
    code: 'flight-recorder',
    severity: 'info',
    title: `${label} kept ${keptNs ? `about the last ${formatNs(keptNs)}` : 'its newest data'}, as a flight recorder should`,
    detail: `The recording ran until a trigger or a snapshot, so its ring is meant to overwrite.${sizes}${span}.`,
    advice: 'For a longer history, raise size_kb in proportion.',
  };
}

function overwritten(buffer: BufferCase): Finding | undefined {
  const { evidence, stats, label } = buffer;
  const { chunks_overwritten: chunks = 0, chunks_written = 0, bytes_written = 0, buffer_size = 0 } = stats;
  const lostBytes = overwrittenBytes(stats);
  if (lostBytes === 0) return undefined;
  if (isMeantToWrap(evidence)) return flightRecorder(buffer);
  const writtenBytes = bytes_written || chunks_written * meanChunkBytes(stats);
  const share =
    writtenBytes >= lostBytes ? `${formatShare(lostBytes / writtenBytes)} of its data` : formatBytes(lostBytes);
  const counted =
    chunks_written > 0
      ? `${formatCount(chunks)} of ${formatCountOf(chunks_written, 'chunk')}`
      : formatCountOf(chunks, 'chunk');
  const lost = `The ring wrapped and ${chunks > 0 ? `${counted} (${formatBytes(lostBytes)})` : formatBytes(lostBytes)} got overwritten before being read.`;
  const title = `${label} overwrote ${share}`;
  if (wasDrained(evidence)) return overwrittenWhileDrained(buffer, title, lost);
  const sizes =
    buffer_size && bytes_written
      ? ` ${formatBytes(bytes_written)} went into ${formatBytes(buffer_size)}`
      : ' It is too small';
  const keptNs = heldNs(evidence, stats);
  const kept = keptNs
    ? `: at a steady rate, the last ${formatNs(keptNs)} of ${formatNs(evidence.durationNs ?? NaN)}`
    : '';
  const neededBytes = Math.max(writtenBytes, buffer_size + lostBytes);
  const remedy =
    buffer_size || writtenBytes
      ? remedyForWhole(buffer, neededBytes, 'set write_into_file so that it is drained while recording')
      : { advice: `Add at least ${formatBytes(lostBytes)} to its size_kb, or set write_into_file.` };
  const detail = `${lost}${sizes}, so only the newest data is left${kept}.`;
  return { code: 'overwritten', severity: 'loss', title, detail, ...remedy };
}

function discarded(buffer: BufferCase): Finding | undefined {
  const { evidence, index, stats, label } = buffer;
  const { chunks_discarded: chunks = 0, chunks_written: kept = 0, bytes_written = 0, buffer_size = 0 } = stats;
  if (chunks === 0) return undefined;
  if (!hasSealed(evidence, index, stats)) {
    return {
      code: 'late-chunks',
      severity: 'info',
      title: `${label} turned away ${formatCountOf(chunks, 'late chunk')}`,
      detail: `chunks_discarded is ${formatCount(chunks)}, but this is not a full DISCARD buffer. The experimental V2 buffer also counts a chunk that is committed after its scraped copy has left the buffer, and that usually loses nothing.`,
    };
  }
  const lostBytes = chunks * meanChunkBytes(stats);
  const keptBytes = bytes_written || kept * meanChunkBytes(stats);
  const share = kept > 0 ? `${formatShare(chunks / (chunks + kept))} of its data` : formatCountOf(chunks, 'chunk');
  const counted =
    kept > 0 ? `${formatCount(chunks)} of ${formatCountOf(chunks + kept, 'chunk')}` : formatCountOf(chunks, 'chunk');
  const isDrained = wasDrained(evidence);
  const kind = evidence.isChromeJson ? 'In recordUntilFull and recordAsMuchAsPossible, the' : 'The DISCARD';
  const remedy = isDrained
    ? remedyForDrainedDiscard(buffer)
    : keptBytes || buffer_size
      ? remedyForWhole(buffer, Math.max(keptBytes, buffer_size) + lostBytes, 'use RING_BUFFER to keep the end instead')
      : { advice: `Add at least ${formatBytes(lostBytes)} to its size_kb.` };
  return {
    code: 'discarded',
    severity: 'loss',
    title: `${label} filled up and discarded ${share}`,
    detail: `${kind} buffer stays shut once it is full${isDrained ? ', even after it is drained' : ''}. It ${keptBytes ? `took ${formatBytes(keptBytes)}, then ` : ''}turned away ${counted} (about ${formatBytes(lostBytes)}). The end of the recording is missing, and no packet is flagged to show it.`,
    ...remedy,
  };
}

function failedPatches({ evidence, index, stats, label }: BufferCase): Finding | undefined {
  const { patches_failed: failed = 0, patches_succeeded: succeeded = 0 } = stats;
  if (failed === 0) return undefined;
  const finding = {
    code: 'patches-failed',
    title: `${label} had ${formatCount(failed)} failed ${failed === 1 ? 'patch' : 'patches'}`,
  } as const;
  const what = `patches_failed is ${formatCount(failed)}${succeeded ? ` of ${formatCount(failed + succeeded)}` : ''}. A packet that spans chunks has its size patched in later, and the chunk to be patched was not in the buffer, so that packet is lost.`;
  if (overwrittenBytes(stats) > 0 || hasSealed(evidence, index, stats)) {
    return {
      ...finding,
      severity: 'info',
      detail: `${what} This is part of the same loss as the buffer's chunks, and goes with it.`,
    };
  }
  if (failed < NEGLIGIBLE_SHARE * succeeded) {
    return {
      ...finding,
      severity: 'warning',
      detail: `${what} So few are negligible, and a larger buffer does not help.`,
    };
  }
  const isUnknown =
    evidence.isPasted && stats.chunks_overwritten === undefined && stats.bytes_overwritten === undefined;
  const advice = isUnknown
    ? 'The usual cause is a chunk that was overwritten or discarded, so look at those counters, which are not here.'
    : 'No chunk was overwritten or discarded, so a larger buffer does not help. Smaller packets need fewer patches.';
  return { ...finding, severity: 'loss', detail: what, advice };
}

function abiViolations({ stats: { abi_violations: violations = 0 }, label }: BufferCase): Finding | undefined {
  if (violations === 0) return undefined;
  return {
    code: 'abi-violations',
    severity: 'loss',
    title: `${label} saw ${formatCountOf(violations, 'ABI violation')}`,
    detail: `abi_violations is ${formatCount(violations)}. A producer committed chunks that were malformed or larger than the buffer, and the packets in them are lost.`,
    advice:
      'This is a bug in a producer, such as one writer used from two threads, and no size mends it. To find which, give each suspect data source its own target_buffer.',
  };
}

export function bufferFindings(evidence: Evidence, stats: BufferStats, index: number): Finding[] {
  const label = bufferLabel(evidence.config, index).replace('b', 'B');
  const sizeKb = evidence.config?.buffers?.[index]?.size_kb;
  const buffer = { evidence, index, stats: { buffer_size: sizeKb && sizeKb * 1024, ...stats }, label };
  return [overwritten, discarded, failedPatches, abiViolations].flatMap((rule) => rule(buffer) ?? []);
}
