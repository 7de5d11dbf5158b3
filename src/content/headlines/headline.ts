import { contentOf } from '../catalogue/buffers';
import { linkHeadline, linkLossWords } from '../link/headlines';
import { capitalise, formatCount, formatCountOf, formatShare } from '../words/format';
import type { Run } from '../words/telling';
import { COMMON_LOSSES } from './common-losses';
import type { BlamedLoss, Headline, HeadlineWords, LossWords, Setting, Situation } from './types';

/** What one line under the headline has room for. */
const DETAIL_LENGTH = 120;

/** The first sentence, and as many of the others as fit. */
function joined(...sentences: (string | false | undefined)[]): string {
  return sentences
    .filter((sentence) => typeof sentence === 'string')
    .reduce(
      (line, next) => (line === '' || line.length + next.length < DETAIL_LENGTH ? `${line} ${next}`.trim() : line),
      '',
    );
}

function wasOrWere(count: number): string {
  return count === 1 ? 'was' : 'were';
}

/** Chooses what a situation's headline is about, and puts it together from the buffer's words and the common ones. */
class Teller {
  constructor(
    private readonly setting: Setting,
    private readonly words: HeadlineWords,
    private readonly isAboutLink: boolean,
  ) {}

  /** Loss that goes on, then a state that threatens some, then loss that is over, then loss on purpose. */
  running(): Headline {
    const { setting, words } = this;
    const { loss, unusable, shed } = setting;
    if (unusable?.isNews) return this.unusable(unusable);
    const told = loss && this.wordsFor(loss);
    const detail = `${told?.figures ?? words.whenFull(setting)} ${this.tally()}`;
    if (told?.now !== undefined && loss?.tense !== 'past') return { text: told.now, detail };
    const alert = this.alert();
    if (loss === undefined || told === undefined) {
      if (alert !== undefined) return alert;
      if (setting.isWindingDown)
        return {
          text: `The writers have finished, and the last ${setting.noun.many} are on their way out.`,
          detail: words.whenFull(setting),
        };
      if (this.isAboutLink) return linkHeadline(setting, words.whenFull(setting));
      if (shed !== undefined) return this.shedding(shed);
      const calm = words.calm(setting);
      return { ...calm, detail: joined(calm.detail, 'Nothing is lost so far.') };
    }
    if (alert !== undefined) return { text: alert.text, detail: `Earlier, ${this.counted(loss.count, told)}.` };
    const { one, many } = setting.noun;
    const text = `${loss.count === 1 ? `one ${one} was` : `${many} were`} ${told.fate} because ${told.because}.`;
    return { text: told.now === undefined ? capitalise(text) : `Earlier, ${text}`, detail };
  }

  finished(): Headline {
    const { setting, words } = this;
    const { produced, delivered, lost, loss, others, unusable, shed } = setting;
    if (unusable !== undefined && (unusable.total === delivered || unusable.total > lost))
      return this.unusable(unusable);
    const through = `${formatCount(delivered)} of ${formatCount(produced)} came through${unusable ? `, ${formatCount(unusable.total)} of them unusable` : ''}.`;
    const leftOut = shed && `${formatCount(shed.total)} left out on purpose.`;
    if (loss !== undefined) {
      const told = this.wordsFor(loss);
      if (others.length === 0)
        return {
          text: `Finished: ${this.counted(lost, told)}.`,
          detail: joined(through, leftOut, told.figures ?? words.whenFull(setting)),
        };
      const share = loss.count > lost / 2 ? 'mostly' : 'partly';
      return {
        text: `Finished: ${this.records(lost)} were lost, ${share} because ${told.because}.`,
        detail: joined(this.breakdown(loss, others), through),
      };
    }
    if (shed !== undefined) {
      const { fate, because } = this.wordsFor(shed);
      const detail = `${through} ${formatCount(shed.count)} ${wasOrWere(shed.count)} ${fate} because ${because}.`;
      return {
        text: `Finished: ${this.records(shed.total)} ${wasOrWere(shed.total)} left out on purpose, and none lost by accident.`,
        detail,
      };
    }
    if (produced === 0)
      return { text: `Finished: the workload wrote no ${setting.noun.many}.`, detail: words.whenFull(setting) };
    const text = `Finished: nothing was lost, and ${produced === 1 ? 'the' : 'all'} ${this.records(produced)} came through.`;
    return { text, detail: words.whenFull(setting) };
  }

  private alert(): Headline | undefined {
    const { setting, words } = this;
    const own = words.alert?.(setting);
    if (own !== undefined) return own;
    if (setting.link?.isBackedUp && !setting.isWindingDown) return linkHeadline(setting, words.whenFull(setting));
    if (!setting.isSinkFailing) return undefined;
    return {
      text: `The sink is down, so any ${setting.noun.one} that reaches it now is lost.`,
      detail: words.whenFull(setting),
    };
  }

  private shedding(shed: BlamedLoss): Headline {
    const { setting, words } = this;
    const told = this.wordsFor(shed);
    if (told.now === undefined || shed.tense === 'past') {
      return { text: words.calm(setting).text, detail: `Earlier, ${this.counted(shed.count, told)}.` };
    }
    return {
      text: told.now,
      detail: joined(
        `${this.records(shed.count)} ${told.fate} so far, and none lost by accident.`,
        words.whenFull(setting),
      ),
    };
  }

  private unusable(unusable: BlamedLoss & { total: number }): Headline {
    const { delivered, noun, isEnded, lost, loss, others } = this.setting;
    const { because, figures } = this.wordsFor(unusable);
    const isAll = unusable.total === delivered;
    const count = `${formatCount(unusable.total)} of ${this.records(delivered)} delivered ${unusable.total === 1 ? 'is' : 'are'} unusable`;
    if (!isEnded) {
      const text = `${capitalise(isAll ? noun.many : `some ${noun.many}`)} come through unusable, because ${because}.`;
      return { text, detail: joined(`${count}.`, lost > 0 ? this.tally() : figures) };
    }
    const outcome = isAll ? `${this.records(delivered)} came through, but none is usable` : count;
    return {
      text: `Finished: ${outcome}, as ${because}.`,
      detail: joined(
        figures,
        loss &&
          `Another ${formatCount(lost)} ${wasOrWere(lost)} ${others.length === 0 ? this.wordsFor(loss).fate : 'lost'}.`,
      ),
    };
  }

  private wordsFor(loss: BlamedLoss): LossWords {
    const stories: HeadlineWords['losses'] = { ...COMMON_LOSSES, ...this.words.losses };
    const told = stories[loss.story](loss, this.setting);
    return this.isAboutLink && loss.culprit?.action === 'slow-link' ? linkLossWords(told, this.setting) : told;
  }

  private records(count: number): string {
    return formatCountOf(count, this.setting.noun.one, this.setting.noun.many);
  }

  private counted(count: number, { fate, because }: LossWords): string {
    return `${this.records(count)} ${wasOrWere(count)} ${fate} because ${because}`;
  }

  private tally(): string {
    const { lost, produced, loss } = this.setting;
    if (loss === undefined || loss.count === lost)
      return `${this.records(lost)} lost so far (${formatShare(lost / produced)}).`;
    return `${formatCount(loss.count)} lost this way, ${formatCount(lost)} in all.`;
  }

  /** Of a finished run with several stories, after the largest. */
  private breakdown({ count }: BlamedLoss, [second, ...rest]: BlamedLoss[]): string {
    const restCount = rest.reduce((sum, each) => sum + each.count, 0);
    const ending = rest.length === 0 ? '' : `, ${formatCount(restCount)} otherwise`;
    return `${formatCount(count)} that way, ${formatCount(second.count)} because ${this.wordsFor(second).because}${ending}.`;
  }
}

/** `isAboutLink` is for over the link's scene. */
export function headlineFor(
  situation: Situation,
  { scenario, roster }: Pick<Run, 'scenario' | 'roster'>,
  isAboutLink = false,
): Headline {
  const { recordNoun: noun, headlines } = contentOf(scenario.buffer.kind);
  if (headlines === undefined) return { text: '', detail: '' };
  const writer = (index: number): string => roster.writers[index]?.letter ?? '?';
  const teller = new Teller({ ...situation, scenario, noun, writer }, headlines, isAboutLink);
  return situation.isEnded ? teller.finished() : teller.running();
}
