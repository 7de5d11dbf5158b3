import type { BufferStats } from '../../buffers/buffer-stats';
import { reportOf, type RunReport } from '../../pipeline/run/report';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { Simulation } from '../../pipeline/run/simulation';
import type { TraceConfig } from '../config/schema';
import { meanChunkBytes } from '../diagnosis/buffer-findings';
import { type Evidence, finalStats } from '../diagnosis/evidence';
import { buildScenario, type BuiltScenario } from './build-scenario';
import type { Plan } from './plan';
import { type ConfigLoad, planFromConfig } from './plan-from-config';
import { planFromTrace } from './plan-from-trace';

const STEPS_BETWEEN_REPORTS = 100_000;
const MOST_RUNS = 3;
const CLOSE_ENOUGH = 0.02;
const MOST_CORRECTION = 4;
const FITTED =
  'The rates are fitted so that each buffer is offered as many bytes as recorded. The other counters follow from the simulation.';

/** A scenario, what had to be estimated for it, and how it ends, in real units. */
export type Simulated = BuiltScenario & { report: RunReport };

/** From 0 to 1 within each run. Fitting may take a few runs. */
export type OnRunProgress = (share: number) => void;

function run(scenario: Scenario, onProgress?: OnRunProgress): RunReport {
  const simulation = new Simulation(scenario);
  for (let steps = 1; !simulation.isEnded; steps++) {
    simulation.step();
    if (steps % STEPS_BETWEEN_REPORTS === 0) onProgress?.(Math.min(simulation.clock.nowNs / simulation.durationNs, 1));
  }
  return reportOf(simulation);
}

function simulatePlan(plan: Plan, onProgress?: OnRunProgress): Simulated {
  const built = buildScenario(plan);
  return { ...built, report: run(built.scenario, onProgress) };
}

export function simulateConfig(config: TraceConfig, load: ConfigLoad, onProgress?: OnRunProgress): Simulated {
  return simulatePlan(planFromConfig(config, load), onProgress);
}

function offeredBytes(stats: BufferStats = {}): number {
  return (stats.bytes_written ?? 0) + (stats.chunks_discarded ?? 0) * meanChunkBytes(stats);
}

/** For each buffer, what its writers' rates would be multiplied by to offer it as much as was recorded. */
function corrections(recorded: readonly BufferStats[], { report }: Simulated): number[] {
  return report.buffer_stats.map((stats, index) => {
    const [wanted, got] = [offeredBytes(recorded[index]), offeredBytes(stats)];
    const isClose = Math.abs(wanted - got) <= Math.max(wanted * CLOSE_ENOUGH, meanChunkBytes(stats) * report.scale);
    return isClose || !wanted || !got ? 1 : Math.min(Math.max(wanted / got, 1 / MOST_CORRECTION), MOST_CORRECTION);
  });
}

function corrected(plan: Plan, factors: readonly number[]): Plan {
  const groups = plan.groups.map((group) => ({
    ...group,
    phases: group.phases.map((phase) => ({ ...phase, bytesPerSecond: phase.bytesPerSecond * factors[group.buffer] })),
  }));
  return { ...plan, groups };
}

/** Only the bytes offered to each buffer are fitted to the recording. Every other counter is left to the simulation. */
export function simulateTrace(evidence: Evidence, onProgress?: OnRunProgress): Simulated {
  const recorded = finalStats(evidence);
  const misfit = (result: Simulated): number =>
    corrections(recorded, result).reduce((sum, factor) => sum + Math.abs(Math.log(factor)), 0);
  let plan = planFromTrace(evidence);
  const first = simulatePlan(plan, onProgress);
  // A run that was cut short cannot be compared with the whole recording.
  if (first.scenario.durationMs < plan.durationMs - 1) return first;
  let [best, latest] = [first, first];
  for (let runs = 1; runs < MOST_RUNS && misfit(latest) > 0; runs++) {
    plan = corrected(plan, corrections(recorded, latest));
    latest = simulatePlan(plan, onProgress);
    if (misfit(latest) < misfit(best)) best = latest;
  }
  return recorded.length > 0 ? { ...best, estimates: [FITTED, ...best.estimates] } : best;
}
