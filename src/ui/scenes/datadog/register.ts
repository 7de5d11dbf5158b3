import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import type { DATADOG_EVENTS } from '../../../pipeline/datadog/vocabulary';
import type { LegendItem, Scene } from '../kit/scene';
import { shrinkToFit } from '../kit/shrink-to-fit';
import { AccountingView } from './accounting-view';
import { draw } from './draw';
import { PointsView } from './points-view';
import { describe, hitTest, targets } from './targets';
import './datadog.css';

const LEAST_WIDTH_PX = 280;

const LEGEND: LegendItem[] = [
  {
    look: 'solid',
    label: 'trace',
    help: "A trace, in its thread's colour. A queue's oldest is at its top right, and a cell with no colour is a flush marker.",
  },
  { look: 'dashed', label: 'blocked', help: 'A thread that spins for room in the primary queue, under ENSURE_TRACE.' },
  { look: 'dots', label: 'on purpose', help: 'Dropped on purpose, by the sampler or by the dropping policy.' },
  { look: 'hatch', label: 'lost', help: "Lost by accident. In the Agent's column, a gap in one thread's traces." },
];

export const scene: Scene<DatadogSettings, typeof DATADOG_EVENTS> = shrinkToFit(LEAST_WIDTH_PX, {
  kind: 'datadog',
  views: [
    { id: 'tracer', label: 'Tracer' },
    { id: 'points', label: 'Tracking points', Panel: PointsView },
    { id: 'accounting', label: 'Accounting', Panel: AccountingView },
  ],
  draw,
  hitTest,
  targets,
  describe,
  legend: (view) => (view === 'tracer' ? LEGEND : []),
});
