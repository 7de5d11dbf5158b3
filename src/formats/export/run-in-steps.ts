import type { Simulation } from '../../pipeline/run/simulation';

export const STEP_COUNT = 100;

/** Runs to the end, pausing after each hundredth of the workload to say how many are done. */
export function runInSteps(simulation: Simulation, onStep: (step: number) => void): Simulation {
  for (let step = 1; step < STEP_COUNT; step++) {
    simulation.runTo({ atNs: Math.round((simulation.durationNs * step) / STEP_COUNT), beat: 0 });
    onStep(step);
  }
  return simulation.runToEnd();
}
