import { formatCount } from '../../../content/format';
import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { batchName, laneName } from '../../../content/link/sentences';
import { type Box, inset } from '../../canvas/geometry';
import type { Target } from '../../scene/scene';
import { formatRecords } from '../parts/records';
import { placeBatches } from './batch-places';
import type { Layout, LinkInput } from './layout';
import { bottleneckOf } from './looks';

/** Everything that can be chosen, with what is in front first. */
export function placedTargets(input: LinkInput, layout: Layout): (Target & { box: Box })[] {
  const batches = layout.lanes.flatMap((at) =>
    placeBatches(input, layout, at).map(({ batch: { lane, batch, count }, box }) => ({
      subject: { type: 'batch', lane, batch },
      label: `${batchName(batch)} of ${laneName(lane)}: ${formatRecords(input, count)}`,
      box: inset(box, -3),
    })),
  );
  const lanes = layout.lanes.map(({ lane, area }) => ({
    subject: { type: 'lane', lane: lane.lane },
    label: `Link ${laneName(lane.lane)}: ${formatCount(lane.waiting)} queued, ${formatCount(lane.delivered)} passed on`,
    box: area,
  }));
  const { name, remedy } = BOTTLENECK_TEXTS[bottleneckOf(input)];
  return [
    ...batches,
    ...lanes,
    { subject: { type: 'link' }, label: `Bottleneck: ${name}. ${remedy}`, box: layout.verdict },
  ];
}
