import { useShallow } from 'zustand/react/shallow';
import { LEDGER } from '../../worker/frame/core-tables';
import { useFrameStore } from '../engine/frame-store';
import type { LaneFrame } from '../engine/lab-frame';
import { ON_PURPOSE, UNUSABLE } from '../scenes/kit/legend';
import type { LegendItem } from '../scenes/kit/scene';

const DELIVERED: LegendItem = { look: 'solid', label: 'delivered', help: 'It reached the sink.' };
const HELD: LegendItem = { look: 'struck', label: 'held', help: 'It is still on its way, and may yet be lost.' };
const LOST: LegendItem = { look: 'hatch', label: 'lost', help: 'It will never arrive. Click a loss to see why.' };

export function survivalLegendOf(lanes: readonly Pick<LaneFrame, 'tables'>[]): LegendItem[] {
  const has = (fate: 'shed' | 'unusable'): boolean => lanes.some(({ tables }) => tables.row(LEDGER)[fate] > 0);
  return [DELIVERED, HELD, LOST, ...(has('shed') ? [ON_PURPOSE] : []), ...(has('unusable') ? [UNUSABLE] : [])];
}

export function useSurvivalLegend(): LegendItem[] {
  return useFrameStore(useShallow(({ frame }) => survivalLegendOf(frame?.lanes ?? [])));
}
