import { LINK } from '../../../worker/link/tables';
import { contains } from '../../canvas/geometry';
import { hitTestTape } from '../kit/draw-tape';
import type { LegendItem, Scene } from '../kit/scene';
import { shrinkToFit } from '../kit/shrink-to-fit';
import { drawCeilings } from './draw-ceilings';
import { drawFreeLink, freeTapeBox } from './draw-free';
import { drawRoutes } from './draw-routes';
import { drawTrace } from './draw-trace';
import { drawVerdict } from './draw-verdict';
import { FreeControls } from './free-controls';
import { layoutOf, type LinkInput, tapeBoxOf } from './layout';
import { placedTargets } from './targets';
import { describeLink } from './wording';

const MOST_TARGETS = 100;

const LEAST_WIDTH_PX = 260;

const LEGEND: LegendItem[] = [
  {
    look: 'solid',
    label: 'records',
    help: 'Each has its writer’s hue. In a large queue or batch, one cell or stripe stands for several.',
  },
  {
    look: 'dots',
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

export const scene: Scene = shrinkToFit(LEAST_WIDTH_PX, {
  kind: 'link',
  views: [{ id: 'lanes', label: 'Routes' }],
  draw(painter, input) {
    if (isFree(input)) return drawFreeLink(painter, input);
    const layout = layoutOf(input);
    drawVerdict(painter, input, layout.verdict);
    drawRoutes(painter, input, layout);
    if (layout.trace) drawTrace(painter, input, layout.trace);
    if (layout.ceilings) drawCeilings(painter, input, layout.ceilings);
  },
  hitTest(input, point) {
    if (isFree(input)) return hitTestTape(input, freeTapeBox(input), point);
    const layout = layoutOf(input);
    const target = placedTargets(input, layout).find(({ box }) => contains(box, point));
    return target ?? (input.isCompact ? undefined : hitTestTape(input, tapeBoxOf(layout), point));
  },
  targets: (input) => (isFree(input) ? [] : placedTargets(input, layoutOf(input)).toReversed().slice(0, MOST_TARGETS)),
  describe: (input) =>
    isFree(input) ? 'This link is free: whatever is read reaches the sink at once.' : describeLink(input),
  legend: () => LEGEND,
  Controls: FreeControls,
});
