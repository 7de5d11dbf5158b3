import { createStatCounters, Stat, type StatCounters, type StatField } from '../../buffers/buffer-stats';
import type { RowQueue } from '../../buffers/row-queue';
import { type Read, READ_REASONS, type Refusal, type SketchListener } from '../../buffers/sketch/listener';
import { Field, type Ring, type SketchRecord } from '../../buffers/sketch/ring';
import type { BufferHost } from '../adapters/buffer-adapter';
import { type Cause, NONE } from '../events/vocabulary';
import { FullestRing } from './fullest-ring';
import { Outbox } from './outbox';
import type { SketchSettings } from './settings';
import { Counter, SKETCH_CAUSES as Causes, SKETCH_COUNTERS, SKETCH_EVENTS as Events } from './vocabulary';
import { WriterSpans } from './writer-spans';

function statFieldsOf({ unit, blockSize }: SketchSettings): StatField[] {
  const fields: StatField[] = ['bytes_written', 'bytes_read', 'bytes_overwritten', 'write_wrap_count'];
  if (unit === 'bytes') fields.push('buffer_size');
  if (blockSize > 0) fields.push('chunks_written', 'chunks_read', 'chunks_overwritten');
  if (blockSize > 0 && unit === 'bytes') fields.push('padding_bytes_written');
  return fields;
}

/** Turns the model's reports into entries in the ledger, counters and events. The last event of a beat is the one told. */
export class Accounts implements SketchListener {
  readonly stats: StatCounters;
  readonly counters = new Float64Array(SKETCH_COUNTERS.length);
  readonly outbox: Outbox;
  readonly fullest = new FullestRing();
  /** By ring: the records that it has lost by accident, and the number of the latest. */
  readonly lostByRing: Float64Array;
  readonly lastLostByRing: Float64Array;
  /** By ring: whether it has run out of room since it was last read. */
  readonly isOverflowing: Uint8Array;
  readonly waitingByWriter: Float64Array;
  private readonly laps: Float64Array;
  private readonly spans: WriterSpans;
  private readonly design: SketchSettings;
  private readBytes = 0;
  private copiedBytes = 0;

  constructor(private readonly host: BufferHost<SketchSettings>) {
    const writerCount = Math.max(1, host.roster.writers.length);
    this.design = host.scenario.buffer;
    this.stats = createStatCounters(statFieldsOf(this.design));
    this.outbox = new Outbox(host);
    this.lostByRing = new Float64Array(writerCount);
    this.lastLostByRing = new Float64Array(writerCount);
    this.isOverflowing = new Uint8Array(writerCount);
    this.waitingByWriter = new Float64Array(writerCount);
    this.laps = new Float64Array(writerCount);
    this.spans = new WriterSpans(writerCount);
  }

  accepted(ring: Ring, { writer, number, sizeBytes, atNs }: SketchRecord, hasWaited: boolean): void {
    const { reporter, clock } = this.host;
    const position = ring.records.get(ring.records.tail - 1, Field.position);
    const cost = ring.costOf(sizeBytes);
    this.counters[Counter.records_written]++;
    this.stats[Stat.bytes_written] += sizeBytes;
    if (hasWaited) {
      this.countWaiting(writer, -1);
      reporter.emit(Events.admitted, writer, number, number, ring.index, position, cost, clock.nowNs - atNs);
    } else {
      reporter.emit(Events.written, writer, number, number, ring.index, position, cost);
    }
    this.noteAdvance(ring);
  }

  refused(ring: Ring, { writer, number, sizeBytes }: SketchRecord, refusal: Refusal): void {
    const { reporter } = this.host;
    const cost = ring.costOf(sizeBytes);
    if (refusal === 'stopped' || refusal === 'frozen') {
      reporter.emit(Events.turned_away, writer, number, number, ring.index, Number(refusal === 'frozen'));
      return this.lose(ring, writer, number, number, Causes[refusal]);
    }
    this.lose(ring, writer, number, number, refusal === 'too-large' ? Causes.too_large : Causes.full);
    if (refusal === 'too-large') {
      reporter.emit(Events.too_large, writer, number, number, ring.index, cost);
    } else {
      const kind = this.beginsOverflow(ring) ? Events.dropping_began : Events.dropped;
      reporter.emit(kind, writer, number, number, ring.index, cost, Number(refusal === 'behind-read'));
    }
    this.counters[Counter.records_dropped]++;
  }

  queued(ring: Ring, { writer, number }: SketchRecord): void {
    const ahead = ring.waiting.length - 1;
    this.counters[Counter.records_waited]++;
    this.countWaiting(writer, 1);
    if (ahead === 0) this.host.reporter.emit(Events.waiting_began, writer, number, number, ring.index);
    else this.host.reporter.emit(Events.waits, writer, number, number, ring.index, ahead);
  }

  blockClosed(ring: Ring, wasted: number): void {
    this.stats[Stat.chunks_written]++;
    this.stats[Stat.padding_bytes_written] += wasted;
    this.host.reporter.emit(Events.block_closed, NONE, NONE, NONE, ring.index, wasted);
    this.noteAdvance(ring);
  }

  /** A snapshot closes the open block, so it has copied either all of what gives way or none of it. */
  overwriting(ring: Ring, end: number, newcomer: SketchRecord): void {
    const { reporter } = this.host;
    const count = end - ring.records.head;
    const isCopied = end <= ring.copiedUpTo;
    const { writers, firsts, lasts, sizeBytes } = this.spans.of(ring.records, ring.records.head, end);
    this.counters[Counter.records_overwritten] += count;
    this.stats[Stat.bytes_overwritten] += sizeBytes;
    this.stats[Stat.chunks_overwritten]++;
    for (const writer of writers) {
      if (!isCopied) this.lose(ring, writer, firsts[writer], lasts[writer], Causes.overwritten);
      let kind: (typeof Events)['copy_overwritten' | 'overwriting_began' | 'overwritten'] = Events.copy_overwritten;
      if (!isCopied) kind = this.beginsOverflow(ring) ? Events.overwriting_began : Events.overwritten;
      reporter.emit(kind, writer, firsts[writer], lasts[writer], ring.index, count, newcomer.writer, newcomer.number);
    }
  }

  abandoning(ring: Ring): void {
    const { records, waiting } = ring;
    this.reportEach(
      Events.abandoned,
      ring,
      records,
      Math.max(records.head, ring.copiedUpTo),
      records.tail,
      Causes.abandoned,
    );
    this.reportEach(Events.abandoned, ring, waiting, waiting.head, waiting.tail, Causes.abandoned);
    for (const writer of this.spans.writers) this.countWaiting(writer, -this.waitingByWriter[writer]);
  }

  copying(ring: Ring): void {
    const { records } = ring;
    this.counters[Counter.records_copied] += records.length;
    this.copiedBytes += this.outbox.add(ring, records.tail);
    this.reportEach(Events.copied, ring, records, records.head, records.tail);
  }

  /** Every ring has been copied. */
  snapshotTaken(isReading: boolean): void {
    this.host.costs.wrote(this.copiedBytes);
    this.copiedBytes = 0;
    if (!isReading) this.outbox.release();
  }

  readStarting({ ring, reason, recordCount, blockCount, isCutShort }: Read, end: number): void {
    const { records, index, readAt } = ring;
    this.readBytes = this.outbox.add(ring, end);
    this.isOverflowing[index] = 0;
    this.counters[Counter.reads]++;
    this.counters[Counter.reads_cut_short] += Number(isCutShort);
    this.counters[Counter.records_read] += recordCount;
    this.stats[Stat.bytes_read] += this.readBytes;
    this.stats[Stat.chunks_read] += blockCount;
    this.reportEach(Events.taken, ring, records, records.head, end);
    // prettier-ignore
    this.host.reporter.emit(
      Events.read_started, NONE, NONE, NONE, index, READ_REASONS.indexOf(reason), recordCount, blockCount,
      records.tail - end, Number(isCutShort), readAt, ring.startOf(end) - readAt,
    );
  }

  readEnded({ ring, recordCount }: Read): void {
    this.outbox.release();
    this.host.costs.wrote(this.readBytes);
    if (this.design.readMs > 0) this.host.reporter.emit(Events.read_ended, NONE, NONE, NONE, ring.index, recordCount);
  }

  lose({ index }: Ring, writer: number, first: number, last: number, cause: Cause): void {
    const { ledger } = this.host;
    const count = ledger.lose(writer, first, last, cause);
    if (cause.intended || ledger.flight?.plan.intended.includes(cause)) return;
    this.lostByRing[index] += count;
    this.lastLostByRing[index] = last;
  }

  private reportEach(
    kind: (typeof Events)['taken' | 'copied' | 'abandoned'],
    ring: Ring,
    records: RowQueue,
    start: number,
    end: number,
    cause?: Cause,
  ): void {
    const { writers, firsts, lasts } = this.spans.of(records, start, end);
    for (const writer of writers) {
      this.host.reporter.emit(kind, writer, firsts[writer], lasts[writer], ring.index);
      if (cause !== undefined) this.lose(ring, writer, firsts[writer], lasts[writer], cause);
    }
  }

  private countWaiting(writer: number, change: number): void {
    this.counters[Counter.records_waiting] += change;
    this.waitingByWriter[writer] += change;
    this.host.costs.setBlocked(writer, this.waitingByWriter[writer] > 0);
  }

  private beginsOverflow({ index }: Ring): boolean {
    const begins = this.isOverflowing[index] === 0;
    this.isOverflowing[index] = 1;
    return begins;
  }

  private noteAdvance(ring: Ring): void {
    const { index, writeAt } = ring;
    this.fullest.grew(ring);
    if (writeAt < (this.laps[index] + 1) * this.design.capacity) return;
    this.laps[index]++;
    this.stats[Stat.write_wrap_count]++;
    this.host.reporter.emit(Events.ring_wrapped, NONE, NONE, NONE, index);
  }
}
