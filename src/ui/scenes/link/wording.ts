import { formatCount, formatCountOf, formatRate } from '../../../content/words/format';
import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { routeName } from '../../../content/link/sentences';
import { CEILINGS, DOINGS, ROUTES, LINK } from '../../../worker/link/tables';
import { formatRecords } from '../kit/records';
import type { LinkInput } from './layout';
import { bottleneckOf, isSync, wordsFor } from './looks';

/** What the drawing and its text equivalent both say. */

const ROUTES_DESCRIBED = 4;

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
  const routes = input.tables.rows(ROUTES).map((route) => {
    const [sender] = wordsFor(input, 'sender', DOINGS[route.senderDoing]);
    const [receiver] = wordsFor(input, 'receiver', DOINGS[route.receiverDoing]);
    const credits = isSync(input) ? '' : ` with ${formatCountOf(route.credits, 'credit')}`;
    return `In ${routeName(route.route)}, ${formatCount(route.waiting)} queued; the sender is ${sender}${credits}, and the receiver is ${receiver}.`;
  });
  return [
    `Bottleneck: ${BOTTLENECK_TEXTS[bottleneckOf(input)].name}.`,
    evidenceOf(input),
    `It carries ${formatRoughRate(perSecond)}${ceiling < Infinity ? `, against a ceiling of ${formatRoughRate(ceiling)}` : ''}.`,
    ...(inHands > 0 ? [`The reader has stopped, holding ${formatRecords(input, inHands)}.`] : []),
    ...routes.slice(0, ROUTES_DESCRIBED),
  ].join(' ');
}
