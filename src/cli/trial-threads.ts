import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { runnerCountFor } from '../content/sizing/settings';
import { shareOut } from '../pipeline/sizing/share-out';
import type { Trial, TrialRunner } from '../pipeline/sizing/types';

/** The build puts it beside this file. */
const THREAD_FILE = 'trial-thread.js';

/** Lends a search something to run its trials with. */
export type TrialPool = <Result>(search: (runTrial: TrialRunner) => Promise<Result>) => Promise<Result>;

/** A thread for each core. They all start at once, so that they are ready by the first batch of several runs. */
export const onEveryCore: TrialPool = async (search) => {
  const length = runnerCountFor(availableParallelism());
  const threads = Array.from({ length }, () => new Worker(new URL(/* @vite-ignore */ THREAD_FILE, import.meta.url)));
  const runners = threads.map((thread): TrialRunner => async (...question) => {
    thread.postMessage(question);
    return (await once(thread, 'message'))[0] as Trial;
  });
  try {
    return await search(shareOut(runners));
  } finally {
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
};
