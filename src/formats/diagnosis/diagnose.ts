import type { BufferStats } from '../../buffers/buffer-stats';
import { formatCount, formatCountOf } from '../../content/words/format';
import type { Finding } from '../finding';
import type { Damage } from '../stream/sink';
import type { Recording } from '../trace/service-log';
import { bufferFindings } from './buffer-findings';
import { emptyEvidence, type Evidence, finalStats } from './evidence';
import { serviceFindings } from './service-findings';
import { gaps, sharedMemoryFull, unusablePackets } from './writer-findings';

function noLoss(buffers: readonly BufferStats[]): Finding {
  const looksShort = buffers.some(({ bytes_read, bytes_written = 0 }) => (bytes_read ?? Infinity) < bytes_written);
  const reassurances = [
    looksShort
      ? ' bytes_read is below bytes_written, which is normal: a chunk still in use is not counted as read.'
      : '',
    buffers.some((stats) => stats.readaheads_failed) ? ' A failed readahead is only a retry.' : '',
  ];
  return {
    severity: 'info',
    title: 'No loss was recorded',
    detail: `Every loss counter is 0.${reassurances.join('')}`,
  };
}

const NO_STATS: Finding = {
  severity: 'info',
  title: 'There are no buffer statistics',
  detail:
    'The tracing service adds them when it reads its buffers. A trace that was cut short, or written by something else, may have none, and then what its buffers lost cannot be counted.',
};

function counterFindings(evidence: Evidence): Finding[] {
  return finalStats(evidence).flatMap((stats, index) => bufferFindings(evidence, stats, index));
}

/** Each recording has counters of its own, so the last point alone would hide what the others lost. */
function joinedFindings(recordings: readonly Recording[]): Finding[] {
  const own = recordings.flatMap((recording, index) =>
    counterFindings({ ...emptyEvidence(), ...recording }).map((finding) => ({
      ...finding,
      title: `${finding.title}, in recording ${index + 1}`,
    })),
  );
  const notice: Finding = {
    severity: 'warning',
    title: `The file holds ${formatCount(recordings.length)} recordings, joined together`,
    detail:
      "Each one's buffers are diagnosed apart. The charts, the list of writers and a simulation treat the file as one recording.",
    advice: 'Open each recording by itself.',
  };
  return [...own, notice];
}

/** Causes come before their consequences. */
export function diagnose(evidence: Evidence): Finding[] {
  const { recordings = [] } = evidence;
  const isJoined = recordings.length > 0;
  const buffers = isJoined ? recordings.flatMap(finalStats) : finalStats(evidence);
  const findings = [
    sharedMemoryFull(evidence, buffers),
    ...(isJoined ? joinedFindings(recordings) : counterFindings(evidence)),
    ...serviceFindings(evidence),
    unusablePackets(evidence, buffers),
    gaps(evidence, buffers),
  ].filter((finding) => finding !== undefined);
  if (buffers.length === 0) return [...findings, NO_STATS];
  return findings.some(({ severity }) => severity === 'loss') ? findings : [noLoss(buffers), ...findings];
}

const DAMAGE_TITLES = {
  'cut-off': 'The file is cut off (truncated)',
  damaged: 'The file is damaged',
  limit: 'Reading hit a limit',
};
const DAMAGE_ADVICE = {
  'cut-off': 'Copy it again once the recording has stopped, and check that the disk did not fill.',
  damaged: 'Copy it again in binary mode, with adb pull and not through a terminal.',
  limit: 'Decompress the file first, or split it.',
};

export function damageFinding(damage: Damage, whole: number, noun: string, isCompressed: boolean): Finding {
  const where = `byte ${damage.offsetBytes}${isCompressed ? ' of the decompressed data' : ''}`;
  return {
    severity: damage.cause === 'limit' ? 'warning' : 'loss',
    title: `${DAMAGE_TITLES[damage.cause]} after ${formatCountOf(whole, noun)}`,
    detail: `Reading stopped at ${where}: ${damage.message}. The results cover the ${formatCount(whole)} before that, and nothing after.`,
    advice: DAMAGE_ADVICE[damage.cause],
  };
}
