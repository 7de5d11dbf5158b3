import { FieldScanner, tagOf, WireType } from '../../buffers/field-scanner';
import { isFiller, writeBlocks } from '../../buffers/perfetto/filler';
import type { PacketView } from '../../buffers/perfetto/central/central-buffer';
import { PREVIOUS_PACKET_DROPPED_TAG } from '../../buffers/perfetto/packet-fields';
import type { PacketScript } from '../../buffers/perfetto/packet-script';
import { LENGTH_FIELD_BYTES, MAX_SHORT_MESSAGE_BYTES, type TraceWriter } from '../../buffers/perfetto/trace-writer';
import { paddedVarint, varintBytes, writeVarint } from '../../buffers/perfetto/varint';
import type { OfferedRecord } from '../stages/offered-record';

/**
 * A record as a `TracePacket`. Its body is a nested message, so a packet that is split needs a patch.
 *
 *     timestamp (8)
 *     sequence_flags (13)                                   with incremental state
 *     interned_data (12) { event_names (2) { iid, name } }  the first time a name is used
 *     for_testing (900) { seq_value (2): the record's number
 *                         counter (3): the name's iid       with incremental state
 *                         str (1): filler up to the record's size }
 *
 * The filler is seeded by the writer, number, time and its own length, so checking it checks the whole packet.
 */
const Tag = {
  TIMESTAMP: tagOf(8, WireType.varint),
  SEQUENCE_FLAGS: tagOf(13, WireType.varint),
  INTERNED_DATA: tagOf(12, WireType.delimited),
  EVENT_NAMES: tagOf(2, WireType.delimited),
  IID: tagOf(1, WireType.varint),
  NAME: tagOf(2, WireType.delimited),
  BODY: tagOf(900, WireType.delimited),
  NUMBER: tagOf(2, WireType.varint),
  NAME_IID: tagOf(3, WireType.varint),
  FILLER: tagOf(1, WireType.delimited),
} as const;

export const SequenceFlag = { STATE_CLEARED: 1, NEEDS_STATE: 2 } as const;

const BODY_TAG_BYTES = 2;
const MIN_FILLER_BYTES = 4;
const FILLER_STEP = 0x3d4d51cb;
const NAME_BYTES = 24;
/** With its id, and the tags and lengths around it. */
export const INTERNED_NAME_BYTES = NAME_BYTES + 8;
/** Four times the letter n. */
const NAME_WORD = 0x6e6e6e6e;

/** A time is handled as two small integers, which V8 need not box: its low 28 bits, and the rest. */
const LOW_SPAN = 2 ** 28;
const SHORTEST_USUAL_BYTES = 20;
const BODY_TAG_FIRST = (Tag.BODY & 127) | 128;
const BODY_TAG_SECOND = Tag.BODY >> 7;
/** Four bytes of a varint that goes on. */
const CONTINUING = 0x80808080 | 0;

function fillerSeed(writer: number, number: number, lowNs: number, highNs: number, fillerBytes: number): number {
  const time = (lowNs | (highNs << 28)) ^ (highNs >> 4);
  return Math.imul(time ^ Math.imul(number, 0x9e3779b1) ^ (writer << 21), 0x85ebca6b) ^ fillerBytes;
}

/** Lays out one record at a time. A packet is within a few bytes of the record's size, and at least about 20. */
export class PacketEncoder {
  private fillerBytes = 0;
  private bodyBytes = 0;
  private packetBytes = 0;
  private lowNs = 0;
  private highNs = 0;

  /** The short path. False, with nothing written, if the packet does not fit the writer's chunk. */
  writeWhole(writer: TraceWriter, record: OfferedRecord, sequenceFlags: number): boolean {
    this.measure(record, sequenceFlags);
    let at = writer.placeWholePacket(this.packetBytes, 1);
    if (at < 0) return false;
    const { bytes, view } = writer.memory;
    const { fillerBytes, bodyBytes, lowNs, highNs } = this;
    bytes[at++] = Tag.TIMESTAMP;
    if (highNs > 0) {
      view.setInt32(at, paddedVarint(lowNs) | CONTINUING, true);
      at += 4;
    }
    at = writeVarint(bytes, at, highNs > 0 ? highNs : lowNs);
    if (sequenceFlags !== 0) {
      bytes[at++] = Tag.SEQUENCE_FLAGS;
      bytes[at++] = sequenceFlags;
    }
    bytes[at++] = BODY_TAG_FIRST;
    bytes[at++] = BODY_TAG_SECOND;
    if (bodyBytes <= MAX_SHORT_MESSAGE_BYTES) {
      bytes[at++] = bodyBytes;
    } else {
      view.setUint32(at, paddedVarint(bodyBytes), true);
      at += LENGTH_FIELD_BYTES;
    }
    bytes[at] = Tag.NUMBER;
    at = writeVarint(bytes, at + 1, record.number);
    if (sequenceFlags !== 0) {
      bytes[at] = Tag.NAME_IID;
      at = writeVarint(bytes, at + 1, record.name + 1);
    }
    bytes[at] = Tag.FILLER;
    at = writeVarint(bytes, at + 1, fillerBytes);
    const seed = fillerSeed(record.writer, record.number, lowNs, highNs, fillerBytes);
    writeBlocks(view, at, seed, FILLER_STEP, fillerBytes);
    return true;
  }

  /** The long path. An interned name comes on top of the record's size. */
  fillScript(script: PacketScript, record: OfferedRecord, sequenceFlags: number, internsName: boolean): void {
    const { writer, number, atNs } = record;
    const iid = record.name + 1;
    this.measure(record, sequenceFlags);
    script.beginPacket().varint(Tag.TIMESTAMP).varint(atNs);
    if (sequenceFlags !== 0) script.varint(Tag.SEQUENCE_FLAGS).varint(sequenceFlags);
    if (internsName) {
      script.openMessage(Tag.INTERNED_DATA).openMessage(Tag.EVENT_NAMES).varint(Tag.IID).varint(iid);
      script.string(Tag.NAME, NAME_BYTES, NAME_WORD, 0).closeMessage().closeMessage();
    }
    script.openMessage(Tag.BODY).varint(Tag.NUMBER).varint(number);
    if (sequenceFlags !== 0) script.varint(Tag.NAME_IID).varint(iid);
    const seed = fillerSeed(writer, number, this.lowNs, this.highNs, this.fillerBytes);
    script.string(Tag.FILLER, this.fillerBytes, seed, FILLER_STEP);
    script.endPacket();
  }

  private measure({ atNs, number, name, sizeBytes }: OfferedRecord, sequenceFlags: number): void {
    const hasState = sequenceFlags !== 0;
    const highNs = (this.highNs = (atNs / LOW_SPAN) | 0);
    const lowNs = (this.lowNs = (atNs - highNs * LOW_SPAN) | 0);
    const timeBytes = highNs > 0 ? 4 + varintBytes(highNs) : varintBytes(lowNs);
    const headBytes = 1 + timeBytes + (hasState ? 2 : 0) + BODY_TAG_BYTES;
    const fieldBytes = 1 + varintBytes(number) + (hasState ? 1 + varintBytes(name + 1) : 0) + 1;
    const spareBytes = sizeBytes - headBytes;
    const stringBytes = spareBytes - (spareBytes - 1 <= MAX_SHORT_MESSAGE_BYTES ? 1 : LENGTH_FIELD_BYTES) - fieldBytes;
    this.fillerBytes = Math.max(MIN_FILLER_BYTES, stringBytes - varintBytes(stringBytes));
    this.bodyBytes = fieldBytes + varintBytes(this.fillerBytes) + this.fillerBytes;
    this.packetBytes =
      headBytes + (this.bodyBytes <= MAX_SHORT_MESSAGE_BYTES ? 1 : LENGTH_FIELD_BYTES) + this.bodyBytes;
  }
}

/** Recovers a record from the bytes that came out of a buffer. */
export class PacketDecoder {
  number = 0;
  atNs = 0;
  sequenceFlags = 0;
  /** The writer's own `previous_packet_dropped`. */
  writerDropped = 0;
  private readonly fields = new FieldScanner(true);
  /** Packets come by turns from a ring and its stitching space, so two views are enough. */
  private recent = viewOver(new Uint8Array(0));
  private older = this.recent;

  /** True if the packet is exactly what this writer wrote for some record. */
  decode(writer: number, packet: PacketView): boolean {
    return this.decodeUsual(writer, packet) || this.decodeAny(writer, packet);
  }

  /** The short path, for a small packet laid out as `writeWhole` does it. False says nothing about the packet. */
  decodeUsual(writer: number, { bytes, start, length }: PacketView): boolean {
    if (length < SHORTEST_USUAL_BYTES || bytes[start] !== Tag.TIMESTAMP) return false;
    const view = this.viewOf(bytes);
    const end = start + length;
    const word = view.getInt32(start + 1, true);
    if ((word & CONTINUING) !== CONTINUING) return false;
    const lowNs = (word & 0x7f) | ((word >> 1) & 0x3f80) | ((word >> 2) & 0x1fc000) | ((word >> 3) & 0xfe00000);
    let at = start + 5;
    let byte = bytes[at++];
    let highNs = byte & 127;
    for (let shift = 7; byte > 127 && shift < 21; shift += 7) highNs |= ((byte = bytes[at++]) & 127) << shift;
    let flags = 0;
    if (bytes[at] === Tag.SEQUENCE_FLAGS) {
      flags = bytes[at + 1];
      at += 2;
    }
    if ((byte | flags) > 127 || bytes[at] !== BODY_TAG_FIRST || bytes[at + 1] !== BODY_TAG_SECOND) return false;
    if (bytes[at + 2] !== end - at - 3 || bytes[at + 2] > 127 || bytes[at + 3] !== Tag.NUMBER) return false;
    at += 4;
    let number = (byte = bytes[at++]) & 127;
    for (let shift = 7; byte > 127 && shift < 28; shift += 7) number |= ((byte = bytes[at++]) & 127) << shift;
    if (bytes[at] === Tag.NAME_IID && bytes[at + 1] < 128) at += 2;
    const fillerBytes = end - at - 2;
    if (byte > 127 || bytes[at] !== Tag.FILLER || bytes[at + 1] !== fillerBytes) return false;
    this.number = number;
    this.atNs = highNs * LOW_SPAN + lowNs;
    this.sequenceFlags = flags;
    this.writerDropped = 0;
    const seed = fillerSeed(writer, number, lowNs, highNs, fillerBytes);
    return fillerBytes >= MIN_FILLER_BYTES && isFiller(view, at + 2, seed, FILLER_STEP, fillerBytes);
  }

  decodeAny(writer: number, { bytes, start, length }: PacketView): boolean {
    const { fields } = this;
    this.number = this.sequenceFlags = this.writerDropped = 0;
    fields.reset(bytes, start, start + length);
    do {
      if (!fields.next()) return false;
      if (fields.tag === Tag.TIMESTAMP) this.atNs = fields.value;
      else if (fields.tag === Tag.SEQUENCE_FLAGS) this.sequenceFlags = fields.value;
      else if (fields.tag === PREVIOUS_PACKET_DROPPED_TAG) this.writerDropped = fields.value;
    } while (fields.tag !== Tag.BODY);
    return fields.at === start + length && this.decodeBody(writer, bytes, start + length, fields.value | 0);
  }

  private decodeBody(writer: number, bytes: Uint8Array, end: number, bodyBytes: number): boolean {
    const { fields } = this;
    fields.reset(bytes, end - bodyBytes, end);
    do {
      if (!fields.next()) return false;
      if (fields.tag === Tag.NUMBER) this.number = fields.value | 0;
    } while (fields.tag !== Tag.FILLER);
    const fillerBytes = fields.value | 0;
    if (fields.at !== end || fillerBytes < MIN_FILLER_BYTES) return false;
    const seed = fillerSeed(writer, this.number, this.atNs % LOW_SPAN, Math.floor(this.atNs / LOW_SPAN), fillerBytes);
    return isFiller(this.viewOf(bytes), end - fillerBytes, seed, FILLER_STEP, fillerBytes);
  }

  private viewOf(bytes: Uint8Array): DataView {
    const { recent, older } = this;
    if (bytes === recent.bytes) return recent.view;
    this.recent = bytes === older.bytes ? older : viewOver(bytes);
    this.older = recent;
    return this.recent.view;
  }
}

function viewOver(bytes: Uint8Array): { bytes: Uint8Array; view: DataView } {
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
}
