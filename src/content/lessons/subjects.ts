import type { StepRun } from './reading';
import type { Focus } from './types';

type Subject = ReturnType<NonNullable<Focus['subject']>>;

/** The chunk in Perfetto's ring that the step's event is about. */
export function ringChunk({ now }: StepRun): Subject {
  return { type: 'chunk', writer: now.event.writer, chunkId: now.value('event.chunkId') };
}
