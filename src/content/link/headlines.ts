import type { Headline, LossWords, Setting } from '../headlines/types';
import { capitalise, formatCount, formatRate } from '../words/format';

type AnySetting = Setting<unknown, unknown>;

const PLAIN_LIMITS = {
  senders: 'a slow sender',
  wire: 'a slow wire',
  receivers: 'a slow receiver',
  window: 'a shortage of credits',
  roundTrip: 'waiting for each reply',
};

/** What sets the link's pace, as the subject of "holds up the link". */
function limitOf({ link, scenario, noun }: AnySetting): string | undefined {
  if (link?.limit === undefined) return undefined;
  const { batchSize, creditsPerReturn } = scenario.link;
  return {
    calls: `a call for ${batchSize === 1 ? `each ${noun.one}` : `every ${formatCount(batchSize)} ${noun.many}`}`,
    returns: `a call for ${creditsPerReturn === 1 ? 'each credit' : `every ${formatCount(creditsPerReturn)} credits`}`,
    allocation: `allocating for each ${noun.one}`,
    copies: `copying whole ${noun.many}`,
    held: 'returning credits late',
    lumps: `saving up ${formatCount(creditsPerReturn)} credits`,
    itself: PLAIN_LIMITS[link.limit],
  }[link.burden];
}

function ratesOf({ link }: AnySetting): string {
  if (link === undefined || link.carriedPerSecond === 0) return 'The link has carried nothing yet.';
  const rough = (perSecond: number): string => formatRate(Number(perSecond.toPrecision(2)));
  return `The link has carried ${rough(link.carriedPerSecond)} of the ${rough(link.offeredPerSecond)} written.`;
}

/** For under a headline that blames the link. */
export function linkFigures(setting: AnySetting): string {
  const limit = limitOf(setting);
  return limit === undefined ? ratesOf(setting) : `${capitalise(limit)} holds up the link.`;
}

/** Over the link's scene, a loss that the link caused is traced one step further. */
export function linkLossWords({ fate }: LossWords, setting: AnySetting): LossWords {
  const limit = limitOf(setting) ?? 'a full queue';
  return {
    fate,
    because: `${limit} held up the link`,
    now: `${capitalise(limit)} holds up the link, so the buffer fills and ${setting.noun.many} are ${fate}.`,
    figures: ratesOf(setting),
  };
}

/** The link's state while it has lost nothing. */
export function linkHeadline(setting: AnySetting, whenFull: string): Headline {
  const limit = limitOf(setting);
  if (setting.link === undefined)
    return { text: 'The link costs nothing, so it never holds up the reader.', detail: whenFull };
  const { isOverloaded, isBackedUp } = setting.link;
  const effect = isOverloaded ? 'it cannot keep up with the writers' : 'the reader waits and the buffer fills';
  const text =
    limit !== undefined && (isOverloaded || isBackedUp)
      ? `${capitalise(limit)} holds up the link, so ${effect}.`
      : 'The link keeps up. If it fell behind, the reader would wait and the buffer would fill.';
  return { text, detail: `${ratesOf(setting)} ${whenFull}` };
}
