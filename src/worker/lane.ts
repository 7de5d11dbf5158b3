import { SAMPLE_COUNT, seriesKeys } from '../pipeline/history';
import { BUCKET_COUNT } from '../pipeline/ledger/survival-grid';
import type { Scenario } from '../pipeline/scenario/scenario';
import { Simulation } from '../pipeline/simulation';
import { comparePositions, type Position } from '../pipeline/time';
import { Checkpoints } from './checkpoints';
import type { Deadline } from './deadline';
import type { RunInfo } from './protocol';

/** One scenario's run, which can be taken to any position. */
export class Lane {
  simulation: Simulation;
  readonly info: RunInfo;
  readonly checkpoints: Checkpoints;

  constructor(scenario: Scenario, checkpointBudgetBytes: number) {
    this.simulation = new Simulation(scenario);
    const { roster, durationNs, eventKinds, ledger, adapter, definition } = this.simulation;
    this.checkpoints = new Checkpoints(scenario, adapter.memoryBytes, checkpointBudgetBytes);
    this.info = {
      scenario,
      roster,
      durationNs,
      eventKinds,
      causes: ledger.losses.map(({ cause }) => cause),
      series: seriesKeys(adapter.stats.length, definition.counters),
      bufferCount: adapter.stats.length,
      bucketCount: BUCKET_COUNT,
      sampleCount: SAMPLE_COUNT,
    };
  }

  /** Makes the state the nearest one known that is not past `target`. */
  rewindFor(target: Position): void {
    const isEarlyEnough = (simulation: Simulation): boolean => comparePositions(simulation.position, target) <= 0;
    const checkpoint = this.checkpoints.latest(isEarlyEnough);
    const isNearer = checkpoint !== undefined && comparePositions(checkpoint.position, this.simulation.position) > 0;
    if (isNearer || !isEarlyEnough(this.simulation)) this.simulation = this.checkpoints.restore(isEarlyEnough);
  }

  /** Runs forwards, and says whether it got there in time. */
  runTo(target: Position, deadline?: Deadline): boolean {
    const { simulation } = this;
    while (simulation.isShortOf(target)) {
      if (deadline?.hasPassed()) return false;
      simulation.step();
    }
    return true;
  }
}
