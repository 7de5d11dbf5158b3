import { goalResultsOf, unknownSetting } from '../../content/lessons/exercise';
import type { Jobs } from '../../worker/jobs/jobs.worker';
import JobsWorker from '../../worker/jobs/jobs.worker?worker';
import { Workers } from '../jobs/workers';
import type { Assignment } from '../state/lesson';
import type { SavedExercise } from '../state/store';

export function exerciseAssignment({ title, lanes: [{ scenario }], view, exercise }: SavedExercise): Assignment {
  const workers = new Workers<Jobs>(JobsWorker);
  let runsUnderWay = 0;
  return {
    title,
    scenario,
    view: {
      stage: view.stage,
      view: Object.values(view.views ?? {})[0],
      charted: view.charted ?? [],
      showsPipeline: true,
    },
    settings: exercise.settings.map((path) => ({ path })),
    hint: exercise.hint || undefined,
    async assess(attempt) {
      runsUnderWay++;
      const outcome = await workers.call(({ worker }) => worker().runExercise(attempt, exercise.goals));
      runsUnderWay--;
      if (outcome === undefined) return undefined;
      if ('refusal' in outcome) throw new Error(outcome.refusal);
      const unknown = attempt === scenario ? unknownSetting(exercise.settings, outcome.result.scenario) : undefined;
      if (unknown !== undefined) throw new Error(`it offers “${unknown}”, which is not a setting of its scenario`);
      const goals = goalResultsOf(exercise, outcome.result);
      const moral = goals.every(({ isMet }) => isMet) ? 'These settings meet every goal.' : undefined;
      return { attempt: outcome.result.scenario, goals, brief: exercise.question, moral };
    },
    // Ending the worker is the only way to stop a run, and an idle one is kept for the next attempt.
    cancel: () => runsUnderWay > 0 && workers.cancel(),
    dispose: () => workers.cancel(),
  };
}
