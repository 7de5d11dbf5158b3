import { copyInSteps } from '../pipeline/run/deep-copy';
import { SAMPLE_COUNT, seriesKeys } from '../pipeline/run/history';
import { BUCKET_COUNT } from '../pipeline/ledger/survival-grid';
import { offeredLoad } from '../pipeline/scenario/offered-load';
import type { Scenario } from '../pipeline/scenario/scenario';
import { Simulation } from '../pipeline/run/simulation';
import { comparePositions, type Position } from '../pipeline/run/position';
import { Checkpoints, type Copying } from './checkpoints';
import type { Deadline } from './deadline';
import type { RunInfo } from './protocol';

/** A foothold is about this many records short of its move's end, which leaves room for many steps back. */
const FOOTHOLD_LEAD_RECORDS = 50_000;
/** A move back leaves a foothold if it replays this many times what a checkpoint is worth. */
const LONG_REPLAY_SPACINGS = 2;

/** One scenario's run, which can be taken to any position. */
export class Lane {
  simulation: Simulation;
  readonly info: RunInfo;
  readonly footprintBytes: number;
  readonly checkpoints: Checkpoints;
  private readonly recordsPerNs: number;
  /** The checkpoint that is about to replace `simulation`. */
  private restoring: { checkpoint: Simulation; copying: Copying } | undefined;
  /** Where the move under way stops to leave a foothold. */
  private foothold: { at: Position; copying?: Copying } | undefined;

  constructor(scenario: Scenario, checkpointBudgetBytes: number) {
    this.simulation = new Simulation(scenario);
    const { roster, durationNs, eventKinds, ledger, adapter, definition } = this.simulation;
    this.footprintBytes = adapter.footprintBytes ?? adapter.memoryBytes;
    this.checkpoints = new Checkpoints(scenario, this.footprintBytes, checkpointBudgetBytes);
    this.recordsPerNs = offeredLoad(scenario).records / durationNs;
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

  /** The state from which the run goes on. */
  get basis(): Simulation {
    return this.restoring?.checkpoint ?? this.simulation;
  }

  /** Chooses the nearest state known that is not past `target`. `runTo` must follow. */
  rewindFor(target: Position): void {
    const isEarlyEnough = (simulation: Simulation): boolean => comparePositions(simulation.position, target) <= 0;
    const checkpoint = this.checkpoints.latest(isEarlyEnough);
    const isNearer = checkpoint !== undefined && comparePositions(checkpoint.position, this.simulation.position) > 0;
    const isBackwards = !isEarlyEnough(this.simulation);
    if (!isNearer && !isBackwards) {
      this.restoring = undefined;
    } else if (checkpoint === undefined) {
      this.restoring = undefined;
      this.simulation = new Simulation(this.info.scenario);
    } else if (checkpoint !== this.restoring?.checkpoint) {
      this.restoring = { checkpoint, copying: copyInSteps(checkpoint) };
    }
    this.foothold = isBackwards ? this.footholdBefore(target) : undefined;
  }

  /** Runs forwards, and says whether it got there in time. */
  runTo(target: Position, deadline: Deadline): boolean {
    return this.restore(deadline) && this.leaveFoothold(deadline) && this.stepTo(target, deadline);
  }

  /** The same for the rest of one instant. Only a long task is cut short, so that frames seldom show lanes out of step. */
  catchUpWith(target: Position, deadline: Deadline): boolean {
    const { simulation } = this;
    while (simulation.isShortOf(target)) {
      if (simulation.clock.isMidTask && deadline.hasPassed()) return false;
      simulation.step();
    }
    return true;
  }

  /** One move back is often followed by another, which should not have to replay so much again. */
  private footholdBefore({ atNs }: Position): { at: Position } | undefined {
    const footholdNs = Math.floor(Math.min(atNs, this.info.durationNs) - FOOTHOLD_LEAD_RECORDS / this.recordsPerNs);
    const replayedRecords = (footholdNs - this.basis.clock.nowNs) * this.recordsPerNs;
    const isLong = replayedRecords > LONG_REPLAY_SPACINGS * this.checkpoints.leastSpacingTasks;
    return isLong ? { at: { atNs: footholdNs, beat: 0 } } : undefined;
  }

  private restore(deadline: Deadline): boolean {
    if (this.restoring === undefined) return true;
    const copy = deadline.finish(this.restoring.copying);
    if (copy === undefined) return false;
    this.simulation = copy.value;
    this.restoring = undefined;
    return true;
  }

  private leaveFoothold(deadline: Deadline): boolean {
    const { foothold, checkpoints } = this;
    if (foothold === undefined) return true;
    if (!this.stepTo(foothold.at, deadline)) return false;
    checkpoints.foothold = deadline.finish((foothold.copying ??= copyInSteps(this.simulation)))?.value;
    if (checkpoints.foothold !== undefined) this.foothold = undefined;
    return this.foothold === undefined;
  }

  private stepTo(target: Position, deadline: Deadline): boolean {
    const { simulation } = this;
    while (simulation.isShortOf(target)) {
      if (deadline.hasPassed()) return false;
      simulation.step();
    }
    return true;
  }
}
