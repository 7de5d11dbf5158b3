/**
 * Unusable packets have no readable time, but they can be placed: they follow a gap, and come before the clear that
 * gave their writer its state back. They were therefore written within one clear period.
 *
 *     timed packets | lost ............ | unusable | timed packets
 *                   ^fromNs             ^startNs   ^endNs, a clear
 */
import { sum } from 'd3-array';
import type { SizeClass, WriterSummary } from '../trace/summary';
import type { Phase } from './plan';

/** Short of a whole period, so that a small error in what a ring keeps does not reach back past the clear before. */
const SHARE_OF_PERIOD = 0.6;
/** A packet's time may be this much of a period before the simulated clear that stands for its real one. */
const PHASE_SLACK = 0.1;
const MOST_RUNS = 16;

export interface StatelessRun {
  fromNs: number;
  startNs: number;
  endNs: number;
  sizeBytes: number;
  packetBytes: number;
}

type Writer = Pick<WriterSummary, 'sizeClasses' | 'isStartMissing' | 'gaps' | 'firstNs'>;

export function packetsIn(classes: readonly SizeClass[]): number {
  return sum(classes, ({ packets }) => packets);
}

export function bytesIn(classes: readonly SizeClass[]): number {
  return sum(classes, ({ packets, meanBytes }) => packets * meanBytes);
}

/** Clears fall on multiples of their period, by a clock that reads `leadNs` as the recording starts. */
export function statelessRuns(writer: Writer, clearNs: number, leadNs: number): StatelessRun[] {
  const unusable = writer.sizeClasses.filter(({ isUnusable }) => isUnusable);
  if (clearNs === 0 || unusable.length === 0) return [];
  const spans = new Map<number, number>();
  for (const { fromNs = 0, toNs } of [
    ...(writer.isStartMissing ? [{ fromNs: 0, toNs: writer.firstNs }] : []),
    ...writer.gaps,
  ]) {
    if (toNs === undefined) return [];
    const endNs = Math.floor((toNs + leadNs) / clearNs + PHASE_SLACK) * clearNs - leadNs;
    if (endNs > fromNs) spans.set(endNs, fromNs);
  }
  if (spans.size > MOST_RUNS) return [];
  return [...spans].map(([endNs, fromNs]) => ({
    fromNs,
    startNs: endNs - Math.min(SHARE_OF_PERIOD * clearNs, (endNs - fromNs) / 2),
    endNs,
    sizeBytes: bytesIn(unusable) / spans.size,
    packetBytes: bytesIn(unusable) / packetsIn(unusable),
  }));
}

/** Adds the runs to a writer's other phases. What was lost just before a run is given the size of its packets. */
export function withStatelessRuns(phases: readonly Phase[], runs: readonly StatelessRun[]): Phase[] {
  const toMs = (atNs: number): number => Math.round(atNs / 1e6);
  const edgesMs = runs.flatMap(({ fromNs, startNs, endNs }) => [fromNs, startNs, endNs].map(toMs));
  const startsMs = [...new Set([...phases.map(({ atMs }) => atMs), ...edgesMs])].sort((a, b) => a - b);
  return startsMs.map((atMs) => {
    const run = runs.find(({ fromNs, endNs }) => toMs(fromNs) <= atMs && atMs < toMs(endNs));
    const added = run && atMs >= toMs(run.startNs) ? (run.sizeBytes * 1e9) / (run.endNs - run.startNs) : 0;
    const bytesPerSecond = added + (phases.findLast((phase) => phase.atMs <= atMs)?.bytesPerSecond ?? 0);
    return { atMs, bytesPerSecond, packetBytes: run?.packetBytes };
  });
}
