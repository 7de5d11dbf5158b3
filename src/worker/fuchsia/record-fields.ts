import { Area, dataEndAt, HEADER_BYTES, HeaderAt } from '../../buffers/fuchsia/layout';
import * as fxt from '../../buffers/fxt/decode';
import {
  ArgumentType,
  INLINE_THREAD_REF,
  inlineBytes,
  inlineLength,
  isIndexedString,
  RecordType,
  WORD_BYTES,
} from '../../buffers/fxt/format';
import { ProviderTables } from '../../buffers/fxt/tables';
import { readText, readWord, wordToHex } from '../../buffers/fxt/words';
import { formatCount } from '../../content/words/format';
import { DEFINITION } from '../../pipeline/fuchsia/area-contents';
import type { BufferContents } from '../../pipeline/fuchsia/buffer-contents';
import type { ByteSpan } from '../protocol';

/** A run of bytes with one meaning, decoded from the buffer. The inspector and the Bytes view both list these. */
export interface Field {
  offset: number;
  length: number;
  name: string;
  value: string;
  role: ByteSpan['role'];
}

function field(offset: number, length: number, name: string, value: string, role: Field['role'] = 'payload'): Field {
  return { offset, length, name, value, role };
}

function wordField(view: DataView, offset: number, name: string, role?: Field['role']): Field {
  return field(offset, WORD_BYTES, name, formatCount(readWord(view, offset)), role);
}

/** The tables that the definitions now in a buffer give. */
export function tablesOf({ view, layout, areas }: BufferContents): ProviderTables {
  const tables = new ProviderTables();
  const records = areas[layout.durableBytes > 0 ? Area.durable : Area.half0];
  for (let index = 0; index < records.count; index++) {
    if (records.writerAt(index) === DEFINITION) tables.define(view, records.offsetAt(index));
  }
  return tables;
}

export function headerFields(view: DataView): Field[] {
  const small = (offset: number, length: number, name: string, value: number): Field =>
    field(offset, length, name, formatCount(value), 'header');
  return [
    field(HeaderAt.magic, WORD_BYTES, 'magic', `0x${wordToHex(view, HeaderAt.magic)}`, 'header'),
    small(HeaderAt.version, 2, 'version', view.getUint16(HeaderAt.version, true)),
    small(HeaderAt.bufferingMode, 2, 'buffering_mode', view.getUint8(HeaderAt.bufferingMode)),
    small(HeaderAt.wrappedCount, 4, 'wrapped_count', view.getUint32(HeaderAt.wrappedCount, true)),
    wordField(view, HeaderAt.totalSize, 'total_size', 'length'),
    wordField(view, HeaderAt.durableSize, 'durable_buffer_size', 'length'),
    wordField(view, HeaderAt.rollingSize, 'rolling_buffer_size', 'length'),
    wordField(view, dataEndAt(Area.durable), 'durable_data_end', 'length'),
    wordField(view, dataEndAt(Area.half0), 'rolling_data_end[0]', 'length'),
    wordField(view, dataEndAt(Area.half1), 'rolling_data_end[1]', 'length'),
    wordField(view, HeaderAt.droppedRecords, 'num_records_dropped', 'header'),
    field(HeaderAt.reserved, HEADER_BYTES - HeaderAt.reserved, 'reserved', 'zeroes', 'padding'),
  ];
}

export function describeString(view: DataView, tables: ProviderTables, ref: number, inlineAt: number): string {
  const text = tables.text(view, ref, inlineAt);
  if (text === undefined) return `string ${ref}, not defined in this buffer`;
  return `“${text}” (${isIndexedString(ref) ? `string ${ref}` : 'inline'})`;
}

export function describeThread(tables: ProviderTables, event: fxt.EventReader): string {
  const koid = tables.threadKoid(event);
  if (koid === undefined) return `thread ${event.threadRef}, not defined in this buffer`;
  return `koid ${koid} (${event.threadRef === INLINE_THREAD_REF ? 'inline' : `thread ${event.threadRef}`})`;
}

function argumentField(view: DataView, tables: ProviderTables, at: number): Field {
  const nameRef = fxt.argumentNameRef(view, at);
  const name = tables.text(view, nameRef, at + WORD_BYTES) ?? `string ${nameRef}`;
  const value = fxt.argumentValue(view, at);
  const isText = fxt.recordType(view, at) === ArgumentType.string;
  const shown = isText ? `${formatCount(inlineLength(value))} bytes of filler` : String(value);
  return field(at, fxt.argumentBytesAt(view, at), `argument ${name}`, shown);
}

function eventFields(view: DataView, tables: ProviderTables, event: fxt.EventReader, at: number): Field[] {
  const { timestampAt, categoryRef, categoryAt, nameRef, nameAt, trailerAt } = event;
  const isBlob = event.type === fxt.LARGE_BLOB_EVENT;
  const payloadAt = trailerAt + WORD_BYTES;
  const threadBytes = event.threadRef === INLINE_THREAD_REF ? 2 * WORD_BYTES : 0;
  const fields = [
    field(at + WORD_BYTES, isBlob ? WORD_BYTES : 0, 'references', 'category, name and thread', 'header'),
    field(timestampAt, WORD_BYTES, 'timestamp', `${formatCount(event.timestamp)} ns`),
    field(timestampAt + WORD_BYTES, threadBytes, 'thread', describeThread(tables, event)),
    field(categoryAt, inlineBytes(categoryRef), 'category', describeString(view, tables, categoryRef, categoryAt)),
    field(nameAt, inlineBytes(nameRef), 'name', describeString(view, tables, nameRef, nameAt)),
    ...Array.from(event.argumentAt.subarray(0, event.argumentCount), (each) => argumentField(view, tables, each)),
    isBlob ? wordField(view, trailerAt, 'payload length', 'length') : wordField(view, trailerAt, 'scope'),
    field(payloadAt, at + fxt.recordBytes(view, at) - payloadAt, 'payload', 'filler'),
  ];
  return fields.filter(({ length }) => length > 0).sort((a, b) => a.offset - b.offset);
}

function definitionFields(view: DataView, tables: ProviderTables, at: number): Field[] {
  const body = at + WORD_BYTES;
  switch (fxt.recordType(view, at)) {
    case RecordType.initialization:
      return [wordField(view, body, 'ticks per second')];
    case RecordType.string: {
      const text = readText(view, body, fxt.stringRecordLength(view, at));
      return [field(body, fxt.recordBytes(view, at) - WORD_BYTES, 'text', `“${text}”`)];
    }
    case RecordType.thread:
      return [wordField(view, body, 'process koid'), wordField(view, body + WORD_BYTES, 'thread koid')];
    default: {
      const nameRef = fxt.kernelObjectNameRef(view, at);
      const nameAt = body + WORD_BYTES;
      return [
        wordField(view, body, 'koid'),
        field(nameAt, inlineBytes(nameRef), 'name', describeString(view, tables, nameRef, nameAt)),
        argumentField(view, tables, nameAt + inlineBytes(nameRef)),
      ].filter(({ length }) => length > 0);
    }
  }
}

/** What a record is, such as "string 3" or "instant event". */
export function recordKind(view: DataView, at: number): string {
  const type = fxt.recordType(view, at);
  if (type === RecordType.string) return `string ${fxt.stringRecordIndex(view, at)}`;
  if (type === RecordType.thread) return `thread ${fxt.threadRecordIndex(view, at)}`;
  if (type === RecordType.initialization) return 'initialization';
  if (type === RecordType.kernelObject) return 'kernel object';
  return type === RecordType.large ? 'large blob' : 'instant event';
}

/** Every byte of a record that the engine wrote, in order. */
export function recordFields(view: DataView, tables: ProviderTables, at: number): Field[] {
  const event = new fxt.EventReader();
  const summary = `${recordKind(view, at)}, ${formatCount(fxt.recordBytes(view, at) / WORD_BYTES)} words`;
  const body = event.read(view, at) ? eventFields(view, tables, event, at) : definitionFields(view, tables, at);
  return [field(at, WORD_BYTES, 'header', summary, 'header'), ...body];
}
