import { createEndpoint, proxy, transfer } from 'comlink';
import { useEffect, useState } from 'react';
import type { Sizing, SizingPlan, SizingProgress } from '../../pipeline/sizing/types';
import type { Outcome } from '../../worker/jobs/outcome';
import { type Job, runJob } from '../jobs/use-job';

export interface Search {
  progress: SizingProgress;
  outcome: Outcome<Sizing> | 'cancelled' | undefined;
  cancel(): void;
}

/** Each may hold a buffer of 256 MiB. */
const MAX_RUNNERS = 4;
const NOT_STARTED: Search = { progress: { points: [], runCount: 0, share: 0 }, outcome: undefined, cancel() {} };

function searchJob(plan: SizingPlan, onProgress: (progress: SizingProgress) => void): Job<Sizing> {
  return async (startWorker) => {
    const length = Math.min(MAX_RUNNERS, plan.seedCount, Math.max(2, navigator.hardwareConcurrency - 1));
    const leader = startWorker();
    const ports = await Promise.all(Array.from({ length }, () => startWorker()[createEndpoint]()));
    return leader.search(plan, transfer(ports, ports), proxy(onProgress));
  };
}

/** Searches in background workers, and starts afresh whenever it is given another plan object. */
export function useSearch(plan: SizingPlan | undefined): Search {
  const [state, setState] = useState<Search & { plan?: SizingPlan }>(NOT_STARTED);
  useEffect(() => {
    if (plan === undefined) return;
    const controller = new AbortController();
    const update = (changes: Partial<Search>): void => {
      if (controller.signal.aborted) return;
      setState((before) => ({ ...(before.plan === plan ? before : NOT_STARTED), plan, cancel, ...changes }));
    };
    const cancel = (): void => {
      update({ outcome: 'cancelled' });
      controller.abort();
    };
    queueMicrotask(() => update({}));
    const job = searchJob(plan, (progress) => update({ progress }));
    void runJob(job, controller.signal).then((outcome) => update({ outcome }));
    return () => controller.abort();
  }, [plan]);
  return plan !== undefined && state.plan === plan ? state : NOT_STARTED;
}
