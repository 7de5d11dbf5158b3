import { NS_PER_SECOND, msToNs, type ByteCount, type Nanoseconds } from '../../units';
import type { Actor, Clock } from '../run/clock';
import type { Ledger } from '../ledger/ledger';
import { hashPair, Random, Stream } from '../run/random';
import type { Reporter } from '../events/reporter';
import type { OfferedRecord } from './offered-record';
import type { Roster } from './roster';
import { phasesOf } from '../scenario/offered-load';
import type { Scenario } from '../scenario/scenario';
import type { WriterGroup } from '../scenario/workload-settings';
import { CORE_EVENTS, NONE } from '../events/vocabulary';

export interface WorkloadHost {
  readonly scenario: Scenario;
  readonly roster: Roster;
  readonly clock: Clock;
  readonly reporter: Reporter;
  readonly ledger: Ledger;
  offer(record: OfferedRecord): void;
}

/** Half of the low 64 bits of a record's trace id. It looks random, and depends on nothing but the seed and record. */
export function traceIdHalf(seed: number, writer: number, number: number, half: 'high' | 'low'): number {
  return hashPair(hashPair(seed, writer * 2 + (half === 'high' ? 1 : 0)), number);
}

/** One writer's records over a stretch of time in which its settings stay the same. */
class Source implements Actor {
  private count = 0;
  private elapsedNs = 0;
  private readonly meanGapNs: number;

  constructor(
    private readonly workload: Workload,
    private readonly writer: number,
    private readonly settings: WriterGroup,
    private readonly random: Random,
    private readonly startNs: number,
    private readonly endNs: number,
    /** Keeps the steady writers from all writing at the same instant. */
    private readonly offset = random.fraction(),
  ) {
    this.meanGapNs = NS_PER_SECOND / settings.recordsPerSecond;
  }

  scheduleNext(): void {
    const atNs = this.startNs + Math.floor(this.nextElapsedNs());
    if (atNs < this.endNs) this.workload.clock.at(atNs, this);
  }

  wake(): void {
    const { sizeBytes, maxSizeBytes, hugeShare, hugeSizeBytes } = this.settings;
    let size = maxSizeBytes > sizeBytes ? this.random.integer(sizeBytes, maxSizeBytes) : sizeBytes;
    if (hugeShare > 0 && this.random.fraction() < hugeShare) size = hugeSizeBytes;
    this.count++;
    // First, so that the order of records due together cannot depend on what the buffer schedules.
    this.scheduleNext();
    this.workload.produce(this.writer, size);
  }

  private nextElapsedNs(): number {
    const evenNs = (this.count + this.offset) * this.meanGapNs;
    const { pattern } = this.settings;
    return pattern === 'steady' ? evenNs : this.unevenElapsedNs(pattern, evenNs);
  }

  /** Kept apart, so that the steady path is short enough to be inlined. */
  private unevenElapsedNs(pattern: Exclude<WriterGroup['pattern'], 'steady'>, evenNs: number): number {
    switch (pattern) {
      case 'random':
        return (this.elapsedNs += this.random.exponential(this.meanGapNs));
      case 'bursty': {
        const { burstMs, burstEveryMs } = this.settings;
        const withinNs = evenNs % msToNs(burstEveryMs);
        return evenNs - withinNs + withinNs * Math.min(1, burstMs / burstEveryMs);
      }
      case 'idle':
        return this.count === 0 && this.startNs === 0 ? this.offset * Math.min(this.endNs, msToNs(10)) : Infinity;
    }
  }
}

/** Offers records on time, whatever the buffer does with them: the same workload offers the same to any buffer. */
export class Workload implements Actor {
  readonly clock: Clock;
  private readonly record: OfferedRecord = { writer: 0, number: 0, atNs: 0, sizeBytes: 0, name: 0 };
  private readonly phases: readonly (readonly (WriterGroup & { atMs: number })[])[];
  private readonly currentPhases: number[];
  private readonly randoms: Random[];
  private readonly nameCounts: Int32Array;
  private readonly endNs: number;
  private burstSourceCount = 0;

  constructor(private readonly host: WorkloadHost) {
    const { workload, seed, durationMs } = host.scenario;
    this.clock = host.clock;
    this.endNs = msToNs(durationMs);
    this.phases = Object.freeze(workload.groups.map((group) => phasesOf(group).map((phase) => Object.freeze(phase))));
    this.currentPhases = workload.groups.map(() => 0);
    this.randoms = host.roster.writers.map((_, writer) => new Random(seed, Stream.firstWriter + writer));
    this.nameCounts = Int32Array.from(host.roster.writers, ({ group }) => workload.groups[group].names);
    workload.groups.forEach((_, group) => this.clock.at(0, this, group, 0));
  }

  /** Starts a group's next phase. */
  wake(group: number, phaseIndex: number): void {
    const phase = this.phases[group][phaseIndex];
    const nextMs = this.phases[group][phaseIndex + 1]?.atMs ?? Infinity;
    const endNs = Math.min(this.endNs, msToNs(nextMs));
    this.currentPhases[group] = phaseIndex;
    if (endNs < this.endNs) this.clock.at(endNs, this, group, phaseIndex + 1);
    if (this.clock.nowNs > 0) {
      const rate = phase.pattern === 'idle' ? 0 : phase.recordsPerSecond;
      this.host.reporter.emit(CORE_EVENTS.workload_changed, NONE, NONE, NONE, group, rate);
    }
    this.host.roster.writers.forEach((info, writer) => {
      if (info.group !== group) return;
      new Source(this, writer, phase, this.randoms[writer], this.clock.nowNs, endNs).scheduleNext();
    });
  }

  /** Extra records on top of the usual ones, whose times and sizes stay as they were. */
  burst(onlyWriter: number | undefined, factor: number, durationNs: Nanoseconds): void {
    const { nowNs } = this.clock;
    this.host.reporter.emit(CORE_EVENTS.burst_started, onlyWriter ?? NONE, NONE, NONE, factor, durationNs);
    this.host.roster.writers.forEach(({ group }, writer) => {
      if (onlyWriter !== undefined && writer !== onlyWriter) return;
      const usual = this.phases[group][this.currentPhases[group]];
      const settings = {
        ...usual,
        pattern: 'steady',
        recordsPerSecond: usual.recordsPerSecond * (factor - 1),
      } as const;
      const random = new Random(this.host.scenario.seed, Stream.firstBurst + this.burstSourceCount++);
      new Source(this, writer, settings, random, nowNs, Math.min(this.endNs, nowNs + durationNs)).scheduleNext();
    });
  }

  hugeRecord(writer: number, sizeBytes: ByteCount): void {
    const number = this.host.ledger.producedByWriter[writer] + 1;
    this.host.reporter.emit(CORE_EVENTS.huge_record, writer, number, number, sizeBytes);
    this.produce(writer, sizeBytes);
  }

  produce(writer: number, sizeBytes: number): void {
    const { record } = this;
    record.writer = writer;
    record.atNs = this.clock.nowNs;
    record.sizeBytes = sizeBytes;
    record.number = this.host.ledger.produce(writer, record.atNs, sizeBytes);
    record.name = nameOf(writer, record.number, this.nameCounts[writer]);
    this.host.offer(record);
  }
}

/** Which of its group's `nameCount` event names a record uses. */
export function nameOf(writer: number, number: number, nameCount: number): number {
  return (Math.imul(number + writer * 7919, 0x9e3779b1) >>> 8) % nameCount;
}
