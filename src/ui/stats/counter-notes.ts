import { sum } from 'd3-array';
import { contentOf } from '../../content/catalogue/buffers';
import { formatCount, formatCountOf } from '../../content/words/format';
import { counterTextOf } from '../../content/words/stat-fields';
import type { LaneFrame } from '../engine/lab-frame';
import { lossesOf } from '../pipeline/stage-figures';
import { mainLossOf, seriesOf } from './series';

export interface CounterNote {
  /** It goes under this counter. */
  counter: string;
  text: string;
}

/** Why the counters seem to disagree with the ledger, wherever they do. */
export function counterNotesOf(lane: LaneFrame, buffer: number): CounterNote[] {
  const { scenario, bufferCount, series } = lane.info;
  const { kind, gauges, counterCauses, recordNoun } = contentOf(scenario.buffer.kind);
  const losses = lossesOf(lane).filter(({ intended }) => !intended);

  const notes = gauges.gaps.flatMap(({ counter, causes, why }): CounterNote[] => {
    if (lane.info.causes.some(({ name, intended }) => intended && causes.includes(name))) return [];
    const count = sum(losses, (loss) => (causes.includes(loss.name) ? loss.count : 0));
    const copies = series.filter(({ name }) => name === counter);
    const total = sum(copies, (copy) => seriesOf(lane, counter, Math.max(0, copy.buffer)).value);
    const isMeantToCount = causes.every((cause) => counterCauses[counter]?.includes(cause));
    if (count === (isMeantToCount ? total : 0)) return [];
    const where = bufferCount > 1 && copies.length > 1 ? ' in all buffers' : '';
    return [{ counter, text: `${formatCountOf(count, recordNoun.one, recordNoun.many)} lost${where}, but ${why}.` }];
  });

  const counted = Object.entries(counterCauses).flatMap(([counter, causes = []]) =>
    counterTextOf(kind, counter)?.meansLoss === 'yes' ? causes : [],
  );
  const unseen = losses.filter(({ name }) => !counted.includes(name));
  if (unseen.length === 0) return notes;
  const text = `In no loss counter: ${unseen.map(({ count, label }) => `${formatCount(count)} ${label}`).join('; ')}.`;
  return [...notes, { counter: mainLossOf(lane, buffer), text }];
}
