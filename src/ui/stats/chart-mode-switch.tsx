import type { ReactElement } from 'react';
import { Segmented } from '../controls/segmented';
import { useLab } from '../state/store';
import { setChartMode } from '../state/view';

const MODES = [
  { value: 'totals', label: 'Totals' },
  { value: 'rates', label: 'Rates' },
] as const;

export function ChartModeSwitch(): ReactElement {
  const mode = useLab((state) => state.chartMode);
  return <Segmented isSmall label="Chart" options={MODES} value={mode} onChange={setChartMode} />;
}
