import type { BufferDefinition } from '../adapters/buffer-adapter';
import { DatadogAdapter } from './adapter';
import { DATADOG_INTERVENTIONS, type DatadogSettings, datadogSettings, validateDatadog } from './settings';
import { DATADOG_CAUSES, DATADOG_COUNTERS, DATADOG_EVENTS } from './vocabulary';

export const buffer: BufferDefinition<DatadogSettings> = {
  kind: 'datadog',
  settings: datadogSettings,
  interventions: DATADOG_INTERVENTIONS,
  events: DATADOG_EVENTS,
  causes: DATADOG_CAUSES,
  counters: DATADOG_COUNTERS,
  validate: validateDatadog,
  createAdapter: (host) => new DatadogAdapter(host),
};
