import { FxtArgument, FxtEvent, writeEvent } from '../fxt/encode';
import { ArgumentType, EventType } from '../fxt/format';
import { Reservation } from './reservation';
import type { SpscBuffer } from './spsc-buffer';

const DROP_SUMMARY_BYTES = 56;

/** The strings that a drop summary refers to. Each one's index in the FXT string table is its place here plus one. */
export const DROP_SUMMARY_STRINGS = Object.freeze(['kernel:meta', 'drop_stats', 'num_records', 'num_bytes']);
const [CATEGORY_REF, NAME_REF, NUM_RECORDS_REF, NUM_BYTES_REF] = [1, 2, 3, 4];
export const DROP_SUMMARY_NAME_REF = NAME_REF;

export interface KtraceListener {
  /** `wouldFitAlone` means that only the room for the pending summary was missing. */
  dropped(ring: number, sizeBytes: number, wouldFitAlone: boolean): void;
  /** A summary has gone into the open reservation, and the tally is cleared. */
  summarised(ring: number, droppedRecords: number, droppedBytes: number): void;
}

/** The size of each CPU's ring: an equal share of the total, rounded down to a power of two. */
export function ringCapacityBytes(totalBytes: number, cpus: number): number {
  const shareBytes = Math.floor(totalBytes / cpus);
  return shareBytes === 0 ? 0 : 2 ** (31 - Math.clz32(shareBytes));
}

/** Scratch space for encoding a summary. It holds nothing between calls, so all the writers of a trace can share one. */
export class DropSummaryEncoder {
  private readonly event = new FxtEvent();
  private readonly bytes = new Uint8Array(DROP_SUMMARY_BYTES);
  private readonly view = new DataView(this.bytes.buffer);

  constructor() {
    this.event.type = EventType.durationComplete;
    this.event.categoryRef = CATEGORY_REF;
    this.event.nameRef = NAME_REF;
    this.event.args = [NUM_RECORDS_REF, NUM_BYTES_REF].map((nameRef) =>
      Object.assign(new FxtArgument(ArgumentType.uint32, ''), { nameRef }),
    );
  }

  encode(writer: KtraceWriter): Uint8Array {
    const { event } = this;
    event.timestamp = writer.firstDropNs;
    event.trailer = writer.lastDropNs;
    event.threadKoid = writer.buffer.ring + 1;
    event.args[0].value = writer.droppedRecords;
    event.args[1].value = writer.droppedBytes;
    writeEvent(this.view, 0, event);
    return this.bytes;
  }
}

/**
 * One CPU's use of its ring in Zircon's ktrace. A record that does not fit is dropped and tallied, and the next record
 * that does fit carries the tally in front of it:
 *
 *     | drop summary, 56 bytes | record |     one reservation, so the reader sees both or neither
 *
 * No record can get in ahead of the summary, so it always marks the true place of the hole. The price is that a record
 * which would have fitted alone is dropped too.
 */
export class KtraceWriter {
  readonly reservation = new Reservation();
  droppedRecords = 0;
  droppedBytes = 0;
  firstDropNs = 0;
  lastDropNs = 0;

  constructor(
    readonly buffer: SpscBuffer,
    private readonly listener: KtraceListener | null = null,
    private readonly encoder = new DropSummaryEncoder(),
  ) {}

  /** Makes room for a record, which the caller must then write and commit. False means that it was dropped. */
  reserve(sizeBytes: number, nowNs: number): boolean {
    if (this.reserveAfterSummary(sizeBytes)) return true;
    if (this.droppedRecords === 0) this.firstDropNs = nowNs;
    this.lastDropNs = nowNs;
    this.droppedRecords++;
    this.droppedBytes += sizeBytes;
    this.listener?.dropped(this.buffer.ring, sizeBytes, sizeBytes <= this.buffer.freeBytes);
    return false;
  }

  write(source: Uint8Array, sizeBytes = source.length): void {
    this.buffer.write(this.reservation, source, sizeBytes);
  }

  commit(): void {
    this.buffer.commit(this.reservation);
  }

  /** Tries once to write a pending summary by itself. False means that there was one, and no room for it. */
  stop(): boolean {
    if (this.droppedRecords === 0) return true;
    if (!this.reserveAfterSummary(0)) return false;
    this.commit();
    return true;
  }

  /** Discards what is committed, and forgets the drops. */
  rewind(): void {
    this.buffer.drain();
    this.clearTally();
  }

  private reserveAfterSummary(recordBytes: number): boolean {
    const { droppedRecords, droppedBytes } = this;
    const summaryBytes = droppedRecords > 0 ? DROP_SUMMARY_BYTES : 0;
    if (this.buffer.reserve(summaryBytes + recordBytes, this.reservation) !== 'OK') return false;
    if (summaryBytes === 0) return true;
    this.write(this.encoder.encode(this));
    this.clearTally();
    this.listener?.summarised(this.buffer.ring, droppedRecords, droppedBytes);
    return true;
  }

  private clearTally(): void {
    this.droppedRecords = this.droppedBytes = this.firstDropNs = this.lastDropNs = 0;
  }
}
