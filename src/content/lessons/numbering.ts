import type { Lesson } from './types';

/** How URLs and stored progress name a step: its number from 0 among the steps with no key, or else its key. */
export type StepName = number | string;

/** The challenge follows the last step. */
export function stepNameOf({ steps }: Lesson, index: number): StepName {
  return steps.at(index)?.key ?? steps.slice(0, index).filter(({ key }) => key === undefined).length;
}

/** The challenge stands for any number beyond it. Undefined for a key that the lesson lacks. */
export function stepIndexOf(lesson: Lesson, name: StepName): number | undefined {
  const index = lesson.steps.findIndex((_, at) => stepNameOf(lesson, at) === name);
  return index >= 0 ? index : typeof name === 'number' ? lesson.steps.length : undefined;
}
