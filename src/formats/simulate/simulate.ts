import { sum } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { MAX_LANES_BYTES } from '../../content/catalogue/lane-limit';
import { reportOf, type RunReport } from '../../pipeline/run/report';
import { Simulation } from '../../pipeline/run/simulation';
import { asPart, complete, runInSlices, type Sliced } from '../../pipeline/run/slices';
import { offeredLoad } from '../../pipeline/scenario/offered-load';
import { msToNs } from '../../units';
import { clearPeriodMs } from '../config/effective';
import type { TraceConfig } from '../config/schema';
import { discardedBytes, type Evidence, meanChunkBytes, offeredBytes } from '../diagnosis/evidence';
import { bufferSizes, buildScenario, type BuiltScenario, chooseScale } from './build-scenario';
import { clearCostOf } from './clear-costs';
import { meanPacketBytes, type Plan, type PlannedWriters, withRatesTimes } from './plan';
import { type ConfigLoad, planFromConfig } from './plan-from-config';
import { planFromRecording } from './plan-from-stats';
import { underConfig } from './under-config';
import { type ShareRange, UnusableRange } from './unusable-range';

/** What a comparison can hold of buffers, with room left for shared memory. */
const MOST_BYTES_SIDE_BY_SIDE = 0.75 * MAX_LANES_BYTES;
const FEWEST_FITS = 3;
const MOST_FITS = 6;
/** A light workload gets more runs to be fitted in, up to about this many records in all. */
const RECORDS_FOR_FITS = 1e6;
const CLOSE_ENOUGH = 0.003;
const MOST_CORRECTION = 4;
/** Huge packets take up a correction that changes their size by less than this share. */
const MOST_RESIZING = 0.3;
const FITTED =
  'The rates are fitted so that, under the recorded config, each buffer is offered as many bytes as recorded. The other counters follow from the simulation.';

/** A scenario, what had to be estimated for it, and how it ends, in real units. */
export type Simulated = BuiltScenario & {
  report: RunReport;
  /** Of the bytes offered to the buffers, the share that they overwrote or discarded. */
  lostShare: number;
  /** Of the delivered records. It is a range, as it turns on when a clear falls. */
  unusableShare: ShareRange;
};

/** A trace's work, ready to be tried under other configs. It is plain data. */
export interface FittedTrace {
  plan: Plan;
  asRecorded: Simulated;
}

/** From 0 to 1. */
export type OnRunProgress = (share: number) => void;

/** Of the bytes offered to some buffers, the share that they overwrote or discarded. */
function lostShareOf(buffers: readonly BufferStats[]): number {
  const lostBytes = sum(buffers, (stats) => (stats.bytes_overwritten ?? 0) + discardedBytes(stats));
  return lostBytes === 0 ? 0 : Math.min(lostBytes / sum(buffers, offeredBytes), 1);
}

function* simulatePlan(plan: Plan, scale?: number): Sliced<Simulated> {
  const built = buildScenario(plan, scale);
  const simulation = new Simulation(built.scenario);
  const periodMs = plan.hasIncrementalState ? clearPeriodMs(plan.config) : 0;
  const stretches = plan.groups.map((group) =>
    group.isStateless ? 0 : clearCostOf(group, plan.durationMs, periodMs || Infinity, built.scenario.scale).stretch,
  );
  const unusable = new UnusableRange(
    msToNs(periodMs),
    simulation.roster.writers.map(({ group }) => stretches[group]),
  );
  simulation.reporter.observer = unusable;
  const report = reportOf(yield* runInSlices(simulation));
  return { ...built, report, lostShare: lostShareOf(report.buffer_stats), unusableShare: unusable.range };
}

/** For each buffer, what its writers' rates would be multiplied by to offer it as much as was recorded. */
function corrections(recorded: readonly BufferStats[], { report }: Simulated): number[] {
  return report.buffer_stats.map((stats, index) => {
    const [wanted, got] = [offeredBytes(recorded[index]), offeredBytes(stats)];
    const isClose =
      Math.abs(wanted - got) <= Math.max(wanted * CLOSE_ENOUGH, (meanChunkBytes(stats) * report.scale) / 2);
    return isClose || !wanted || !got ? 1 : Math.min(Math.max(wanted / got, 1 / MOST_CORRECTION), MOST_CORRECTION);
  });
}

/** Huge packets come by chance, and a new rate would draw them anew. Resizing them keeps the draw, so the fit settles. */
function correctedGroup(group: PlannedWriters, factor: number): PlannedWriters {
  const { sizes } = group;
  const resizing = ((factor - 1) * meanPacketBytes(sizes)) / (sizes.hugeShare * sizes.hugeBytes);
  const hugeBytes = sizes.hugeBytes * (Math.abs(resizing) < MOST_RESIZING ? 1 + resizing : 1);
  return withRatesTimes({ ...group, sizes: { ...sizes, hugeBytes } }, factor);
}

function corrected(plan: Plan, factors: readonly number[]): Plan {
  return { ...plan, groups: plan.groups.map((group) => correctedGroup(group, factors[group.buffer])) };
}

/** Only the bytes offered to each buffer are fitted to the recording. Every other counter is left to the simulation. */
export function* fitTrace(evidence: Evidence): Sliced<FittedTrace> {
  const { plan: estimated, recorded } = planFromRecording(evidence);
  const misfit = ({ asRecorded }: FittedTrace): number =>
    sum(corrections(recorded, asRecorded), (factor) => Math.abs(Math.log(factor)));
  const { scenario } = buildScenario(estimated);
  // A run that was cut short cannot be compared with the whole recording.
  if (recorded.length === 0 || scenario.durationMs < estimated.durationMs - 1)
    return { plan: estimated, asRecorded: yield* simulatePlan(estimated) };
  const affordable = Math.floor(RECORDS_FOR_FITS / offeredLoad(scenario).records);
  const fitCount = Math.min(Math.max(affordable, FEWEST_FITS), MOST_FITS);
  let plan = { ...estimated, estimates: [FITTED, ...estimated.estimates] };
  let latest = { plan, asRecorded: yield* asPart(simulatePlan(plan), 0, fitCount) };
  let best = latest;
  for (let fit = 1; fit < fitCount && misfit(latest) > 0; fit++) {
    plan = corrected(plan, corrections(recorded, latest.asRecorded));
    latest = { plan, asRecorded: yield* asPart(simulatePlan(plan), fit, fitCount) };
    if (misfit(latest) < misfit(best)) best = latest;
  }
  return best;
}

/** What each config would have kept of a trace's work. They share one scale, so that they can be compared. */
export function* predict({ plan }: Pick<FittedTrace, 'plan'>, configs: readonly TraceConfig[]): Sliced<Simulated[]> {
  const clearPeriodsMs = configs.map(clearPeriodMs);
  const plans = configs.map((config) => ({ ...underConfig(plan, config), clearPeriodsMs }));
  const allBytes = sum(plans, ({ config }) => sum(bufferSizes(config)));
  const scale = Math.max(...plans.map(chooseScale), 2 ** Math.ceil(Math.log2(allBytes / MOST_BYTES_SIDE_BY_SIDE)));
  const results = [];
  for (const [index, each] of plans.entries())
    results.push(yield* asPart(simulatePlan(each, scale), index, plans.length));
  return results;
}

export function* whatIf(evidence: Evidence, configs: readonly TraceConfig[]): Sliced<Simulated[]> {
  const fitted = yield* asPart(fitTrace(evidence), 0, 2);
  return yield* asPart(predict(fitted, configs), 1, 2);
}

export function configInSlices(config: TraceConfig, load: ConfigLoad): Sliced<Simulated> {
  return simulatePlan(planFromConfig(config, load));
}

export function simulateConfig(config: TraceConfig, load: ConfigLoad, onProgress?: OnRunProgress): Simulated {
  return complete(configInSlices(config, load), onProgress);
}

export function simulateTrace(evidence: Evidence, onProgress?: OnRunProgress): Simulated {
  return complete(fitTrace(evidence), onProgress).asRecorded;
}
