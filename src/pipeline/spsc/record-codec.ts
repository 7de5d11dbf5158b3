import { argumentValue, EventReader, LARGE_BLOB_EVENT, recordBytes } from '../../buffers/fxt/decode';
import {
  FxtArgument,
  FxtEvent,
  INITIALIZATION_BYTES,
  stringRecordBytes,
  writeEvent,
  writeInitialization,
  writeLargeBlob,
  writeMagic,
  writeStringRecord,
} from '../../buffers/fxt/encode';
import { ArgumentType, inlineBytes, padToWord, WORD_BYTES } from '../../buffers/fxt/format';
import { inlineRef } from '../../buffers/fxt/words';
import { DROP_SUMMARY_NAME_REF, DROP_SUMMARY_STRINGS } from '../../buffers/spsc/ktrace-writer';
import { NS_PER_SECOND } from '../../units';
import { hashPair } from '../run/random';
import type { OfferedRecord } from '../stages/offered-record';

/*
 * A workload's record in FXT. The smallest is an instant event; a longer one is a blob event, whose payload makes up
 * the size that the workload asked for.
 *
 *     instant  | header | time | process | thread | [name] | number | name_id | scope |
 *     blob     | header | refs | [name] | time | process | thread | number | name_id | length | payload … |
 *
 * The name is inline only when it could not be interned, and then it makes the record longer.
 */
const MIN_RECORD_BYTES = 56;
const BLOB_OVERHEAD_BYTES = 64;

/** The `name_id` of a record whose name is inline. */
export const NO_BLOB_ID = 2 ** 32 - 1;

/** The FXT string table, from index 1. */
const STRING_TABLE = Object.freeze([...DROP_SUMMARY_STRINGS, 'number', 'name_id']);

export type RecordKind = 'record' | 'summary' | 'metadata';

/** What ktrace puts at the start of the boot CPU's ring: the magic, the tick rate and the fixed strings. */
export function encodeMetadata(): Uint8Array {
  const stringsBytes = STRING_TABLE.reduce((sum, text) => sum + stringRecordBytes(text), 0);
  const bytes = new Uint8Array(WORD_BYTES + INITIALIZATION_BYTES + stringsBytes);
  const view = new DataView(bytes.buffer);
  const stringsAt = writeInitialization(view, writeMagic(view, 0), NS_PER_SECOND);
  STRING_TABLE.reduce((at, text, index) => writeStringRecord(view, at, index + 1, text), stringsAt);
  return bytes;
}

export function encodedBytes(sizeBytes: number, inlineName: string): number {
  return Math.max(MIN_RECORD_BYTES, padToWord(sizeBytes)) + inlineBytes(inlineRef(inlineName));
}

/** A hash of a record's fields. The writer and the reader each combine those of a Read, and must agree. */
export function hashRecord(number: number, atNs: number, nameId: number, sizeBytes: number): number {
  return hashPair(hashPair(hashPair(number, atNs >>> 0), nameId), sizeBytes) | 0;
}

function fillByteOf(number: number): number {
  return 0xa0 + (number & 0xf);
}

export class RecordEncoder {
  private readonly event = new FxtEvent();

  constructor() {
    this.event.args = ['number', 'name_id'].map((name) =>
      Object.assign(new FxtArgument(ArgumentType.uint32, name), { nameRef: STRING_TABLE.indexOf(name) + 1 }),
    );
  }

  /** Writes `encodedBytes` bytes at the start of the view. */
  encode(view: DataView, record: OfferedRecord, nameId: number, inlineName: string): void {
    const { event } = this;
    event.timestamp = record.atNs;
    event.processKoid = 1;
    event.threadKoid = record.writer + 1;
    event.name = inlineName;
    event.nameRef = inlineRef(inlineName);
    event.args[0].value = record.number;
    event.args[1].value = nameId;
    if (record.sizeBytes <= MIN_RECORD_BYTES) writeEvent(view, 0, event);
    else writeLargeBlob(view, 0, event, padToWord(record.sizeBytes) - BLOB_OVERHEAD_BYTES, fillByteOf(record.number));
  }
}

/** Decodes one record at a time into its own fields. */
export class RecordDecoder {
  readonly event = new EventReader();
  kind: RecordKind = 'metadata';
  sizeBytes = 0;
  /** Of a record. */
  number = 0;
  nameId = 0;
  /** Of a summary. */
  droppedRecords = 0;
  droppedBytes = 0;

  get writer(): number {
    return this.event.threadKoid - 1;
  }

  decode(view: DataView, at: number): RecordKind {
    const { event } = this;
    this.sizeBytes = recordBytes(view, at);
    if (!event.read(view, at)) return (this.kind = 'metadata');
    const first = argumentValue(view, event.argumentAt[0]);
    const second = argumentValue(view, event.argumentAt[1]);
    if (event.nameRef === DROP_SUMMARY_NAME_REF) {
      this.droppedRecords = first;
      this.droppedBytes = second;
      return (this.kind = 'summary');
    }
    this.number = first;
    this.nameId = second;
    return (this.kind = 'record');
  }

  /** Whether the payload of the record just decoded is the one that its number calls for. */
  hasIntactPayload(view: DataView): boolean {
    const { type, trailerAt, trailer } = this.event;
    if (type !== LARGE_BLOB_EVENT) return true;
    const expected = (fillByteOf(this.number) * 0x01010101) | 0;
    const start = trailerAt + WORD_BYTES;
    for (let at = start; at < start + trailer; at += 4) if (view.getInt32(at) !== expected) return false;
    return true;
  }
}
