import { keptFigure } from '../../content/flight/wording';
import { formatShare } from '../../content/words/format';
import { LEDGER } from '../../worker/frame/core-tables';
import type { FrameReader } from '../../worker/frame/frame-reader';
import { leastKept } from './kept';

export interface Outcome {
  /** In a few words, the fullest wording first. */
  wordings: string[];
  isLoss: boolean;
}

/** How a lane has come out so far. A flight recorder is judged by what it kept, and any other design by what it lost. */
export function outcomeOf(tables: FrameReader): Outcome {
  const { produced, lost, unusable } = tables.row(LEDGER);
  const kept = leastKept(tables);
  if (kept !== undefined)
    return { wordings: [`${keptFigure(kept)} before the trigger`, keptFigure(kept)], isLoss: false };
  const spoilt = `${formatShare(unusable / produced)} unusable`;
  if (lost === 0) return { wordings: [unusable > 0 ? spoilt : 'None lost'], isLoss: false };
  const share = `${formatShare(lost / produced)} lost`;
  return { wordings: unusable > 0 ? [`${share}, ${spoilt}`, share] : [share], isLoss: true };
}
