import { deepCopy } from '../pipeline/deep-copy';
import type { Scenario } from '../pipeline/scenario/scenario';
import { Simulation } from '../pipeline/simulation';
import type { Deadline } from './deadline';

/** A few milliseconds of replay. */
const FIRST_SPACING_TASKS = 20_000;
/** Beyond this, a seek would spend longer on copying than it saves on replay. */
const BYTES_PER_SPACING_TASK = 200;

/**
 * Saved states along one run, made by a scout that runs ahead of the playhead. When they outgrow their budget every
 * other one goes, so they stay evenly spread.
 */
export class Checkpoints {
  private saved: { simulation: Simulation; sizeBytes: number }[] = [];
  private scout: Simulation | undefined;
  private isComplete = false;
  private spacingTasks = FIRST_SPACING_TASKS;
  private tasksSinceSave = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly memoryBytes: number,
    private readonly budgetBytes: number,
  ) {
    this.spacingTasks = Math.max(FIRST_SPACING_TASKS, memoryBytes / BYTES_PER_SPACING_TASK);
  }

  /** A run too large for the scout and one checkpoint to fit is always replayed from its start. */
  get isPreparing(): boolean {
    return !this.isComplete && this.memoryBytes * 2 <= this.budgetBytes;
  }

  get sizeBytes(): number {
    return this.saved.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
  }

  prepare(deadline: Deadline): void {
    if (!this.isPreparing) return;
    const scout = (this.scout ??= new Simulation(this.scenario));
    while (!scout.isEnded && !deadline.hasPassed()) {
      scout.step();
      if (++this.tasksSinceSave >= this.spacingTasks) return this.save(scout);
    }
    if (!scout.isEnded) return;
    this.isComplete = true;
    this.scout = undefined;
  }

  /** The latest checkpoint that is early enough. It must be copied before it is run. */
  latest(isEarlyEnough: (simulation: Simulation) => boolean): Simulation | undefined {
    return this.saved.findLast(({ simulation }) => isEarlyEnough(simulation))?.simulation;
  }

  /** A state of its own from which to run on: the latest early enough, or else the start. */
  restore(isEarlyEnough: (simulation: Simulation) => boolean): Simulation {
    const checkpoint = this.latest(isEarlyEnough);
    return checkpoint === undefined ? new Simulation(this.scenario) : deepCopy(checkpoint).value;
  }

  private save(scout: Simulation): void {
    const { value: simulation, sizeBytes } = deepCopy(scout);
    this.saved.push({ simulation, sizeBytes });
    this.tasksSinceSave = 0;
    while (this.saved.length > 0 && this.sizeBytes + sizeBytes > this.budgetBytes) {
      this.saved = this.saved.filter((_, index) => index % 2 === 1);
      this.spacingTasks *= 2;
    }
  }
}
