import { contentOf } from '../catalogue/buffers';
import type { Run } from '../words/telling';
import { finishedHeadline } from './outcome';
import { runningHeadline } from './running';
import { Teller } from './teller';
import type { Headline, Situation } from './types';

/** `isAboutLink` is for over the link's scene. */
export function headlineFor(
  situation: Situation,
  { scenario, roster }: Pick<Run, 'scenario' | 'roster'>,
  isAboutLink = false,
): Headline {
  const { recordNoun: noun, headlines } = contentOf(scenario.buffer.kind);
  const writer = (index: number): string => roster.writers[index]?.letter ?? '?';
  const teller = new Teller({ ...situation, scenario, noun, writer }, headlines, isAboutLink);
  return situation.isEnded ? finishedHeadline(teller) : runningHeadline(teller);
}
