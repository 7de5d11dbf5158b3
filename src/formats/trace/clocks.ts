import { FieldScanner, WireType } from '../../buffers/field-scanner';

export const BOOT_CLOCK = 6;
/** Clocks from this id up are defined by a producer, for one sequence. */
const FIRST_SEQUENCE_CLOCK = 64;
const SEQUENCE_CLOCKS = 4;
const Slot = { lastValue: 0, unitNs: 1, offsetNs: 2, isIncremental: 3, count: 4 };

/** The clocks that one sequence has defined, as `Slot.count` numbers for each. A unit of 0 means undefined. */
export type SequenceClocks = Float64Array;

export function createSequenceClocks(): SequenceClocks {
  return new Float64Array(SEQUENCE_CLOCKS * Slot.count);
}

/** Puts timestamps on the boot clock, going by the clock snapshots seen so far. */
export class TraceClocks {
  /** What to add to a built-in clock to get boot time. */
  private readonly offsetsNs = new Float64Array(FIRST_SEQUENCE_CLOCK).fill(NaN);
  private readonly snapshot = new FieldScanner();
  private readonly clock = new FieldScanner();
  private readonly reading = { id: 0, value: 0, unitNs: 1, isIncremental: 0 };

  constructor() {
    this.offsetsNs[BOOT_CLOCK] = 0;
  }

  /** NaN if the clock is unknown. An incremental clock moves on by the timestamp. */
  toBootNs(clockId: number, timestamp: number, own: SequenceClocks | undefined): number {
    if (clockId < FIRST_SEQUENCE_CLOCK) return timestamp === 0 ? NaN : timestamp + this.offsetsNs[clockId];
    const at = (clockId - FIRST_SEQUENCE_CLOCK) * Slot.count;
    if (!own || at >= own.length || own[at + Slot.unitNs] === 0) return NaN;
    const value = own[at + Slot.isIncremental] ? (own[at + Slot.lastValue] += timestamp) : timestamp;
    return value * own[at + Slot.unitNs] + own[at + Slot.offsetNs];
  }

  /** Takes in a ClockSnapshot, and returns the boot time at which it was made, or NaN. */
  define(bytes: Uint8Array, start: number, end: number, own: SequenceClocks | undefined): number {
    const { reading, offsetsNs } = this;
    let nowNs = NaN;
    for (this.snapshot.reset(bytes, start, end); this.nextReading();) {
      const isBetter = reading.id === BOOT_CLOCK || (reading.id < FIRST_SEQUENCE_CLOCK && Number.isNaN(nowNs));
      if (isBetter) nowNs = reading.value * reading.unitNs + offsetsNs[reading.id];
    }
    for (this.snapshot.reset(bytes, start, end); this.nextReading();) {
      // With no snapshot that holds boot time, the first built-in clock stands in for it.
      if (Number.isNaN(nowNs) && reading.id < FIRST_SEQUENCE_CLOCK) nowNs = reading.value * reading.unitNs;
      const offsetNs = nowNs - reading.value * reading.unitNs;
      const at = (reading.id - FIRST_SEQUENCE_CLOCK) * Slot.count;
      if (at < 0) offsetsNs[reading.id] = offsetNs;
      else if (own && at < own.length) {
        own[at + Slot.lastValue] = reading.value;
        own[at + Slot.unitNs] = reading.unitNs;
        own[at + Slot.offsetNs] = offsetNs;
        own[at + Slot.isIncremental] = reading.isIncremental;
      }
    }
    return nowNs;
  }

  private nextReading(): boolean {
    if (!this.snapshot.seek(1, WireType.delimited)) return false;
    const { reading, clock } = this;
    reading.id = reading.value = reading.isIncremental = 0;
    reading.unitNs = 1;
    for (clock.enter(this.snapshot); clock.next();) {
      if (clock.isVarint(1)) reading.id = clock.value;
      else if (clock.isVarint(2)) reading.value = clock.value;
      else if (clock.isVarint(3)) reading.isIncremental = clock.value;
      else if (clock.isVarint(4)) reading.unitNs = clock.value || 1;
    }
    return true;
  }
}
