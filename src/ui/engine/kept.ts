import type { FlightResult } from '../../pipeline/flight/flight-log';
import { FLIGHT } from '../../worker/frame/core-tables';
import type { FrameReader } from '../../worker/frame/frame-reader';

/** What was kept before each trigger whose outcome is known. */
export function keptAtTriggers(tables: FrameReader): FlightResult[] {
  return (tables.value(FLIGHT) as FlightResult[] | undefined) ?? [];
}

/** What a flight recorder is judged by: the trigger that kept least. */
export function leastKept(tables: FrameReader): FlightResult | undefined {
  return keptAtTriggers(tables).toSorted((a, b) => a.usableNs - b.usableNs)[0];
}
