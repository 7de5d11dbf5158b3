import { EMPTY_STRING_REF, INLINE_STRING_FLAG, MAX_STRING_BYTES, padToWord, WORD_BYTES } from './format';

const TWO_TO_32 = 2 ** 32;
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Writes a word from its two 32-bit halves. Like every writer here, it returns the offset that follows. */
export function writeHalves(view: DataView, at: number, low: number, high: number): number {
  view.setUint32(at, low, true);
  view.setUint32(at + 4, high, true);
  return at + WORD_BYTES;
}

/** Writes a safe integer, in two's complement if it is negative. */
export function writeWord(view: DataView, at: number, value: number): number {
  return writeHalves(view, at, value >>> 0, Math.floor(value / TWO_TO_32));
}

/** An unsigned word. It is exact up to 2^53, and rounded above that. */
export function readWord(view: DataView, at: number): number {
  return view.getUint32(at + 4, true) * TWO_TO_32 + view.getUint32(at, true);
}

export function readSignedWord(view: DataView, at: number): number {
  return view.getInt32(at + 4, true) * TWO_TO_32 + view.getUint32(at, true);
}

/** A word's exact value as 16 hex digits. */
export function wordToHex(view: DataView, at: number): string {
  return view.getBigUint64(at, true).toString(16).padStart(16, '0');
}

/** The length of a text in UTF-8, cut to what a record may hold. Only text beyond ASCII allocates. */
export function textLength(text: string): number {
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) > 0x7f) return Math.min(encoder.encode(text).length, MAX_STRING_BYTES);
  }
  return Math.min(text.length, MAX_STRING_BYTES);
}

/** The reference that carries a text inline. */
export function inlineRef(text: string): number {
  return text === '' ? EMPTY_STRING_REF : INLINE_STRING_FLAG + textLength(text);
}

/** Writes the first `lengthBytes` bytes of a text in UTF-8, zero-padded to a word. */
export function writeText(view: DataView, at: number, text: string, lengthBytes: number): number {
  if (lengthBytes === 0) return at;
  const end = at + padToWord(lengthBytes);
  writeHalves(view, end - WORD_BYTES, 0, 0);
  for (let index = 0; index < lengthBytes; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) {
      new Uint8Array(view.buffer, view.byteOffset + at).set(encoder.encode(text).subarray(0, lengthBytes));
      break;
    }
    view.setUint8(at + index, code);
  }
  return end;
}

/** Writes one byte `lengthBytes` times, zero-padded to a word. */
export function writeFill(view: DataView, at: number, byte: number, lengthBytes: number): number {
  const end = at + padToWord(lengthBytes);
  const half = Math.imul(byte, 0x01010101);
  for (let word = at; word < end; word += WORD_BYTES) writeHalves(view, word, half, half);
  for (let padding = at + lengthBytes; padding < end; padding++) view.setUint8(padding, 0);
  return end;
}

export function readText(view: DataView, at: number, lengthBytes: number): string {
  return decoder.decode(new Uint8Array(view.buffer, view.byteOffset + at, lengthBytes));
}
