import type { SketchSettings } from '../../pipeline/sketch/settings';
import { demandOf } from '../settings/demand';
import type { Assumption, DesignContent } from '../types';
import { formatBytes, formatMs } from '../words/format';
import { meanRecordBytes } from './adjust';

export const design: DesignContent<SketchSettings> = {
  assumptions(scenario) {
    const { unit, readMs, whenFull } = scenario.buffer;
    const assumptions: (Assumption | false)[] = [
      readMs > 0
        ? { text: `a sketch’s read takes ${formatMs(readMs)}`, ideal: { path: 'buffer.readMs', value: 0 } }
        : { text: 'a sketch’s read takes no time' },
      unit === 'slots' && { text: `a slot takes ${formatBytes(meanRecordBytes(demandOf(scenario)))}, the mean record` },
      whenFull === 'wait' && { text: 'a waiting writer’s later records still come on time' },
    ];
    return assumptions.filter((assumption) => assumption !== false);
  },

  termsOf({ rings, capacity, unit, blockSize, whenFull, timerMs, watermark }, demand) {
    const ringCount = rings === 'shared' ? 1 : demand.writers;
    const unitBytes = unit === 'bytes' ? 1 : meanRecordBytes(demand);
    const watermarkBytes = ringCount * watermark * (blockSize || 1) * unitBytes;
    const periodMs = Math.min(timerMs || Infinity, (watermarkBytes / demand.bytes) * demand.durationMs || Infinity);
    return {
      sizeBytes: ringCount * capacity * unitBytes,
      readEveryMs: Number.isFinite(periodMs) ? Math.max(0.001, Number(periodMs.toPrecision(3))) : undefined,
      keeps: whenFull === 'overwrite' ? 'newest' : 'oldest',
    };
  },

  settingsOn: ({ sizeBytes, readEveryMs, keeps }) => ({
    unit: 'bytes',
    capacity: Math.min(2 ** 32, Math.max(1, Math.round(sizeBytes))),
    whenFull: keeps === 'newest' ? 'overwrite' : 'drop',
    timerMs: readEveryMs ?? 0,
    onTrigger: 'freeze',
  }),
};
