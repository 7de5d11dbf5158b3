import { create } from 'zustand';
import type { StepName } from '../../content/lessons/numbering';
import { readStored, writeStored } from './storage';

export const PROGRESS_KEY = 'ringscope.lessons';
const VERSION = 1;

export interface LessonProgress {
  /** Where the learner last was. */
  step: StepName;
  isSolved: boolean;
}

/** By lesson id. */
export type Progress = ReadonlyMap<string, LessonProgress>;

function parse(text: string | undefined): { version?: unknown; lessons?: unknown } {
  try {
    return Object(JSON.parse(text ?? '{}'));
  } catch {
    return {};
  }
}

/** Keeps whichever entries are sound. */
export function readProgress(): Progress {
  const { version, lessons } = parse(readStored(PROGRESS_KEY));
  const entries = version === VERSION ? Object.entries<Partial<LessonProgress> | null>(Object(lessons)) : [];
  return new Map(
    entries.flatMap(([id, entry]): [string, LessonProgress][] => {
      const { step = -1, isSolved } = entry ?? {};
      const isSound =
        typeof step === 'number'
          ? Number.isInteger(step) && step >= 0
          : typeof step === 'string' && /^[a-z-]+$/.test(step);
      return isSound ? [[id, { step, isSolved: isSolved === true }]] : [];
    }),
  );
}

export const useProgress = create<{ progress: Progress }>(() => ({ progress: readProgress() }));

/** What a newer Ringscope stored is left for it, and progress then lasts only as long as the page. */
export function noteProgress(id: string, change: Partial<LessonProgress>): void {
  const { version } = parse(readStored(PROGRESS_KEY));
  // Another tab may have got on meanwhile.
  const progress = new Map([...useProgress.getState().progress, ...readProgress()]);
  progress.set(id, { step: 0, isSolved: false, ...progress.get(id), ...change });
  useProgress.setState({ progress });
  if (typeof version === 'number' && version > VERSION) return;
  writeStored(PROGRESS_KEY, JSON.stringify({ version: VERSION, lessons: Object.fromEntries(progress) }));
}
