import { describe, expect, it } from 'vitest';
import { FLIGHT_PRESET } from '../../content/flight/scenarios';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { readTextConfig } from '../config/read-text';
import { serviceRejections } from '../config/service-checks';
import { traceConfigText } from '../export/trace-config';
import { decodeText } from '../text/decode-text';
import { buildScenario } from './build-scenario';
import { planFromConfig, typicalLoad } from './plan-from-config';

const configOf = (text) => readTextConfig(decodeText(new TextEncoder().encode(text))).config;
const scenarioOf = (config) => buildScenario(planFromConfig(config, typicalLoad(config))).scenario;

describe('a config with triggers', () => {
  it.each([
    ['stop', 'STOP_TRACING'],
    ['clone', 'CLONE_SNAPSHOT'],
  ])('that is to %s goes out and comes back', (onTrigger, trigger_mode) => {
    const { scenario } = FLIGHT_PRESET;
    const buffer = { ...scenario.buffer, onTrigger, read: { mode: 'periodic' } };
    const config = configOf(traceConfigText(parseScenario({ ...scenario, buffer })));
    expect(serviceRejections(config)).toEqual([]);
    expect(config.trigger_config).toMatchObject({ trigger_mode, triggers: [{ stop_delay_ms: 1000 }] });
    expect(scenarioOf(config)).toMatchObject({
      buffer: { onTrigger, read: { mode: 'end' } },
      interventions: [{ action: 'trigger', delayMs: 1000 }],
    });
  });

  it('that start the trace lasts as long as their delay', () => {
    const triggers = 'trigger_mode: START_TRACING trigger_timeout_ms: 99000 triggers { name: "a" stop_delay_ms: 500 }';
    const scenario = scenarioOf(configOf(`buffers { size_kb: 64 } trigger_config { ${triggers} }`));
    expect(scenario).toMatchObject({ durationMs: 500, interventions: [] });
  });
});
