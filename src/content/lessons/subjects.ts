import { type Subject } from '../../worker/protocol';
import type { StepRun } from './reading';

export const firstHalf = (): Subject => ({ type: 'area', slot: 0, area: 0 });
export const durableArea = (): Subject => ({ type: 'area', slot: 0, area: 2 });
export const primaryQueue = (): Subject => ({ type: 'queue', queue: 0 });

/** The chunk in Perfetto's ring that the step's event is about. */
export function ringChunk({ now }: StepRun): Subject {
  return { type: 'chunk', writer: now.event.writer, chunkId: now.value('event.chunkId') };
}
