import { expect, test } from 'vitest';
import { reportOf } from '../run/report';
import { RECORDS_INTACT, Simulation } from '../run/simulation';
import { parseScenario } from '../scenario/parse-scenario';

/** Runs a ring that loses nothing, and lets a test alter its bytes before they are read. */
function reportAfter(alter) {
  const workload = { groups: [{ recordsPerSecond: 100, sizeBytes: 400 }] };
  const simulation = new Simulation(parseScenario({ durationMs: 1000, workload, buffer: { kind: 'perfetto' } }));
  simulation.runTo({ atNs: 0.9e9, beat: 0 });
  alter(simulation.adapter.service.buffers[0]);
  const { ledger, checks } = reportOf(simulation.runToEnd());
  return {
    missing: ledger.produced - ledger.delivered,
    isIntact: checks.find(({ name }) => name === RECORDS_INTACT.name).passed,
  };
}

test('a packet that comes out altered is not delivered, and breaks the check that packets are intact', () => {
  const flipOneBit = (ring) => {
    const { offset, lengthBytes } = ring.listFragments(0)[2];
    ring.bytes[offset + lengthBytes - 20] ^= 1;
  };
  expect(reportAfter(() => undefined)).toEqual({ missing: 0, isIntact: true });
  expect(reportAfter(flipOneBit)).toEqual({ missing: 1, isIntact: false });
});
