import { formatCount, formatCountOf, formatRate } from '../../../content/format';
import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { laneName } from '../../../content/link/sentences';
import { CEILINGS, DOINGS, LANES, LINK } from '../../../worker/link/tables';
import { formatRecords } from '../parts/records';
import type { LinkInput } from './layout';
import { bottleneckOf, isSync, wordsFor } from './looks';

/** What the drawing and its text equivalent both say. */

const LANES_DESCRIBED = 4;

export function evidenceOf(input: LinkInput): string {
  const { share, perSecond } = input.tables.row(LINK);
  if (share === 0 && perSecond === 0) return 'The link has had nothing to carry lately.';
  const percent = share > 0 && share < 0.005 ? 'under 1' : Math.round(share * 100);
  return `${BOTTLENECK_TEXTS[bottleneckOf(input)].evidence} ${percent}% of the time.`;
}

/** Infinity if nothing limits the link, or no record has come to tell their size. */
export function ceilingOf({ tables }: LinkInput): number {
  return tables.rows(CEILINGS).at(0)?.perSecond ?? Infinity;
}

/** Three digits are all that a rate measured over a few round trips deserves. */
export function formatRoughRate(perSecond: number): string {
  return formatRate(Number(perSecond.toPrecision(3)));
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
    ...(inHands > 0 ? [`The reader has stopped, holding ${formatRecords(input, inHands)}.`] : []),
    ...lanes.slice(0, LANES_DESCRIBED),
  ].join(' ');
}
