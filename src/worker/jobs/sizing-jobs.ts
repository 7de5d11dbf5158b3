import { type Remote, wrap } from 'comlink';
import { withValueAt } from '../../content/settings/paths';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { findSafeValue, type TrialRunner } from '../../pipeline/sizing/search';
import { runTrial } from '../../pipeline/sizing/trial';
import type { Goal, Sizing, SizingPlan, SizingProgress, Trial } from '../../pipeline/sizing/types';

/** Gives each trial to the first runner that is free. */
export function shareOut(runners: readonly TrialRunner[]): TrialRunner {
  const idle = [...runners];
  const waiting: ((runner: TrialRunner) => void)[] = [];
  return async (scenario, goal) => {
    const runner = idle.pop() ?? (await new Promise<TrialRunner>((resolve) => waiting.push(resolve)));
    try {
      return await runner(scenario, goal);
    } finally {
      const next = waiting.shift();
      if (next === undefined) idle.push(runner);
      else next(runner);
    }
  };
}

/** One worker leads a search and stays free to report on it, while the others run its trials. */
export const sizingJobs = {
  trial(scenario: Scenario, goal: Goal): Trial {
    return runTrial(parseScenario(scenario), goal);
  },

  search(
    plan: SizingPlan,
    runnerPorts: MessagePort[],
    onProgress: (progress: SizingProgress) => void,
  ): Promise<Sizing> {
    const remotes: Remote<{ trial: TrialRunner }>[] = runnerPorts.map((port) => wrap(port));
    const runners = remotes.map(
      (remote): TrialRunner =>
        (scenario, goal) =>
          remote.trial(scenario, goal),
    );
    return findSafeValue(plan, { runTrial: shareOut(runners), withValueAt, onProgress });
  },
};
