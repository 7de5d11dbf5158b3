import type { BufferDefinition } from '../adapters/buffer-adapter';
import { PerfettoAdapter } from './adapter';
import { PERFETTO_CAUSES, PERFETTO_COUNTERS, PERFETTO_EVENTS } from './vocabulary';
import { PERFETTO_INTERVENTIONS, type PerfettoSettings, perfettoSettings, validateScenario } from './settings';

export const buffer: BufferDefinition<PerfettoSettings> = {
  kind: 'perfetto',
  settings: perfettoSettings,
  interventions: PERFETTO_INTERVENTIONS,
  events: PERFETTO_EVENTS,
  causes: PERFETTO_CAUSES,
  counters: PERFETTO_COUNTERS,
  validate: validateScenario,
  createAdapter: (host) => new PerfettoAdapter(host),
};
