import type { Position } from '../run/position';
import { type EventGroup, type EventKind, EVENT_GROUPS, type Prominence, PROMINENCES } from './vocabulary';

/** An event as readers see it. `writer` and the record numbers are -1 where they do not apply. */
export interface RunEvent<Argument extends string = string> extends Position {
  name: string;
  group: EventGroup;
  prominence: Prominence;
  /** Counts the run's events from 1. */
  serial: number;
  writer: number;
  firstRecord: number;
  lastRecord: number;
  args: Record<Argument, number>;
}

/** How many events of each kind are kept. Any filter over kinds is thus exact for this many rows. */
export const JOURNAL_DEPTH = 200;

/** A row is serial, time, beat, writer, first record, last record, then the kind's arguments. */
export const EVENT_HEADER_LENGTH = 6;

export function decodeEvent(kind: EventKind, numbers: Float64Array, at: number): RunEvent {
  const args: Record<string, number> = {};
  kind.args.forEach((name, index) => (args[name] = numbers[at + EVENT_HEADER_LENGTH + index]));
  const { name, group, prominence } = kind;
  const [serial, atNs, beat, writer, firstRecord, lastRecord] = numbers.subarray(at, at + EVENT_HEADER_LENGTH);
  return { name, group, prominence, serial, atNs, beat, writer, firstRecord, lastRecord, args };
}

/** The latest events of one kind. */
export class EventRing {
  count = 0;
  readonly rowLength: number;
  readonly rows: Float64Array;
  readonly groupBit: number;
  readonly rank: number;

  constructor(readonly kind: EventKind) {
    this.rowLength = EVENT_HEADER_LENGTH + kind.args.length;
    this.rows = new Float64Array(JOURNAL_DEPTH * this.rowLength);
    this.groupBit = groupBit(kind.group);
    this.rank = PROMINENCES.indexOf(kind.prominence);
  }

  /** Where the row of an event starts, counting back from the newest at age 0. */
  offsetOf(age: number): number {
    return ((this.count - 1 - age) % JOURNAL_DEPTH) * this.rowLength;
  }
}

export function groupBit(group: EventGroup): number {
  return 1 << EVENT_GROUPS.indexOf(group);
}

/** Recent events. They are part of the checkpointed state, so the log after a seek is the log after playing. */
export class Journal {
  eventCount = 0;
  readonly rings = new Map<EventKind, EventRing>();

  /** Claims the next row for this kind and stamps its serial. The caller fills in the rest. */
  append(kind: EventKind): EventRing {
    let ring = this.rings.get(kind);
    if (ring === undefined) this.rings.set(kind, (ring = new EventRing(kind)));
    ring.count++;
    ring.rows[ring.offsetOf(0)] = ++this.eventCount;
    return ring;
  }

  /** Visits up to `limit` events of the accepted kinds, newest first. */
  visitLatest(
    limit: number,
    accepts: (kind: EventKind) => boolean,
    visit: (ring: EventRing, offset: number) => void,
  ): void {
    const rings = [...this.rings.values()].filter((ring) => accepts(ring.kind));
    const ages = rings.map(() => 0);
    for (let visited = 0; visited < limit; visited++) {
      let newest = -1;
      let newestSerial = 0;
      rings.forEach((ring, index) => {
        if (ages[index] >= Math.min(ring.count, JOURNAL_DEPTH)) return;
        const serial = ring.rows[ring.offsetOf(ages[index])];
        if (serial <= newestSerial) return;
        newest = index;
        newestSerial = serial;
      });
      if (newest < 0) return;
      visit(rings[newest], rings[newest].offsetOf(ages[newest]++));
    }
  }

  latest(limit: number, accepts: (kind: EventKind) => boolean = () => true): RunEvent[] {
    const events: RunEvent[] = [];
    this.visitLatest(limit, accepts, (ring, offset) => events.push(decodeEvent(ring.kind, ring.rows, offset)));
    return events;
  }

  countOf(kind: EventKind): number {
    return this.rings.get(kind)?.count ?? 0;
  }
}
