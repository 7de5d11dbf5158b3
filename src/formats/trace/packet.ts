import { FieldScanner, tagOf, WireType } from '../../buffers/field-scanner';
import { StopReading } from '../stream/sink';
import { PacketField, SequenceFlag } from './packet-fields';

/** The nested messages that are looked into, as bits of `Packet.parts`. */
export const Part = Object.freeze({
  ftraceEvents: 1,
  clockSnapshot: 2,
  traceConfig: 4,
  ftraceStats: 8,
  traceStats: 16,
  compressedPackets: 32,
  packetDefaults: 64,
  trackDescriptor: 128,
  serviceEvent: 256,
  zstdCompressedPackets: 512,
  internedData: 1024,
  processTree: 2048,
  processDescriptor: 4096,
  threadDescriptor: 8192,
  perfSample: 16384,
  profilePacket: 32768,
});

const PART_BY_TAG = new Int32Array(2048);
for (const [name, bit] of Object.entries(Part)) {
  PART_BY_TAG[tagOf(PacketField[name as keyof typeof Part], WireType.delimited)] = bit;
}

/** The fields that nearly every packet has. */
const TIMESTAMP = tagOf(PacketField.timestamp, WireType.varint);
const SEQUENCE_FLAGS = tagOf(PacketField.sequenceFlags, WireType.varint);
const TRACK_EVENT = tagOf(PacketField.trackEvent, WireType.delimited);
const TRUSTED_UID = tagOf(PacketField.trustedUid, WireType.varint);
const SEQUENCE_ID = tagOf(PacketField.sequenceId, WireType.varint);
const TRUSTED_PID = tagOf(PacketField.trustedPid, WireType.varint);

/** The top-level fields of one TracePacket. One object is reused for every packet. */
export class Packet {
  /** -1 if absent, and the same for the timestamp. */
  sequenceId = -1;
  timestamp = -1;
  clockId = 0;
  flags = 0;
  dropBits = 0;
  isWritersFirst = false;
  pid = 0;
  /** The size without the fields that the service appends. */
  writtenBytes = 0;
  parts = 0;
  /** Where its track event lies. The end is 0 if it has none. */
  eventStart = 0;
  eventEnd = 0;
  private readonly fields = new FieldScanner();

  /** Fields come in any order, so nothing can be acted on until all are read, and a bad packet changes nothing. */
  read(bytes: Uint8Array, start: number, end: number): void {
    this.sequenceId = this.timestamp = -1;
    this.clockId = this.flags = this.dropBits = this.pid = this.eventEnd = 0;
    this.isWritersFirst = false;
    const fields = this.fields.reset(bytes, start, end);
    let parts = 0;
    let flags = 0;
    let appendedBytes = 0;
    for (let at = start; fields.next(); at = fields.at) {
      const { tag } = fields;
      if (tag === TIMESTAMP) this.timestamp = fields.value;
      else if (tag === SEQUENCE_FLAGS) flags |= fields.value;
      else if (tag === TRACK_EVENT) {
        this.eventStart = fields.start;
        this.eventEnd = fields.at;
      } else if (tag === TRUSTED_UID) appendedBytes += fields.at - at;
      else if (tag === SEQUENCE_ID) {
        this.sequenceId = fields.value;
        appendedBytes += fields.at - at;
      } else if (tag === TRUSTED_PID) {
        this.pid = fields.value;
        appendedBytes += fields.at - at;
      } else if (fields.wireType === WireType.varint) this.readRareVarint(fields);
      else if (tag < PART_BY_TAG.length) parts |= PART_BY_TAG[tag];
    }
    if (fields.fault !== 'none') throw new StopReading('damaged', 'the packet there is not valid protobuf');
    this.parts = parts;
    this.flags |= flags;
    this.writtenBytes = end - start - appendedBytes;
  }

  private readRareVarint({ field, value }: FieldScanner): void {
    if (field === PacketField.timestampClockId) this.clockId = value;
    // The producer and the service may each write this field, and "last one wins" would hide the producer's reason.
    else if (field === PacketField.previousPacketDropped) this.dropBits |= value;
    else if (field === PacketField.firstOnSequence) this.isWritersFirst = value !== 0;
    else if (field === PacketField.incrementalStateCleared && value !== 0) this.flags |= SequenceFlag.stateCleared;
  }
}
