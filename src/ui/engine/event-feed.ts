import type { EventKind } from '../../pipeline/events/vocabulary';
import type { PlayerStatus } from '../../worker/protocol';
import type { ShownEvent } from './lab-frame';
import { isSameBeat } from './positions';

/** Events a second that can each be followed, and the rate at which animating them stops making sense. */
const CALM_RATE = 25;
const BLUR_RATE = 250;
const RATE_MEMORY_MS = 600;

/** Serial, time, beat, writer, first record and last record come before an event's own arguments. */
const HEADER_LENGTH = 6;

function decode({ name, group, prominence, args: names }: EventKind, row: Float64Array): ShownEvent {
  const [serial, atNs, beat, writer, firstRecord, lastRecord] = row;
  const args = Object.fromEntries(names.map((each, index) => [each, row[HEADER_LENGTH + index]]));
  return { name, group, prominence, serial, atNs, beat, writer, firstRecord, lastRecord, args, shownAtMs: -Infinity };
}

/** One lane's recent events, each stamped with when it came on screen. */
export class EventFeed {
  events: ShownEvent[] = [];
  private ratePerSecond = 0;
  private updatedAtMs = 0;

  constructor(private readonly kinds: readonly EventKind[]) {}

  get haste(): number {
    return this.ratePerSecond > BLUR_RATE ? Infinity : Math.max(1, this.ratePerSecond / CALM_RATE);
  }

  update(numbers: Float64Array, { arrival, progress, position }: PlayerStatus, nowMs: number): void {
    const hasJumped = arrival !== undefined || progress !== undefined;
    const lastSerial = this.events.at(-1)?.serial ?? 0;
    const known = new Map(hasJumped ? [] : this.events.map((event) => [event.serial, event]));
    this.events = [];
    let freshCount = 0;
    for (let at = 0; at < numbers.length;) {
      const kind = this.kinds[numbers[at]];
      const end = at + 1 + HEADER_LENGTH + kind.args.length;
      const event = known.get(numbers[at + 1]) ?? decode(kind, numbers.subarray(at + 1, end));
      // A step or skip acts out the beat that it lands on. A seek only shows the state.
      const isFresh = hasJumped
        ? (arrival === 'step' || arrival === 'skip') && isSameBeat(event, position)
        : event.serial > lastSerial;
      if (isFresh) event.shownAtMs = nowMs;
      if (isFresh && event.prominence !== 'minor') freshCount++;
      this.events.push(event);
      at = end;
    }
    this.events.sort((a, b) => a.serial - b.serial);
    const kept = Math.exp((this.updatedAtMs - nowMs) / RATE_MEMORY_MS);
    this.ratePerSecond = hasJumped ? 0 : this.ratePerSecond * kept + (freshCount * 1000) / RATE_MEMORY_MS;
    this.updatedAtMs = nowMs;
  }
}
