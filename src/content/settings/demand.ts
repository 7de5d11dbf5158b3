import type { Scenario } from '../../pipeline/scenario/scenario';
import type { WriterGroup } from '../../pipeline/scenario/workload-settings';

/** Roughly what a workload asks of a buffer over a run, going by its settings at the start. */
export interface Demand {
  durationMs: number;
  writers: number;
  processes: number;
  records: number;
  bytes: number;
  busiestWriterBytes: number;
  /** Huge records aside. */
  largestRecordBytes: number;
}

export function meanSizeBytes({ sizeBytes, maxSizeBytes, hugeShare, hugeSizeBytes }: WriterGroup): number {
  const usualBytes = (sizeBytes + Math.max(sizeBytes, maxSizeBytes)) / 2;
  return usualBytes + hugeShare * (hugeSizeBytes - usualBytes);
}

export function demandOf({ workload: { groups }, durationMs }: Scenario): Demand {
  const demand = {
    durationMs,
    writers: 0,
    processes: 1,
    records: 0,
    bytes: 0,
    busiestWriterBytes: 0,
    largestRecordBytes: 0,
  };
  for (const group of groups) {
    const recordsEach = group.pattern === 'idle' ? 0 : (group.recordsPerSecond * durationMs) / 1000;
    demand.writers += group.writers;
    demand.processes = Math.max(demand.processes, group.process + 1);
    demand.records += group.writers * recordsEach;
    demand.bytes += group.writers * recordsEach * meanSizeBytes(group);
    demand.busiestWriterBytes = Math.max(demand.busiestWriterBytes, recordsEach * meanSizeBytes(group));
    demand.largestRecordBytes = Math.max(demand.largestRecordBytes, group.sizeBytes, group.maxSizeBytes);
  }
  return demand;
}

/** The next power of two from the largest of `wishes`, but none above `max`. */
export function roomFor(wishes: number[], max: number): number {
  return 2 ** Math.min(Math.ceil(Math.log2(Math.max(1, ...wishes))), Math.floor(Math.log2(max)));
}

/** A part of a run's duration, as a round number of at most `maxMs`. */
export function partOfRunMs({ durationMs }: { durationMs: number }, parts: number, maxMs = Infinity): number {
  return Math.max(0.001, Math.min(maxMs, Number((durationMs / parts).toPrecision(2))));
}
