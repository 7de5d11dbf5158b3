import { formatCount } from '../words/format';
import { joined, type Teller, wasOrWere } from './teller';
import { keptHeadline } from './trigger';
import type { BlamedLoss, Headline, Situation } from './types';

function cameThrough({ setting: { delivered, produced, unusable } }: Teller): string {
  const spoilt = unusable === undefined ? '' : `, ${formatCount(unusable.total)} of them unusable`;
  return `${formatCount(delivered)} of ${formatCount(produced)} came through${spoilt}.`;
}

function unusableOutcome(teller: Teller, unusable: NonNullable<Situation['unusable']>): Headline {
  const { delivered, lost, loss, others } = teller.setting;
  const { because, figures } = teller.wordsFor(unusable);
  const outcome =
    unusable.total === delivered
      ? `${teller.records(delivered)} came through, but none is usable`
      : teller.unusableShare(unusable.total);
  const fate = loss !== undefined && others.length === 0 ? teller.wordsFor(loss).fate : 'lost';
  return {
    text: `${outcome}: ${because}.`,
    detail: joined(figures, lost > 0 && `Another ${formatCount(lost)} ${wasOrWere(lost)} ${fate}.`),
  };
}

function lossOutcome(teller: Teller, loss: BlamedLoss): Headline {
  const { lost, others, unusable } = teller.setting;
  const { because, figures = teller.whenFull } = teller.wordsFor(loss);
  if (others.length === 0)
    return { text: `${teller.counted(loss)}.`, detail: joined(cameThrough(teller), teller.leftOut, figures) };
  const [second, ...rest] = others;
  const restCount = rest.reduce((sum, { count }) => sum + count, 0);
  const breakdown = `${formatCount(loss.count)} that way, ${formatCount(second.count)} because ${teller.wordsFor(second).because}`;
  const parts = [`${breakdown}${rest.length > 0 ? `, ${formatCount(restCount)} otherwise` : ''}.`, cameThrough(teller)];
  return {
    text: `${teller.records(lost)} lost, ${loss.count > lost / 2 ? 'mostly' : 'partly'} because ${because}.`,
    detail: joined(...(unusable === undefined ? parts : parts.toReversed()), teller.leftOut),
  };
}

function outcomeOf(teller: Teller): Headline {
  const { produced, delivered, lost, loss, unusable, shed, noun, flight } = teller.setting;
  if (flight?.kept !== undefined) return keptHeadline(teller, flight.kept);
  if (unusable !== undefined && (unusable.total === delivered || unusable.total > lost))
    return unusableOutcome(teller, unusable);
  if (loss !== undefined) return lossOutcome(teller, loss);
  if (shed !== undefined) {
    const inAll = shed.total > shed.count && `${formatCount(shed.total)} were left out in all.`;
    return {
      text: `${teller.counted(shed)}.`,
      detail: joined('That was on purpose: nothing was lost by accident.', cameThrough(teller), inAll),
    };
  }
  const all = `nothing was lost, and ${produced === 1 ? 'the' : 'all'} ${teller.records(produced)} came through.`;
  return { text: produced === 0 ? `the workload wrote no ${noun.many}.` : all, detail: teller.whenFull };
}

export function finishedHeadline(teller: Teller): Headline {
  const { text, detail } = outcomeOf(teller);
  return { text: `Finished: ${text.charAt(0).toLowerCase()}${text.slice(1)}`, detail };
}
