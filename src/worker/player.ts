import { groupBit } from '../pipeline/events/journal';
import type { Simulation } from '../pipeline/run/simulation';
import { comparePositions, type Position } from '../pipeline/run/position';
import type { Deadline } from './deadline';
import type { Lane } from './lane';
import { Pacer } from './pacer';
import { Playhead } from './playhead';
import type { EventTarget, FrameRequest, Move, PlayerStatus } from './protocol';

type Arrival = NonNullable<PlayerStatus['arrival']>;

type Goal = { arrival: Arrival; to: Position } | { arrival: Arrival; until: EventTarget | undefined; from: Position };

function isAtEvent({ reporter, eventKinds }: Simulation, position: Position, target: EventTarget): boolean {
  if (comparePositions(reporter.lastBeat, position) !== 0) return false;
  if ('group' in target) return (reporter.beatGroups & groupBit(target.group)) !== 0;
  const kind = eventKinds.find(({ name }) => name === target.event);
  const ring = kind && reporter.journal.rings.get(kind);
  if (ring === undefined) return false;
  const at = ring.offsetOf(0);
  return ring.rows[at + 1] === position.atNs && ring.rows[at + 2] === position.beat;
}

/** Moves the playhead as asked, a slice at a time. */
export class Player {
  private readonly playhead: Playhead;
  private readonly pacer = new Pacer();
  private goal: Goal | undefined;
  /** Steps and skips are relative, so each waits for the move before it. */
  private waiting: Move[] = [];

  constructor(readonly lanes: readonly Lane[]) {
    this.playhead = new Playhead(lanes);
  }

  /** Where the playhead is or, during a seek, where it is going. */
  get position(): Position {
    return this.goal !== undefined && 'to' in this.goal ? this.goal.to : this.playhead.position;
  }

  move(move: Move): void {
    if (move.type === 'seek' || move.type === 'halt') {
      this.waiting = [];
      this.begin(move);
    } else {
      this.waiting.push(move);
    }
  }

  advance(play: FrameRequest['play'], deadline: Deadline): PlayerStatus {
    let arrival: Arrival | undefined;
    let isLagging = false;
    const hasLeftPlay = this.goal === undefined && (play === undefined || this.waiting.length > 0);
    if (hasLeftPlay && this.playhead.isMidBeat) this.begin({ type: 'step', direction: 1 });
    for (;;) {
      const next = this.goal === undefined ? this.waiting.shift() : undefined;
      if (next !== undefined) this.begin(next);
      const { goal } = this;
      if (goal === undefined || !this.pursue(goal, deadline)) break;
      if (this.goal === goal) this.goal = undefined;
      arrival = goal.arrival;
    }
    if (play !== undefined && this.goal === undefined && arrival === undefined) {
      isLagging = !this.pacer.play(this.playhead, play, play.elapsedMs, deadline);
    }
    return {
      position: this.position,
      arrival,
      progress: this.goal && this.progress(this.goal),
      isEnded: this.goal === undefined && this.playhead.isEnded,
      isLagging,
      isPreparing: this.lanes.some(({ checkpoints }) => checkpoints.isPreparing),
    };
  }

  private begin(move: Move): void {
    const from = this.playhead.position;
    if (move.type === 'seek') this.aimAt(move.to, 'seek');
    else if (move.type === 'halt')
      this.aimAt(this.goal === undefined && !this.playhead.isMidBeat ? from : this.leastAdvanced(), 'halt');
    else if (move.type === 'skip') this.goal = { arrival: 'skip', until: move.to, from };
    else if (move.direction === 1) this.goal = { arrival: 'step', until: undefined, from };
    else this.aimAt(this.playhead.previousBeat(), 'step');
  }

  private leastAdvanced(): Position {
    return this.lanes.map(({ basis }) => basis.position).sort(comparePositions)[0];
  }

  private aimAt(to: Position, arrival: Arrival): void {
    for (const lane of this.lanes) lane.rewindFor(to);
    this.goal = { arrival, to };
  }

  /** Says whether the goal is done with. */
  private pursue(goal: Goal, deadline: Deadline): boolean {
    const { playhead } = this;
    if ('to' in goal) return playhead.runTo(goal.to, deadline);
    const { until } = goal;
    while (playhead.runToNextBeat(Infinity, deadline)) {
      if (until === undefined) return true;
      if (this.lanes.some(({ simulation }) => isAtEvent(simulation, playhead.position, until))) return true;
      if (deadline.hasPassed()) break;
    }
    if (playhead.isEnded && until !== undefined) this.aimAt(goal.from, 'missed');
    return playhead.isEnded;
  }

  private progress(goal: Goal): number {
    const endNs = Math.min(this.lanes[0].info.durationNs, 'to' in goal ? goal.to.atNs : Infinity);
    const shares = this.lanes.map(({ basis }) => Math.min(1, basis.clock.nowNs / Math.max(1, endNs)));
    return shares.reduce((sum, share) => sum + share) / shares.length;
  }
}
