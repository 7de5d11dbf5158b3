import { create } from 'zustand';
import type { Reading, StepRun } from '../../content/lessons/reading';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { type LabDocument, useLab } from './store';

export type Phase = 'asking' | 'playing' | 'shown';

export interface StepState {
  run: StepRun;
  phase: Phase;
  /** The option that the learner picked, if any. */
  choice: number | undefined;
  /** What the lab was given. If it runs anything else, the words no longer describe the picture. */
  document: LabDocument;
}

export interface ChallengeState {
  original: Scenario;
  /** The end of the original's run. */
  untouched: Reading;
  /** The latest attempt to be judged, and the end of its run. */
  verdict: { attempt: Scenario; end: Reading };
}

/** At most one is set. None is while a step is being prepared. */
export interface LessonState {
  step?: StepState;
  challenge?: ChallengeState;
  failure?: string;
}

export const useLesson = create<LessonState>(() => ({}));

export function failLesson(error: unknown): void {
  useLesson.setState({ failure: error instanceof Error ? error.message : String(error) }, true);
}

export function isSameScenario(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function enterLesson(id: string, step: number): void {
  useLab.setState({ lesson: { id, step }, page: 'lab' });
}

/** Keeps the scenario and the playhead as they are. */
export function leaveLesson(): void {
  useLab.setState({ lesson: undefined });
}

/** Replaces whatever the lesson's panel shows. */
export function showInLesson(state: LessonState): void {
  useLesson.setState(state, true);
}

export function updateStep(change: Partial<StepState>): void {
  useLesson.setState(({ step }) => ({ step: step && { ...step, ...change } }));
}

export function giveVerdict(verdict: ChallengeState['verdict']): void {
  useLesson.setState(({ challenge }) => ({ challenge: challenge && { ...challenge, verdict } }));
}
