import { LEDGER } from '../../worker/frame/core-tables';
import { useFrameStore } from '../engine/frame-store';
import type { LegendItem } from '../scenes/kit/scene';

const DELIVERED: LegendItem = { look: 'solid', label: 'delivered', help: 'It reached the sink.' };
const HELD: LegendItem = { look: 'struck', label: 'held', help: 'It is still on its way, and may yet be lost.' };
const LOST: LegendItem = { look: 'hatch', label: 'lost', help: 'It will never arrive. Click a loss to see why.' };
const SHED: LegendItem = { look: 'dots', label: 'dropped on purpose', help: 'Sampling or policy turned it down.' };
const UNUSABLE: LegendItem = {
  look: 'grey',
  label: 'unusable',
  help: 'It arrived, but the names or state that it refers to did not.',
};

export function useSurvivalLegend(): LegendItem[] {
  const hasShed = useFrameStore(({ frame }) => frame?.lanes.some(({ tables }) => tables.row(LEDGER).shed > 0));
  const hasUnusable = useFrameStore(({ frame }) => frame?.lanes.some(({ tables }) => tables.row(LEDGER).unusable > 0));
  return [DELIVERED, HELD, LOST, ...(hasShed ? [SHED] : []), ...(hasUnusable ? [UNUSABLE] : [])];
}
