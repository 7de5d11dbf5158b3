import { type Kept, keptDetails, keptText } from '../flight/wording';
import { causeTextOf } from '../words/causes';
import { formatNs } from '../words/format';
import { joined, type Teller } from './teller';
import type { Headline } from './types';

/** What a flight recorder is judged by. */
export function keptHeadline(teller: Teller, kept: Kept): Headline {
  const { scenario, loss, unusable, flight, noun } = teller.setting;
  const { limitedBy: story, usableNs } = kept;
  const [limit, ...rest] = keptDetails(kept, (name) => causeTextOf(scenario.buffer.kind, name));
  const only = `${usableNs > 0 ? 'Only ' : ''}${keptText(kept)}`;
  const accident = loss && `${teller.counted(loss)}.`;
  if (story === 'unusable' && unusable !== undefined) {
    return {
      text: `${only}, as ${usableNs > 0 ? 'older' : 'the'} ${noun.many} are unusable.`,
      detail: joined(
        `${teller.unusableShare(unusable.total)}, because ${teller.wordsFor(unusable).because}.`,
        accident,
      ),
    };
  }
  if (story === undefined || usableNs === 0 || !flight?.intends.includes(story))
    return { text: `${keptText(kept)}.`, detail: joined(limit, accident, ...rest) };
  const { fate } = teller.wordsFor({ story, count: Infinity, writer: 0, tense: 'past' });
  return {
    text: `${only}, as older ${noun.many} were ${fate}.`,
    detail: joined('That is on purpose: it keeps only the latest.', accident, ...rest),
  };
}

/** From a trigger on, what it keeps matters more than how the buffer stands. */
export function triggerHeadline(teller: Teller): Headline | undefined {
  const { flight, noun } = teller.setting;
  if (flight?.kept !== undefined) return keptHeadline(teller, flight.kept);
  if (flight?.captureNs === undefined) return undefined;
  return {
    text: `A trigger has fired, so the ${noun.many} that the buffer holds are to be kept.`,
    detail: joined(`They are taken at ${formatNs(flight.captureNs)}.`, teller.whenFull),
  };
}
