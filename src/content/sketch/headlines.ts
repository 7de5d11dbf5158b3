import type { SketchSettings } from '../../pipeline/sketch/settings';
import type { BatchOverload } from '../../pipeline/sketch/throughput';
import type { SKETCH_CAUSES } from '../../pipeline/sketch/vocabulary';
import {
  type Capacity,
  capacityFigures,
  formatRoughNs,
  outlook,
  overflowFigures,
  overflowWords,
} from '../headlines/overflow';
import type { BlamedLoss, Culprit, Headline, HeadlineWords, LossWords, Setting } from '../headlines/types';
import { capitalise, formatCountOf, formatMs, formatNs, formatRate } from '../words/format';
import { formatBatchLimit, formatRoom, formatWatermark } from './amounts';

export type SketchStory = keyof typeof SKETCH_CAUSES;

export interface SketchFacts {
  /** The ring that fills soonest. It has a time between reads only if a timer alone decides that. */
  ring: Capacity;
  ringCount: number;
  overload: BatchOverload | undefined;
  stalledUntilNs: number | undefined;
  /** Records wait now, or do so between reads that are too frequent to follow. */
  isWaiting: boolean;
  waitCulprit: Culprit | undefined;
  waitingCount: number;
  waitedCount: number;
  blockedNs: number;
}

type Sketch = Setting<SketchFacts, SketchSettings>;

function placeOf({ facts }: Sketch): string {
  return facts.ringCount > 1 ? 'a writer’s ring' : 'the ring';
}

/** What a full ring does, after "will" or "would". */
function effectOf({ scenario: { buffer } }: Sketch, modal: string): string {
  if (buffer.whenFull === 'drop') return `new records ${modal} be dropped`;
  if (buffer.whenFull === 'wait') return `writers ${modal} wait for room`;
  return `the oldest ${buffer.blockSize > 0 ? 'blocks' : 'records'} ${modal} be overwritten`;
}

function overloadFigures(buffer: SketchSettings, { offered, drained, paceMs }: BatchOverload): string {
  return `${capitalise(formatBatchLimit(buffer))} every ${formatMs(paceMs)} is ${formatRate(drained)}, and ${formatRate(offered)} arrive.`;
}

function figuresOf({ facts, scenario: { buffer } }: Sketch, usual: typeof capacityFigures): string {
  const { ring, ringCount, overload } = facts;
  const subject = ringCount > 1 ? 'The busiest ring' : 'It';
  if (overload !== undefined) return overloadFigures(buffer, overload);
  if (buffer.watermark === 0) return usual(ring, subject);
  const holds = ring.holdsNs === undefined ? formatRoom(buffer, buffer.capacity) : formatRoughNs(ring.holdsNs);
  return `${subject} holds ${holds}, and wakes the reader at ${formatWatermark(buffer)}.`;
}

function calm(setting: Sketch): Headline {
  const { ring, ringCount, waitedCount } = setting.facts;
  if (waitedCount > 0) {
    return { text: `Earlier, ${placeOf(setting)} filled and writers had to wait for room.`, detail: whenFull(setting) };
  }
  const place = ringCount > 1 && !ring.isOutrun ? 'each ring' : placeOf(setting);
  return {
    text: outlook(ring, place, (modal) => effectOf(setting, modal)),
    detail: figuresOf(setting, capacityFigures),
  };
}

function whenFull({ scenario: { buffer }, facts }: Sketch): string {
  if (buffer.whenFull === 'drop') return 'When full, a ring drops new records.';
  if (buffer.whenFull === 'overwrite')
    return `When full, a ring overwrites its oldest ${buffer.blockSize > 0 ? 'block' : 'records'}.`;
  if (facts.waitedCount === 0) return 'When a ring is full, its writers wait.';
  return `A full ring made writers wait for ${formatNs(facts.blockedNs)} in all, with ${formatCountOf(facts.waitedCount, 'record')}.`;
}

function alert(setting: Sketch): Headline | undefined {
  const { isWaiting, waitingCount, waitCulprit, stalledUntilNs, ring, blockedNs } = setting.facts;
  const place = placeOf(setting);
  if (isWaiting) {
    const tense = waitingCount === 0 || ring.isOutrun ? 'often' : 'now';
    const line = { story: 'waiting', culprit: waitCulprit, count: waitingCount, writer: 0, tense } as const;
    return {
      text: overflow(line, setting, 'held up', 'writers wait for room').now ?? '',
      detail: `Waiting now: ${formatCountOf(waitingCount, 'record')}. Writers have been held up for ${formatNs(blockedNs)} so far.`,
    };
  }
  if (stalledUntilNs === undefined) return undefined;
  return {
    text: `The reader is stalled. If ${place} fills, ${effectOf(setting, 'will')}.`,
    detail: `${figuresOf(setting, capacityFigures)} The stall ends at ${formatNs(stalledUntilNs)}.`,
  };
}

function overflow(loss: BlamedLoss, setting: Sketch, fate: string, effect: string): LossWords {
  const place = placeOf(setting);
  const figures = figuresOf(setting, overflowFigures);
  return overflowWords(loss, setting, {
    place,
    fate,
    effect,
    because: `${place} filled before it was read`,
    full: `${place} is full`,
    often: `${place} fills between reads`,
    figures,
    culprits: { 'batch-limit': () => ({ because: `the batch limit let ${place} fill`, figures }) },
  });
}

export const headlines: HeadlineWords<SketchFacts, SketchStory, SketchSettings> = {
  calm,
  whenFull,
  alert,
  losses: {
    full(loss, setting) {
      const words = overflow(loss, setting, 'dropped', 'new records are dropped');
      if (setting.scenario.buffer.whenFull === 'drop') return words;
      return { ...words, figures: 'It cannot overwrite its oldest room while a read occupies it.' };
    },
    overwritten(loss, setting) {
      const effect =
        setting.scenario.buffer.blockSize > 0 ? 'the oldest block is overwritten' : 'new records overwrite the oldest';
      return overflow(loss, setting, 'overwritten', effect);
    },
    too_large(_, { scenario: { buffer } }) {
      const [place, room] =
        buffer.blockSize > 0 ? ['block', buffer.blockSize - buffer.blockHeader] : ['ring', buffer.capacity];
      return {
        fate: 'dropped',
        because: `a single record was too large for a ${place}`,
        figures: `A record is never split, and a ${place} has room for ${formatRoom(buffer, room)}.`,
      };
    },
    abandoned: () => ({ fate: 'abandoned', because: 'the stop did not drain what was left' }),
    too_many_waiting: () => ({ fate: 'dropped', because: 'more were waiting than Ringscope can follow' }),
    stopped: () => ({
      fate: 'turned away',
      because: 'the buffer had stopped',
      now: 'The buffer has stopped, so new records are turned away.',
    }),
    frozen: () => ({
      fate: 'turned away',
      because: 'a trigger had frozen the buffer',
      now: 'A trigger has frozen the buffer, so new records are turned away.',
    }),
  },
};
