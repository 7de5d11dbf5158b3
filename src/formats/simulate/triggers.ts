import { formatMs } from '../../content/words/format';
import type { Intervention } from '../../pipeline/scenario/scenario';
import { isFlightRecorder, triggerModeOf, writePeriodMs } from '../config/effective';
import type { TraceConfig } from '../config/schema';

/** Of the first trigger. With START_TRACING it is how long the recording lasts. */
export function stopDelayMs({ trigger_config }: TraceConfig): number {
  return trigger_config?.triggers?.[0]?.stop_delay_ms ?? 0;
}

/** A config does not say when its trigger comes. Here it comes as late as lets its delay run out. */
export function triggerFor(
  config: TraceConfig,
  durationMs: number,
): { trigger: Intervention; estimate: string } | undefined {
  if (!isFlightRecorder(config) || writePeriodMs(config)) return undefined;
  const delayMs = Math.min(stopDelayMs(config), durationMs);
  const atMs = Math.max(0, durationMs - Math.max(delayMs, 1));
  const action = triggerModeOf(config) === 'CLONE_SNAPSHOT' ? 'cloned' : 'stopped';
  return {
    trigger: { atMs, action: 'trigger', delayMs },
    estimate: `The config's first trigger is taken to come once, at ${formatMs(atMs)}, so that the session is ${action} as the run ends.`,
  };
}
