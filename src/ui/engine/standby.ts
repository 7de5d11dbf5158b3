import type { Position } from '../../pipeline/run/position';
import type { LabApi } from '../../worker/lab.worker';
import type { LoadResult } from '../../worker/protocol';
import type { Workers } from '../jobs/workers';

/** A second worker that goes to a frame before it is asked for, and then changes places with the one on show. */
export class Standby {
  /** The worker of the pool that is on show. The other one stands by. */
  shownWorker = 0;
  /** What the other has opened, or is opening. */
  private task: { key: string; isOpen: boolean; isDone: boolean } | undefined;
  private shownScenarios = '';

  constructor(private readonly workers: Workers<LabApi>) {}

  async prepare(scenarios: unknown[], at: Position): Promise<void> {
    const key = JSON.stringify([scenarios, at]);
    if (this.task?.key === key) return;
    const task = (this.task = { key, isOpen: false as boolean, isDone: false as boolean });
    const index = 1 - this.shownWorker;
    const opened = await this.workers.call<LoadResult>(({ worker }) => worker(index).open(scenarios, at));
    task.isOpen = opened !== undefined && 'result' in opened && opened.result.ok;
    for (let isShort = task.isOpen; isShort && this.task === task;) {
      const slice = await this.workers.call(({ worker }) =>
        worker(index).transferFrame({ play: undefined, scenes: [] }),
      );
      isShort = slice !== undefined && 'result' in slice && slice.result.progress !== undefined;
    }
    task.isDone = true;
  }

  /**
   * Hears of every load, and changes places if it is of the frame that was prepared. Work that is still under way is
   * only worth taking over if the worker on show would have to start from nothing.
   */
  stepInFor(scenarios: unknown[], at: Position | undefined): void {
    const { task, shownScenarios } = this;
    this.shownScenarios = JSON.stringify(scenarios);
    if (task?.key !== JSON.stringify([scenarios, at])) return;
    this.task = undefined;
    if (task.isOpen && (task.isDone || shownScenarios !== this.shownScenarios)) this.shownWorker = 1 - this.shownWorker;
  }

  /** Stops preparing, and gives the other worker's memory back once it has answered what it was asked. */
  dismiss(): void {
    this.task = undefined;
    this.workers.release(1 - this.shownWorker);
  }
}
