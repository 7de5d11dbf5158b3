import { contentOf } from '../catalogue/buffers';
import { CORE_CAUSE_TEXTS } from './core-causes';
import type { CauseText } from '../types';

export function causeTextOf(bufferKind: string, cause: string): CauseText {
  return contentOf(bufferKind).causes[cause] ?? CORE_CAUSE_TEXTS[cause as keyof typeof CORE_CAUSE_TEXTS];
}
