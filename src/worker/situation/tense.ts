import type { Blame, BlamedLoss } from '../../content/headlines/types';
import type { Simulation } from '../../pipeline/run/simulation';
import { newsNsOf, spanOf } from './look-back';
import type { Persistence } from './reader';

/** A loss that comes round more often than this in a run is told as one situation, and not as each coming and going. */
const MOST_CYCLES_TOLD = 4;
/** Writers take a moment to recover from a burst or a huge record. */
const RECOVERY_SHARE_OF_NEWS = 1 / 4;

export interface Moment {
  nowNs: number;
  isWindingDown: boolean;
  isLinkOverloaded: boolean;
}

export function tenseOf(
  run: Simulation,
  { culprit, lastNs }: Blame & { lastNs: number },
  { holds, cycleNs }: Persistence,
  moment: Moment,
): BlamedLoss['tense'] {
  const { nowNs, isWindingDown, isLinkOverloaded } = moment;
  const newsNs = newsNsOf(run);
  const nowIfWithin = (ns: number): 'now' | 'past' => (!isWindingDown && nowNs - lastNs <= ns ? 'now' : 'past');
  const isRelieved = cycleNs !== undefined || holds === 'recently';
  const isQuick = cycleNs !== undefined && cycleNs * MOST_CYCLES_TOLD < run.durationNs;
  if (isRelieved && culprit?.action === 'slow-link') return nowIfWithin(isLinkOverloaded ? Infinity : newsNs);
  if (isQuick && culprit === undefined) return nowIfWithin(Math.max(newsNs, 2 * cycleNs)) === 'now' ? 'often' : 'past';
  if (culprit?.action === 'burst' && nowNs < spanOf(culprit).toNs && (isQuick || holds === 'recently')) return 'now';
  if (holds === 'recently') return nowIfWithin(culprit === undefined ? newsNs : newsNs * RECOVERY_SHARE_OF_NEWS);
  return holds ? 'now' : 'past';
}
