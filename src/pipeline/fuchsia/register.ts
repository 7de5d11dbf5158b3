import type { BufferDefinition } from '../adapters/buffer-adapter';
import { FuchsiaAdapter } from './adapter';
import { FUCHSIA_INTERVENTIONS, type FuchsiaSettings, fuchsiaSettings, memoryProblems } from './settings';
import { FUCHSIA_CAUSES, FUCHSIA_COUNTERS, FUCHSIA_EVENTS } from './vocabulary';

export const buffer: BufferDefinition<FuchsiaSettings> = {
  kind: 'fuchsia',
  settings: fuchsiaSettings,
  interventions: FUCHSIA_INTERVENTIONS,
  events: FUCHSIA_EVENTS,
  causes: FUCHSIA_CAUSES,
  counters: FUCHSIA_COUNTERS,
  validate: memoryProblems,
  flightPlan: () => ({
    stops: true,
    intended: [FUCHSIA_CAUSES.half_discarded],
    unwanted: [FUCHSIA_CAUSES.category_disabled],
  }),
  createAdapter: (host) => new FuchsiaAdapter(host),
};
