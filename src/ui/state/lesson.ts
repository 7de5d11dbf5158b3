import { create } from 'zustand';
import type { StepRun } from '../../content/lessons/reading';
import type { Challenge, Focus, GoalResult, LessonView } from '../../content/lessons/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { type LabDocument, type LessonPlace, useLab } from './store';

export type Phase = 'asking' | 'playing' | 'shown';

export interface StepState {
  run: StepRun;
  phase: Phase;
  /** The option that the learner picked, if any. */
  choice: number | undefined;
  /** What the lab was given. If it runs anything else, the words no longer describe the picture. */
  document: LabDocument;
}

/** How one attempt came out at the end of its run. */
export interface Assessment {
  attempt: Scenario;
  goals: GoalResult[];
  /** What is asked, in this run's figures. */
  brief: string;
  /** Only once every goal is met. */
  moral: string | undefined;
}

/** Something to solve by changing a few settings: a lesson's challenge, or a teacher's exercise. */
export interface Assignment extends Pick<Challenge, 'title' | 'restsAtMs' | 'settings'> {
  scenario: unknown;
  view: LessonView;
  hint: string | undefined;
  /** The kinds of buffer whose terms its words use. A teacher's words have none, and are shown just as typed. */
  termKinds?: string[];
  /** Resolves to undefined if it is cancelled. */
  assess(scenario: unknown): Promise<Assessment | undefined>;
  cancel(): void;
  dispose?(): void;
  onSolved?(): void;
}

export interface ChallengeState {
  assignment: Assignment;
  untouched: Assessment;
  /** Of the latest attempt to be judged. */
  verdict: Assessment;
}

/** At most one of the last three is set. None is while a step is being prepared, when the last view stays up. */
export interface LessonState {
  view?: LessonView | Focus;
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

export function enterLesson(lesson: LessonPlace): void {
  useLab.setState({ lesson, page: 'lab' });
}

/** Keeps the scenario and the playhead as they are. */
export function leaveLesson(): void {
  useLab.setState({ lesson: undefined });
}

/** Replaces whatever the lesson's panel shows. */
export function showInLesson(state: LessonState): void {
  useLesson.setState(state, true);
}

/** Leaves the picture up, so that the screen does not flash between steps. */
export function clearLessonPanel(): void {
  useLesson.setState(({ view }) => ({ view }), true);
}

export function updateStep(change: Partial<StepState>): void {
  useLesson.setState(({ step }) => ({ step: step && { ...step, ...change } }));
}

export function giveVerdict(verdict: ChallengeState['verdict']): void {
  useLesson.setState(({ challenge }) => ({ challenge: challenge && { ...challenge, verdict } }));
}
