import type { Simulation } from '../../pipeline/run/simulation';
import { meanSizeBytes, phasesOf } from '../../pipeline/scenario/offered-load';
import type { WriterGroup } from '../../pipeline/scenario/workload-settings';
import { msToNs, NS_PER_SECOND } from '../../units';
import { newsNsOf, type Span } from './look-back';

/** Headers and slack take the rest of a buffer. */
export const OUTRUN_SHARE = 0.9;

/** Something that some of the writers fill. */
export interface Vessel {
  /** In bytes or, with `countsRecords`, in records. */
  capacity: number;
  countsRecords?: boolean;
  /** Nothing that is dropped on purpose gets there. Without this, only what the sampler turns down is kept out. */
  isPastAllShedding?: boolean;
  isFilledBy?(writer: number): boolean;
}

const phasesByGroup = new WeakMap<WriterGroup, ReturnType<typeof phasesOf>>();

/** Every spell of loss asks again in every frame. */
function cachedPhasesOf(group: WriterGroup): ReturnType<typeof phasesOf> {
  const phases = phasesByGroup.get(group) ?? phasesOf(group);
  phasesByGroup.set(group, phases);
  return phases;
}

/** What the workload puts into a vessel in a span at its average rates, without interventions. */
export function usualLoad(
  { scenario, roster, ledger }: Simulation,
  vessel: Omit<Vessel, 'capacity'>,
  { fromNs, toNs }: Span,
): number {
  const { groups } = scenario.workload;
  const writerCounts = groups.map(() => 0);
  roster.writers.forEach(({ group }, writer) => (writerCounts[group] += Number(vessel.isFilledBy?.(writer) ?? true)));
  let load = 0;
  groups.forEach((group, index) => {
    cachedPhasesOf(group).forEach((phase, at, phases) => {
      const endNs = Math.min(toNs, msToNs(phases[at + 1]?.atMs ?? scenario.durationMs));
      const seconds = Math.max(0, endNs - Math.max(fromNs, msToNs(phase.atMs))) / NS_PER_SECOND;
      const each = vessel.countsRecords ? 1 : meanSizeBytes(phase);
      if (phase.pattern !== 'idle') load += writerCounts[index] * phase.recordsPerSecond * seconds * each;
    });
  });
  const keptOut = ledger.losses.filter(({ cause }) =>
    vessel.isPastAllShedding ? cause.intended : cause.stage === 'sampler',
  );
  return load * (1 - keptOut.reduce((sum, { count }) => sum + count, 0) / Math.max(1, ledger.produced));
}

/** Whether the usual load fills a vessel between two reads or, if there are none, within the run. */
export function isOutrun(run: Simulation, vessel: Vessel, everyNs = run.durationNs): boolean {
  const wholeRun = usualLoad(run, vessel, { fromNs: 0, toNs: run.durationNs });
  return wholeRun * Math.min(1, everyNs / run.durationNs) >= OUTRUN_SHARE * vessel.capacity;
}

/** The workload up to now or, at first, enough of it to give a rate. */
export function spanSoFar(run: Simulation, nowNs: number): Span {
  return { fromNs: 0, toNs: Math.min(run.durationNs, Math.max(nowNs, newsNsOf(run))) };
}

/** How long a vessel takes to fill at the usual rate of the run so far. Infinity if nothing goes into it. */
export function usualHoldsNs(run: Simulation, vessel: Vessel, nowNs: number): number {
  const soFar = spanSoFar(run, nowNs);
  return (soFar.toNs * vessel.capacity) / usualLoad(run, vessel, soFar);
}
