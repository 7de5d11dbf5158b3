import { type Remote, wrap } from 'comlink';
import LabWorker from '../../worker/lab.worker?worker';
import type { LabApi } from '../../worker/lab.worker';

/** Every call is a slice of some milliseconds, so one that takes this long will never return. */
const SILENCE_LIMIT_MS = 20_000;

/** One worker, from its start until it fails. After that, a new client takes over. */
export class WorkerClient {
  private readonly worker = new LabWorker();
  private readonly session = wrap<LabApi>(this.worker);
  private readonly waiting = new Set<(result: undefined) => void>();
  private hasFailed = false;

  constructor(private readonly onFailure: (reason: string) => void) {
    this.worker.addEventListener('error', (event) => this.fail(event.message || 'its script did not load'));
    this.worker.addEventListener('messageerror', () => this.fail('a message could not be read'));
  }

  /** Resolves to undefined if the worker fails first. */
  call<Result>(ask: (session: Remote<LabApi>) => Promise<Result>): Promise<Result | undefined> {
    if (this.hasFailed) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.fail('it stopped answering'), SILENCE_LIMIT_MS);
      this.waiting.add(resolve);
      ask(this.session)
        .then(resolve, (error: unknown) => this.fail(error instanceof Error ? error.message : String(error)))
        .finally(() => {
          clearTimeout(timer);
          this.waiting.delete(resolve);
        });
    });
  }

  private fail(reason: string): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    this.worker.terminate();
    for (const resolve of this.waiting) resolve(undefined);
    this.onFailure(reason);
  }
}
