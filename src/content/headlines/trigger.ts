import { type Kept, keptDetails, keptText } from '../flight/wording';
import { causeTextOf } from '../words/causes';
import { formatNs } from '../words/format';
import { joined, type Teller } from './teller';
import type { Headline } from './types';

/** What a flight recorder is judged by. */
export function keptHeadline(teller: Teller, kept: Kept): Headline {
  const { scenario, loss } = teller.setting;
  const details = keptDetails(kept, (name) => causeTextOf(scenario.buffer.kind, name));
  return {
    text: `${keptText(kept)}.`,
    detail: joined(details[0], loss && `${teller.counted(loss)}.`, ...details.slice(1)),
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
