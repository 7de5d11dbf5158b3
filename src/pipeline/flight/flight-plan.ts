import { msToNs } from '../../units';
import type { Cause } from '../events/vocabulary';
import type { Scenario } from '../scenario/scenario';

/** How a buffer behaves as a flight recorder: in a scenario that has a `trigger`. */
export interface FlightPlan {
  /** A trigger ends the recording, so only the first counts. */
  stops: boolean;
  /** Losses that are the point of a flight recorder, such as overwriting. */
  intended: readonly Cause[];
  /** Records that nobody asked to have recorded. Like those that the sampler turns down, they leave no gap. */
  unwanted?: readonly Cause[];
}

export interface Trigger {
  /** Its place among the scenario's interventions. */
  index: number;
  atNs: number;
  /** When its delay is over, or the workload if that is sooner. */
  captureNs: number;
}

/** The triggers that take effect, in order of time. */
export function triggersOf({ interventions, durationMs }: Scenario, { stops }: FlightPlan): Trigger[] {
  const durationNs = msToNs(durationMs);
  const triggers = interventions.flatMap(({ action, atMs, delayMs }, index) => {
    const atNs = msToNs(atMs);
    if (action !== 'trigger' || atNs >= durationNs) return [];
    return [{ index, atNs, captureNs: Math.min(durationNs, atNs + msToNs(Number(delayMs))) }];
  });
  return triggers.sort((a, b) => a.atNs - b.atNs).slice(0, stops ? 1 : undefined);
}
