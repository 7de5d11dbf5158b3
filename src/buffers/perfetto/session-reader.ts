import { FieldScanner } from '../field-scanner';
import { type CentralBuffer, PacketView, producerOf, writerOf } from './central/central-buffer';
import { isPlainlyValid, isReservedField } from './packet-fields';
import type { Producer } from './producer';
import type { FileConfig } from './session-config';
import { PacketFate, type ReadListener } from './session-listener';
import type { TraceWriter } from './trace-writer';
import { varintBytes } from './varint';

const CONSUMER_BATCH_BYTES = 32 * 1024;
const FILE_BATCH_BYTES = 1024 * 1024;
/** `trusted_uid` and `trusted_pid` with two-byte values, and the tag of `trusted_packet_sequence_id`. */
const FIXED_TRAILER_BYTES = 3 + 4 + 1;
const DROPPED_TAG_BYTES = 2;
/** 1 is the service's own. */
const FIRST_SEQUENCE_ID = 2;

/**
 * Reads a session's buffers for a consumer or into a file. A read is a series of batches, and each batch starts a new
 * pass in every buffer, so a packet that cannot be stitched yet is tried, and counted, once in each.
 */
export class SessionReader {
  isReading = false;
  /** The buffer being read. */
  bufferIndex = 0;
  /** `TraceStats.invalid_packets`. */
  invalidPackets = 0;
  fileBytes = 0;
  fileIsFull = false;

  private readonly packet = new PacketView();
  private readonly fields = new FieldScanner(true);
  /** `trusted_packet_sequence_id` by writer, given out as first needed. */
  private readonly sequenceIds: Uint32Array;
  private nextSequenceId = FIRST_SEQUENCE_ID;
  private inBatch = false;
  private inPass = false;
  private batchBytes = 0;
  private batchCount = 0;
  private packetCount = 0;
  private readBytes = 0;

  constructor(
    readonly buffers: readonly CentralBuffer[],
    private readonly producers: readonly Producer[],
    private readonly listener: ReadListener,
    private readonly file?: FileConfig,
  ) {
    this.sequenceIds = new Uint32Array(producers.reduce((count, { writers }) => count + writers.length, 0));
  }

  /** The service does nothing else within a batch, nor between the batches of a file. */
  get holdsService(): boolean {
    return this.isReading && (this.inBatch || this.file !== undefined);
  }

  begin(): void {
    this.isReading = true;
    this.batchCount = this.packetCount = this.readBytes = 0;
    this.listener.readStarted?.();
  }

  /** A buffer changed while the read was paused, which ends the pass in progress. */
  interruptPass(): void {
    this.inPass = false;
  }

  /** Reads one chunk's worth: up to the first packet that ends in another chunk, or the batch's end, or a pause. */
  step(): void {
    const { packet } = this;
    let sequence = -1;
    let chunkId = -1;
    while (this.listener.hasRoom?.() !== false) {
      if (!this.nextPacket()) return this.finish();
      this.handlePacket();
      if (this.batchBytes >= (this.file === undefined ? CONSUMER_BATCH_BYTES : FILE_BATCH_BYTES)) {
        this.inBatch = false;
        if (this.fileIsFull) this.finish();
        return;
      }
      if (sequence < 0) {
        sequence = packet.sequence;
        chunkId = packet.firstChunkId;
      }
      if (packet.sequence !== sequence || packet.lastChunkId !== chunkId) return;
    }
  }

  /** One whole read, for a listener that always has room. */
  readAll(): void {
    this.begin();
    while (this.isReading) this.step();
  }

  private nextPacket(): boolean {
    if (!this.inBatch) {
      this.inBatch = true;
      this.inPass = false;
      this.bufferIndex = this.batchBytes = 0;
      this.batchCount++;
    }
    for (;;) {
      const buffer = this.buffers[this.bufferIndex];
      if (!this.inPass) buffer.beginPass();
      this.inPass = buffer.nextPacket(this.packet);
      if (this.inPass) return true;
      if (this.bufferIndex === this.buffers.length - 1) return false;
      this.bufferIndex++;
    }
  }

  private handlePacket(): void {
    const { packet } = this;
    const writer = this.producers[producerOf(packet.sequence) - 1].writers[writerOf(packet.sequence) - 1];
    if (!this.isValid()) {
      this.invalidPackets++;
      this.listener.packetRead?.(writer.index, packet, 0, PacketFate.INVALID);
      return;
    }
    const trailerBytes = this.trailerBytes(writer);
    const sizeBytes = packet.length + trailerBytes;
    this.batchBytes += sizeBytes;
    const isSent = this.file === undefined || this.appendToFile(sizeBytes, this.file.maxBytes);
    if (isSent) {
      this.packetCount++;
      this.readBytes += sizeBytes;
    }
    this.listener.packetRead?.(
      writer.index,
      packet,
      trailerBytes,
      isSent ? PacketFate.SENT : PacketFate.OVER_FILE_LIMIT,
    );
  }

  /** Only top-level fields are checked. */
  private isValid(): boolean {
    const { fields, packet } = this;
    if (isPlainlyValid(packet.bytes, packet.start, packet.start + packet.length)) return true;
    fields.reset(packet.bytes, packet.start, packet.start + packet.length);
    while (fields.next()) if (isReservedField(fields.field)) return false;
    return fields.fault === 'none';
  }

  private trailerBytes(writer: TraceWriter): number {
    const sequenceId = (this.sequenceIds[writer.index] ||= this.nextSequenceId++);
    const dropped = this.packet.previousPacketDropped;
    return (
      FIXED_TRAILER_BYTES + varintBytes(sequenceId) + (dropped === 0 ? 0 : DROPPED_TAG_BYTES + varintBytes(dropped))
    );
  }

  private appendToFile(sizeBytes: number, maxBytes: number): boolean {
    const fileBytes = this.fileBytes + 1 + varintBytes(sizeBytes) + sizeBytes;
    if (maxBytes > 0 && fileBytes >= maxBytes) this.fileIsFull = true;
    if (!this.fileIsFull) this.fileBytes = fileBytes;
    return !this.fileIsFull;
  }

  private finish(): void {
    this.isReading = this.inBatch = false;
    this.listener.readFinished?.(this.packetCount, this.readBytes, this.batchCount);
  }
}
