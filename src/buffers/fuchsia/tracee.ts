import { recordBytes } from '../fxt/decode';
import { writeProviderEvent, writeProviderInfo, writeProviderSection } from '../fxt/encode';
import { ProviderEvent, WORD_BYTES } from '../fxt/format';
import { readWord } from '../fxt/words';
import {
  Area,
  areaBytes,
  areaOffset,
  areasInReadOrder,
  BufferingMode,
  dataEndAt,
  isHeaderValid,
  type Layout,
  readHeader,
} from './layout';
import { Disposition, Fifo, type Packet, PacketType, PROTOCOL_VERSION, WRAPPED_COUNT_MASK } from './protocol';

const MIN_DURABLE_END = 16;

/** Why the manager terminates a provider. */
export const Fault = Object.freeze({ malformedPacket: 0, wrongVersion: 1, wrappedCount: 2, durableEnd: 3 });

/** Takes the archive's bytes in order. A metadata word is valid only during the call, and an area until the transfer ends. */
export interface ArchiveSink {
  /** One word that the manager wrote itself, at the start of `view`. */
  writeMetadata(view: DataView): void;
  /** The bytes from `start` to `end` of a provider's buffer, all within one area. */
  writeArea(buffer: DataView, area: number, start: number, end: number): void;
}

/** A `late` provider is still stopping, but the manager has given up waiting for it. */
type TraceeState = 'stopped' | 'starting' | 'started' | 'stopping' | 'late' | 'terminating' | 'closed';

/** The manager's end of one Initialize: a buffer, its FIFO, and how much of the buffer is in the archive. */
export class Tracee {
  /** What the manager believes, going by the requests it sent and the packets it has read. */
  state: TraceeState = 'stopped';
  hasUnsavedResults = false;
  /** The disposition of the Start that the next STARTED answers. */
  pendingDisposition: number = Disposition.RETAIN;
  readonly buffer: DataView;
  readonly fifo = new Fifo();
  private isInArchive = false;
  private nextWrappedCount = 0;
  private lastDurableEnd = MIN_DURABLE_END;
  private lastSavedCount = -1;
  private sentDurableBytes = 0;
  private readonly word = new DataView(new ArrayBuffer(WORD_BYTES));

  constructor(
    readonly providerId: number,
    readonly layout: Layout,
    private readonly archive: ArchiveSink,
  ) {
    this.buffer = new DataView(new ArrayBuffer(layout.totalBytes));
  }

  get isLive(): boolean {
    return this.state !== 'terminating' && this.state !== 'closed';
  }

  get isRunning(): boolean {
    return this.state === 'starting' || this.state === 'started';
  }

  faultIn({ request, data16, data32, data64 }: Packet): number | undefined {
    if (request === PacketType.ALERT) return undefined;
    if (data16 !== 0) return Fault.malformedPacket;
    if (request === PacketType.STARTED) return data32 === PROTOCOL_VERSION ? undefined : Fault.wrongVersion;
    if (request === PacketType.STOPPED) return data32 === 0 && data64 === 0 ? undefined : Fault.malformedPacket;
    if (request !== PacketType.SAVE_BUFFER || this.layout.mode !== BufferingMode.streaming)
      return Fault.malformedPacket;
    if (data32 !== this.nextWrappedCount) return Fault.wrappedCount;
    const isSound = data64 >= this.lastDurableEnd && data64 <= this.layout.durableBytes && data64 % WORD_BYTES === 0;
    return isSound ? undefined : Fault.durableEnd;
  }

  /** Takes in STARTED. True if that Start cleared the halves. */
  noteStarted(): boolean {
    const disposition = this.pendingDisposition;
    this.pendingDisposition = Disposition.RETAIN;
    this.hasUnsavedResults = true;
    if (this.state === 'starting' || this.state === 'stopped') this.state = 'started';
    if (disposition === Disposition.RETAIN) return false;
    this.nextWrappedCount = 0;
    this.lastSavedCount = -1;
    if (disposition === Disposition.CLEAR_ENTIRE) {
      this.lastDurableEnd = MIN_DURABLE_END;
      this.sentDurableBytes = 0;
    }
    return true;
  }

  noteSaveRequested(wrappedCount: number, durableEnd: number): void {
    this.nextWrappedCount = (wrappedCount + 1) & WRAPPED_COUNT_MASK;
    this.lastDurableEnd = durableEnd;
  }

  /** The transfer that answers SAVE_BUFFER. False, with nothing written, if the header is rejected. */
  saveHalf(wrappedCount: number, durableEnd: number): boolean {
    this.lastSavedCount = wrappedCount;
    if (!this.beginTransfer()) return false;
    this.copyDurable(durableEnd);
    this.copy(wrappedCount & 1, 0, readWord(this.buffer, dataEndAt(wrappedCount & 1)));
    return true;
  }

  /** The final transfer, which goes by the header alone. False, with nothing written, if the header is rejected. */
  saveResults(): boolean {
    if (!this.beginTransfer()) return false;
    const { wrappedCount, droppedRecords } = readHeader(this.buffer);
    if (droppedRecords > 0) {
      writeProviderEvent(this.word, 0, this.providerId, ProviderEvent.bufferOverflow);
      this.archive.writeMetadata(this.word);
    }
    for (const area of areasInReadOrder(wrappedCount)) {
      const isOlderHalf = area === 1 - (wrappedCount & 1);
      if (isOlderHalf && this.lastSavedCount === wrappedCount - 1) continue;
      const start = area === Area.durable ? this.sentDurableBytes : 0;
      const end = readWord(this.buffer, dataEndAt(area));
      // An end of 0 may only mean that the provider died before it could write one.
      if (end === 0 || this.layout.mode === BufferingMode.oneshot) this.copy(area, start, this.walk(area, start));
      else if (area === Area.durable) this.copyDurable(end);
      else this.copy(area, 0, end);
    }
    return true;
  }

  private beginTransfer(): boolean {
    if (!isHeaderValid(this.buffer, this.layout)) return false;
    if (this.isInArchive) writeProviderSection(this.word, 0, this.providerId);
    else writeProviderInfo(this.word, 0, this.providerId, '');
    this.isInArchive = true;
    this.archive.writeMetadata(this.word);
    return true;
  }

  private copyDurable(end: number): void {
    this.copy(Area.durable, this.sentDurableBytes, end);
    this.sentDurableBytes = Math.max(this.sentDurableBytes, end);
  }

  private copy(area: number, start: number, end: number): void {
    const offset = areaOffset(this.layout, area);
    if (end > start) this.archive.writeArea(this.buffer, area, offset + start, offset + end);
  }

  /** Where an area's whole records end, found by following their sizes. */
  private walk(area: number, start: number): number {
    const offset = areaOffset(this.layout, area);
    const limit = areaBytes(this.layout, area);
    let end = start;
    while (end < limit) {
      const sizeBytes = recordBytes(this.buffer, offset + end);
      if (sizeBytes === 0 || end + sizeBytes > limit) break;
      end += sizeBytes;
    }
    return end;
  }
}
