import type { Checks, Tally } from '../run/checks';
import type { Reporter } from '../events/reporter';
import type { Roster } from '../stages/roster';
import { type Cause, CORE_EVENTS, defineCheck } from '../events/vocabulary';
import type { FlightLog, FlightResult } from '../flight/flight-log';
import { Fate, FateTable } from './fate-table';
import { Cell, SurvivalGrid } from './survival-grid';

export type RecordFate = 'unknown' | 'inBuffer' | 'inLink' | 'delivered' | Cause;

const FATE_NAMES = ['unknown', 'inBuffer', 'inLink', 'delivered'] as const;

export const LOST_RECORD_RETURNS = defineCheck('unreachable', 'A record counted as lost comes out after all');

/** How many records one cause has lost, and the latest of them. */
export interface Loss {
  readonly cause: Cause;
  count: number;
  lastWriter: number;
  lastRecord: number;
  readonly happens: Tally;
}

/** Follows every record to its fate: at each instant, produced = delivered + held + lost. */
export class Ledger {
  produced = 0;
  producedBytes = 0;
  delivered = 0;
  /** Held records that have left the buffer. */
  inLink = 0;
  /** Records that came out again. Counted beside the balance, like the next. */
  duplicates = 0;
  /** Delivered records that a reader of the trace cannot use. */
  unusable = 0;
  lostByAccident = 0;
  lostOnPurpose = 0;
  readonly losses: Loss[];
  readonly grid: SurvivalGrid;
  /** Each writer's latest record number, which is also how many it has produced. */
  readonly producedByWriter: Float64Array;
  /** As declared, but for those that a flight recorder intends. */
  private readonly causes: readonly Cause[];
  private readonly fates: FateTable;
  private readonly lostRecordReturns: Tally;

  constructor(
    private readonly declaredCauses: readonly Cause[],
    roster: Roster,
    durationNs: number,
    private readonly reporter: Reporter,
    checks: Checks,
    /** Given if the scenario waits for a trigger. */
    readonly flight?: FlightLog,
  ) {
    this.causes = declaredCauses.map((cause) =>
      flight?.plan.intended.includes(cause) ? Object.freeze({ ...cause, intended: true }) : cause,
    );
    this.grid = new SurvivalGrid(roster, durationNs);
    this.fates = new FateTable(roster.writers.length, flight !== undefined);
    this.producedByWriter = new Float64Array(roster.writers.length);
    this.lostRecordReturns = checks.declare(LOST_RECORD_RETURNS);
    this.losses = this.causes.map((cause) => {
      const happens = checks.declare(defineCheck('sometimes', `Records are lost as ${cause.name}`));
      return { cause, count: 0, lastWriter: 0, lastRecord: 0, happens };
    });
  }

  get held(): number {
    return this.fates.heldCount;
  }

  /** Opens an account for a writer's next record, and returns its number. Numbers count from 1. */
  produce(writer: number, atNs: number, sizeBytes: number): number {
    const number = ++this.producedByWriter[writer] | 0;
    const bucket = this.grid.bucketOf(atNs);
    this.fates.add(writer, number, bucket, atNs);
    this.flight?.produced(atNs);
    this.grid.count(writer, bucket, Cell.produced);
    this.produced++;
    this.producedBytes += sizeBytes;
    return number;
  }

  /** Loses those of a writer's records from `first` to `last` that are still in the buffer, and returns how many. */
  lose(writer: number, first: number, last: number, cause: Cause): number {
    return this.loseFrom(Fate.inBuffer, writer, first, last, cause);
  }

  loseInLink(writer: number, number: number, cause: Cause): void {
    this.inLink -= this.loseFrom(Fate.inLink, writer, number, number, cause);
  }

  /** Loses everything that is still held, in the buffer or in the link. */
  loseAll(cause: Cause): void {
    for (const { writer, first, last } of this.fates.heldRanges()) {
      this.lose(writer, first, last, cause);
      this.inLink -= this.loseFrom(Fate.inLink, writer, first, last, cause);
    }
  }

  /** A record has been decoded from the buffer's output. False if it was not held there, and so goes no further. */
  handOver(writer: number, number: number): boolean {
    const index = this.fates.find(writer, number);
    const fate = this.fates.fateAt(index);
    if (fate !== Fate.inBuffer) {
      // A record whose send failed had come out already, so this is a second copy.
      if (fate >= Fate.firstCause && this.causes[fate - Fate.firstCause].stage !== 'sink')
        this.lostRecordReturns.evaluate();
      else this.duplicates++;
      return false;
    }
    this.fates.move(index, Fate.inLink);
    this.inLink++;
    this.reporter.observer?.onHandedOver?.(writer, number);
    return true;
  }

  /** A record that was handed over has reached the sink. */
  deliver(writer: number, number: number, isUsable: boolean): void {
    this.inLink--;
    this.settleAsDelivered(writer, this.fates.find(writer, number), isUsable);
  }

  /** `handOver` and `deliver` in one. False, with nothing done, if the record is not held in the buffer. */
  deliverFromBuffer(writer: number, number: number, isUsable: boolean): boolean {
    const index = this.fates.find(writer, number);
    if (this.fates.fateAt(index) !== Fate.inBuffer) return false;
    this.settleAsDelivered(writer, index, isUsable);
    return true;
  }

  /** How much was kept before each trigger. Empty unless the scenario waits for one. */
  flightResults(nowNs = Infinity): FlightResult[] {
    return this.flight?.results(nowNs, this.inLink === 0) ?? [];
  }

  /** All of a trigger's snapshot has been handed over, so what is still in the buffer is missing from it. */
  snapshotTaken(): void {
    this.flight?.snapshotTaken((beforeNs) => this.fates.newestInBuffer(beforeNs));
  }

  /** `unknown` for a record not yet produced, or settled long ago. A replay recovers those. */
  fateOf(writer: number, number: number): RecordFate {
    const fate = this.fates.fateAt(this.fates.find(writer, number));
    return fate >= Fate.firstCause ? this.causes[fate - Fate.firstCause] : FATE_NAMES[fate];
  }

  private settleAsDelivered(writer: number, index: number, isUsable: boolean): void {
    const bucket = this.fates.bucketAt(index);
    this.fates.move(index, Fate.delivered);
    this.flight?.delivered(this.fates.writtenNsAt(index), isUsable);
    this.grid.count(writer, bucket, Cell.delivered);
    this.delivered++;
    if (isUsable) return;
    this.unusable++;
    this.grid.count(writer, bucket, Cell.unusable);
  }

  private loseFrom(place: number, writer: number, first: number, last: number, declared: Cause): number {
    const causeIndex = this.declaredCauses.indexOf(declared);
    const loss = this.losses[causeIndex];
    const { cause } = loss;
    const end = Math.min(last, this.producedByWriter[writer]);
    let count = 0;
    let firstLost = 0;
    for (let number = Math.max(1, first); number <= end; number++) {
      const index = this.fates.find(writer, number);
      if (this.fates.fateAt(index) !== place) continue;
      this.grid.countLoss(writer, number, this.fates.bucketAt(index), cause.intended);
      this.fates.move(index, Fate.firstCause + causeIndex);
      this.flight?.lost(this.fates.writtenNsAt(index), declared);
      if (count++ === 0) firstLost = number;
      loss.lastRecord = number;
      this.reporter.observer?.onLost?.(writer, number, cause);
    }
    if (count === 0) return 0;
    loss.count += count;
    loss.lastWriter = writer;
    if (cause.intended) {
      this.lostOnPurpose += count;
    } else {
      this.lostByAccident += count;
      this.reporter.emit(CORE_EVENTS.records_lost, writer, firstLost, loss.lastRecord, causeIndex, count);
    }
    loss.happens.evaluate();
    return count;
  }
}
