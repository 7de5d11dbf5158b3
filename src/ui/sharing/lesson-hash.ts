import type { LabState } from '../state/store';

/** The part of a URL after `#` that opens the lesson on show at its step. */
export function lessonHash({ lesson }: LabState): string | undefined {
  if (lesson === undefined) return undefined;
  const { id, stepName } = lesson;
  return `lesson=${encodeURIComponent(id)}&step=${typeof stepName === 'number' ? stepName + 1 : stepName}`;
}
