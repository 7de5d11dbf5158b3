import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import type { DATADOG_EVENTS } from '../../../pipeline/datadog/vocabulary';
import { definePicture } from '../kit/define-picture';
import type { LegendItem, Picture } from '../kit/scene';
import { draw } from './draw';
import { layOut } from './layout';
import { describe, targets } from './targets';
import './datadog.css';

const LEGEND: LegendItem[] = [
  {
    look: 'solid',
    label: 'trace',
    help: "A trace, in its thread's colour. A queue's oldest is at its top right, and a cell with no colour is a flush marker.",
  },
  { look: 'paused', label: 'blocked', help: 'A thread that spins for room in the primary queue, under ENSURE_TRACE.' },
  { look: 'stripes', label: 'on purpose', help: 'Dropped on purpose, by the sampler or by the dropping policy.' },
  { look: 'hatch', label: 'lost', help: "Lost by accident. In the Agent's column, a gap in one thread's traces." },
];

export const picture: Picture<DatadogSettings, typeof DATADOG_EVENTS> = definePicture({
  leastWidthPx: 280,
  drawnViews: [{ id: 'tracer', label: 'Tracer' }],
  layOut,
  draw,
  targets,
  landmarks: (_, { bins }) =>
    Object.fromEntries(bins.flatMap(({ exit, box }) => exit.causes.map((cause) => [cause, [box]]))),
  outcomeArea: ({ isCompact }, { writer, payload, agent }) => ({
    ...payload,
    x: writer.x - writer.radius,
    width: (isCompact ? agent.x : payload.x) - writer.x,
  }),
  describe,
  legend: (view) => (view === 'tracer' ? LEGEND : []),
});
