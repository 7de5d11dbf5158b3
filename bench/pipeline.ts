import { median } from 'd3-array';
import '../src/pipeline/adapters/all-buffers';
import { parseScenario } from '../src/pipeline/scenario/parse-scenario';
import type { Scenario } from '../src/pipeline/scenario/scenario';
import { Simulation } from '../src/pipeline/run/simulation';
import { MIB } from '../src/units';
import { BASELINE_COMMIT, loadBaseline, type Pipeline } from './baseline';
import { type Measured, processorMs, round } from './figures';
import { busyRing } from './scenarios';

const RING_BYTES = 32 * MIB;
const SECONDS = 60;
const WARM_UP_ROUNDS = 2;
const SPEED_ROUNDS = 9;
const GROWTH = 10;
const GROWTH_ROUNDS = 3;
const SMALL_RUNS_PER_ROUND = 3;

const CURRENT: Pipeline = { parseScenario, Simulation };

/** From building the run to its end. It counts only if every record came out, and was decoded and found intact. */
function nanosecondsPerRecord(pipeline: Pipeline, scenario: Scenario): number {
  let records = 0;
  const ms = processorMs(() => {
    const { ledger, checks } = new pipeline.Simulation(scenario).runToEnd();
    records = ledger.produced;
    if (ledger.delivered !== records) throw new Error(`Only ${ledger.delivered} of ${records} records were delivered`);
    if (checks.results().some(({ kind, passed }) => kind.startsWith('always') && !passed))
      throw new Error('A check failed');
  });
  return (ms * 1e6) / records;
}

/** The two versions take turns, and the gain is the median of the rounds' ratios. */
export async function measureSpeed(): Promise<Measured> {
  const baseline = await loadBaseline();
  const input = busyRing(RING_BYTES, SECONDS);
  const timeOf = (pipeline: Pipeline | undefined): number =>
    pipeline ? nanosecondsPerRecord(pipeline, pipeline.parseScenario(input)) : NaN;
  const rounds = Array.from({ length: WARM_UP_ROUNDS + SPEED_ROUNDS }, () => ({
    beforeNs: timeOf(baseline),
    nowNs: timeOf(CURRENT),
  })).slice(WARM_UP_ROUNDS);
  const [nowNs, beforeNs] = (['nowNs', 'beforeNs'] as const).map((key) => median(rounds, (each) => each[key]) ?? NaN);
  const [{ writers, recordsPerSecond }] = parseScenario(input).workload.groups;
  const factorOf = (ns: number): number => 1e9 / (writers * recordsPerSecond * ns);
  return {
    figures: {
      realtime_factor: factorOf(nowNs),
      realtime_gain: median(rounds, (each) => each.beforeNs / each.nowNs) ?? NaN,
    },
    details: [
      `${round(nowNs)} ns a record; a read every 5 s delivers and verifies every packet`,
      baseline
        ? `commit ${BASELINE_COMMIT}, side by side: ${round(beforeNs)} ns a record, a factor of ${round(factorOf(beforeNs))}`
        : `commit ${BASELINE_COMMIT} is not in this checkout's git history, so the gain cannot be measured`,
    ],
  };
}

export function measureGrowth(): Measured {
  const small = parseScenario(busyRing(RING_BYTES, SECONDS));
  // A scenario may not ask for a buffer this large, but the pipeline runs it all the same.
  const longer = parseScenario(busyRing(RING_BYTES, SECONDS * GROWTH));
  const buffers = [{ sizeBytes: RING_BYTES * GROWTH, policy: 'overwrite', version: 1 }];
  const large = { ...longer, buffer: { ...longer.buffer, buffers } };
  nanosecondsPerRecord(CURRENT, small);
  const ratios = Array.from({ length: GROWTH_ROUNDS }, () => {
    const smallNs = median(Array.from({ length: SMALL_RUNS_PER_ROUND }, () => nanosecondsPerRecord(CURRENT, small)));
    return nanosecondsPerRecord(CURRENT, large) / (smallNs ?? NaN);
  });
  return { figures: { growth_10x: median(ratios) ?? NaN } };
}
