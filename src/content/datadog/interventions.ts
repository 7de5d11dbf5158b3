import type { DatadogSettings } from '../../pipeline/datadog/settings';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { InterventionButton } from '../types';

/** Long enough to be sure of catching a timed flush. */
function overAFlush({ buffer }: Scenario<DatadogSettings>): { durationMs: number } {
  return { durationMs: Math.min(60_000, Math.max(1000, 2 * buffer.flushIntervalMs)) };
}

export const interventions: InterventionButton<DatadogSettings>[] = [
  {
    action: 'slow-agent',
    label: 'Agent slow',
    help: 'The Agent answers late, but inside the timeout. The queues fill while the worker waits.',
    parameters: (scenario) => ({
      ...overAFlush(scenario),
      responseMs: Math.min(3000, scenario.buffer.timeoutMs * 0.8),
    }),
  },
  {
    action: 'fail-agent',
    label: 'Agent failing',
    help: 'The Agent answers 503, and each payload is lost.',
    parameters: overAFlush,
  },
  {
    action: 'hang-agent',
    label: 'Agent hangs',
    help: 'The Agent never answers the next send, which holds the worker until it times out.',
    advanced: true,
    parameters: overAFlush,
  },
  { action: 'flush', label: 'Flush', help: 'Put a flush marker in the primary queue.' },
  { action: 'close-writer', label: 'Close tracer', help: 'Flush once, stop the worker, and drop every later trace.' },
  {
    action: 'switch-policy',
    label: 'Switch policy',
    help: 'Turn the dropping policy off if it is on, or on if off.',
    advanced: true,
  },
  {
    action: 'stall-reader',
    label: 'Stall Agent',
    help: 'The Agent answers nothing for a while, and then carries on.',
    advanced: true,
  },
];
