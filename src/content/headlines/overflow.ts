import { linkFigures } from '../link/headlines';
import { capitalise, formatBytes, formatMs, formatNs } from '../words/format';
import type { BlamedLoss, Culprit, LossWords, Setting } from './types';

type AnySetting = Setting<unknown, unknown>;

/** How one part of a buffer loses records when it is full. */
export interface Overflow {
  /** "the ring" */
  place: string;
  fate: string;
  /** Reads after "so": "each new chunk overwrites the oldest". */
  effect: string;
  /** The root when there is no culprit: in the past tense, while it is full, and when it keeps filling. */
  because: string;
  full: string;
  often?: string;
  figures: string;
  /** Who empties it, if not "the reader". */
  reader?: string;
  /** For culprits that only this buffer knows, by action. */
  culprits?: Record<string, (culprit: Culprit) => Pick<LossWords, 'because' | 'figures'>>;
}

function culpritWords(
  culprit: Culprit,
  overflow: Overflow,
  setting: AnySetting,
): Pick<LossWords, 'because' | 'figures'> {
  const { place, reader = 'the reader', culprits = {} } = overflow;
  const { action, atMs = 0, durationMs = 0, factor, writer, sizeBytes = 0 } = culprit;
  if (Object.hasOwn(culprits, action)) return culprits[action](culprit);
  const who = writer === undefined ? 'the writers' : setting.writer(writer);
  if (action === 'slow-link')
    return { because: `the slow link backed up into ${place}`, figures: linkFigures(setting) };
  if (action === 'burst') {
    const figures = `At ${formatMs(atMs)}, ${who} began writing ${factor} times as fast for ${formatMs(durationMs)}.`;
    return { because: `a burst filled ${place}`, figures };
  }
  if (action === 'huge-record') {
    const figures = `At ${formatMs(atMs)}, ${who} began one ${setting.noun.one} of ${formatBytes(sizeBytes)}.`;
    return { because: `a huge ${setting.noun.one} filled ${place}`, figures };
  }
  return { because: `${reader} stalled and ${place} filled`, figures: stallFigures(culprit) };
}

export function stallFigures({ atMs = 0, durationMs = 0, isRepeat }: Culprit, noun = 'stall'): string {
  return `The ${isRepeat ? 'latest ' : ''}${noun} lasts from ${formatMs(atMs)} to ${formatMs(atMs + durationMs)}.`;
}

/** Tells of a full buffer, with whatever filled it as the root. */
export function overflowWords({ culprit, tense }: BlamedLoss, setting: AnySetting, overflow: Overflow): LossWords {
  const { fate, effect, full, often = full } = overflow;
  const { because, figures } = culprit === undefined ? overflow : culpritWords(culprit, overflow, setting);
  const root = culprit !== undefined ? because : tense === 'often' ? often : full;
  return { fate, because, figures, now: `${capitalise(root)}, so ${effect}.` };
}

export function itWas({ count }: BlamedLoss): string {
  return count === 1 ? 'it was' : 'they were';
}

/** An estimate, to two digits. */
export function formatRoughNs(ns: number): string {
  return formatNs(Number(ns.toPrecision(2)));
}

export interface Capacity {
  sizeBytes: number;
  /** How long it takes to fill at the average rate so far. Undefined until enough is written to tell. */
  holdsNs: number | undefined;
  /** Undefined if it is read only at the end. */
  readEveryNs: number | undefined;
  /** It is read at a trigger, rather than at the end. */
  awaitsTrigger?: boolean;
  /** At the workload's usual rate it fills before it is read. */
  isOutrun: boolean;
}

/** Before any loss: how a buffer stands, and what it will do when full. `effect` takes "will" or "would". */
export function outlook({ isOutrun, readEveryNs }: Capacity, place: string, effect: (modal: string) => string): string {
  if (isOutrun) return `${capitalise(place)} is filling. Once it is full, ${effect('will')}.`;
  return `${capitalise(place)} ${readEveryNs === undefined ? 'has room to spare' : 'is read in time'}. If it filled, ${effect('would')}.`;
}

/** "It holds 4.1 s and is read every 4.5 s." */
export function capacityFigures({ sizeBytes, holdsNs, readEveryNs, awaitsTrigger }: Capacity, subject = 'It'): string {
  const holds = holdsNs === undefined ? formatBytes(sizeBytes) : formatRoughNs(holdsNs);
  const read =
    readEveryNs === undefined ? `only at ${awaitsTrigger ? 'a trigger' : 'the end'}` : `every ${formatNs(readEveryNs)}`;
  return `${subject} holds ${holds} and is read ${read}.`;
}

/** The same under a loss, which an average that looks safe would seem to contradict. */
export function overflowFigures(capacity: Capacity, subject = 'It'): string {
  const { holdsNs = 0, readEveryNs = Infinity } = capacity;
  if (Number(holdsNs.toPrecision(2)) < readEveryNs) return capacityFigures(capacity, subject);
  return `${subject} holds ${formatRoughNs(holdsNs)} on average, less at peaks, and is read every ${formatNs(readEveryNs)}.`;
}
