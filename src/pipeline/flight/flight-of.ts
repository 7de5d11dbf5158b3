import { findBuffer } from '../adapters/buffer-registry';
import type { Scenario } from '../scenario/scenario';
import { FlightLog } from './flight-log';
import { triggersOf } from './flight-plan';

/** A fresh log for a scenario that waits for a trigger. Undefined if it has none, or if its buffer ignores them. */
export function flightOf(scenario: Scenario, definition = findBuffer(scenario.buffer.kind)): FlightLog | undefined {
  const plan = definition?.flightPlan?.(scenario.buffer);
  const triggers = plan === undefined ? [] : triggersOf(scenario, plan);
  return plan !== undefined && triggers.length > 0 ? new FlightLog(plan, triggers) : undefined;
}
