import { excerpt } from '../wording';
import type { SourceText } from './source-text';

export interface Token {
  /** A word is a name, a number or an enum value. */
  kind: 'word' | 'string' | 'symbol' | 'end';
  text: string;
  at: number;
  end: number;
}

const WORD = /(?:- *)?(?:[\w.+$-]|\/(?=[a-z])|(?<=\$)\{\w{1,100}\})+/y;
const SYMBOLS = '{}<>[]:;,=';
const PLAIN_SPACE = ' \t\n\f\v';
const ODD_SPACE = /[\s\u200b-\u200f\u2060]/;
/** Longer strings are payloads, such as a filter's bytecode, which nothing here reads. */
const LONGEST_NAME = 4096;
const ESCAPE =
  /\\(?:([0-3]?[0-7]{1,2})|[xX]([\da-fA-F]{1,2})|(u[dD][89abAB][\da-fA-F]{2}\\u[\da-fA-F]{4}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|([^]))/g;
const NAMED_ESCAPES = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));

/** Octal and hex escapes stand for bytes, which is how protoc prints text beyond ASCII. */
function unescape(body: string): string {
  if (body.length > LONGEST_NAME || !body.includes('\\')) return body;
  const asBytes = (text: string): string => Array.from(new TextEncoder().encode(text), toCharacter).join('');
  const bytes = asBytes(body).replace(ESCAPE, (_, octal?: string, hex?: string, unicode?: string, other = '') => {
    // JSON writes a character beyond 16 bits as two escapes, which are one character only together.
    if (unicode)
      return asBytes(String.fromCodePoint(...unicode.split('\\').map((code) => parseInt(code.slice(1), 16))));
    if (octal) return toCharacter(parseInt(octal, 8));
    return hex ? toCharacter(parseInt(hex, 16)) : (NAMED_ESCAPES.get(other) ?? other);
  });
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

function toCharacter(code: number): string {
  return String.fromCharCode(code);
}

/** Splits protobuf text format, or JSON, into tokens. */
export class Tokenizer {
  token: Token;
  /** Where the first string that spans lines opens. If parsing fails later, a missing quote there is the likely cause. */
  longStringAt?: number;
  private at = 0;

  constructor(private readonly source: SourceText) {
    this.token = this.read();
  }

  take(): Token {
    const taken = this.token;
    this.token = this.read();
    return taken;
  }

  isAt(symbols: string): boolean {
    return this.token.kind === 'symbol' && symbols.includes(this.token.text);
  }

  private read(): Token {
    this.skipBlanks();
    const { at } = this;
    const character = this.source.text.at(at);
    if (character === undefined) return this.finish('end', '', at);
    if (character === '"' || character === "'") return this.readString(character);
    if (SYMBOLS.includes(character)) return this.finish('symbol', character, at + 1);
    WORD.lastIndex = at;
    const word = WORD.exec(this.source.text)?.[0];
    if (word) return this.finish('word', word.replaceAll(' ', ''), at + word.length);
    throw this.error(at, `unexpected character "${excerpt(character)}"`);
  }

  error(at: number, message: string): Error {
    if (this.longStringAt === undefined) return this.source.error(at, message);
    return this.source.error(this.longStringAt, 'this string has no closing quote on its line');
  }

  private finish(kind: Token['kind'], text: string, end: number): Token {
    const token = { kind, text, at: this.at, end };
    this.at = end;
    return token;
  }

  private skipBlanks(): void {
    const { text } = this.source;
    while (this.at < text.length) {
      const character = text[this.at];
      if (PLAIN_SPACE.includes(character)) this.at++;
      else if (character === '#') this.skipPast('\n');
      else if (text.startsWith('//', this.at) || text.startsWith('/*', this.at)) {
        this.source.refuse('slashComment', this.at);
        const isBlock = text[this.at + 1] === '*';
        if (isBlock && !text.includes('*/', this.at)) throw this.error(this.at, 'this comment is never closed');
        this.skipPast(isBlock ? '*/' : '\n');
      } else if (ODD_SPACE.test(character)) this.source.refuse('oddSpace', this.at++);
      else return;
    }
  }

  private skipPast(closer: string): void {
    const found = this.source.text.indexOf(closer, this.at);
    this.at = found < 0 ? this.source.text.length : found + closer.length;
  }

  private readString(quote: string): Token {
    const { text } = this.source;
    if (quote === "'") this.source.refuse('singleQuotes', this.at);
    let end = this.at + 1;
    while (end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) throw this.error(this.at, 'this string has no closing quote');
    const body = text.slice(this.at + 1, end);
    if (body.includes('\n')) this.longStringAt ??= this.at;
    return this.finish('string', unescape(body), end + 1);
  }
}
