import { range, sum } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { formatBytes } from '../../content/words/format';
import type { Gap } from '../trace/summary';
import { type Plan, plannedBytes } from './plan';

const MOST_STALLS = 20;
/** A stall is no longer than this share of the run, and lets this many times the shared memory be offered. */
const LONGEST_SHARE = 0.05;
const OVERFILL = 1.25;
const STEPS = 50;

type Episode = { group: number; endMs: number };

function episodesOf(
  plan: Plan,
  writers: readonly { gaps: Gap[] }[],
  buffers: readonly BufferStats[],
  startMs: number,
): Episode[] {
  const flagged = writers.flatMap(({ gaps }, group) =>
    gaps
      .filter(({ reasons }) => reasons.includes('smb_full'))
      .map(({ fromNs, toNs = fromNs }) => ({
        group,
        endMs: toNs === undefined ? plan.durationMs * 0.95 : startMs + toNs / 1e6,
      })),
  );
  if (flagged.length > 0) return flagged.slice(0, MOST_STALLS);
  // With no time to go on, a late one is the likeliest to be counted: a V1 ring counts a drop only if it is read.
  const buffer = buffers.findIndex((stats) => stats.trace_writer_packet_loss);
  const group = plan.groups.findIndex((candidate) => candidate.buffer === buffer);
  return group < 0 ? [] : [{ group, endMs: plan.durationMs * 0.98 }];
}

/**
 * A trace shows that shared memory was full, but not how large it was or why it filled. This pauses the service just
 * long enough to fill it, and shrinks it if no short pause would.
 */
export function addServiceStalls(
  plan: Plan,
  writers: readonly { gaps: Gap[] }[],
  buffers: readonly BufferStats[],
  startMs: number,
): void {
  const episodes = episodesOf(plan, writers, buffers, startMs);
  for (const { group, endMs } of episodes) {
    const index = plan.groups[group].producer;
    const producer = plan.producers[index];
    const own = plan.groups.filter((candidate) => candidate.producer === index);
    const offeredKb = (forMs: number): number =>
      sum(own, (one) => plannedBytes(one, endMs) - plannedBytes(one, endMs - forMs)) / 1024;
    const longestMs = Math.min(plan.durationMs * LONGEST_SHARE, endMs);
    const fewestPages = sum(own, (one) => one.writers) + 1;
    const pages = Math.max(Math.floor(offeredKb(longestMs) / OVERFILL / producer.pageKb), fewestPages);
    producer.shmKb = Math.min(producer.shmKb, pages * producer.pageKb);
    producer.whenFull = 'drop';
    const lengthsMs = range(1, 4 * STEPS + 1).map((step) => Math.min((longestMs * step) / STEPS, endMs));
    const durationMs = lengthsMs.find((forMs) => offeredKb(forMs) >= producer.shmKb * OVERFILL) ?? longestMs;
    plan.interventions.push({
      atMs: Math.floor(endMs - durationMs),
      action: 'stall-service',
      durationMs: Math.ceil(durationMs),
    });
  }
  if (episodes.length === 0) return;
  const size = formatBytes(plan.producers[plan.groups[episodes[0].group].producer].shmKb * 1024);
  plan.estimates.push(
    `Shared memory filled, for a reason that the trace does not give. Here it is ${size}, and the service pauses ${episodes.length === 1 ? 'once' : `${episodes.length} times`}, just long enough to fill it. How much was really dropped is unknown.`,
  );
}
