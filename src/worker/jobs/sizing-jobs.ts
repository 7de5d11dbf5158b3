import { type Remote, wrap } from 'comlink';
import { withValueAt } from '../../content/settings/paths';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { findSafeValue } from '../../pipeline/sizing/search';
import { shareOut } from '../../pipeline/sizing/share-out';
import { runTrial } from '../../pipeline/sizing/trial';
import type { Goal, Sizing, SizingPlan, SizingProgress, Trial, TrialRunner } from '../../pipeline/sizing/types';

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
