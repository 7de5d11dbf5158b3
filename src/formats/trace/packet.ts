import { WireType } from '../field-scanner';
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

const { varint, delimited, fixed64, fixed32 } = WireType;
const LAST_VARINT_WEIGHT = 128 ** 9;

function malformed(): StopReading {
  return new StopReading('damaged', 'the packet there is not valid protobuf');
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

  /**
   * Fields come in any order, so nothing can be acted on until all are read, and a bad packet changes nothing. This loop
   * sees every field of every packet. It decodes them in local variables, at twice the speed of a FieldScanner.
   */
  read(bytes: Uint8Array, start: number, end: number): void {
    this.sequenceId = this.timestamp = -1;
    this.clockId = this.flags = this.dropBits = this.pid = this.parts = 0;
    this.isWritersFirst = false;
    this.writtenBytes = end - start;
    let at = start;
    while (at < end) {
      const fieldStart = at;
      let byte = bytes[at++];
      let tag = byte & 0x7f;
      for (let shift = 7; byte >= 0x80 && at < end && shift < 35; shift += 7)
        tag |= ((byte = bytes[at++]) & 0x7f) << shift;
      const field = tag >>> 3;
      const wireType = tag & 7;
      if (field === 0 || at === end || byte >= 0x80) throw malformed();
      if (wireType === fixed64 || wireType === fixed32) {
        at += wireType === fixed64 ? 8 : 4;
        continue;
      }
      let value = (byte = bytes[at++]) & 0x7f;
      for (let weight = 128; byte >= 0x80; weight *= 128) {
        if (at === end || weight > LAST_VARINT_WEIGHT) throw malformed();
        value += ((byte = bytes[at++]) & 0x7f) * weight;
      }
      if (wireType === varint) this.readVarint(field, value, at - fieldStart);
      else if (wireType !== delimited || value > end - at) throw malformed();
      else {
        if (field < PART_BY_FIELD.length) this.parts |= PART_BY_FIELD[field];
        at = (at + value) | 0;
      }
    }
    if (at > end) throw malformed();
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
