import { median } from 'd3-array';
import '../src/pipeline/adapters/all-buffers';
import { parseScenario } from '../src/pipeline/scenario/parse-scenario';
import type { Scenario } from '../src/pipeline/scenario/scenario';
import { Simulation } from '../src/pipeline/run/simulation';
import { MIB } from '../src/units';
import { type Measured, processorMs, round } from './figures';
import { busyRing } from './scenarios';

const RING_BYTES = 32 * MIB;
const SECONDS = 60;
const GROWTH = 10;
const ROUNDS = 3;
const SMALL_RUNS_PER_ROUND = 3;

/** From building the run to its end. It counts only if every record came out, and was decoded and found intact. */
function nanosecondsPerRecord(scenario: Scenario): number {
  let records = 0;
  const ms = processorMs(() => {
    const { ledger, checks } = new Simulation(scenario).runToEnd();
    records = ledger.produced;
    if (ledger.delivered !== records) throw new Error(`Only ${ledger.delivered} of ${records} records were delivered`);
    if (checks.results().some(({ kind, passed }) => kind.startsWith('always') && !passed))
      throw new Error('A check failed');
  });
  return (ms * 1e6) / records;
}

export function measurePipeline(): Measured {
  const small = parseScenario(busyRing(RING_BYTES, SECONDS));
  // A scenario may not ask for a buffer this large, but the pipeline runs it all the same.
  const longer = parseScenario(busyRing(RING_BYTES, SECONDS * GROWTH));
  const buffers = [{ sizeBytes: RING_BYTES * GROWTH, policy: 'overwrite', version: 1 }];
  const large = { ...longer, buffer: { ...longer.buffer, buffers } };
  nanosecondsPerRecord(small);
  const rounds = Array.from({ length: ROUNDS }, () => ({
    smallNs: median(Array.from({ length: SMALL_RUNS_PER_ROUND }, () => nanosecondsPerRecord(small))) ?? NaN,
    largeNs: nanosecondsPerRecord(large),
  }));
  const smallNs = median(rounds, (each) => each.smallNs) ?? NaN;
  const [{ writers, recordsPerSecond }] = small.workload.groups;
  return {
    figures: {
      realtime_factor: 1e9 / (writers * recordsPerSecond * smallNs),
      growth_10x: median(rounds, (each) => each.largeNs / each.smallNs) ?? NaN,
    },
    details: [`${round(smallNs)} ns a record; a read every 5 s delivers and verifies every packet`],
  };
}
