import { proxy, type Remote, wrap } from 'comlink';

/** A job's result, or a sentence for the user on why there is none. */
export type Outcome<Result> = { result: Result } | { refusal: string };

export interface JobTools<Api> {
  /** A worker of the pool, counting from 0. It starts when it is first asked for. */
  worker(index?: number): Remote<Api>;
  /** Makes a listener fit to hand to a worker. It hears nothing once the job is over. */
  progress<Report>(listener: (report: Report) => void): (report: Report) => void;
}

/** A worker refuses the user's input by throwing an `InputError`. Any other error is a failure of the pool. */
export type Job<Api, Result> = (tools: JobTools<Api>) => Promise<Result>;

interface Options {
  /** A job that takes longer counts as a failure. */
  silenceLimitMs?: number;
  /** If given, it hears of a failure once, and the jobs under way count as cancelled instead of refused. */
  onFailure?(reason: string): void;
}

/** The one way to call a worker: a pool of any size that runs one script. After a stop or a failure it starts afresh. */
export class Workers<Api> {
  private readonly started = new Map<number, { thread: Worker; api: Remote<Api> }>();
  private readonly released = new Set<number>();
  private readonly underWay = new Set<(outcome: { refusal: string } | undefined) => void>();

  constructor(
    private readonly Script: new () => Worker,
    private readonly options: Options = {},
  ) {}

  /** Runs a job beside any others, and keeps its workers. Resolves to undefined if it is cancelled. */
  call<Result>(job: Job<Api, Result>): Promise<Outcome<Result> | undefined> {
    return new Promise((resolve) => {
      const { silenceLimitMs } = this.options;
      const timer = silenceLimitMs && setTimeout(() => this.fail('it stopped answering'), silenceLimitMs);
      const finish = (outcome: Outcome<Result> | undefined): void => {
        clearTimeout(timer);
        this.underWay.delete(finish);
        this.endReleased();
        resolve(outcome);
      };
      const isLive = (): boolean => this.underWay.has(finish);
      const tools: JobTools<Api> = {
        worker: (index = 0) => {
          if (!isLive()) throw new Error('The job is over');
          return this.workerAt(index);
        },
        progress: (listener) => proxy((report) => void (isLive() && listener(report))),
      };
      this.underWay.add(finish);
      (async () => finish({ result: await job(tools) }))().catch((error: unknown) => {
        const { name, message } = error instanceof Error ? error : new Error(String(error));
        if (name === 'InputError') finish({ refusal: message });
        else if (isLive()) this.fail(message);
      });
    });
  }

  /** Cancels any job under way, and runs this one in workers that end with it and give their memory back. */
  async runAlone<Result>(job: Job<Api, Result>): Promise<Outcome<Result> | undefined> {
    this.cancel();
    const outcome = await this.call(job);
    if (this.underWay.size === 0) this.cancel();
    return outcome;
  }

  /** Ends the workers, which stops even a run that is in full flow. */
  cancel(): void {
    this.end(undefined);
  }

  /** Ends one worker as soon as no job is under way, and leaves the others. Asking for it again calls that off. */
  release(index: number): void {
    this.released.add(index);
    this.endReleased();
  }

  fail(reason: string): void {
    const { onFailure } = this.options;
    this.end(onFailure ? undefined : { refusal: `The work stopped on a fault in Ringscope (${reason}).` });
    onFailure?.(reason);
  }

  private endReleased(): void {
    if (this.underWay.size > 0) return;
    for (const index of this.released) {
      this.started.get(index)?.thread.terminate();
      this.started.delete(index);
    }
    this.released.clear();
  }

  private end(outcome: { refusal: string } | undefined): void {
    for (const { thread } of this.started.values()) thread.terminate();
    this.started.clear();
    for (const finish of this.underWay) finish(outcome);
  }

  private workerAt(index: number): Remote<Api> {
    this.released.delete(index);
    const known = this.started.get(index);
    if (known !== undefined) return known.api;
    const thread = new this.Script();
    thread.addEventListener('error', ({ message }) => this.fail(message || 'its script did not load'));
    thread.addEventListener('messageerror', () => this.fail('a message could not be read'));
    const api = wrap<Api>(thread);
    this.started.set(index, { thread, api });
    return api;
  }
}
