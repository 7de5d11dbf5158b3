/**
 * Turns what a trace shows of a writer's state into what a simulated writer pays for a clear. A real writer works in
 * bursts and so sleeps through some clears, where the simulated one writes steadily and meets more of them. The
 * simulated one pays less for each, so that both pay the same in all.
 */
import { sum } from 'd3-array';
import { KIB, NS_PER_MS } from '../../units';
import type { StateUse, TimeBin } from '../trace/state-use';
import {
  meanPacketBytes,
  type Phase,
  plannedBytes,
  type PlannedWriters,
  SMALLEST_PACKET_BYTES,
  withRatesTimes,
} from './plan';

/** For a trace in which no writer is seen to start afresh. It is about what one of Chromium's threads sends. */
export const ASSUMED_STATE: StateUse = {
  openingBytes: 2 * KIB,
  pauses: [],
  reuses: [],
  unfollowed: [],
  unfollowedBytes: 0,
  isWhole: false,
};

/** However costly a recording's clears seem, this much of its bytes is taken to be the work itself. */
const LEAST_OWN_SHARE = 0.1;

export interface ClearCost {
  /** What a simulated writer adds to its first record after a clear. */
  sizeBytes: number;
  /** How many times longer the real writer goes between fresh starts than the simulated one. At least 1. */
  stretch: number;
}

/** How much of the weight has a clear fall within its time, if clears come at no particular phase. */
function crossed(bins: readonly TimeBin[], periodNs: number): number {
  return sum(bins, ({ ns, weight }) => weight * Math.min(1, ns / periodNs));
}

function recordsPerMs({ sizes, writers }: PlannedWriters, { bytesPerSecond, packetBytes }: Phase): number {
  return bytesPerSecond / (packetBytes ?? meanPacketBytes(sizes)) / writers / 1000;
}

/** For each of a group's writers: the time from its first record to its last, and how often it starts afresh. */
function simulatedStarts(
  group: PlannedWriters,
  durationMs: number,
  periodMs: number,
  scale: number,
): { spanMs: number; starts: number } {
  let [spanMs, starts, idleMs] = [0, 0, 0];
  group.phases.forEach((phase, index) => {
    const forMs = (group.phases[index + 1]?.atMs ?? durationMs) - phase.atMs;
    if (phase.bytesPerSecond === 0) return void (idleMs += spanMs > 0 ? forMs : 0);
    starts += forMs * Math.min(1 / periodMs, recordsPerMs(group, phase) / scale) + Math.min(1, idleMs / periodMs);
    spanMs += idleMs + forMs;
    idleMs = 0;
  });
  return { spanMs, starts };
}

export function clearCostOf(group: PlannedWriters, durationMs: number, periodMs: number, scale = 1): ClearCost {
  const { state } = group;
  const { spanMs, starts } = simulatedStarts(group, durationMs, periodMs, scale);
  if (state === undefined || starts === 0) return { sizeBytes: 0, stretch: 1 };
  const periodNs = periodMs * NS_PER_MS;
  const seenStarts = crossed(state.pauses, periodNs);
  const seenMs = sum(state.pauses, ({ ns, weight }) => ns * weight) / NS_PER_MS;
  // What cannot be followed is taken to be needed as soon after every clear as it was after the recorded ones.
  const soonBytes = sum(state.unfollowed, ({ ns, weight }) => (ns <= periodNs ? weight : 0));
  const resentBytes =
    crossed(state.reuses, periodNs) + Math.max((seenStarts + 1) * soonBytes - state.unfollowedBytes, 0);
  const eachBytes = state.openingBytes + (seenStarts > 0 ? resentBytes / seenStarts : 0);
  // Where the trace is blind, the writer is taken to go on as it did in sight.
  const mostStarts = simulatedStarts(group, durationMs, periodMs, 1).starts;
  const laterStarts = seenMs > 0 ? Math.min(mostStarts, (seenStarts * spanMs) / seenMs) : mostStarts;
  const realStarts = state.isWhole ? seenStarts : Math.max(seenStarts, laterStarts);
  return {
    sizeBytes: (eachBytes * realStarts) / starts / scale,
    stretch: realStarts > 0 ? Math.max(1, starts / realStarts) : 1,
  };
}

/** Takes what the recording's own clears cost out of a group's rates and sizes, since the simulation adds it again. */
export function withoutClears(group: PlannedWriters, durationMs: number, periodMs: number): PlannedWriters {
  const costBytes = periodMs > 0 ? clearCostOf(group, durationMs, periodMs).sizeBytes : 0;
  if (costBytes === 0) return group;
  const { usualBytes, hugeShare, hugeBytes } = group.sizes;
  const allBytes = plannedBytes(group, durationMs);
  const resentBytes = costBytes * group.writers * simulatedStarts(group, durationMs, periodMs, 1).starts;
  const ownShare = Math.max(1 - resentBytes / allBytes, LEAST_OWN_SHARE);
  // There are as many records as before. The large ones give up their bytes first, as an opening is large.
  const meanBytes = meanPacketBytes(group.sizes) * ownShare;
  const fewerHuge = hugeBytes > 0 ? Math.max(0, hugeShare - (meanPacketBytes(group.sizes) - meanBytes) / hugeBytes) : 0;
  const smallerBytes = Math.max((meanBytes - fewerHuge * hugeBytes) / (1 - fewerHuge), SMALLEST_PACKET_BYTES);
  const sizes = { usualBytes: Math.min(smallerBytes, usualBytes), hugeShare: fewerHuge, hugeBytes };
  // Clears come evenly, so they are more of a quiet phase's bytes than of a burst's.
  const phases = group.phases.map((phase) => ({
    ...phase,
    bytesPerSecond: Math.max(
      phase.bytesPerSecond - (costBytes * group.writers * 1000) / periodMs,
      (phase.bytesPerSecond * ownShare) / 2,
    ),
  }));
  const lighter = { ...group, sizes, phases };
  return withRatesTimes(lighter, (allBytes * ownShare) / plannedBytes(lighter, durationMs));
}
