/**
 * FXT, Fuchsia's trace format: records end to end, each a whole number of little-endian 8-byte words.
 *
 *     bit  63                                   16 15            4 3      0
 *         | depends on the type                   | size in words | type   |   then size - 1 more words
 *
 * A record names a string or a thread by a reference: an index into a table that earlier records built, or a marker
 * that the value follows inline.
 */
export const WORD_BYTES = 8;
export const MAX_RECORD_BYTES = 0xfff * WORD_BYTES;
export const MAX_STRING_BYTES = 32000;
export const MAX_STRING_INDEX = 0x7fff;
export const MAX_THREAD_INDEX = 0xff;
export const MAX_ARGUMENTS = 15;

/** The two halves of the word that opens a file. */
export const MAGIC_LOW = 0x46040010;
export const MAGIC_HIGH = 0x00165478;

export const EMPTY_STRING_REF = 0;
export const INLINE_STRING_FLAG = 0x8000;
export const INLINE_THREAD_REF = 0;

export const RecordType = Object.freeze({
  metadata: 0,
  initialization: 1,
  string: 2,
  thread: 3,
  event: 4,
  blob: 5,
  userspaceObject: 6,
  kernelObject: 7,
  contextSwitch: 8,
  log: 9,
  large: 15,
});

export const MetadataType = Object.freeze({ providerInfo: 1, providerSection: 2, providerEvent: 3, traceInfo: 4 });
export const ProviderEvent = Object.freeze({ bufferOverflow: 0 });
export const KernelObjectType = Object.freeze({ process: 1, thread: 2 });
export const LargeBlobFormat = Object.freeze({ event: 0, attachment: 1 });

export const EventType = Object.freeze({
  instant: 0,
  counter: 1,
  durationBegin: 2,
  durationEnd: 3,
  durationComplete: 4,
  asyncBegin: 5,
  asyncInstant: 6,
  asyncEnd: 7,
  flowBegin: 8,
  flowStep: 9,
  flowEnd: 10,
});

export const ArgumentType = Object.freeze({
  null: 0,
  int32: 1,
  uint32: 2,
  int64: 3,
  uint64: 4,
  double: 5,
  string: 6,
  pointer: 7,
  koid: 8,
  bool: 9,
});

export function padToWord(sizeBytes: number): number {
  return Math.ceil(sizeBytes / WORD_BYTES) * WORD_BYTES;
}

/** Whether an event of this type ends with one more word: a scope, an id or an end time. */
export function hasTrailer(eventType: number): boolean {
  return eventType !== EventType.durationBegin && eventType !== EventType.durationEnd;
}

/** Whether an argument of this type keeps its value in a word of its own. */
export function hasValueWord(argumentType: number): boolean {
  return (
    argumentType >= ArgumentType.int64 && argumentType <= ArgumentType.koid && argumentType !== ArgumentType.string
  );
}

export function isIndexedString(ref: number): boolean {
  return ref !== EMPTY_STRING_REF && ref < INLINE_STRING_FLAG;
}

/** The length in bytes of the text that follows a reference: 0 unless it is inline. */
export function inlineLength(ref: number): number {
  return ref >= INLINE_STRING_FLAG ? ref - INLINE_STRING_FLAG : 0;
}

/** The room that a string reference takes after the header word. */
export function inlineBytes(ref: number): number {
  return (inlineLength(ref) + 7) & ~7;
}
