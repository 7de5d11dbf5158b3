import { formatCount } from '../../../content/words/format';
import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { batchName, routeName } from '../../../content/link/sentences';
import { type Box, inset } from '../../canvas/geometry';
import type { Target } from '../kit/scene';
import { formatRecords } from '../kit/records';
import { placeBatches } from './batch-places';
import type { Layout, LinkInput } from './layout';
import { bottleneckOf } from './looks';

/** Everything that can be chosen, with what is in front first. */
export function placedTargets(input: LinkInput, layout: Layout): (Target & { box: Box })[] {
  const batches = layout.routes.flatMap((at) =>
    placeBatches(input, layout, at).map(({ batch: { route, batch, count }, box }) => ({
      subject: { type: 'batch', route, batch },
      label: `${batchName(batch)} of ${routeName(route)}: ${formatRecords(input, count)}`,
      box: inset(box, -3),
    })),
  );
  const routes = layout.routes.map(({ route, area }) => ({
    subject: { type: 'lane', lane: route.route },
    label: `Link ${routeName(route.route)}: ${formatCount(route.waiting)} queued, ${formatCount(route.delivered)} passed on`,
    box: area,
  }));
  const { name, remedy } = BOTTLENECK_TEXTS[bottleneckOf(input)];
  return [
    ...batches,
    ...routes,
    { subject: { type: 'link' }, label: `Bottleneck: ${name}. ${remedy}`, box: layout.verdict },
  ];
}
