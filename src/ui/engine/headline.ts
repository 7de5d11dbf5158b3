import { headlineFor } from '../../content/headlines/headline';
import type { Headline, Situation } from '../../content/headlines/types';
import { SITUATION } from '../../worker/frame/core-tables';
import type { LaneFrame } from './lab-frame';

/** A lane's headline and the line of figures under it. Over the link's scene they are about the link. */
export function headlineOf({ tables, info, request }: Pick<LaneFrame, 'tables' | 'info' | 'request'>): Headline {
  const situation = tables.value(SITUATION) as Situation | undefined;
  return situation === undefined ? { text: '', detail: '' } : headlineFor(situation, info, request?.kind === 'link');
}
