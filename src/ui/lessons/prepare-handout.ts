import { stepRunOf, type StepRun } from '../../content/lessons/reading';
import { scriptOf, viewOf } from '../../content/lessons/script';
import type { Lesson } from '../../content/lessons/types';
import type { LabApi } from '../../worker/lab.worker';
import type { JobTools } from '../jobs/workers';
import type { Assessment } from '../state/lesson';
import { challengeOf } from './assignments';
import { rehearse } from './rehearse';
import { type StepPicture, takeStepPicture } from './step-picture';

export interface Handout {
  steps: { run: StepRun; picture: StepPicture }[];
  challenge: Assessment;
}

/** Runs and draws every step off screen, in workers that leave the lab as it is. */
export async function prepareHandout({ worker }: JobTools<LabApi>, lesson: Lesson): Promise<Handout> {
  // A canvas does not wait for a font, as text on the page does.
  await document.fonts.ready;
  const steps = [];
  for (const [index, step] of lesson.steps.entries()) {
    const rehearsed = await rehearse(scriptOf(lesson, index));
    if (rehearsed === undefined) throw new Error('it was interrupted');
    const run = stepRunOf(rehearsed);
    steps.push({ run, picture: await takeStepPicture(worker(), step, viewOf(lesson, step.focus), run) });
  }
  const challenge = await challengeOf(lesson).assess(lesson.challenge.scenario);
  if (challenge === undefined) throw new Error('it was interrupted');
  return { steps, challenge };
}
