import type { WriterGroup } from '../scenario/workload-settings';

/** What one of a group's writers sends again after a clear: on a straight line between the two nearest periods listed. */
export function clearCostBytes({ clearCosts = [] }: WriterGroup, periodMs: number): number {
  const costs = clearCosts.toSorted((a, b) => a.periodMs - b.periodMs);
  const below = costs.findLast((cost) => cost.periodMs <= periodMs);
  const above = costs.find((cost) => cost.periodMs > periodMs);
  if (below === undefined || above === undefined) return (below ?? above)?.sizeBytes ?? 0;
  const share = (periodMs - below.periodMs) / (above.periodMs - below.periodMs);
  return Math.round(below.sizeBytes + share * (above.sizeBytes - below.sizeBytes));
}
