import type { Playback } from '../content/types';
import { comparePositions } from '../pipeline/run/position';
import type { EventKind } from '../pipeline/events/vocabulary';
import { NS_PER_MS } from '../units';
import type { Deadline } from './deadline';
import type { Playhead } from './playhead';

/** By events and at speed 1, a run's own time is spread over this long, and beats add their lingering to it. */
const RUN_SPREAD_MS = 20_000;
const LINGER_MS = { minor: 0, normal: 100, major: 1300 };
/** A sentence that has been read twice needs less time. */
const FAMILIAR_AFTER = 2;
const FAMILIAR_LINGER_MS = 450;

/** Turns the viewer's time into the run's. */
export class Pacer {
  private lingerLeftMs = 0;
  private fractionNs = 0;
  private readonly timesSeen = new Map<EventKind, number>();

  /** Says whether it kept up. */
  play(playhead: Playhead, { pace, speed }: Playback, elapsedMs: number, deadline: Deadline): boolean {
    if (pace === 'events') return this.playByEvents(playhead, elapsedMs * speed, deadline);
    const wantedNs = elapsedMs * speed * NS_PER_MS + this.fractionNs;
    this.fractionNs = wantedNs % 1;
    const limitNs = playhead.position.atNs + Math.floor(wantedNs);
    while (playhead.runToNextBeat(limitNs, deadline) && !deadline.hasPassed());
    return playhead.position.atNs >= limitNs || playhead.isEnded;
  }

  private playByEvents(playhead: Playhead, budgetMs: number, deadline: Deadline): boolean {
    const { durationNs } = playhead.lanes[0].info;
    let leftMs = budgetMs;
    while (leftMs > this.lingerLeftMs) {
      leftMs -= this.lingerLeftMs;
      this.lingerLeftMs = 0;
      const fromNs = playhead.position.atNs;
      // A long wait while winding down, such as a timeout, should not take many times as long as the run.
      const nsPerMs = Math.max(durationNs, (fromNs - durationNs) * 10) / RUN_SPREAD_MS;
      const limitNs = fromNs + Math.ceil(leftMs * nsPerMs);
      if (!playhead.runToNextBeat(limitNs, deadline)) return playhead.position.atNs >= limitNs || playhead.isEnded;
      leftMs = Math.max(0, leftMs - (playhead.position.atNs - fromNs) / nsPerMs);
      this.lingerLeftMs = this.lingerOn(playhead);
      if (deadline.hasPassed()) return false;
    }
    this.lingerLeftMs -= leftMs;
    return true;
  }

  private lingerOn({ lanes, position }: Playhead): number {
    let longestMs = 0;
    for (const { simulation } of lanes) {
      const { beatHeadline: kind, lastBeat } = simulation.reporter;
      if (kind === undefined || comparePositions(lastBeat, position) !== 0) continue;
      const timesSeen = this.timesSeen.get(kind) ?? 0;
      this.timesSeen.set(kind, timesSeen + 1);
      const cap = timesSeen >= FAMILIAR_AFTER ? FAMILIAR_LINGER_MS : Infinity;
      longestMs = Math.max(longestMs, Math.min(cap, LINGER_MS[kind.prominence]));
    }
    return longestMs / lanes.length;
  }
}
