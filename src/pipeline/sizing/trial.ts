import { withRecycledMemory } from '../../buffers/recycled-memory';
import { msToNs } from '../../units';
import type { Overload } from '../adapters/buffer-adapter';
import { findBuffer } from '../adapters/buffer-registry';
import { flightOf } from '../flight/flight-of';
import type { RunObserver } from '../events/observer';
import type { Scenario } from '../scenario/scenario';
import { Simulation } from '../run/simulation';
import type { Cause } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import type { Goal, Trial } from './types';

/** Writing and checking this many bytes takes about as long as a task. */
const BYTES_PER_TASK = 1000;

/** A goal about the last part of a run, or about the time before a trigger, can be met by a reader that falls behind. */
export function overloadFor(scenario: Scenario, goal: Goal): Overload | undefined {
  if (goal.kind === 'keep-last' || flightOf(scenario) !== undefined) return undefined;
  return findBuffer(scenario.buffer.kind)?.overload?.(scenario);
}

type Span = [fromNs: number, toNs: number];

/** The times that a goal is about. They end at each trigger, if the run waits for any. */
function spansOf({ ledger, durationNs }: Simulation, goal: Goal): Span[] {
  const ends = ledger.flight?.triggers.map(({ atNs }) => atNs) ?? [durationNs];
  return ends.map((toNs) => [goal.kind === 'keep-last' ? toNs - msToNs(goal.durationMs) : 0, toNs]);
}

/** Counts what becomes of the records written within some spans of time. */
class LossCounter implements RunObserver {
  readonly trial: Pick<Trial, 'wanted' | 'lost' | 'causes'> = { wanted: 0, lost: 0, causes: {} };
  /** By writer: the first and last numbers of each stretch of its records that counts. */
  private readonly counted: [first: number, last: number][][];

  constructor(
    private readonly simulation: Simulation,
    private readonly spans: readonly Span[],
    /** What is left for the final drain would have been lost in a longer run. */
    private readonly isOverloaded: boolean,
  ) {
    this.counted = simulation.roster.writers.map(() => []);
  }

  onProduced({ writer, number, atNs }: OfferedRecord): void {
    if (!this.spans.some(([fromNs, toNs]) => fromNs <= atNs && atNs < toNs)) return;
    const latest = this.counted[writer].at(-1);
    if (latest?.[1] === number - 1) latest[1] = number;
    else this.counted[writer].push([number, number]);
    this.trial.wanted++;
  }

  onDelivered(writer: number, number: number, _sizeBytes: number, _producedNs: number, isUsable: boolean): void {
    const isBacklog = this.isOverloaded && this.simulation.clock.nowNs >= this.simulation.durationNs;
    if ((!isUsable || isBacklog) && this.counts(writer, number)) this.count(isUsable ? 'backlog' : 'unusable');
  }

  onLost(writer: number, number: number, cause: Cause): void {
    if (!this.counts(writer, number)) return;
    if (this.simulation.ledger.flight?.leavesGap(cause) ?? !cause.intended) this.count(cause.name);
    else this.trial.wanted--;
  }

  /** A record that a snapshot did not find may come out later, but not with its trigger. */
  noteMissedBySnapshots(): void {
    this.simulation.ledger.flightResults().forEach(({ atNs, usableNs, limitedBy }, turn) => {
      const isShort = atNs - usableNs > Math.max(0, this.spans[turn][0]);
      if (isShort && this.trial.lost === 0 && limitedBy === 'not_yet_in_buffer') this.count(limitedBy);
    });
  }

  private counts(writer: number, number: number): boolean {
    return this.counted[writer].some(([first, last]) => first <= number && number <= last);
  }

  private count(cause: string): void {
    this.trial.lost++;
    this.trial.causes[cause] = (this.trial.causes[cause] ?? 0) + 1;
  }
}

function watchRun(simulation: Simulation, goal: Goal): Trial {
  const { adapter, ledger } = simulation;
  const counter = new LossCounter(
    simulation,
    spansOf(simulation, goal),
    overloadFor(simulation.scenario, goal) !== undefined,
  );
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
  counter.noteMissedBySnapshots();
  const { blockedNs } = simulation.costs;
  return { ...counter.trial, peakFills, peakHeld, blockedNs, work: tasks + ledger.producedBytes / BYTES_PER_TASK };
}

/** Runs a validated scenario to its end. */
export function runTrial(scenario: Scenario, goal: Goal): Trial {
  return withRecycledMemory(() => watchRun(new Simulation(scenario), goal));
}
