import { LINK } from '../../../worker/link/tables';
import { definePicture } from '../kit/define-picture';
import type { LegendItem, Picture } from '../kit/scene';
import { drawCeilings } from './draw-ceilings';
import { drawFreeLink } from './draw-free';
import { drawRoutes } from './draw-routes';
import { drawTrace } from './draw-trace';
import { drawVerdict } from './draw-verdict';
import { layOut, type LinkInput } from './layout';
import { landmarks, targets } from './targets';
import { describeLink } from './wording';

const LEGEND: LegendItem[] = [
  {
    look: 'solid',
    label: 'records',
    help: 'Each has its writer’s hue. In a large queue or batch, one cell or stripe stands for several.',
  },
  {
    look: 'bars',
    label: 'waiting',
    help: 'Time in which the sender may not send, for want of a reply or of credits. What stays empty in a bar is idle time.',
  },
  {
    look: 'outline',
    label: 'bottleneck',
    help: 'The part that sets the pace, judged by how each spent its time lately.',
  },
  {
    look: 'hatch',
    label: 'lost',
    help: 'A failed send, or a gap in what reached the sink. The link itself loses nothing.',
  },
];

function isFree({ tables }: LinkInput): boolean {
  return tables.rows(LINK).length === 0;
}

export const picture: Picture = definePicture({
  leastWidthPx: 260,
  drawnViews: [{ id: 'lanes', label: 'Routes' }],
  layOut: (input) => (isFree(input) ? undefined : layOut(input)),
  draw(painter, input, layout) {
    if (layout === undefined) return drawFreeLink(painter, input);
    drawVerdict(painter, input, layout.verdict);
    drawRoutes(painter, input, layout);
    if (layout.trace) drawTrace(painter, input, layout.trace);
    if (layout.ceilings) drawCeilings(painter, input, layout.ceilings);
  },
  targets,
  landmarks: (_, layout) => (layout === undefined ? {} : landmarks(layout)),
  outcomeArea: ({ widthPx, heightPx }, layout) => {
    const y = layout === undefined ? heightPx * 0.25 : layout.headingY - 8;
    return { x: 4, y, width: widthPx - 8, height: (layout?.trace?.y ?? heightPx) - y };
  },
  describe: (input) =>
    isFree(input) ? 'This link is free: whatever is read reaches the sink at once.' : describeLink(input),
  legend: () => LEGEND,
});
