import { max, range } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { formatBytes, formatMs } from '../../content/words/format';
import { MIB } from '../../units';
import { DEFAULT_WRITE_PERIOD_MS, writePeriodMs } from '../config/effective';
import {
  type Evidence,
  finalStats,
  hasSealed,
  meanChunkBytes,
  overwrittenBytes,
  wasDrained,
} from '../diagnosis/evidence';
import { starvedSize } from '../diagnosis/shared-memory-findings';
import type { Phase, Plan } from './plan';
import { planFromTrace } from './plan-from-trace';

const UNKNOWN_SIZE_BYTES = 32 * MIB;
const UNKNOWN_PERIODS = 12;
/** How full a ring is taken to get in a period with no burst. */
const CALM_FILL = 0.5;
const MOST_BURSTS = 100;
const PACKET_BYTES = 1000;

/** Pasted rows may lack a buffer's size, or all but what it lost. */
function completed(stats: BufferStats, sizeBytes: number, isDrained: boolean): BufferStats {
  const lostBytes = overwrittenBytes(stats);
  const keptBytes = stats.bytes_read ?? sizeBytes * (isDrained && lostBytes > 0 ? UNKNOWN_PERIODS * CALM_FILL : 1);
  const guess = lostBytes > 0 || stats.chunks_discarded ? keptBytes + lostBytes : 0;
  const bytes_written =
    stats.bytes_written ?? (stats.chunks_written ?? guess / meanChunkBytes(stats)) * meanChunkBytes(stats);
  return { ...stats, buffer_size: sizeBytes, bytes_written, bytes_overwritten: lostBytes };
}

/** As few bursts as can hold the loss, when each loses up to one ring's worth, and the calm periods that bring the rest. */
function periodsOf({ buffer_size: sizeBytes = 1, bytes_written = 0, bytes_overwritten = 0 }: BufferStats): {
  bursts: number;
  calmBytes: number;
  periods: number;
} {
  const keptBytes = Math.max(bytes_written - bytes_overwritten, 0);
  const bursts = Math.min(
    Math.ceil(bytes_overwritten / sizeBytes),
    Math.max(Math.floor(keptBytes / sizeBytes), 1),
    MOST_BURSTS,
  );
  const calmBytes = Math.max(keptBytes - bursts * sizeBytes, 0);
  return { bursts, calmBytes, periods: bursts + Math.ceil(calmBytes / (CALM_FILL * sizeBytes)) };
}

function ringPhases(stats: BufferStats, periods: number, periodMs: number): Phase[] {
  const { bursts, calmBytes } = periodsOf(stats);
  const rateOf = (bytes: number): number => (bytes * 1000) / periodMs;
  const calm = rateOf(calmBytes / Math.max(periods - bursts, 1));
  const burst = rateOf((stats.buffer_size ?? 0) + (stats.bytes_overwritten ?? 0) / bursts);
  // They start early, as a long run may be simulated only in part.
  const starts = range(bursts).map((index) => Math.floor((index * periods) / bursts) + Number(periods >= 2 * bursts));
  const phases = starts.flatMap((period) => [
    { atMs: period * periodMs, bytesPerSecond: burst },
    ...(starts.includes(period + 1) ? [] : [{ atMs: (period + 1) * periodMs, bytesPerSecond: calm }]),
  ]);
  return starts[0] === 0 ? phases : [{ atMs: 0, bytesPerSecond: calm }, ...phases];
}

/** A DISCARD buffer that is drained shuts at its first burst, and turns away all that comes after. */
function sealingPhases(stats: BufferStats, periods: number, periodMs: number): Phase[] {
  const { buffer_size: sizeBytes = 0, bytes_written = 0, chunks_discarded = 0 } = stats;
  const calmPeriods = Math.min(
    Math.ceil(Math.max(bytes_written - sizeBytes, 0) / (CALM_FILL * sizeBytes)),
    periods - 1,
  );
  const calm = { atMs: 0, bytesPerSecond: ((bytes_written - sizeBytes) * 1000) / (calmPeriods * periodMs) };
  const bytesPerSecond = ((sizeBytes + chunks_discarded * meanChunkBytes(stats)) * 1000) / periodMs;
  const burst = [
    { atMs: calmPeriods * periodMs, bytesPerSecond },
    { atMs: (calmPeriods + 1) * periodMs, bytesPerSecond: 0 },
  ];
  return calmPeriods > 0 ? [calm, ...burst] : burst;
}

/** One set of counters says how much went through a drained buffer, but neither in what time nor in what bursts. */
function drainedPlan(plan: Plan, evidence: Evidence, buffers: readonly BufferStats[]): Plan {
  const periodMs = writePeriodMs(evidence.config) ?? DEFAULT_WRITE_PERIOD_MS;
  const periods = Math.max(max(buffers, (stats) => periodsOf(stats).periods) ?? 1, 1);
  const groups = plan.groups.map((group) => {
    const stats = buffers[group.buffer];
    const phasesOf = hasSealed(evidence, group.buffer, stats) ? sealingPhases : ringPhases;
    return {
      ...group,
      sizes: { ...group.sizes, usualBytes: PACKET_BYTES },
      phases: phasesOf(stats, periods, periodMs),
    };
  });
  const estimates = [
    `The counters give no times. The buffers are drained every ${formatMs(periodMs)} here, for as long as it takes to pass what was read through them at half full.`,
    `What was lost comes in as few bursts as it can, from one writer of ${PACKET_BYTES}-byte packets for each buffer.`,
  ];
  const config = { ...plan.config, write_into_file: true, file_write_period_ms: periodMs, duration_ms: undefined };
  return { ...plan, config, startMs: 0, durationMs: periods * periodMs, groups, estimates, interventions: [] };
}

/** A plan leaves every writer a chunk, which hides the loss of a producer that had too few. */
function withStarvedThreads(plan: Plan, evidence: Evidence): Plan {
  const size = starvedSize(evidence);
  if (!size || evidence.crowdedProcess?.writers !== evidence.totals.writers) return plan;
  const groups = plan.groups.map((group) => ({ ...group, producer: 0 }));
  return { ...plan, groups, producers: [{ ...plan.producers[0], ...size }], interventions: [] };
}

/** The plan for any recording, and the counters that it is to be fitted to. */
export function planFromRecording(evidence: Evidence): { plan: Plan; recorded: BufferStats[] } {
  const given = finalStats(evidence);
  if (evidence.writers || evidence.points.length > 1)
    return { plan: withStarvedThreads(planFromTrace(evidence), evidence), recorded: given };
  const isDrained = wasDrained(evidence);
  const sizes = given.map(
    ({ buffer_size }, index) => buffer_size || (evidence.config?.buffers?.[index]?.size_kb ?? 0) * 1024,
  );
  const recorded = given.map((stats, index) => completed(stats, sizes[index] || UNKNOWN_SIZE_BYTES, isDrained));
  const exact = recorded.map((stats) =>
    Object.fromEntries(Object.entries(stats).map(([field, value]) => [field, BigInt(Math.round(value))])),
  );
  const whole = { ...evidence, points: recorded.length > 0 ? [{ buffers: exact }] : [] };
  const plan = isDrained ? drainedPlan(planFromTrace(whole), whole, recorded) : planFromTrace(whole);
  if (sizes.includes(0))
    plan.estimates.push(`A buffer whose size is not given has ${formatBytes(UNKNOWN_SIZE_BYTES)} here.`);
  return { plan, recorded };
}
