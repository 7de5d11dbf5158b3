import type { BufferDefinition } from '../adapters/buffer-adapter';
import { SketchAdapter } from './adapter';
import { SKETCH_INTERVENTIONS, sketchProblems, type SketchSettings, sketchSettings } from './settings';
import { overloadOf } from './throughput';
import { SKETCH_CAUSES, SKETCH_COUNTERS, SKETCH_EVENTS } from './vocabulary';

export const buffer: BufferDefinition<SketchSettings> = {
  kind: 'sketch',
  settings: sketchSettings,
  interventions: SKETCH_INTERVENTIONS,
  events: SKETCH_EVENTS,
  causes: SKETCH_CAUSES,
  counters: SKETCH_COUNTERS,
  validate: sketchProblems,
  flightPlan: ({ onTrigger }) => ({
    stops: onTrigger === 'freeze',
    intended: [SKETCH_CAUSES.overwritten, SKETCH_CAUSES.abandoned],
  }),
  overload: overloadOf,
  createAdapter: (host) => new SketchAdapter(host),
};
