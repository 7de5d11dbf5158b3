import { FieldScanner, WireType } from '../field-scanner';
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
});

const PART_BY_FIELD = new Uint16Array(256);
for (const [name, bit] of Object.entries(Part)) PART_BY_FIELD[PacketField[name as keyof typeof Part]] = bit;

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
  private readonly fields = new FieldScanner();

  /** Fields come in any order, so nothing can be acted on until all are read, and a bad packet changes nothing. */
  read(bytes: Uint8Array, start: number, end: number): void {
    const fields = this.fields.reset(bytes, start, end);
    this.sequenceId = this.timestamp = -1;
    this.clockId = this.flags = this.dropBits = this.pid = this.parts = 0;
    this.isWritersFirst = false;
    this.writtenBytes = end - start;
    for (let at = start; fields.next(); at = fields.at) {
      if (fields.wireType === WireType.varint) this.readVarint(fields.field, fields.value, fields.at - at);
      else if (fields.wireType === WireType.delimited && fields.field < 256) this.parts |= PART_BY_FIELD[fields.field];
    }
    if (fields.fault !== 'none') throw new StopReading('damaged', 'the packet there is not valid protobuf');
  }

  private readVarint(field: number, value: number, sizeBytes: number): void {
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
