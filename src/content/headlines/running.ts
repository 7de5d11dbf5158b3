import { linkHeadline } from '../link/headlines';
import { capitalise, formatCount, formatShare } from '../words/format';
import { triggerHeadline } from './trigger';
import { joined, type Teller } from './teller';
import type { BlamedLoss, Headline, Situation } from './types';

function tallyOf(teller: Teller, { count }: BlamedLoss): string {
  const { lost, produced, others } = teller.setting;
  if (others.length === 0) return `${teller.records(lost)} lost so far (${formatShare(lost / produced)}).`;
  return `${formatCount(count)} lost this way, ${formatCount(lost)} in all.`;
}

function lossDetail(teller: Teller, loss: BlamedLoss): string {
  const figures = teller.wordsFor(loss).figures ?? teller.whenFull;
  const { unusable } = teller.setting;
  return joined(
    `${figures} ${tallyOf(teller, loss)}`,
    unusable && `${formatCount(unusable.total)} came through unusable.`,
    teller.leftOut,
  );
}

function pastLoss(teller: Teller, loss: BlamedLoss): Headline {
  const { one, many } = teller.setting.noun;
  const { fate, because, now } = teller.wordsFor(loss);
  const text = `${loss.count === 1 ? `one ${one} was` : `${many} were`} ${fate} because ${because}.`;
  // A loss that is over at once is told in these words from its first moment.
  return { text: now === undefined ? capitalise(text) : `Earlier, ${text}`, detail: lossDetail(teller, loss) };
}

function unusableNews(teller: Teller, unusable: NonNullable<Situation['unusable']>): Headline {
  const { noun, lost } = teller.setting;
  const { because, figures } = teller.wordsFor(unusable);
  return {
    text: `${capitalise(noun.many)} have come through unusable, because ${because}.`,
    detail: joined(
      `${teller.unusableShare(unusable.total)}.`,
      lost > 0 && `${formatCount(lost)} lost besides.`,
      figures,
    ),
  };
}

function alertOf(teller: Teller): Headline | undefined {
  const { setting, words, whenFull } = teller;
  const alert = triggerHeadline(teller) ?? words.alert?.(setting);
  if (alert !== undefined) return alert;
  const isNews = !setting.isWindingDown && setting.loss?.culprit?.action !== 'slow-link';
  if ((setting.link?.isBackedUp || setting.link?.isOverloaded) && isNews) return linkHeadline(setting, whenFull);
  if (!setting.isSinkFailing) return undefined;
  return { text: `The sink is down, so any ${setting.noun.one} that reaches it now is lost.`, detail: whenFull };
}

function shedding(teller: Teller, shed: BlamedLoss): Headline {
  const { setting, words } = teller;
  const { now, fate, figures } = teller.wordsFor(shed);
  if (now === undefined || shed.tense === 'past')
    return { text: words.calm(setting).text, detail: `Earlier, ${teller.counted(shed)}.` };
  const purpose = setting.flight?.intends.includes(shed.story)
    ? ', on purpose: it waits for a trigger'
    : ', none by accident';
  return {
    text: now,
    detail: joined(`${teller.records(shed.count)} ${fate} so far${purpose}.`, figures ?? teller.whenFull),
  };
}

function withoutLoss(teller: Teller): Headline {
  const { setting, words, whenFull } = teller;
  if (setting.isWindingDown)
    return {
      text: `The writers have finished, and the last ${setting.noun.many} are on their way out.`,
      detail: whenFull,
    };
  if (teller.isAboutLink) return linkHeadline(setting, whenFull);
  if (setting.shed !== undefined) return shedding(teller, setting.shed);
  const { text, detail } = words.calm(setting);
  return { text, detail: joined(detail, 'Nothing is lost so far.') };
}

/** Loss that goes on comes first, then a state that threatens some, then loss that is over, then loss on purpose. */
export function runningHeadline(teller: Teller): Headline {
  const { loss, unusable, others, lost, flight } = teller.setting;
  if (unusable?.isNews && flight?.kept === undefined) return unusableNews(teller, unusable);
  const now = loss && loss.tense !== 'past' ? teller.wordsFor(loss).now : undefined;
  if (loss !== undefined && now !== undefined) return { text: now, detail: lossDetail(teller, loss) };
  const alert = alertOf(teller);
  if (loss === undefined) return alert ?? withoutLoss(teller);
  if (alert === undefined) return pastLoss(teller, loss);
  return {
    text: alert.text,
    detail: joined(`Earlier, ${teller.counted(loss)}.`, others.length > 0 && `${formatCount(lost)} lost in all.`),
  };
}
