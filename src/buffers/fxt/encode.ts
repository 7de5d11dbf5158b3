/**
 * Writers for FXT records. Each takes a view and an offset and returns the offset that follows; the caller makes room
 * first, using the matching size. None allocates: reuse one FxtEvent and change its fields.
 */
import {
  ArgumentType,
  EMPTY_STRING_REF,
  EventType,
  hasTrailer,
  hasValueWord,
  INLINE_THREAD_REF,
  inlineBytes,
  inlineLength,
  LargeBlobFormat,
  MAGIC_HIGH,
  MAGIC_LOW,
  MetadataType,
  padToWord,
  RecordType,
  WORD_BYTES,
} from './format';
import { textLength, writeFill, writeHalves, writeText, writeWord } from './words';

export const INITIALIZATION_BYTES = 2 * WORD_BYTES;
export const THREAD_RECORD_BYTES = 3 * WORD_BYTES;
const MAX_PROVIDER_NAME_BYTES = 0xff;

/** A text field (`name`, `text`, `category`) is written only when the reference beside it is inline. */
export class FxtArgument {
  nameRef = EMPTY_STRING_REF;
  /** The reference of a string argument's value. */
  textRef = EMPTY_STRING_REF;
  /** If not 0, an inline value is this byte over and over, in place of `text`. */
  fillByte = 0;

  constructor(
    public type: number,
    public name: string,
    public value = 0,
    public text = '',
  ) {}
}

export class FxtEvent {
  type: number = EventType.instant;
  timestamp = 0;
  threadRef = INLINE_THREAD_REF;
  processKoid = 0;
  threadKoid = 0;
  categoryRef = EMPTY_STRING_REF;
  category = '';
  nameRef = EMPTY_STRING_REF;
  name = '';
  args: FxtArgument[] = [];
  /** The scope, id or end time, for the types that have one. */
  trailer = 0;
}

/** The low 16 bits of a record's or an argument's header. */
function typeAndSize(type: number, sizeBytes: number): number {
  return type | ((sizeBytes / WORD_BYTES) << 4);
}

function writeInline(view: DataView, at: number, ref: number, text: string): number {
  return writeText(view, at, text, inlineLength(ref));
}

export function writeMagic(view: DataView, at: number): number {
  return writeHalves(view, at, MAGIC_LOW, MAGIC_HIGH);
}

function writeMetadata(view: DataView, at: number, sizeBytes: number, type: number, id: number, rest: number): number {
  const low = typeAndSize(RecordType.metadata, sizeBytes) | (type << 16) | (id << 20);
  return writeHalves(view, at, low, (id >>> 12) | (rest << 20));
}

function providerInfoBytes(name: string): number {
  return WORD_BYTES + padToWord(Math.min(textLength(name), MAX_PROVIDER_NAME_BYTES));
}

export function writeProviderInfo(view: DataView, at: number, providerId: number, name: string): number {
  const length = Math.min(textLength(name), MAX_PROVIDER_NAME_BYTES);
  const next = writeMetadata(view, at, providerInfoBytes(name), MetadataType.providerInfo, providerId, length);
  return writeText(view, next, name, length);
}

export function writeProviderSection(view: DataView, at: number, providerId: number): number {
  return writeMetadata(view, at, WORD_BYTES, MetadataType.providerSection, providerId, 0);
}

export function writeProviderEvent(view: DataView, at: number, providerId: number, event: number): number {
  return writeMetadata(view, at, WORD_BYTES, MetadataType.providerEvent, providerId, event);
}

export function writeInitialization(view: DataView, at: number, ticksPerSecond: number): number {
  const next = writeHalves(view, at, typeAndSize(RecordType.initialization, INITIALIZATION_BYTES), 0);
  return writeWord(view, next, ticksPerSecond);
}

export function stringRecordBytes(text: string): number {
  return WORD_BYTES + padToWord(textLength(text));
}

export function writeStringRecord(view: DataView, at: number, index: number, text: string): number {
  const length = textLength(text);
  const low = typeAndSize(RecordType.string, WORD_BYTES + padToWord(length)) | (index << 16);
  return writeText(view, writeHalves(view, at, low, length), text, length);
}

export function writeThreadRecord(
  view: DataView,
  at: number,
  index: number,
  processKoid: number,
  threadKoid: number,
): number {
  const next = writeHalves(view, at, typeAndSize(RecordType.thread, THREAD_RECORD_BYTES) | (index << 16), 0);
  return writeWord(view, writeWord(view, next, processKoid), threadKoid);
}

function argumentBytes(argument: FxtArgument): number {
  const textBytes = argument.type === ArgumentType.string ? inlineBytes(argument.textRef) : 0;
  return WORD_BYTES + inlineBytes(argument.nameRef) + (hasValueWord(argument.type) ? WORD_BYTES : textBytes);
}

function argumentsBytes(args: readonly FxtArgument[]): number {
  let total = 0;
  for (const argument of args) total += argumentBytes(argument);
  return total;
}

function writeArgument(view: DataView, at: number, argument: FxtArgument): number {
  const { type, value } = argument;
  const isString = type === ArgumentType.string;
  const high = isString ? argument.textRef : type === ArgumentType.null || hasValueWord(type) ? 0 : value;
  at = writeHalves(view, at, typeAndSize(type, argumentBytes(argument)) | (argument.nameRef << 16), high);
  at = writeInline(view, at, argument.nameRef, argument.name);
  if (isString && argument.fillByte !== 0)
    return writeFill(view, at, argument.fillByte, inlineLength(argument.textRef));
  if (isString) return writeInline(view, at, argument.textRef, argument.text);
  if (type !== ArgumentType.double) return hasValueWord(type) ? writeWord(view, at, value) : at;
  view.setFloat64(at, value, true);
  return at + WORD_BYTES;
}

function writeArguments(view: DataView, at: number, args: readonly FxtArgument[]): number {
  for (const argument of args) at = writeArgument(view, at, argument);
  return at;
}

/** A record that names a process or a thread. */
export interface FxtKernelObject {
  type: number;
  koid: number;
  nameRef: number;
  name: string;
  args: FxtArgument[];
}

export function kernelObjectBytes(object: FxtKernelObject): number {
  return 2 * WORD_BYTES + inlineBytes(object.nameRef) + argumentsBytes(object.args);
}

export function writeKernelObject(view: DataView, at: number, object: FxtKernelObject): number {
  const { type, nameRef, args } = object;
  const low = typeAndSize(RecordType.kernelObject, kernelObjectBytes(object)) | (type << 16) | (nameRef << 24);
  at = writeHalves(view, at, low, (nameRef >>> 8) | (args.length << 8));
  at = writeInline(view, writeWord(view, at, object.koid), nameRef, object.name);
  return writeArguments(view, at, args);
}

/** What an event and a large blob have in common: the timestamp, whatever is inline, and the arguments. */
function eventBodyBytes(event: FxtEvent): number {
  const threadBytes = event.threadRef === INLINE_THREAD_REF ? 2 * WORD_BYTES : 0;
  const namesBytes = inlineBytes(event.categoryRef) + inlineBytes(event.nameRef);
  return WORD_BYTES + threadBytes + namesBytes + argumentsBytes(event.args);
}

function writeTimeAndThread(view: DataView, at: number, event: FxtEvent): number {
  at = writeWord(view, at, event.timestamp);
  if (event.threadRef !== INLINE_THREAD_REF) return at;
  return writeWord(view, writeWord(view, at, event.processKoid), event.threadKoid);
}

function writeNames(view: DataView, at: number, event: FxtEvent): number {
  return writeInline(view, writeInline(view, at, event.categoryRef, event.category), event.nameRef, event.name);
}

/** Only an event of at most MAX_RECORD_BYTES, with at most MAX_ARGUMENTS arguments, can be written. */
export function eventBytes(event: FxtEvent): number {
  return WORD_BYTES + eventBodyBytes(event) + (hasTrailer(event.type) ? WORD_BYTES : 0);
}

export function writeEvent(view: DataView, at: number, event: FxtEvent): number {
  const fields = (event.type << 16) | (event.args.length << 20) | (event.threadRef << 24);
  let next = writeNames(view, writeTimeAndThread(view, at + WORD_BYTES, event), event);
  next = writeArguments(view, next, event.args);
  if (hasTrailer(event.type)) next = writeWord(view, next, event.trailer);
  writeHalves(view, at, typeAndSize(RecordType.event, next - at) | fields, event.categoryRef | (event.nameRef << 16));
  return next;
}

export function largeBlobBytes(event: FxtEvent, payloadBytes: number): number {
  return 3 * WORD_BYTES + eventBodyBytes(event) + padToWord(payloadBytes);
}

/** Writes a large blob in its event format, with `fillByte` as every byte of the payload. It has no type or trailer. */
export function writeLargeBlob(
  view: DataView,
  at: number,
  event: FxtEvent,
  payloadBytes: number,
  fillByte: number,
): number {
  const words = largeBlobBytes(event, payloadBytes) / WORD_BYTES;
  at = writeHalves(view, at, RecordType.large | (words << 4), (words >>> 28) | (LargeBlobFormat.event << 8));
  at = writeHalves(view, at, event.categoryRef | (event.nameRef << 16), event.args.length | (event.threadRef << 4));
  at = writeArguments(view, writeTimeAndThread(view, writeNames(view, at, event), event), event.args);
  return writeFill(view, writeWord(view, at, payloadBytes), fillByte, payloadBytes);
}
