import { type Remote, wrap } from 'comlink';
import { useCallback, useEffect, useRef } from 'react';
import type { Jobs } from '../../worker/jobs/jobs.worker';
import JobsWorker from '../../worker/jobs/jobs.worker?worker';
import type { Outcome } from '../../worker/jobs/outcome';

/** It may start as many workers as it needs. They all end with it. */
export type Job<Result> = (startWorker: () => Remote<Jobs>) => Promise<Outcome<Result>>;

/** Resolves to undefined if it is cancelled. Ending its workers stops even a run that is in full flow. */
export async function runJob<Result>(job: Job<Result>, signal: AbortSignal): Promise<Outcome<Result> | undefined> {
  const workers: Worker[] = [];
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => resolve(undefined));
      const startWorker = (): Remote<Jobs> => {
        const worker = new JobsWorker();
        workers.push(worker);
        worker.addEventListener('error', (event) => reject(new Error(event.message || 'its script did not load')));
        return wrap<Jobs>(worker);
      };
      job(startWorker).then(resolve, reject);
    });
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return { refusal: `The work stopped (${reason}). Your scenario is unchanged.` };
  } finally {
    for (const worker of workers) worker.terminate();
  }
}

/** Runs one job at a time. Starting another cancels it, and so does leaving the screen. */
export function useJob(): { run<Result>(job: Job<Result>): Promise<Outcome<Result> | undefined>; cancel(): void } {
  const current = useRef<AbortController>(undefined);
  const cancel = useCallback(() => current.current?.abort(), []);
  const run = useCallback(<Result>(job: Job<Result>) => {
    current.current?.abort();
    current.current = new AbortController();
    return runJob(job, current.current.signal);
  }, []);
  useEffect(() => cancel, [cancel]);
  return { run, cancel };
}
