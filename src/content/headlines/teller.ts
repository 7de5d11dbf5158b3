import { linkLossWords } from '../link/headlines';
import { formatCount, formatCountOf } from '../words/format';
import { COMMON_LOSSES } from './common-losses';
import type { BlamedLoss, HeadlineWords, LossWords, Setting } from './types';

/** What one line under the headline has room for. */
const DETAIL_LENGTH = 120;

/** The first sentence, and as many of the others as fit. */
export function joined(...sentences: (string | false | undefined)[]): string {
  let line = '';
  for (const next of sentences) {
    if (next && (line === '' || line.length + next.length < DETAIL_LENGTH)) line = `${line} ${next}`.trim();
  }
  return line;
}

export function wasOrWere(count: number): string {
  return count === 1 ? 'was' : 'were';
}

/** A situation with its buffer's words, and the phrases that every kind of headline makes of them. */
export class Teller {
  constructor(
    readonly setting: Setting,
    readonly words: HeadlineWords,
    readonly isAboutLink: boolean,
  ) {}

  get whenFull(): string {
    return this.words.whenFull(this.setting);
  }

  /** For beside an accidental loss. */
  get leftOut(): string | undefined {
    const { shed } = this.setting;
    return shed && `${formatCount(shed.total)} ${wasOrWere(shed.total)} left out on purpose.`;
  }

  wordsFor(loss: BlamedLoss): LossWords {
    const stories: HeadlineWords['losses'] = { ...COMMON_LOSSES, ...this.words.losses };
    const told = stories[loss.story](loss, this.setting);
    return this.isAboutLink && loss.culprit?.action === 'slow-link' ? linkLossWords(told, this.setting) : told;
  }

  /** "12 packets" */
  records(count: number): string {
    return formatCountOf(count, this.setting.noun.one, this.setting.noun.many);
  }

  /** "12 packets were overwritten because a burst filled the ring" */
  counted(loss: BlamedLoss): string {
    const { fate, because } = this.wordsFor(loss);
    return `${this.records(loss.count)} ${wasOrWere(loss.count)} ${fate} because ${because}`;
  }

  /** "12 of 140 packets delivered are unusable" */
  unusableShare(total: number): string {
    return `${formatCount(total)} of ${this.records(this.setting.delivered)} delivered ${total === 1 ? 'is' : 'are'} unusable`;
  }
}
