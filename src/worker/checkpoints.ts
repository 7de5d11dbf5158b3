import { type Copy, copyInSteps } from '../pipeline/run/deep-copy';
import type { Scenario } from '../pipeline/scenario/scenario';
import { Simulation } from '../pipeline/run/simulation';
import { comparePositions } from '../pipeline/run/position';
import type { Deadline } from './deadline';

/** A few milliseconds of replay. */
const FIRST_SPACING_TASKS = 20_000;
/** Beyond this, a seek would spend longer on copying than it saves on replay. */
const BYTES_PER_SPACING_TASK = 200;

export type Copying = Iterator<void, Copy<Simulation>>;

/**
 * Saved states along one run, made by a scout that runs ahead of the playhead. When they outgrow their budget every
 * other one goes, so they stay evenly spread.
 */
export class Checkpoints {
  /** The closest that checkpoints of this run are worth having. */
  readonly leastSpacingTasks: number;
  /** One more, outside the budget: the state a little before where the latest long move back ended. */
  foothold: Simulation | undefined;
  private saved: Copy<Simulation>[] = [];
  private scout: Simulation | undefined;
  private saving: Copying | undefined;
  private isComplete = false;
  private spacingTasks: number;
  private tasksSinceSave = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly memoryBytes: number,
    private readonly budgetBytes: number,
  ) {
    this.leastSpacingTasks = Math.max(FIRST_SPACING_TASKS, memoryBytes / BYTES_PER_SPACING_TASK);
    this.spacingTasks = this.leastSpacingTasks;
  }

  /** A run too large for the scout and one checkpoint to fit has only its foothold. */
  get isPreparing(): boolean {
    return !this.isComplete && this.memoryBytes * 2 <= this.budgetBytes;
  }

  get sizeBytes(): number {
    return this.saved.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
  }

  prepare(deadline: Deadline): void {
    if (!this.isPreparing) return;
    const scout = (this.scout ??= new Simulation(this.scenario));
    while (this.saving === undefined && !scout.isEnded && !deadline.hasPassed()) {
      scout.step();
      if (++this.tasksSinceSave >= this.spacingTasks) this.saving = copyInSteps(scout);
    }
    if (this.saving !== undefined) {
      const copy = deadline.finish(this.saving);
      if (copy !== undefined) this.keep(copy);
    } else if (scout.isEnded) {
      this.complete();
    }
  }

  /** The latest checkpoint that is early enough. It must be copied before it is run. */
  latest(isEarlyEnough: (simulation: Simulation) => boolean): Simulation | undefined {
    const { foothold } = this;
    const saved = this.saved.findLast(({ value }) => isEarlyEnough(value))?.value;
    if (foothold === undefined || !isEarlyEnough(foothold)) return saved;
    return saved !== undefined && comparePositions(saved.position, foothold.position) > 0 ? saved : foothold;
  }

  private keep(copy: Copy<Simulation>): void {
    this.saved.push(copy);
    this.saving = undefined;
    this.tasksSinceSave = 0;
    // The scout takes as much room as its copy. Queues and tables can make that far more than the buffer.
    if (copy.sizeBytes * 2 > this.budgetBytes) this.complete();
    const scoutBytes = this.isComplete ? 0 : copy.sizeBytes;
    while (this.sizeBytes + scoutBytes > this.budgetBytes) {
      this.saved = this.saved.filter((_, index) => index % 2 === 1);
      this.spacingTasks *= 2;
    }
  }

  private complete(): void {
    this.isComplete = true;
    this.scout = undefined;
  }
}
