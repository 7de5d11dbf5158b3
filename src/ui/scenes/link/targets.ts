import { formatCount, formatCountOf } from '../../../content/format';
import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { batchName, laneName } from '../../../content/link/sentences';
import { DOINGS, LANES, LINK } from '../../../worker/link/tables';
import { type Box, inset } from '../../canvas/geometry';
import type { Target } from '../../scene/scene';
import { placeBatches } from './batch-places';
import { ceilingOf, evidenceOf, formatRoughRate } from './draw-verdict';
import type { Layout, LinkInput } from './layout';
import { bottleneckOf, isSync, wordsFor } from './looks';

const LANES_DESCRIBED = 4;

/** Everything that can be chosen, with what is in front first. */
export function placedTargets(input: LinkInput, layout: Layout): (Target & { box: Box })[] {
  const batches = layout.lanes.flatMap((at) =>
    placeBatches(input, layout, at).map(({ batch: { lane, batch, count }, box }) => ({
      subject: { type: 'batch', lane, batch },
      label: `${batchName(batch)} of ${laneName(lane)}: ${formatCountOf(count, 'record')}`,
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

export function describeLink(input: LinkInput): string {
  const { perSecond, inHands } = input.tables.row(LINK);
  const ceiling = ceilingOf(input);
  const lanes = input.tables.rows(LANES).map((lane) => {
    const [sender] = wordsFor(input, 'sender', DOINGS[lane.senderDoing]);
    const [receiver] = wordsFor(input, 'receiver', DOINGS[lane.receiverDoing]);
    const credits = isSync(input) ? '' : ` with ${formatCountOf(lane.credits, 'credit')}`;
    return `In ${laneName(lane.lane)}, ${formatCount(lane.waiting)} queued; the sender is ${sender}${credits}, and the receiver is ${receiver}.`;
  });
  return [
    `Bottleneck: ${BOTTLENECK_TEXTS[bottleneckOf(input)].name}.`,
    evidenceOf(input),
    `It carries ${formatRoughRate(perSecond)}${ceiling < Infinity ? `, against a ceiling of ${formatRoughRate(ceiling)}` : ''}.`,
    ...(inHands > 0 ? [`The reader has stopped, holding ${formatCountOf(inHands, 'record')}.`] : []),
    ...lanes.slice(0, LANES_DESCRIBED),
  ].join(' ');
}
