import type { Position } from '../../pipeline/run/position';
import type { LabApi } from '../../worker/lab.worker';
import type { LoadResult } from '../../worker/protocol';
import type { Workers } from '../jobs/workers';

interface Task {
  key: string;
  /** How far it has got, from 0 to 1. Undefined until its scenarios have been accepted. */
  progress?: number;
}

/** A second worker that goes to a frame before it is asked for, and then changes places with the one on show. */
export class Standby {
  /** The worker of the pool that is on show. The other one stands by. */
  shownWorker = 0;
  private shownScenarios = '';
  private task: Task | undefined;

  constructor(private readonly workers: Workers<LabApi>) {}

  async prepare(scenarios: unknown[], at: Position): Promise<void> {
    const key = JSON.stringify([scenarios, at]);
    if (this.task?.key === key) return;
    const task: Task = (this.task = { key });
    const index = 1 - this.shownWorker;
    const opened = await this.workers.call<LoadResult>(({ worker }) => worker(index).open(scenarios, at));
    if (opened === undefined || 'refusal' in opened || !opened.result.ok) return;
    task.progress = 0;
    while (this.task === task) {
      const slice = await this.workers.call(({ worker }) =>
        worker(index).transferFrame({ play: undefined, scenes: [] }),
      );
      if (slice === undefined || 'refusal' in slice) return;
      task.progress = slice.result.progress ?? 1;
      if (slice.result.progress === undefined) return;
    }
  }

  /** Hears of every load. If it is of the frame being prepared, whichever worker is nearer to that goes on show. */
  stepInFor(scenarios: unknown[], at: Position | undefined, shownAt: Position): void {
    const { task, shownScenarios } = this;
    this.shownScenarios = JSON.stringify(scenarios);
    if (at === undefined || task?.key !== JSON.stringify([scenarios, at])) return;
    this.task = undefined;
    const isOnTheWay = shownScenarios === this.shownScenarios && shownAt.atNs < at.atNs;
    const shownProgress = isOnTheWay ? shownAt.atNs / at.atNs : 0;
    if (task.progress !== undefined && task.progress >= shownProgress) this.shownWorker = 1 - this.shownWorker;
  }

  /** Stops preparing, and gives the other worker's memory back once it has answered what it was asked. */
  dismiss(): void {
    this.task = undefined;
    this.workers.release(1 - this.shownWorker);
  }
}
