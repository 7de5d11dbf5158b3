import { contentOf } from '../catalogue/buffers';
import { CORE_CAUSE_TEXTS } from './core-causes';
import type { CauseText } from '../types';

export function causeTextOf(bufferKind: string, cause: string): CauseText {
  return contentOf(bufferKind).causes[cause] ?? CORE_CAUSE_TEXTS[cause as keyof typeof CORE_CAUSE_TEXTS];
}

/** A loss that is milder than it sounds, unless the other cause has struck too. */
const MILD_LOSSES = [
  {
    cause: 'secondary_overflow',
    unless: 'queue_overflow',
    note: 'Every trace that overflowed had been sampled out, so no kept trace was lost to it.',
  },
];

/** What to say beside the losses of a run with these causes. */
export function lossNotesOf(causes: readonly string[]): string[] {
  return MILD_LOSSES.filter(({ cause, unless }) => causes.includes(cause) && !causes.includes(unless)).map(
    ({ note }) => note,
  );
}
