import type { StepRun } from './reading';
import type { Place } from './types';

export const FIRST_HALF: Place = { type: 'area', slot: 0, area: 0 };
export const DURABLE_AREA: Place = { type: 'area', slot: 0, area: 2 };
export const PROVIDER: Place = { type: 'provider', slot: 0 };
export const FIRST_RING: Place = { type: 'ring', ring: 0 };
export const PRIMARY_QUEUE: Place = { type: 'queue', queue: 0 };

export function chunksOf(writer: number, ...ids: number[]): Place[] {
  return ids.map((chunkId) => ({ type: 'chunk', writer, chunkId }));
}

/** The Perfetto chunk that the step's event is about. */
export function eventChunk({ now }: StepRun): Place[] {
  return chunksOf(now.event.writer, now.value('event.chunkId'));
}
