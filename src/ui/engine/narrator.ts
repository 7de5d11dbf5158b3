import type { RunEvent } from '../../pipeline/events/journal';
import type { Position } from '../../pipeline/run/position';
import type { PlayerStatus } from '../../worker/protocol';
import type { Narration } from './lab-frame';
import { isSameBeat } from './positions';

const RANKS = { minor: 0, normal: 1, major: 2 };
/** How long a sentence stays during play before an equal replaces it, and before a lesser one does. */
const MIN_SHOWN_MS = 900;
const MAX_SHOWN_MS = 2000;
/** How many routine events may follow one that a still frame tells of as having just happened. */
const FRESH_EVENTS = 24;

/** The last of the most prominent. */
function mostProminent(events: readonly RunEvent[]): RunEvent | undefined {
  let chosen: RunEvent | undefined;
  for (const event of events) {
    if (chosen === undefined || RANKS[event.prominence] >= RANKS[chosen.prominence]) chosen = event;
  }
  return chosen;
}

/** Over the link's scene, the buffer's doings would drown out the link's. */
function concerning(events: readonly RunEvent[], isAboutLink: boolean): readonly RunEvent[] {
  if (!isAboutLink || !events.some(({ group }) => group === 'link')) return events;
  return events.filter(({ group, name }) => group === 'link' || group === 'control' || name === 'send_failed');
}

/** On a beat, it tells of that beat. Between beats, it tells of the latest that is worth a sentence. */
export function narrateStill(all: readonly RunEvent[], position: Position, isAboutLink: boolean): RunEvent | undefined {
  const isOnBeat = isSameBeat(position, all.at(-1));
  const events = isOnBeat ? all : concerning(all, isAboutLink);
  const notable = events.slice(-FRESH_EVENTS).findLast(({ prominence }) => prominence !== 'minor');
  const beat = (isOnBeat ? undefined : notable) ?? events.at(-1);
  return mostProminent(events.filter((event) => isSameBeat(event, beat)));
}

/** Picks the event to tell. Paused, it depends on the position alone; playing, it changes no faster than it can be read. */
export class Narrator {
  private narration: Narration = { now: undefined, isStepping: false };
  private changedAtMs = -Infinity;

  /** `still` is given if the picture is at rest. */
  update(
    events: readonly RunEvent[],
    still: Pick<PlayerStatus, 'position' | 'arrival'> | undefined,
    isAboutLink: boolean,
    nowMs: number,
  ): Narration {
    const { now, isStepping } = this.narration;
    if (still !== undefined) {
      const hasStepped = still.arrival === undefined ? isStepping : still.arrival === 'step';
      return this.show(narrateStill(events, still.position, isAboutLink), hasStepped, nowMs);
    }
    if (isStepping) this.narration = { now, isStepping: false };
    const fresh = concerning(events, isAboutLink).filter(
      (event) => event.serial > (now?.serial ?? 0) && !isSameBeat(event, now),
    );
    const next = mostProminent(fresh);
    if (next === undefined) return this.narration;
    const rise = now === undefined ? 1 : RANKS[next.prominence] - RANKS[now.prominence];
    const waitMs = rise > 0 ? 0 : rise === 0 ? MIN_SHOWN_MS : MAX_SHOWN_MS;
    return nowMs - this.changedAtMs < waitMs ? this.narration : this.show(next, false, nowMs);
  }

  private show(now: RunEvent | undefined, isStepping: boolean, nowMs: number): Narration {
    this.changedAtMs = nowMs;
    return (this.narration = { now, isStepping });
  }
}
