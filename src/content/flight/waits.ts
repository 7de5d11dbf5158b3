import type { Scenario } from '../../pipeline/scenario/scenario';
import { contentOf } from '../catalogue/buffers';

/** When the first trigger comes, in a scenario that waits for one. A buffer with no button for it ignores it. */
export function firstTriggerMs(scenario: Scenario): number | undefined {
  const button = contentOf(scenario.buffer.kind).interventions.find(({ action }) => action === 'trigger');
  const times = scenario.interventions.filter(({ action }) => action === 'trigger').map(({ atMs }) => atMs);
  const atMs = Math.min(...times);
  return button !== undefined && !button.isHidden?.(scenario) && atMs < scenario.durationMs ? atMs : undefined;
}
