import * as z from 'zod/mini';
import { createStatCounters } from '../../buffers/buffer-stats';
import { parseScenario } from '../scenario/parse-scenario';
import { Simulation } from '../run/simulation';
import { defineCauses } from '../events/vocabulary';

export const { refused } = defineCauses({ refused: { stage: 'buffer', intended: false } });

/** Runs a scenario through a buffer that does only what a test tells it to. It passes records on by default. */
export function simulateWith(input, behaviour = {}) {
  const passOn = (host, { writer, number, sizeBytes, atNs }) => host.deliver(writer, number, sizeBytes, atNs, true);
  const { offer = passOn, stop = (host) => host.bufferFinished() } = behaviour;
  const definition = {
    kind: 'test',
    settings: z.any(),
    interventions: {},
    events: {},
    causes: { refused },
    counters: [],
    createAdapter: (host) => ({
      stats: [createStatCounters([])],
      counters: new Float64Array(0),
      memoryBytes: 0,
      utilisation: () => 0,
      offer: (record) => offer(host, record, passOn),
      intervene() {},
      onLinkRoom() {},
      stop: () => stop(host),
    }),
  };
  return new Simulation(parseScenario({ buffer: { kind: 'perfetto' }, ...input }), definition);
}

/** Every record that a scenario's workload offers, in order. */
export function offeredRecords(simulation) {
  const records = [];
  simulation.reporter.observer = { onProduced: (record) => records.push({ ...record }) };
  simulation.runToEnd();
  return records;
}
