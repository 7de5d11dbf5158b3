import type { Position } from './position';
import type { Simulation } from './simulation';

/** Long work that pauses now and then to say how far it is, from 0 to 1. */
export type Sliced<Result> = Generator<number, Result, void>;

const TASKS_PER_SLICE = 20_000;

/** Runs to a position, or else to the end. */
export function* runInSlices(simulation: Simulation, to?: Position): Sliced<Simulation> {
  for (let isShort = true; isShort;) {
    isShort = runSlice(simulation, to);
    yield Math.min(simulation.clock.nowNs / simulation.durationNs, 1);
  }
  return simulation;
}

function runSlice(simulation: Simulation, to: Position | undefined): boolean {
  for (let tasks = 0; tasks < TASKS_PER_SLICE; tasks++) {
    if (to === undefined ? simulation.isEnded : !simulation.isShortOf(to)) return false;
    simulation.step();
  }
  return true;
}

/** Makes work the part numbered `index`, from 0, of `count` equal parts of something larger. */
export function* asPart<Result>(work: Sliced<Result>, index: number, count: number): Sliced<Result> {
  let slice = work.next();
  for (; !slice.done; slice = work.next()) yield (index + slice.value) / count;
  return slice.value;
}

/** Does all the slices in a row. */
export function complete<Result>(work: Sliced<Result>, onProgress?: (share: number) => void): Result {
  let slice = work.next();
  for (; !slice.done; slice = work.next()) onProgress?.(slice.value);
  return slice.value;
}
