import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import type { DATADOG_EVENTS } from '../../../pipeline/datadog/vocabulary';
import type { Scene } from '../kit/scene';
import { AccountingView } from './accounting-view';
import { picture } from './picture';
import { PointsView } from './points-view';

export const scene: Scene<DatadogSettings, typeof DATADOG_EVENTS> = {
  ...picture,
  kind: 'datadog',
  views: [
    ...picture.drawnViews,
    { id: 'points', label: 'Tracking points', Panel: PointsView },
    { id: 'accounting', label: 'Accounting', Panel: AccountingView },
  ],
};
