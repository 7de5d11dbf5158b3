import { FieldScanner, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';

export interface CpuLoss {
  cpu: number;
  /** Events that the kernel overwrote or dropped during the recording. */
  lostEvents: number;
  /** Bundles that say that events were lost just before them. */
  flaggedBundles: number;
  /** Only the counter at the end is known, so some of the events may be from before the recording. */
  isUpperBound?: boolean;
}

type CpuCounters = { flaggedBundles: number; atStart: number; atEnd: number };

const Phase = { start: 1, end: 2 };
/** `overrun`, `commit_overrun` and `dropped_events`. */
const LOSS_FIELDS = [3, 4, 8];
/** `switch_timestamp` and `waking_timestamp`. */
const COMPACT_TIME_FIELDS = [1, 7];

/** Follows what ftrace says about the kernel's per-CPU buffers. */
export class KernelLosses {
  private readonly cpus = new Map<number, CpuCounters>();
  private readonly outer = new FieldScanner();
  private readonly inner = new FieldScanner();

  /** Takes in an FtraceEventBundle, and returns the time of its first event, or NaN. */
  readBundle(bytes: Uint8Array, start: number, end: number): number {
    const { outer, inner } = this;
    let cpu = 0;
    let hasLost = false;
    let firstNs = NaN;
    for (outer.reset(bytes, start, end); outer.next();) {
      if (outer.isVarint(1)) cpu = outer.value;
      else if (outer.isVarint(3)) hasLost = outer.value !== 0;
      else if (Number.isNaN(firstNs) && outer.isDelimited(2) && inner.enter(outer).seek(1, WireType.varint)) {
        firstNs = inner.value;
      } else if (Number.isNaN(firstNs) && outer.isDelimited(4)) firstNs = this.firstCompactTime();
    }
    if (hasLost) this.counters(cpu).flaggedBundles++;
    return firstNs;
  }

  readStats(bytes: Uint8Array, start: number, end: number): void {
    const { outer, inner } = this;
    const phase = outer.reset(bytes, start, end).seek(1, WireType.varint) ? outer.value : 0;
    for (outer.reset(bytes, start, end); outer.seek(2, WireType.delimited);) {
      let cpu = 0;
      let lost = 0;
      for (inner.enter(outer); inner.next();) {
        if (inner.isVarint(1)) cpu = inner.value;
        else if (inner.wireType === WireType.varint && LOSS_FIELDS.includes(inner.field)) lost += inner.value;
      }
      if (phase === Phase.start) this.counters(cpu).atStart = lost;
      else if (phase === Phase.end) this.counters(cpu).atEnd = lost;
    }
  }

  /** The kernel's counters can outlive a recording, so the start's is taken from the end's. */
  summarise(): CpuLoss[] {
    return [...this.cpus]
      .map(([cpu, { flaggedBundles, atStart, atEnd }]) => ({
        cpu,
        flaggedBundles,
        lostEvents: Math.max(atEnd - (atStart || 0), 0) || 0,
        ...(Number.isNaN(atStart) && atEnd > 0 && { isUpperBound: true }),
      }))
      .filter(({ lostEvents, flaggedBundles }) => lostEvents + flaggedBundles > 0)
      .sort((a, b) => a.cpu - b.cpu);
  }

  /** Scheduler events are kept in columns. Of a column's packed times, only the first is absolute. */
  private firstCompactTime(): number {
    const { inner } = this;
    for (inner.enter(this.outer); inner.next();) {
      if (!COMPACT_TIME_FIELDS.includes(inner.field)) continue;
      const atNs = inner.wireType === WireType.delimited ? inner.enter(inner).varint() : inner.value;
      return atNs > 0 ? atNs : NaN;
    }
    return NaN;
  }

  private counters(cpu: number): CpuCounters {
    const counters = this.cpus.get(cpu) ?? { flaggedBundles: 0, atStart: NaN, atEnd: NaN };
    if (this.cpus.size < LIMITS.cpus) this.cpus.set(cpu, counters);
    return counters;
  }
}
