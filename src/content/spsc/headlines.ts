import type { SpscSettings } from '../../pipeline/spsc/settings';
import type { SPSC_CAUSES } from '../../pipeline/spsc/vocabulary';
import { type Capacity, capacityFigures, itWas, outlook, overflowFigures, overflowWords } from '../headlines/overflow';
import type { Headline, HeadlineWords, Setting } from '../headlines/types';
import { capitalise, formatBytes, formatMs, formatNs } from '../words/format';

export type SpscStory = Exclude<keyof typeof SPSC_CAUSES, 'no_room_for_summary'> | 'name_unresolved';

export interface ManualFacts {
  usedBytes: number;
  reservedBytes: number;
  /** The size that Reserve was refused, if nothing has been read or reserved since. */
  refusedBytes: number | undefined;
}

export interface SpscFacts {
  /** The ring that fills soonest. */
  ring: Capacity;
  ringCount: number;
  stalledUntilNs: number | undefined;
  /** The writer whose ring has not been read since a copy of it failed. */
  failedCopyOf: number | undefined;
  manual: ManualFacts | undefined;
}

type Spsc = Setting<SpscFacts, SpscSettings>;

function placeOf({ facts }: Spsc): string {
  return facts.ringCount > 1 ? 'a writer’s ring' : 'the ring';
}

function subjectOf({ facts }: Spsc): string {
  return facts.ringCount > 1 ? 'The busiest ring' : 'It';
}

function whenFull({ facts }: Spsc): string {
  return facts.manual === undefined
    ? 'When full, a ring drops new records.'
    : 'When the ring is full, Reserve is refused.';
}

function manualHeadline({ usedBytes, reservedBytes, refusedBytes }: ManualFacts, sizeBytes: number): Headline {
  if (sizeBytes === 0)
    return {
      text: 'The ring has no storage until you call Init.',
      detail: 'Once it is full, it will refuse to reserve more.',
    };
  const detail = `Of its ${formatBytes(sizeBytes)}, ${formatBytes(usedBytes)} are committed and ${formatBytes(sizeBytes - usedBytes)} are free.`;
  if (refusedBytes !== undefined) {
    const text =
      refusedBytes > sizeBytes
        ? 'Reserve was refused, because it asked for more than the whole ring.'
        : 'The ring has too little room and never overwrites, so Reserve was refused.';
    return { text, detail: `It asked for ${formatBytes(refusedBytes)}. ${detail}` };
  }
  if (reservedBytes > 0) {
    return {
      text: 'A reservation is open, and the reader cannot see its bytes until Commit.',
      detail: `It takes ${formatBytes(reservedBytes)}. ${detail}`,
    };
  }
  if (usedBytes === sizeBytes)
    return { text: 'The ring is full and never overwrites, so Reserve will be refused until a Read.', detail };
  const state = usedBytes === 0 ? 'The ring is empty' : 'Committed bytes wait for a Read';
  return { text: `${state}. Once the ring is full, Reserve will be refused.`, detail };
}

function alert(setting: Spsc): Headline | undefined {
  const { manual, ring, stalledUntilNs, failedCopyOf } = setting.facts;
  if (manual !== undefined) return manualHeadline(manual, ring.sizeBytes);
  if (stalledUntilNs !== undefined) {
    const text = `The reader is stalled. If ${placeOf(setting)} fills, its new records will be dropped.`;
    return {
      text,
      detail: `${capacityFigures(ring, subjectOf(setting))} The stall ends at ${formatNs(stalledUntilNs)}.`,
    };
  }
  if (failedCopyOf === undefined) return undefined;
  return {
    text: `A copy failed, so ${setting.writer(failedCopyOf)}’s ring was not emptied. If it fills, new records will be dropped.`,
    detail: capacityFigures(ring, subjectOf(setting)),
  };
}

export const headlines: HeadlineWords<SpscFacts, SpscStory, SpscSettings> = {
  calm: (setting) => {
    const { ring, ringCount } = setting.facts;
    const place = ringCount > 1 && !ring.isOutrun ? 'each ring' : placeOf(setting);
    return {
      text: outlook(ring, place, (modal) => `its new records ${modal} be dropped`),
      detail: capacityFigures(ring, subjectOf(setting)),
    };
  },
  whenFull,
  alert,
  losses: {
    ring_full: (loss, setting) => {
      const place = placeOf(setting);
      return overflowWords(loss, setting, {
        place,
        fate: 'dropped',
        effect: 'its new records are dropped',
        because: `${place} filled before it was read`,
        full: `${place} is full`,
        often: `${place} fills between reads`,
        figures: overflowFigures(setting.facts.ring, subjectOf(setting)),
        culprits: {
          'fail-copy': ({ atMs = 0 }) => ({
            because: `${place} filled after a failed copy`,
            figures: `The read at ${formatMs(atMs)} freed nothing, and the next comes ${formatMs(setting.scenario.buffer.readEveryMs)} later.`,
          }),
          'flood-names': () => ({
            because: `names written in full filled ${place}`,
            figures: 'The name region ran out, so each record carries its own name.',
          }),
        },
      });
    },
    larger_than_ring: (loss, { facts, scenario }) => ({
      fate: 'dropped',
      because: `${itWas(loss)} larger than a whole ring`,
      figures: `A record is never split, and a ring has ${formatBytes(facts.ring.sizeBytes / scenario.scale)}.`,
    }),
    drained: ({ culprit }) => ({
      fate: 'thrown away',
      because: `${capitalise(culprit?.action ?? 'drain')} emptied a ring before it was read`,
    }),
    manual_mode: () => ({ fate: 'ignored', because: 'only your calls touch the ring' }),
    name_unresolved: () => ({
      fate: 'made unusable',
      because: 'the name region is damaged',
      figures: 'A record carries only its name’s ID.',
    }),
  },
};
