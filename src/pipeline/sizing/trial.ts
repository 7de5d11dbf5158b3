import { msToNs } from '../../units';
import type { RunObserver } from '../events/observer';
import type { Scenario } from '../scenario/scenario';
import { Simulation } from '../run/simulation';
import type { Cause } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import type { Goal, Trial } from './types';

/** Counts what becomes of the records written from a given time on. */
class LossCounter implements RunObserver {
  readonly trial: Trial = { wanted: 0, lost: 0, causes: {} };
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

/** Runs a validated scenario to its end. */
export function runTrial(scenario: Scenario, goal: Goal): Trial {
  const simulation = new Simulation(scenario);
  const fromNs = goal.kind === 'keep-last' ? simulation.durationNs - msToNs(goal.durationMs) : 0;
  const counter = new LossCounter(simulation.roster.writers.length, fromNs);
  simulation.reporter.observer = counter;
  simulation.runToEnd();
  return counter.trial;
}
