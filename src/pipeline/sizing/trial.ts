import { withRecycledMemory } from '../../buffers/recycled-memory';
import { msToNs } from '../../units';
import type { RunObserver } from '../events/observer';
import type { Scenario } from '../scenario/scenario';
import { Simulation } from '../run/simulation';
import type { Cause } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import type { Goal, Trial } from './types';

/** Writing and checking this many bytes takes about as long as a task. */
const BYTES_PER_TASK = 1000;

/** Counts what becomes of the records written from a given time on. */
class LossCounter implements RunObserver {
  readonly trial: Pick<Trial, 'wanted' | 'lost' | 'causes'> = { wanted: 0, lost: 0, causes: {} };
  private readonly firstCounted: Float64Array;

  constructor(
    writerCount: number,
    private readonly fromNs: number,
  ) {
    this.firstCounted = new Float64Array(writerCount).fill(Infinity);
  }

  onProduced({ writer, number, atNs }: OfferedRecord): void {
    if (atNs < this.fromNs) return;
    this.firstCounted[writer] = Math.min(this.firstCounted[writer], number);
    this.trial.wanted++;
  }

  onDelivered(writer: number, number: number, _sizeBytes: number, _producedNs: number, isUsable: boolean): void {
    if (!isUsable && number >= this.firstCounted[writer]) this.count('unusable');
  }

  onLost(writer: number, number: number, cause: Cause): void {
    if (number < this.firstCounted[writer]) return;
    if (cause.intended) this.trial.wanted--;
    else this.count(cause.name);
  }

  private count(cause: string): void {
    this.trial.lost++;
    this.trial.causes[cause] = (this.trial.causes[cause] ?? 0) + 1;
  }
}

function watchRun(simulation: Simulation, goal: Goal): Trial {
  const { adapter, ledger } = simulation;
  const fromNs = goal.kind === 'keep-last' ? simulation.durationNs - msToNs(goal.durationMs) : 0;
  const counter = new LossCounter(simulation.roster.writers.length, fromNs);
  simulation.reporter.observer = counter;
  const peakFills = adapter.stats.map(() => 0);
  let [peakHeld, tasks] = [0, 0];
  for (; !simulation.isEnded; tasks++) {
    // Peaks are only for a guess, so looking after each beat is often enough.
    if (!simulation.step()) continue;
    peakHeld = Math.max(peakHeld, ledger.held);
    for (let buffer = 0; buffer < peakFills.length; buffer++)
      peakFills[buffer] = Math.max(peakFills[buffer], adapter.utilisation(buffer));
  }
  return { ...counter.trial, peakFills, peakHeld, work: tasks + ledger.producedBytes / BYTES_PER_TASK };
}

/** Runs a validated scenario to its end. */
export function runTrial(scenario: Scenario, goal: Goal): Trial {
  return withRecycledMemory(() => watchRun(new Simulation(scenario), goal));
}
