import { proxy, type Remote, wrap } from 'comlink';
import type { FilesApi, OnProgress } from '../../worker/files/files-api';
import FilesWorker from '../../worker/files/files.worker?worker';

export type Outcome<Result> = { result: Result } | { message: string };

function messageOf(error: unknown): string {
  if (error instanceof Error && error.name === 'InputError') return error.message;
  return `Something went wrong in Ringscope: ${error instanceof Error ? error.message : String(error)}`;
}

/**
 * Runs one job at a time, each in a worker of its own. Ending the worker cancels at once, wherever the job has got
 * to, and gives all of its memory back.
 */
export class FilesClient {
  private current?: Worker;

  /** Replaces any job that is running. Neither callback is called for a job that was replaced or cancelled. */
  start<Result>(
    job: (api: Remote<FilesApi>, onProgress: OnProgress) => Promise<Result>,
    onProgress: OnProgress,
    onOutcome: (outcome: Outcome<Result>) => void,
  ): void {
    this.cancel();
    const worker = (this.current = new FilesWorker());
    const finish = (outcome: Outcome<Result>): void => {
      if (this.current !== worker) return;
      this.cancel();
      onOutcome(outcome);
    };
    const report: OnProgress = (share) => {
      if (this.current === worker) onProgress(share);
    };
    worker.addEventListener('error', (event) =>
      finish({ message: messageOf(event.message || 'the reader did not load') }),
    );
    job(wrap<FilesApi>(worker), proxy(report)).then(
      (result) => finish({ result }),
      (error: unknown) => finish({ message: messageOf(error) }),
    );
  }

  cancel(): void {
    this.current?.terminate();
    this.current = undefined;
  }
}
