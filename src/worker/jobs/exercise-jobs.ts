import { realMemoryBytes } from '../../pipeline/run/report';
import { Simulation } from '../../pipeline/run/simulation';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { runTrial } from '../../pipeline/sizing/trial';
import { toPoint } from '../../pipeline/sizing/tried-values';
import type { Goal } from '../../pipeline/sizing/types';
import type { ExerciseRun } from '../../content/lessons/exercise';

export const exerciseJobs = {
  /** Judges each goal just as the size search does, on the scenario's own seed. */
  runExercise(attempt: unknown, goals: readonly Goal[]): ExerciseRun {
    const scenario = parseScenario(attempt);
    const points = goals.map((goal) => toPoint(0, [{ ...runTrial(scenario, goal), seed: scenario.seed }], goal));
    return { scenario, points, memoryBytes: realMemoryBytes(new Simulation(scenario)) };
  },
};
