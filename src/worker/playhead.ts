import type { Simulation } from '../pipeline/run/simulation';
import { comparePositions, type Position } from '../pipeline/run/position';
import type { Deadline } from './deadline';
import type { Lane } from './lane';

function latestOf(positions: Position[]): Position {
  return { ...positions.reduce((a, b) => (comparePositions(a, b) >= 0 ? a : b), { atNs: 0, beat: 0 }) };
}

function runsBefore(a: Simulation, b: Simulation): boolean {
  if (a.clock.isMidTask || b.clock.isMidTask) return a.clock.isMidTask;
  const dueNs = a.clock.nextDueNs;
  if (dueNs !== b.clock.nextDueNs) return dueNs < b.clock.nextDueNs;
  return a.reporter.beatsAt(dueNs) < b.reporter.beatsAt(dueNs);
}

/** Keeps every lane at one position. */
export class Playhead {
  position: Position = { atNs: 0, beat: 0 };
  /** One lane has made the beat at `position`, and the others have yet to finish theirs. */
  private isCatchingUp = false;

  constructor(readonly lanes: readonly Lane[]) {}

  get isEnded(): boolean {
    return this.lanes.every(({ simulation }) => simulation.isEnded);
  }

  /** The time ran out within a long task. That is no place to rest: `runToNextBeat` finishes it. */
  get isMidBeat(): boolean {
    return this.lanes.some(({ simulation }) => simulation.clock.isMidTask);
  }

  /** The latest beat of any lane before the present position. */
  previousBeat(): Position {
    const beats = this.lanes.flatMap(({ simulation: { reporter } }) => [reporter.lastBeat, reporter.previousBeat]);
    return latestOf(beats.filter((beat) => comparePositions(beat, this.position) < 0));
  }

  /** Runs every lane forwards, and says whether they all got there in time. If not, they are not level. */
  runTo(target: Position, deadline: Deadline): boolean {
    this.isCatchingUp = false;
    if (!this.lanes.every((lane) => lane.runTo(target, deadline))) return false;
    this.position = this.isEnded ? this.furthest() : target;
    return true;
  }

  /** The position that the lanes can all be brought level at. */
  furthest(): Position {
    return latestOf(this.lanes.map(({ simulation }) => simulation.position));
  }

  /** Runs up to and including the next beat before `limitNs`, and says whether there was one in time. */
  runToNextBeat(limitNs: number, deadline: Deadline): boolean {
    while (!this.isCatchingUp) {
      const next = this.nextToRun();
      if (next === undefined) return false;
      const dueNs = next.clock.nextDueNs;
      // Between instants is the only place, other than a beat, where the lanes are level.
      const mayStop = next.clock.isMidTask || (dueNs > this.position.atNs && this.isLevelAt(dueNs));
      if ((dueNs >= limitNs && !next.clock.isMidTask) || (mayStop && deadline.hasPassed())) {
        const atNs = Math.min(dueNs, limitNs);
        if (atNs > this.position.atNs) this.position = { atNs, beat: 0 };
        return false;
      }
      if (!next.step()) continue;
      this.position = next.position;
      this.isCatchingUp = true;
    }
    this.isCatchingUp = !this.lanes.every((lane) => lane.catchUpWith(this.position, deadline));
    return !this.isCatchingUp;
  }

  private isLevelAt(dueNs: number): boolean {
    return this.lanes.every(({ simulation }) => simulation.clock.nowNs < dueNs);
  }

  private nextToRun(): Simulation | undefined {
    let next: Simulation | undefined;
    for (const { simulation } of this.lanes) {
      if (!simulation.isEnded && (next === undefined || runsBefore(simulation, next))) next = simulation;
    }
    return next;
  }
}
