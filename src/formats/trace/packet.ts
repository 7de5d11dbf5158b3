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

const Role = { varint: -1, trackEvent: -2 };
/** By tag: a nested message's bit, or another role. */
const ROLE_BY_TAG = Int32Array.from({ length: 2048 }, (_, tag) => ((tag & 7) === WireType.varint ? Role.varint : 0));
ROLE_BY_TAG[tagOf(PacketField.trackEvent, WireType.delimited)] = Role.trackEvent;
for (const [name, bit] of Object.entries(Part)) {
  ROLE_BY_TAG[tagOf(PacketField[name as keyof typeof Part], WireType.delimited)] = bit;
}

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
    this.clockId = this.flags = this.dropBits = this.pid = this.parts = this.eventEnd = 0;
    this.isWritersFirst = false;
    this.writtenBytes = end - start;
    const fields = this.fields.reset(bytes, start, end);
    for (let at = start; fields.next(); at = fields.at) {
      const { tag } = fields;
      const role = tag < ROLE_BY_TAG.length ? ROLE_BY_TAG[tag] : 0;
      if (role >= 0) this.parts |= role;
      else if (role === Role.varint) this.readVarint(fields, fields.at - at);
      else {
        this.eventStart = fields.start;
        this.eventEnd = fields.at;
      }
    }
    if (fields.fault !== 'none') throw new StopReading('damaged', 'the packet there is not valid protobuf');
  }

  private readVarint({ field, value }: FieldScanner, sizeBytes: number): void {
    if (field === PacketField.timestamp) this.timestamp = value;
    else if (field === PacketField.sequenceFlags) this.flags |= value;
    else if (field === PacketField.trustedUid) this.writtenBytes -= sizeBytes;
    else if (field === PacketField.sequenceId) {
      this.sequenceId = value;
      this.writtenBytes -= sizeBytes;
    } else if (field === PacketField.trustedPid) {
      this.pid = value;
      this.writtenBytes -= sizeBytes;
    } else if (field === PacketField.timestampClockId) this.clockId = value;
    // The producer and the service may each write this field, and "last one wins" would hide the producer's reason.
    else if (field === PacketField.previousPacketDropped) this.dropBits |= value;
    else if (field === PacketField.firstOnSequence) this.isWritersFirst = value !== 0;
    else if (field === PacketField.incrementalStateCleared && value !== 0) this.flags |= SequenceFlag.stateCleared;
  }
}
