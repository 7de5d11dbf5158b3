import { createEndpoint, transfer } from 'comlink';
import { useEffect, useState } from 'react';
import { runnerCountFor } from '../../content/sizing/settings';
import type { Sizing, SizingPlan, SizingProgress } from '../../pipeline/sizing/types';
import type { Jobs } from '../../worker/jobs/jobs.worker';
import { useJobWorkers } from '../jobs/use-job-workers';
import type { Job, Outcome } from '../jobs/workers';

export interface Search {
  progress: SizingProgress;
  outcome: Outcome<Sizing> | 'cancelled' | undefined;
  cancel(): void;
}

const NOT_STARTED: Search = { progress: { points: [], runCount: 0, share: 0 }, outcome: undefined, cancel() {} };

function searchJob(plan: SizingPlan, onProgress: (progress: SizingProgress) => void): Job<Jobs, Sizing> {
  return async ({ worker, progress }) => {
    const length = runnerCountFor(navigator.hardwareConcurrency || 2);
    const leader = worker();
    const ports = await Promise.all(Array.from({ length }, (_, index) => worker(index + 1)[createEndpoint]()));
    return leader.search(plan, transfer(ports, ports), progress(onProgress));
  };
}

/** Searches in background workers, and starts afresh whenever it is given another plan object. */
export function useSearch(plan: SizingPlan | undefined): Search {
  const [state, setState] = useState<Search & { plan?: SizingPlan }>(NOT_STARTED);
  const workers = useJobWorkers();
  useEffect(() => {
    if (plan === undefined) return;
    let isCurrent = true;
    const cancel = (): void => workers.cancel();
    const update = (changes: Partial<Search>): void => {
      if (isCurrent)
        setState((before) => ({ ...(before.plan === plan ? before : NOT_STARTED), plan, cancel, ...changes }));
    };
    queueMicrotask(() => update({}));
    const job = searchJob(plan, (progress) => update({ progress }));
    void workers.runAlone(job).then((outcome) => update({ outcome: outcome ?? 'cancelled' }));
    return () => {
      isCurrent = false;
      cancel();
    };
  }, [plan, workers]);
  return plan !== undefined && state.plan === plan ? state : NOT_STARTED;
}
