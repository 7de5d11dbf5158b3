import { formatCount } from '../../../content/words/format';
import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { batchName, routeName } from '../../../content/link/sentences';
import { type Box, inset } from '../../canvas/geometry';
import { tapeTargets } from '../kit/draw-tape';
import { formatRecords } from '../kit/records';
import { type Target } from '../kit/targets';
import { placeBatches } from './batch-places';
import { freeTapeBox } from './draw-free';
import { queueCellsOf } from './draw-queues';
import { type Layout, type LinkInput, type RouteLayout, tapeBoxOf } from './layout';
import { bottleneckOf } from './looks';

function routeTargets(input: LinkInput, layout: Layout, at: RouteLayout): Target[] {
  const {
    route: { route, waiting, delivered, followed },
    area,
    queue,
    backY,
  } = at;
  const whole: Target = {
    subject: { type: 'lane', lane: route },
    label: `Link ${routeName(route)}: ${formatCount(waiting)} queued, ${formatCount(delivered)} passed on`,
    shapes: [inset({ ...area, height: Math.min(area.height - 6, backY + 10 - area.y) }, -2)],
  };
  // An older batch is drawn over a newer one, which is then only as wide as what shows of it.
  let hiddenFromX = Infinity;
  const batches = placeBatches(input, layout, at).flatMap(({ batch: { batch, count, isFollowed }, box }): Target[] => {
    const shape = inset(box, -2);
    shape.width = Math.min(shape.width, hiddenFromX - shape.x);
    if (shape.width < 1 && !isFollowed) return [];
    hiddenFromX = Math.min(hiddenFromX, shape.x);
    const label = `${batchName(batch)} of ${routeName(route)}: ${formatRecords(input, count)}`;
    const shapes = [isFollowed ? inset(box, -2) : shape];
    return [{ subject: { type: 'batch', lane: route, batch }, label, shapes, holdsFollowed: isFollowed === 1 }];
  });
  if (followed < 0 || input.followed === undefined) return [whole, ...batches];
  const { cells, perCell } = queueCellsOf(input, layout, queue);
  const shapes = [cells[Math.floor(followed / perCell)]];
  return [
    whole,
    ...batches,
    { subject: { type: 'record', ...input.followed }, label: 'The followed record, in the queue', shapes },
  ];
}

export function landmarks({ routes, columns, span }: Layout): Record<string, Box[]> {
  return {
    queues: routes.map(({ queue }) => queue),
    senders: routes.map(({ sender }) => sender),
    wire: [{ ...columns.wire, ...span }],
    receivers: routes.map(({ receiver }) => receiver),
  };
}

/** A free link has no layout, and nothing to inspect but its output. */
export function targets(input: LinkInput, layout: Layout | undefined): Target[] {
  if (layout === undefined) return tapeTargets(input, freeTapeBox(input));
  const { name, remedy } = BOTTLENECK_TEXTS[bottleneckOf(input)];
  return [
    { subject: { type: 'link' }, label: `Bottleneck: ${name}. ${remedy}`, shapes: [inset(layout.verdict, 1)] },
    ...layout.routes.flatMap((at) => routeTargets(input, layout, at)),
    ...(input.isCompact ? [] : tapeTargets(input, tapeBoxOf(layout))),
  ];
}
