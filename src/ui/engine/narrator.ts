import type { RunEvent } from '../../pipeline/events/journal';
import type { Position } from '../../pipeline/run/position';
import type { Narration } from './lab-frame';
import { isSameBeat } from './positions';

const RANKS = { minor: 0, normal: 1, major: 2 };
/** How long a sentence stays during play before an equal replaces it, and before a lesser one does. */
const MIN_SHOWN_MS = 900;
const MAX_SHOWN_MS = 2000;
/** How many routine events may follow one that a still frame tells of as having just happened. */
const FRESH_EVENTS = 24;

/** The last of the most prominent. */
function headlineOf(events: readonly RunEvent[]): RunEvent | undefined {
  let headline: RunEvent | undefined;
  for (const event of events) {
    if (headline === undefined || RANKS[event.prominence] >= RANKS[headline.prominence]) headline = event;
  }
  return headline;
}

/** Over the link's scene, the buffer's doings would drown out the link's. */
function concerning(events: readonly RunEvent[], isAboutLink: boolean): readonly RunEvent[] {
  if (!isAboutLink || !events.some(({ group }) => group === 'link')) return events;
  return events.filter(({ group, name }) => group === 'link' || group === 'control' || name === 'send_failed');
}

/** On a beat, it tells of that beat. Between beats, it tells of the latest that is worth a sentence. */
export function narrateStill(all: readonly RunEvent[], position: Position, isAboutLink: boolean): Narration {
  const isOnBeat = isSameBeat(position, all.at(-1));
  const events = isOnBeat ? all : concerning(all, isAboutLink);
  const notable = events.filter(({ prominence }) => prominence !== 'minor');
  const isFresh = (event: RunEvent): boolean => events.slice(-FRESH_EVENTS).includes(event);
  const now = (isOnBeat ? undefined : notable.findLast(isFresh)) ?? events.at(-1);
  const before = notable.findLast((event) => now !== undefined && event.serial < now.serial && !isSameBeat(event, now));
  const headlineAt = (beat: RunEvent | undefined): RunEvent | undefined =>
    headlineOf(events.filter((event) => isSameBeat(event, beat)));
  return { now: headlineAt(now), before: headlineAt(before) };
}

/** Picks the sentence. Paused, it depends on the position alone; playing, it changes no faster than it can be read. */
export class Narrator {
  private narration: Narration = { now: undefined, before: undefined };
  private changedAtMs = -Infinity;

  /** `stillAt` is the position if the picture is at rest. */
  update(events: readonly RunEvent[], stillAt: Position | undefined, isAboutLink: boolean, nowMs: number): Narration {
    if (stillAt !== undefined) return this.show(narrateStill(events, stillAt, isAboutLink), nowMs);
    const { now } = this.narration;
    const fresh = concerning(events, isAboutLink).filter(
      (event) => event.serial > (now?.serial ?? 0) && !isSameBeat(event, now),
    );
    const next = headlineOf(fresh);
    if (next === undefined) return this.narration;
    const rise = now === undefined ? 1 : RANKS[next.prominence] - RANKS[now.prominence];
    const waitMs = rise > 0 ? 0 : rise === 0 ? MIN_SHOWN_MS : MAX_SHOWN_MS;
    return nowMs - this.changedAtMs < waitMs ? this.narration : this.show({ now: next, before: now }, nowMs);
  }

  private show(narration: Narration, nowMs: number): Narration {
    this.changedAtMs = nowMs;
    return (this.narration = narration);
  }
}
