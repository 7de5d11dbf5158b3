import type { ScenarioInput } from '../src/pipeline/scenario/scenario';
import { MIB } from '../src/units';

/** 2 MB/s of 100-byte records, from four writers. */
export function busyScenario(buffer: ScenarioInput['buffer'], seconds: number): ScenarioInput {
  const groups = [{ writers: 4, pattern: 'steady' as const, recordsPerSecond: 5000, sizeBytes: 100 }];
  return { durationMs: seconds * 1000, workload: { groups }, buffer };
}

/** The reader comes often enough to get every packet. */
export function busyRing(sizeBytes: number, seconds: number, readPeriodMs = 5000): ScenarioInput {
  const read = { mode: 'periodic', periodMs: readPeriodMs };
  return busyScenario({ kind: 'perfetto', buffers: [{ sizeBytes }], read }, seconds);
}

/** An hour, with a reader so late that the ring is always nearly full of unread chunks. */
export const LARGEST_RING = busyRing(256 * MIB, 3600, 150_000);
