import type { SketchSettings } from '../../pipeline/sketch/settings';
import { formatBytes, formatCountOf } from '../words/format';

/** Room in a ring: "12 slots" or "4 KiB". */
export function formatRoom({ unit }: SketchSettings, units: number): string {
  return unit === 'bytes' ? formatBytes(units) : formatCountOf(units, 'slot');
}

export function formatWatermark(settings: SketchSettings): string {
  const { blockSize, watermark } = settings;
  return blockSize > 0 ? formatCountOf(watermark, 'closed block') : formatRoom(settings, watermark);
}

export function formatBatchLimit({ blockSize, batchLimit }: SketchSettings): string {
  return formatCountOf(batchLimit, blockSize > 0 ? 'block' : 'record');
}
