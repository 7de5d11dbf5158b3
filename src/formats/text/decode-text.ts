type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'windows-1252';

const MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
];
const SNIFFED_BYTES = 256;
const END_OF_FILE_MARK = 0x1a;
/** As a terminal is sent it, or as a log or an editor shows it. */
const COLOUR_CODE = /(?:[^\P{Cc}\t\n]|␛|←|\^\[|\\(?:e|033|x1[bB]|u001[bB]))\[[\d;]{0,20}[mK]/gu;

export interface DecodedText {
  /** With no byte-order mark or terminal colours, and every line ending as a line feed. */
  text: string;
  encoding: Encoding;
  hasByteOrderMark: boolean;
}

/** UTF-16 with no mark: in text that is mostly ASCII, every other byte is 0. */
function guessEncoding(bytes: Uint8Array): Encoding {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > head.length * 0.4 && zeros[0] < head.length * 0.05) return 'utf-16le';
  if (zeros[0] > head.length * 0.4 && zeros[1] < head.length * 0.05) return 'utf-16be';
  // What is not UTF-8 is most often in Windows' Western code page, though nothing in the bytes says so.
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

function decodeAs(encoding: Encoding, bytes: Uint8Array): string {
  if (encoding !== 'utf-32le' && encoding !== 'utf-32be') {
    const text = new TextDecoder(encoding).decode(bytes);
    // Some runtimes treat the code page as Latin-1, which lacks the curly quotes.
    return encoding === 'windows-1252'
      ? text.replace(/[\x91-\x94]/g, (quote) => '‘’“”'[quote.charCodeAt(0) - 0x91])
      : text;
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = view.getUint32(4 * index, encoding === 'utf-32le');
    return code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
  }).join('');
}

/** The bytes may stop in the middle of a character. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

function isControl(code: number): boolean {
  const isSpaceOrEscape = (code >= 0x09 && code <= 0x0d) || code === 0x1b;
  return code < 0x20 && !isSpaceOrEscape;
}

/** The line of the one control character in what is otherwise text. */
export function lineOfStrayControl(bytes: Uint8Array): number | undefined {
  const at = bytes.findIndex(isControl);
  const isOtherwiseText =
    bytes.length > 32 && at === bytes.findLastIndex(isControl) && bytes.every((byte) => byte < 0x80);
  return isOtherwiseText ? bytes.subarray(0, at).filter((byte) => byte === 0x0a).length + 1 : undefined;
}

function markOf(bytes: Uint8Array): (typeof MARKS)[number] | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
}

export function encodingOf(bytes: Uint8Array): Encoding {
  return markOf(bytes)?.[0] ?? guessEncoding(bytes);
}

/** Web pages and chat programs put these in place of spaces, and between letters. */
export function withPlainSpaces(text: string): string {
  return text.replace(/[\xa0\u2002-\u200a\u202f]/g, ' ').replace(/[\u200b-\u200f\u2060\xad]/g, '');
}

export function withoutColours(text: string): string {
  return text.replace(COLOUR_CODE, '');
}

/** The text in a file, however it was saved, or undefined if the file is binary. */
export function decodeText(bytes: Uint8Array, { keepsColours = false } = {}): DecodedText | undefined {
  const marked = markOf(bytes);
  const encoding = encodingOf(bytes);
  const decoded = decodeAs(encoding, bytes.subarray(marked?.[1].length ?? 0));
  let end = decoded.length;
  while (end > 1 && [0, END_OF_FILE_MARK].includes(decoded.charCodeAt(end - 1))) end--;
  for (let at = 0; at < end; at++) if (isControl(decoded.charCodeAt(at))) return undefined;
  const text = decoded.slice(0, end).replace(/\r\r?\n|\r/g, '\n');
  return { text: keepsColours ? text : withoutColours(text), encoding, hasByteOrderMark: marked !== undefined };
}
