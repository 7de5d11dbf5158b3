import type { BufferStats } from '../../buffers/buffer-stats';
import type { TraceSummary } from '../trace/summary';
import { toNumbers } from '../stats/wire';

/** What a diagnosis goes on. A trace gives all of it; pasted statistics give a part. */
export type Evidence = Pick<TraceSummary, 'points' | 'service' | 'kernel'> &
  Partial<
    Pick<TraceSummary, 'config' | 'startNs' | 'durationNs' | 'writers' | 'serviceAtFirstPoint' | 'recordings'>
  > & {
    totals: Partial<TraceSummary['totals']>;
  };

export function emptyEvidence(): Evidence {
  return { points: [], service: {}, kernel: [], totals: {} };
}

/** The counters are cumulative, so the last point holds the whole recording. */
export function finalStats(evidence: Pick<Evidence, 'points'>): BufferStats[] {
  return evidence.points.at(-1)?.buffers.map(toNumbers) ?? [];
}
