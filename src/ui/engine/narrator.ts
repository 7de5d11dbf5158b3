import type { RunEvent } from '../../pipeline/journal';
import { isSameBeat } from './event-feed';
import type { Narration } from './lab-frame';

const RANKS = { minor: 0, normal: 1, major: 2 };
/** How long a sentence stays during play before an equal replaces it, and before a lesser one does. */
const MIN_SHOWN_MS = 900;
const MAX_SHOWN_MS = 2000;

/** The last of the most prominent. */
function headlineOf(events: readonly RunEvent[]): RunEvent | undefined {
  let headline: RunEvent | undefined;
  for (const event of events) {
    if (headline === undefined || RANKS[event.prominence] >= RANKS[headline.prominence]) headline = event;
  }
  return headline;
}

function narrateStill(events: readonly RunEvent[]): Narration {
  const latest = events.at(-1);
  const earlier = events.findLast((event) => !isSameBeat(event, latest) && event.prominence !== 'minor');
  return {
    now: headlineOf(events.filter((event) => isSameBeat(event, latest))),
    before: headlineOf(events.filter((event) => isSameBeat(event, earlier))),
  };
}

/** Picks the sentence. Paused, it is the latest beat's; playing, it changes no faster than it can be read. */
export class Narrator {
  private narration: Narration = { now: undefined, before: undefined };
  private changedAtMs = -Infinity;

  update(events: readonly RunEvent[], isStill: boolean, nowMs: number): Narration {
    const { now } = this.narration;
    if (isStill || now === undefined) return this.show(narrateStill(events), nowMs);
    const next = headlineOf(events.filter((event) => event.serial > now.serial && !isSameBeat(event, now)));
    if (next === undefined) return this.narration;
    const rise = RANKS[next.prominence] - RANKS[now.prominence];
    const waitMs = rise > 0 ? 0 : rise === 0 ? MIN_SHOWN_MS : MAX_SHOWN_MS;
    return nowMs - this.changedAtMs < waitMs ? this.narration : this.show({ now: next, before: now }, nowMs);
  }

  private show(narration: Narration, nowMs: number): Narration {
    this.changedAtMs = nowMs;
    return (this.narration = narration);
  }
}
