import { type DropSummaryEncoder, type KtraceListener, KtraceWriter } from '../../buffers/spsc/ktrace-writer';
import type { Reservation } from '../../buffers/spsc/reservation';
import { msToNs, type ByteCount } from '../../units';
import type { BufferHost } from '../adapters/buffer-adapter';
import { type ArgumentsOf, type EventKind, NONE } from '../events/vocabulary';
import type { Actor } from '../run/clock';
import type { Accounts } from './accounts';
import { hashRecord } from './record-codec';
import type { SpscSettings } from './settings';
import { Counter, SPSC_CAUSES, SPSC_EVENTS } from './vocabulary';
import { WatchedRing } from './watched-ring';

/** One writer and its ring. It turns the models' reports into events, and into the ledger's losses. */
export class Cpu extends WatchedRing implements KtraceListener, Actor {
  readonly ktrace: KtraceWriter;
  readonly reservation: Reservation;
  /** The committed records that have yet to be read. Those between the two that were dropped are not counted. */
  unreadRecords = 0;
  firstUnread = NONE;
  lastUnread = NONE;
  /** Of the unread records' fields, for the reader to check what it decodes against. */
  unreadHash = 0;
  /** How many of its writer's records have been dropped or drained. */
  lostRecords = 0;
  /** The record being placed or in the open reservation, if there is one. */
  currentRecord = NONE;
  private currentHash = 0;
  private firstDropped = NONE;
  private lastDropped = NONE;
  /** With an empty workload there is still one ring, and it has no writer. */
  private readonly writer: number;

  constructor(
    private readonly host: BufferHost<SpscSettings>,
    accounts: Accounts,
    index: number,
    capacityBytes: number,
    summaries: DropSummaryEncoder,
  ) {
    super(accounts, host.scenario.buffer.pointersStartAt, index);
    const status = this.buffer.init(capacityBytes);
    if (status !== 'OK') throw new Error(`A ring of ${capacityBytes} bytes could not be made: ${status}`);
    this.ktrace = new KtraceWriter(this.buffer, this, summaries);
    this.reservation = this.ktrace.reservation;
    this.writer = index < host.roster.writers.length ? index : NONE;
  }

  /** False if the record was dropped. Otherwise `write` must follow. */
  reserve(number: number, sizeBytes: number): boolean {
    this.currentRecord = number;
    if (this.ktrace.reserve(sizeBytes, this.host.clock.nowNs)) return true;
    this.currentRecord = NONE;
    return false;
  }

  write(bytes: Uint8Array, sizeBytes: number, nameId: number): void {
    const { clock, scenario } = this.host;
    this.ktrace.write(bytes, sizeBytes);
    this.currentHash = hashRecord(this.currentRecord, clock.nowNs, nameId, sizeBytes);
    if (scenario.buffer.commitAfterMs === 0) this.commit();
    else clock.after(msToNs(scenario.buffer.commitAfterMs), this, 0, this.currentRecord);
  }

  wake(_code: number, number: number): void {
    if (number === this.currentRecord) this.commit();
  }

  /** Commits the open reservation, if there is one. */
  commit(): void {
    if (this.currentRecord === NONE) return;
    if (this.unreadRecords++ === 0) this.firstUnread = this.currentRecord;
    this.lastUnread = this.currentRecord;
    this.unreadHash ^= this.currentHash;
    this.ktrace.commit();
    this.currentRecord = NONE;
  }

  /** A ring too small for the metadata goes without it. */
  writeMetadata(bytes: Uint8Array): void {
    if (this.buffer.reserve(bytes.length, this.reservation) !== 'OK') return;
    this.ktrace.write(bytes);
    this.ktrace.commit();
    this.tell(SPSC_EVENTS.metadata_written, bytes.length);
  }

  stop(): void {
    this.commit();
    if (this.ktrace.stop()) return;
    this.tellOfDropped(SPSC_EVENTS.summary_lost, this.ktrace.droppedRecords, this.buffer.freeBytes);
  }

  refused(): void {
    // KtraceWriter turns each refusal that matters into a drop.
  }

  dropped(_ring: number, sizeBytes: ByteCount, wouldFitAlone: boolean): void {
    const { freeBytes, capacityBytes } = this.buffer;
    const tally = this.ktrace.droppedRecords;
    const number = this.currentRecord;
    if (tally === 1) this.firstDropped = number;
    this.lastDropped = number;
    this.accounts.counters[Counter.records_dropped]++;
    this.accounts.counters[Counter.bytes_dropped] += sizeBytes;
    const whenTooBig = sizeBytes > capacityBytes ? SPSC_CAUSES.larger_than_ring : SPSC_CAUSES.ring_full;
    this.lostRecords += this.host.ledger.lose(
      this.writer,
      number,
      number,
      wouldFitAlone ? SPSC_CAUSES.no_room_for_summary : whenTooBig,
    );
    if (wouldFitAlone) this.tell(SPSC_EVENTS.dropped_for_summary, sizeBytes, freeBytes);
    else if (tally === 1) this.tell(SPSC_EVENTS.dropped, sizeBytes, freeBytes, capacityBytes);
    else this.tell(SPSC_EVENTS.dropped_again, sizeBytes, freeBytes, tally);
  }

  summarised(_ring: number, droppedRecords: number, droppedBytes: ByteCount): void {
    this.tellOfDropped(SPSC_EVENTS.summary_written, droppedRecords, droppedBytes);
  }

  override drained(ring: number, startPointer: number, sizeBytes: number): void {
    super.drained(ring, startPointer, sizeBytes);
    if (this.unreadRecords > 0) {
      this.lostRecords += this.host.ledger.lose(this.writer, this.firstUnread, this.lastUnread, SPSC_CAUSES.drained);
    }
    this.forgetUnread();
  }

  protected tellReserved(offset: number, sizeBytes: number, firstPieceBytes: number): void {
    if (firstPieceBytes < sizeBytes) this.tell(SPSC_EVENTS.reserved_split, offset, sizeBytes, firstPieceBytes);
    else this.tell(SPSC_EVENTS.reserved, offset, sizeBytes);
  }

  protected tellCommitted(startPointer: number, sizeBytes: number, hasWrapped: boolean): void {
    const { writePointer, readPointer, usedBytes } = this.buffer;
    this.tell(SPSC_EVENTS.committed, sizeBytes, writePointer);
    if (hasWrapped) this.tell(SPSC_EVENTS.ring_wrapped, writePointer, this.buffer.offsetOf(writePointer));
    if (writePointer < startPointer) this.tell(SPSC_EVENTS.pointer_wrapped, writePointer, readPointer, usedBytes);
  }

  protected tellConsumed(sizeBytes: number, copies: number): void {
    const { writer, firstUnread, lastUnread, unreadRecords } = this;
    this.host.reporter.emit(SPSC_EVENTS.ring_read, writer, firstUnread, lastUnread, sizeBytes, copies, unreadRecords);
    this.forgetUnread();
  }

  protected tellCopyFailed(copyNumber: number, offeredBytes: number): void {
    const { writer, firstUnread, lastUnread } = this;
    this.host.reporter.emit(SPSC_EVENTS.copy_failed, writer, firstUnread, lastUnread, copyNumber, offeredBytes);
  }

  private forgetUnread(): void {
    this.unreadRecords = this.unreadHash = 0;
    this.firstUnread = this.lastUnread = NONE;
  }

  private tell<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind>): void;
  private tell(kind: EventKind, a = 0, b = 0, c = 0): void {
    this.host.reporter.emit(kind, this.writer, this.currentRecord, this.currentRecord, a, b, c);
  }

  private tellOfDropped<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind>): void;
  private tellOfDropped(kind: EventKind, a = 0, b = 0): void {
    this.host.reporter.emit(kind, this.writer, this.firstDropped, this.lastDropped, a, b);
  }
}
