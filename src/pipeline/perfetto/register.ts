import type { BufferDefinition } from '../adapters/buffer-adapter';
import type { FlightPlan } from '../flight/flight-plan';
import { PerfettoAdapter } from './adapter';
import { PERFETTO_CAUSES, PERFETTO_COUNTERS, PERFETTO_EVENTS } from './vocabulary';
import { PERFETTO_INTERVENTIONS, type PerfettoSettings, perfettoSettings, validateScenario } from './settings';

/** The service rejects a config that has both a file and a trigger that stops or clones. */
function flightPlan({ read, onTrigger }: PerfettoSettings): FlightPlan | undefined {
  if (read.mode === 'file') return undefined;
  const { overwritten, unfinished_at_stop } = PERFETTO_CAUSES;
  return {
    stops: onTrigger === 'stop',
    intended: onTrigger === 'stop' ? [overwritten] : [overwritten, unfinished_at_stop],
  };
}

export const buffer: BufferDefinition<PerfettoSettings> = {
  kind: 'perfetto',
  settings: perfettoSettings,
  interventions: PERFETTO_INTERVENTIONS,
  events: PERFETTO_EVENTS,
  causes: PERFETTO_CAUSES,
  counters: PERFETTO_COUNTERS,
  validate: validateScenario,
  flightPlan,
  createAdapter: (host) => new PerfettoAdapter(host),
};
