import type { BufferStats } from '../../buffers/buffer-stats';
import { formatCount, formatCountOf } from '../../content/words/format';
import { isDrainedPeriodically } from '../config/effective';
import { settingOf } from '../config/mend';
import type { Finding, FindingCode } from '../finding';
import { MOST_NAMED_ROWS, STATS_QUERY } from '../stats/row-names';
import type { Damage } from '../stream/sink';
import type { Recording } from '../trace/service-log';
import { list } from '../wording';
import { bufferFindings } from './buffer-findings';
import { emptyEvidence, type Evidence, finalStats } from './evidence';
import { rowFindings } from './row-findings';
import { serviceFindings } from './service-findings';
import { sharedMemoryFull } from './shared-memory-findings';
import { gaps, unusablePackets } from './writer-findings';

/** Even where these are no more than warnings or notes, some data is not in the trace. */
const SIGNS_OF_LOSS: readonly FindingCode[] = [
  'flight-recorder',
  'patches-failed',
  'profiler-loss',
  'file-cap',
  'other-loss',
  'unusable-packets',
];
const MINOR_COUNTERS = ['trace_writer_packet_loss', 'patches_failed', 'abi_violations'] as const;

function isSignOfLoss({ code, severity }: Finding): boolean {
  return SIGNS_OF_LOSS.includes(code) || (code === 'sequence-gaps' && severity !== 'info');
}

function noLoss({ isPasted }: Evidence, buffers: readonly BufferStats[]): Finding {
  const looksShort = buffers.some(({ bytes_read, bytes_written = 0 }) => (bytes_read ?? Infinity) < bytes_written);
  const unread = isPasted ? MINOR_COUNTERS.filter((field) => buffers.every((stats) => stats[field] === undefined)) : [];
  const sentences = [
    `Every loss counter${isPasted ? ' that is here' : ''} is 0.`,
    unread.length > 0 && `That leaves out ${list(unread)}.`,
    looksShort && 'bytes_read is below bytes_written, which is normal: a chunk still in use is not counted as read.',
    buffers.some((stats) => stats.readaheads_failed) && 'A failed readahead is only a retry.',
  ];
  return {
    code: 'no-loss',
    severity: 'info',
    title: 'No loss was recorded',
    detail: sentences.filter(Boolean).join(' '),
  };
}

function blindSpotsOf(evidence: Evidence, buffers: readonly BufferStats[]): string[] {
  const { blindSpots = [], unknownRows = [], config, hasEnded, isSnapshot, isPasted, isChromeJson } = evidence;
  const isUnfinished = hasEnded === false && !isSnapshot && isDrainedPeriodically(config);
  return [
    ...blindSpots,
    unknownRows.length > 0 && 'Some rows were not understood.',
    buffers.length === 0 &&
      !isPasted &&
      !isChromeJson &&
      'There are no buffer statistics. The tracing service adds them when it reads its buffers, so a trace that was cut short, or written by something else, may have none.',
    buffers.length > 0 &&
      isUnfinished &&
      'The recording has no end, so its last statistics are from some time before it stopped.',
  ].filter((sentence) => sentence !== false);
}

function incomplete({ isPasted }: Evidence, blindSpots: readonly string[]): Finding {
  return {
    code: 'incomplete',
    severity: 'warning',
    title: 'Too little is here to say that nothing was lost',
    detail: blindSpots.slice(0, 6).join(' '),
    advice: isPasted
      ? `Trace Processor counts overwriting and discarding as mere info. Open the trace itself, or paste all the rows of: ${STATS_QUERY}`
      : undefined,
  };
}

function notUnderstood({ unknownRows = [] }: Evidence): Finding | undefined {
  if (unknownRows.length === 0) return undefined;
  return {
    code: 'unknown-rows',
    severity: 'warning',
    title: `${formatCountOf(unknownRows.length, 'counter')} ${unknownRows.length > 1 ? 'were' : 'was'} not understood`,
    detail: `${list(unknownRows, MOST_NAMED_ROWS)} could mean a loss that is not reported here.`,
    advice: 'Check the spelling. Run trace_processor with -q to get whole names, and include the severity column.',
  };
}

function counterFindings(evidence: Evidence): Finding[] {
  return finalStats(evidence).flatMap((stats, index) => bufferFindings(evidence, stats, index));
}

/** Each recording has counters of its own, so the last point alone would hide what the others lost. */
function joinedFindings(recordings: readonly Recording[]): Finding[] {
  const own = recordings.flatMap((recording, index) =>
    counterFindings({ ...emptyEvidence(), ...recording }).map((finding) => ({
      ...finding,
      // The recordings have configs of their own, so their settings cannot go into one.
      changes: undefined,
      setting: finding.setting ?? (finding.changes && settingOf(finding.changes)),
      title: `${finding.title}, in recording ${index + 1}`,
    })),
  );
  const notice: Finding = {
    code: 'joined-recordings',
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
    ...rowFindings(evidence),
    gaps(evidence, buffers),
    notUnderstood(evidence),
  ].filter((finding) => finding !== undefined);
  const blindSpots = blindSpotsOf(evidence, buffers);
  const hasLoss = findings.some(({ severity }) => severity === 'loss');
  if (blindSpots.length > 0 && !hasLoss) return [incomplete(evidence, blindSpots), ...findings];
  if (hasLoss && (buffers.length === 0 || evidence.blindSpots?.length))
    return [...findings, { ...incomplete(evidence, blindSpots), severity: 'info', title: 'More may have been lost' }];
  return hasLoss || findings.some(isSignOfLoss) ? findings : [noLoss(evidence, buffers), ...findings];
}

const DAMAGE_TITLES = {
  'cut-off': 'The file is cut off (truncated)',
  damaged: 'The file is damaged',
  limit: 'Reading hit a limit',
};
const DAMAGE_ADVICE = {
  'cut-off': 'Copy it again once the recording has stopped, and check that the disk did not fill.',
  damaged: 'Copy it again in binary mode, with adb pull and not through a terminal.',
  limit: 'The file may be sound. If it is compressed, decompress it first.',
};

export function damageFinding(damage: Damage, whole: number, noun: string, isCompressed: boolean): Finding {
  const where = `byte ${damage.offsetBytes}${isCompressed ? ' of the decompressed data' : ''}`;
  return {
    code: damage.cause === 'limit' ? 'limit-reached' : 'damaged',
    severity: damage.cause === 'limit' ? 'warning' : 'loss',
    title: `${DAMAGE_TITLES[damage.cause]} after ${formatCountOf(whole, noun)}`,
    detail: `Reading stopped at ${where}: ${damage.message}. The results cover the ${formatCount(whole)} before that, and nothing after.`,
    advice: DAMAGE_ADVICE[damage.cause],
  };
}
