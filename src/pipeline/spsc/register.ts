import type { BufferDefinition } from '../adapters/buffer-adapter';
import type { Problem } from '../scenario/input-error';
import { MAX_RUN_RECORDS } from '../scenario/limits';
import type { Scenario } from '../scenario/scenario';
import { KtraceAdapter } from './ktrace-adapter';
import { ManualAdapter } from './manual-adapter';
import { REGION_INTERVENTIONS, RING_INTERVENTIONS, type SpscSettings, spscSettings } from './settings';
import { SPSC_CAUSES, SPSC_COUNTERS, SPSC_EVENTS } from './vocabulary';

function validate({ buffer, workload, durationMs }: Scenario<SpscSettings>): Problem[] {
  if (buffer.mode === 'manual') return [];
  const writers = workload.groups.reduce((sum, group) => sum + group.writers, 0);
  const problems: Problem[] = [];
  if (buffer.sizeBytes < writers) {
    problems.push({ path: 'buffer.sizeBytes', message: `must give each of the ${writers} writers at least a byte` });
  }
  if (buffer.readEveryMs > 0 && durationMs / buffer.readEveryMs > MAX_RUN_RECORDS) {
    const message = `makes more than ${MAX_RUN_RECORDS / 1e6} million reads. Read less often, or shorten the run`;
    problems.push({ path: 'buffer.readEveryMs', message });
  }
  return problems;
}

export const buffer: BufferDefinition<SpscSettings> = {
  kind: 'spsc',
  settings: spscSettings,
  interventions: { ...RING_INTERVENTIONS, ...REGION_INTERVENTIONS },
  events: SPSC_EVENTS,
  causes: SPSC_CAUSES,
  counters: SPSC_COUNTERS,
  validate,
  createAdapter: (host) => (host.scenario.buffer.mode === 'manual' ? new ManualAdapter(host) : new KtraceAdapter(host)),
};
