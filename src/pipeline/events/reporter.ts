import type { Clock } from '../run/clock';
import { decodeEvent, EVENT_HEADER_LENGTH, Journal } from './journal';
import type { RunObserver } from './observer';
import type { Position } from '../run/position';
import type { ArgumentsOf, EventKind } from './vocabulary';

/** Takes every stage's events, and groups them into beats. */
export class Reporter {
  readonly journal = new Journal();
  observer: RunObserver | undefined = undefined;
  beatCount = 0;
  /** The latest beat and the one before it. Both are the start of the run until there are any. */
  readonly lastBeat: Position = { atNs: 0, beat: 0 };
  readonly previousBeat: Position = { atNs: 0, beat: 0 };
  /** The groups of the latest beat's events, one bit each, and the kind of its most prominent one. */
  beatGroups = 0;
  beatHeadline: EventKind | undefined = undefined;
  private headlineRank = 0;
  private isBeatOpen = false;

  constructor(private readonly clock: Clock) {}

  /** Reports an event about records `firstRecord` to `lastRecord` of a writer. Pass NONE for what does not apply. */
  emit<Kind extends EventKind>(
    kind: Kind,
    writer: number,
    firstRecord: number,
    lastRecord: number,
    ...args: ArgumentsOf<Kind>
  ): void;
  // prettier-ignore
  emit(
    kind: EventKind, writer: number, firstRecord: number, lastRecord: number,
    a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0,
  ): void {
    if (!this.isBeatOpen) this.openBeat();
    const ring = this.journal.append(kind);
    this.beatGroups |= ring.groupBit;
    if (ring.rank >= this.headlineRank) {
      this.headlineRank = ring.rank;
      this.beatHeadline = kind;
    }
    const { rows } = ring;
    const at = ring.offsetOf(0);
    rows[at + 1] = this.lastBeat.atNs;
    rows[at + 2] = this.lastBeat.beat;
    rows[at + 3] = writer;
    rows[at + 4] = firstRecord;
    rows[at + 5] = lastRecord;
    const args = at + EVENT_HEADER_LENGTH;
    const argumentCount = ring.rowLength - EVENT_HEADER_LENGTH;
    if (argumentCount > 0) rows[args] = a;
    if (argumentCount > 1) rows[args + 1] = b;
    if (argumentCount > 2) rows[args + 2] = c;
    if (argumentCount > 3) rows[args + 3] = d;
    if (argumentCount > 4) rows[args + 4] = e;
    if (argumentCount > 5) rows[args + 5] = f;
    if (argumentCount > 6) rows[args + 6] = g;
    if (argumentCount > 7) rows[args + 7] = h;
    this.observer?.onEvent?.(decodeEvent(kind, rows, at));
  }

  /** Ends the current task, and says whether it was a beat. */
  closeTask(): boolean {
    const wasBeat = this.isBeatOpen;
    this.isBeatOpen = false;
    return wasBeat;
  }

  beatsAt(atNs: number): number {
    return this.lastBeat.atNs === atNs ? this.lastBeat.beat : 0;
  }

  /** The first position at which the current task is sure to have run. */
  positionAfterTask(): Position {
    const atNs = this.clock.nowNs;
    return { atNs, beat: this.beatsAt(atNs) + (this.isBeatOpen ? 0 : 1) };
  }

  private openBeat(): void {
    this.previousBeat.atNs = this.lastBeat.atNs;
    this.previousBeat.beat = this.lastBeat.beat;
    this.lastBeat.beat = this.beatsAt(this.clock.nowNs) + 1;
    this.lastBeat.atNs = this.clock.nowNs;
    this.beatCount++;
    this.beatGroups = 0;
    this.headlineRank = 0;
    this.isBeatOpen = true;
  }
}
