import type { StepName } from '../../content/lessons/numbering';
import type { LabState } from '../state/store';

/** The part of a URL after `#` that opens a lesson at a step. */
export function stepHash(id: string, stepName: StepName): string {
  return `lesson=${encodeURIComponent(id)}&step=${typeof stepName === 'number' ? stepName + 1 : stepName}`;
}

/** An exercise has no such name. Its URL holds all of it. */
export function lessonHash({ lesson }: LabState): string | undefined {
  return lesson === undefined || lesson.exercise ? undefined : stepHash(lesson.id, lesson.stepName);
}
