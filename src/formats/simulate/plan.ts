import type { ProducerSettings } from '../../pipeline/perfetto/settings';
import type { Intervention } from '../../pipeline/scenario/scenario';
import type { SharedMemorySize } from '../config/effective';
import type { TraceConfig } from '../config/schema';
import type { StateUse } from '../trace/state-use';

export const MOST_BUFFERS = 16;

/** A rate that holds from `atMs` until the next phase. It is that of the whole group. */
export interface Phase {
  atMs: number;
  bytesPerSecond: number;
  /** The mean, where it is not the group's. */
  packetBytes?: number;
}

export interface PacketSizes {
  usualBytes: number;
  hugeShare: number;
  hugeBytes: number;
}

export interface PlannedWriters {
  name: string;
  /** The name of its data source. */
  source?: string;
  writers: number;
  producer: number;
  buffer: number;
  sizes: PacketSizes;
  /** The first starts at 0. */
  phases: Phase[];
  /** What decides the cost of a clear. */
  state?: StateUse;
  isStateless?: boolean;
}

export type PlannedProducer = SharedMemorySize &
  Pick<ProducerSettings, 'whenFull' | 'scraping' | 'onFlush'> &
  Partial<Pick<ProducerSettings, 'directPatching' | 'batchCommitsMs'>>;

/** A session to simulate, in real units, before it is fitted to what a scenario can hold. */
export interface Plan {
  config: TraceConfig;
  /** When the work starts and ends, and when the session stops if that is sooner. */
  startMs: number;
  durationMs: number;
  stopsAtMs?: number;
  groups: PlannedWriters[];
  producers: PlannedProducer[];
  hasIncrementalState: boolean;
  /** Those of all the configs that it is compared with, so that they share one workload. */
  clearPeriodsMs?: number[];
  interventions: Intervention[];
  /** Sentences on everything that the file did not say. */
  estimates: string[];
  /** Those that matter only if state is cleared. */
  clearEstimates?: string[];
}

/** The simulated packet carries a time, a number and a check, and cannot be smaller than this. */
export const SMALLEST_PACKET_BYTES = 24;

export const SDK_BEHAVIOUR = Object.freeze({ whenFull: 'drop', scraping: true, onFlush: 'none' } as const);
export const PROBES_BEHAVIOUR = Object.freeze({ whenFull: 'stall', scraping: false, onFlush: 'writers' } as const);

export function meanPacketBytes({ usualBytes, hugeShare, hugeBytes }: PacketSizes): number {
  return (1 - hugeShare) * usualBytes + hugeShare * hugeBytes;
}

export function plannedBytes({ phases }: PlannedWriters, durationMs: number): number {
  return phases.reduce((sum, { atMs, bytesPerSecond }, index) => {
    const endMs = Math.min(phases[index + 1]?.atMs ?? durationMs, durationMs);
    return sum + (bytesPerSecond * Math.max(endMs - atMs, 0)) / 1000;
  }, 0);
}

export function withRatesTimes(group: PlannedWriters, factor: number): PlannedWriters {
  return {
    ...group,
    phases: group.phases.map((phase) => ({ ...phase, bytesPerSecond: phase.bytesPerSecond * factor })),
  };
}
