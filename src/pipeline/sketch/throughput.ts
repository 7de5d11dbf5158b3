import type { Overload } from '../adapters/buffer-adapter';
import { offeredLoad } from '../scenario/offered-load';
import type { Scenario } from '../scenario/scenario';
import { meanRecordBytes, type SketchSettings } from './settings';

/** Its rates are those of the busiest ring, if each has a timer's call to itself. */
export interface BatchOverload extends Overload {
  /** What parts one limited read from the next. */
  paceMs: number;
}

function batchRecordsOf(scenario: Scenario<SketchSettings>): number {
  const { batchLimit, blockSize, blockHeader, unit } = scenario.buffer;
  const cost = unit === 'slots' ? 1 : Math.max(1, meanRecordBytes(scenario));
  return batchLimit * (blockSize === 0 ? 1 : Math.max(1, Math.floor((blockSize - blockHeader) / cost)));
}

/** Without a batch limit a larger ring makes for larger reads, so only a limit can cause an overload. */
export function overloadOf(scenario: Scenario<SketchSettings>): BatchOverload | undefined {
  const { buffer, workload, durationMs } = scenario;
  const { batchLimit, timerMs, timerKind, watermark, keepReading, readMs } = buffer;
  if (batchLimit === 0 || (timerMs === 0 && watermark === 0)) return undefined;
  const rates = workload.groups.map((group) => {
    const { records } = offeredLoad({ ...scenario, workload: { groups: [group] }, interventions: [] });
    return (1000 * records) / durationMs;
  });
  const total = rates.reduce((sum, rate) => sum + rate, 0);
  const limits = [{ offered: total, paceMs: readMs }];
  if (watermark === 0 && !keepReading) {
    const isPerRing = buffer.rings === 'per-writer';
    const offered = isPerRing ? Math.max(...rates.map((rate, group) => rate / workload.groups[group].writers)) : total;
    const paceMs = timerKind === 'delay' ? timerMs + readMs : Math.max(timerMs, readMs);
    limits.unshift({ offered, paceMs });
  }
  return limits
    .map((limit) => ({
      ...limit,
      path: 'buffer.batchLimit',
      drained: (1000 * batchRecordsOf(scenario)) / limit.paceMs,
    }))
    .find(({ offered, drained }) => offered > drained);
}
