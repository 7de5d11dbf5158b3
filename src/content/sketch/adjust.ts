import type { SketchSettings } from '../../pipeline/sketch/settings';
import type { Demand } from '../settings/demand';

/** Keeps a setting that is on at 1 or more. */
function scaled(value: number, factor: number): number {
  return value === 0 ? 0 : Math.max(1, Math.round(value * factor));
}

export function meanRecordBytes({ records, bytes, largestRecordBytes }: Demand): number {
  return Math.max(1, Math.round(records > 0 ? bytes / records : largestRecordBytes));
}

function inNewUnit(settings: SketchSettings, recordBytes: number): SketchSettings {
  const { capacity, blockSize, blockHeader, watermark, unit } = settings;
  const factor = unit === 'bytes' ? recordBytes : 1 / recordBytes;
  return {
    ...settings,
    capacity: scaled(capacity, factor),
    blockSize: scaled(blockSize, factor),
    blockHeader: Math.round(blockHeader * factor),
    watermark: blockSize > 0 ? watermark : scaled(watermark, factor),
  };
}

/** With blocks, the watermark and the batch limit count blocks. */
function withBlocksSwitched(settings: SketchSettings, formerBlockSize: number, recordBytes: number): SketchSettings {
  const factor = settings.blockSize > 0 ? 1 / settings.blockSize : formerBlockSize;
  const cost = settings.unit === 'bytes' ? recordBytes : 1;
  return {
    ...settings,
    watermark: scaled(settings.watermark, factor),
    batchLimit: scaled(settings.batchLimit, settings.blockSize > 0 ? factor * cost : factor / cost),
  };
}

function fitted(settings: SketchSettings): SketchSettings {
  const { capacity, blockSize, blockHeader, watermark } = settings;
  if (blockSize === 0) return { ...settings, watermark: Math.min(watermark, capacity) };
  const blocks = Math.max(2, Math.round(capacity / blockSize));
  return {
    ...settings,
    capacity: blocks * blockSize,
    blockHeader: Math.min(blockHeader, blockSize - 1),
    watermark: Math.min(watermark, blocks - 1),
  };
}

/** A change of unit, size or blocks takes the settings that depend on it along. A senseless value is left to be refused. */
export function adjust(changed: SketchSettings, former: SketchSettings, demand: Demand): SketchSettings {
  const { unit, capacity, blockSize } = changed;
  if (!(capacity >= 1 && blockSize >= 0)) return changed;
  if (unit !== former.unit) return fitted(inNewUnit(changed, meanRecordBytes(demand)));
  if (blockSize > 0 !== former.blockSize > 0) {
    return fitted(withBlocksSwitched(changed, former.blockSize, meanRecordBytes(demand)));
  }
  return capacity !== former.capacity || blockSize !== former.blockSize ? fitted(changed) : changed;
}
