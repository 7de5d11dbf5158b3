/** Readers for FXT records. `at` is a record's first byte; check `recordBytes` against what is there before the rest. */
import {
  ArgumentType,
  hasTrailer,
  hasValueWord,
  INLINE_THREAD_REF,
  inlineBytes,
  LargeBlobFormat,
  MAGIC_HIGH,
  MAGIC_LOW,
  MAX_ARGUMENTS,
  RecordType,
  WORD_BYTES,
} from './format';
import { readSignedWord, readWord } from './words';

/** The type of a record or of an argument. */
export function recordType(view: DataView, at: number): number {
  return view.getUint8(at) & 0xf;
}

/** The size that a record claims, its header included. A size of 0 means that nothing further can be read. */
export function recordBytes(view: DataView, at: number): number {
  const low = view.getUint32(at, true);
  if ((low & 0xf) !== RecordType.large) return ((low >>> 4) & 0xfff) * WORD_BYTES;
  return ((low >>> 4) + (view.getUint8(at + 4) & 0xf) * 2 ** 28) * WORD_BYTES;
}

export function isMagic(view: DataView, at: number): boolean {
  return view.getUint32(at, true) === MAGIC_LOW && view.getUint32(at + 4, true) === MAGIC_HIGH;
}

export function metadataType(view: DataView, at: number): number {
  return view.getUint8(at + 2) & 0xf;
}

export function metadataProviderId(view: DataView, at: number): number {
  return ((view.getUint32(at, true) >>> 20) | (view.getUint32(at + 4, true) << 12)) >>> 0;
}

export function providerNameLength(view: DataView, at: number): number {
  return (view.getUint32(at + 4, true) >>> 20) & 0xff;
}

export function providerEvent(view: DataView, at: number): number {
  return (view.getUint32(at + 4, true) >>> 20) & 0xf;
}

export function stringRecordIndex(view: DataView, at: number): number {
  return view.getUint16(at + 2, true) & 0x7fff;
}

export function stringRecordLength(view: DataView, at: number): number {
  return view.getUint16(at + 4, true) & 0x7fff;
}

export function threadRecordIndex(view: DataView, at: number): number {
  return view.getUint8(at + 2);
}

export function kernelObjectNameRef(view: DataView, at: number): number {
  return view.getUint16(at + 3, true);
}

export function argumentBytesAt(view: DataView, at: number): number {
  return (view.getUint16(at, true) >>> 4) * WORD_BYTES;
}

export function argumentNameRef(view: DataView, at: number): number {
  return view.getUint16(at + 2, true);
}

/** Where an argument's value word or inline text starts. */
export function argumentValueAt(view: DataView, at: number): number {
  return at + WORD_BYTES + inlineBytes(argumentNameRef(view, at));
}

/** An argument's value as a number. For a string, that is its reference. */
export function argumentValue(view: DataView, at: number): number {
  switch (recordType(view, at)) {
    case ArgumentType.int32:
      return view.getInt32(at + 4, true);
    case ArgumentType.uint32:
      return view.getUint32(at + 4, true);
    case ArgumentType.int64:
      return readSignedWord(view, argumentValueAt(view, at));
    case ArgumentType.uint64:
    case ArgumentType.pointer:
    case ArgumentType.koid:
      return readWord(view, argumentValueAt(view, at));
    case ArgumentType.double:
      return view.getFloat64(argumentValueAt(view, at), true);
    case ArgumentType.string:
      return view.getUint16(at + 4, true);
    case ArgumentType.bool:
      return view.getUint8(at + 4) & 1;
    default:
      return 0;
  }
}

/** The `type` that EventReader gives a large blob in its event format. */
export const LARGE_BLOB_EVENT = -1;

/** Decodes an event, or a large blob in its event format, into its own fields. Reuse one reader for every record. */
export class EventReader {
  type = 0;
  timestamp = 0;
  timestampAt = 0;
  threadRef = 0;
  /** The koids are set only when the thread is inline. */
  processKoid = 0;
  threadKoid = 0;
  categoryRef = 0;
  /** Where the inline text starts, if there is one. */
  categoryAt = 0;
  nameRef = 0;
  nameAt = 0;
  argumentCount = 0;
  /** Where each argument starts, for the `argument…` functions. */
  readonly argumentAt = new Uint32Array(MAX_ARGUMENTS);
  /** The scope, id or end time, or a large blob's payload length. 0 if there is none. */
  trailer = 0;
  trailerAt = 0;

  /** False if the record is of another type, or if its parts overrun its size. The whole record must be in the view. */
  read(view: DataView, at: number): boolean {
    const end = at + recordBytes(view, at);
    if (end < at + 2 * WORD_BYTES) return false;
    const type = recordType(view, at);
    if (type === RecordType.event) return this.readEvent(view, at, end);
    const isBlobEvent = view.getUint8(at + 4) >>> 4 === 0 && (view.getUint8(at + 5) & 0xf) === LargeBlobFormat.event;
    return type === RecordType.large && isBlobEvent && this.readLargeBlob(view, at, end);
  }

  private readEvent(view: DataView, at: number, end: number): boolean {
    this.type = view.getUint8(at + 2) & 0xf;
    this.argumentCount = view.getUint8(at + 2) >>> 4;
    this.threadRef = view.getUint8(at + 3);
    const namesAt = this.readTimeAndThread(view, at + WORD_BYTES, end);
    this.trailerAt = this.readArguments(view, this.readNames(view, at + 4, namesAt), end);
    // Some writers leave out an instant's scope word, so a missing trailer is no error.
    this.trailer = hasTrailer(this.type) && this.trailerAt < end ? readWord(view, this.trailerAt) : 0;
    return this.trailerAt <= end;
  }

  private readLargeBlob(view: DataView, at: number, end: number): boolean {
    const counts = view.getUint16(at + WORD_BYTES + 4, true);
    this.type = LARGE_BLOB_EVENT;
    this.argumentCount = counts & 0xf;
    this.threadRef = (counts >>> 4) & 0xff;
    const timeAt = this.readNames(view, at + WORD_BYTES, at + 2 * WORD_BYTES);
    this.trailerAt = this.readArguments(view, this.readTimeAndThread(view, timeAt, end), end);
    if (this.trailerAt >= end) return false;
    this.trailer = readWord(view, this.trailerAt);
    return this.trailerAt + WORD_BYTES + this.trailer <= end;
  }

  // Each of these returns the offset that follows, which lies beyond `end` once anything has overrun.

  private readTimeAndThread(view: DataView, at: number, end: number): number {
    const isInline = this.threadRef === INLINE_THREAD_REF;
    const next = at + (isInline ? 3 : 1) * WORD_BYTES;
    if (next > end) return next;
    this.timestampAt = at;
    this.timestamp = readWord(view, at);
    this.processKoid = isInline ? readWord(view, at + WORD_BYTES) : 0;
    this.threadKoid = isInline ? readWord(view, at + 2 * WORD_BYTES) : 0;
    return next;
  }

  private readNames(view: DataView, refsAt: number, at: number): number {
    this.categoryRef = view.getUint16(refsAt, true);
    this.nameRef = view.getUint16(refsAt + 2, true);
    this.categoryAt = at;
    this.nameAt = at + inlineBytes(this.categoryRef);
    return this.nameAt + inlineBytes(this.nameRef);
  }

  private readArguments(view: DataView, at: number, end: number): number {
    for (let index = 0; index < this.argumentCount; index++) {
      if (at >= end) return end + 1;
      const type = recordType(view, at);
      const textBytes = type === ArgumentType.string ? inlineBytes(view.getUint16(at + 4, true)) : 0;
      const next = at + argumentBytesAt(view, at);
      if (argumentValueAt(view, at) + (hasValueWord(type) ? WORD_BYTES : textBytes) > next) return end + 1;
      this.argumentAt[index] = at;
      at = next;
    }
    return at;
  }
}
