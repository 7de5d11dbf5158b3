import { findLesson } from '../../content/lessons/lessons';
import { stepIndexOf, type StepName, stepNameOf } from '../../content/lessons/numbering';
import type { Lesson } from '../../content/lessons/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { showPage } from '../state/navigation';
import { park } from '../state/open';
import { notify, type SavedExercise, useLab } from '../state/store';
import { pause } from '../state/transport';
import { challengeOf } from './assignments';
import { ChallengeJudge } from './challenge-judge';
import { clearLessonPanel, enterLesson, failLesson, showInLesson, useLesson } from '../state/lesson';
import { endOffer } from '../state/first-visit';
import { noteProgress } from '../state/lesson-progress';
import { exerciseAssignment } from './exercise-assignment';
import { cancelRehearsal } from './rehearse';
import { StepPlayer } from './step-player';

let driver: StepPlayer | ChallengeJudge | undefined;

/** What the learner has done in this sitting of a lesson, so that going back and forth loses none of it. */
let sitting: { id: string; seen: Map<number, { choice: number | undefined }>; attempt?: Scenario } | undefined;

function closeDriver(index: number | undefined): void {
  const { step, challenge } = useLesson.getState();
  if (index !== undefined && step?.phase === 'shown') sitting?.seen.set(index, { choice: step.choice });
  if (sitting !== undefined && challenge !== undefined) sitting.attempt = challenge.verdict.attempt;
  cancelRehearsal();
  driver?.close();
  driver = undefined;
  clearLessonPanel();
}

// Opening a preset or a file ends a lesson just as leaving it does.
useLab.subscribe(({ lesson }, before) => {
  if (lesson !== before.lesson) closeDriver(before.lesson?.step);
  if (lesson !== undefined || before.lesson === undefined) return;
  sitting = undefined;
  showInLesson({});
});

async function openStep(lesson: Lesson, index: number): Promise<void> {
  if (index < lesson.steps.length) {
    const player = await StepPlayer.prepare(lesson, index);
    if (player !== undefined) await (driver = player).open(sitting?.seen.get(index));
  } else {
    await (driver = new ChallengeJudge(challengeOf(lesson))).open(sitting?.attempt);
  }
}

/** Opens a step, counting from 0. The challenge follows the last step, and stands for any beyond it. */
export async function startLesson(id: string, step: number): Promise<void> {
  const lesson = findLesson(id);
  if (lesson === undefined) return notify(`There is no lesson called “${id}”.`, { isError: true });
  const index = Math.min(Math.max(0, Math.trunc(step) || 0), lesson.steps.length);
  const running = useLab.getState().lesson;
  const isOpen = running?.id === id && running.step === index && useLesson.getState().failure === undefined;
  if (isOpen) return showPage('lab');
  if (running === undefined) park();
  pause();
  enterLesson({ id, step: index, stepName: stepNameOf(lesson, index) });
  if (sitting?.id !== id) sitting = { id, seen: new Map() };
  endOffer();
  noteProgress(id, { step: stepNameOf(lesson, index) });
  await openStep(lesson, index).catch(failLesson);
}

/** Opens the step that a URL or stored progress names. */
export async function startLessonAt(id: string, name: StepName): Promise<void> {
  const lesson = findLesson(id);
  const index = lesson === undefined ? 0 : stepIndexOf(lesson, name);
  if (index === undefined) notify(`This lesson has no step called “${name}”, so it opens at its first.`);
  await startLesson(id, index ?? 0);
}

/** Opens a teacher's exercise. It has one part, and leaves no stored progress. */
export async function startExercise(exercise: SavedExercise): Promise<void> {
  if (useLab.getState().lesson === undefined) park();
  pause();
  enterLesson({ id: 'exercise', step: 0, stepName: 0, exercise });
  sitting = undefined;
  endOffer();
  await (driver = new ChallengeJudge(exerciseAssignment(exercise))).open().catch(failLesson);
}

/** Plays the step from its start, with this answer to its question if one is given. */
export function playStep(choice?: number): void {
  if (driver instanceof StepPlayer) void driver.play(choice);
}

export function skipAhead(): void {
  if (driver instanceof StepPlayer) void driver.land();
}

export function resetChallenge(): void {
  if (driver instanceof ChallengeJudge) driver.open().catch(failLesson);
}
