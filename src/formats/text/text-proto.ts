import { formatCount } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { LIMITS } from '../limits';
import { excerpt } from '../wording';
import { SourceText } from './source-text';
import { type Token, Tokenizer } from './tokenizer';

export type TextScalar = { kind: 'word' | 'string'; text: string; at: number; end: number };
export type TextBlock = { kind: 'block'; fields: TextField[]; at: number };
export type TextValue = TextScalar | TextBlock | { kind: 'list'; items: TextValue[]; at: number };

export interface TextField {
  name: string;
  at: number;
  value: TextValue;
}

export interface TextDocument {
  source: SourceText;
  /** A block, or for JSON a list of the values at the top. */
  root: TextValue;
}

const CLOSERS: Record<string, string> = { '{': '}', '<': '>' };

function describe(token: Token): string {
  return token.kind === 'end' ? 'the end of the text' : `"${excerpt(token.text)}"`;
}

/**
 * Parses, with no schema, the union of what protoc and `perfetto --txt` accept. JSON is nearly a subset of that, and
 * reading it here keeps 64-bit integers exact, which JSON.parse does not.
 */
class Parser {
  private readonly tokens: Tokenizer;
  private values = 0;

  constructor(private readonly source: SourceText) {
    this.tokens = new Tokenizer(source);
  }

  parse(): TextValue {
    const { tokens } = this;
    if (!tokens.isAt('{[')) return { kind: 'block', fields: this.fields(undefined, 0), at: 0 };
    const items: TextValue[] = [];
    while (tokens.token.kind !== 'end') {
      items.push(this.value(0));
      if (tokens.isAt(',')) tokens.take();
    }
    return { kind: 'list', items, at: 0 };
  }

  private fields(opener: Token | undefined, depth: number): TextField[] {
    const { tokens } = this;
    const fields: TextField[] = [];
    while (opener ? !tokens.isAt(CLOSERS[opener.text]) : tokens.token.kind !== 'end') {
      if (opener && tokens.token.kind === 'end') throw tokens.error(opener.at, `this "${opener.text}" is never closed`);
      fields.push(this.field(depth));
      if (tokens.isAt(',')) this.comma();
      while (tokens.isAt(';')) tokens.take();
    }
    tokens.take();
    return fields;
  }

  private comma(): void {
    const { at } = this.tokens.take();
    if (/^\d,\d/.test(this.source.text.slice(at - 1, at + 2))) {
      throw this.tokens.error(at, 'a number cannot have a comma in it');
    }
    this.source.refuse('comma', at);
  }

  private field(depth: number): TextField {
    const { tokens } = this;
    const name = this.name();
    if (tokens.isAt(':=')) {
      const separator = tokens.take();
      if (separator.text === '=' && separator.at > name.end) this.source.refuse('spacedEquals', separator.at);
    } else if (tokens.isAt('{') && tokens.token.at === name.end) this.source.refuse('tightBrace', name.end);
    else if (!tokens.isAt('{<[') && !this.isBareValueOf(name)) {
      throw tokens.error(name.at, `expected ":" or "{" after ${describe(name)}, but found ${describe(tokens.token)}`);
    }
    const value = this.value(depth);
    if (value.kind === 'word' && tokens.isAt(':{')) {
      throw tokens.error(name.at, `${describe(name)} has no value before "${excerpt(value.text)}"`);
    }
    return { name: name.text, at: name.at, value };
  }

  /** Perfetto's parser needs no colon. A number or a string with none after it is a stray value, not a name. */
  private isBareValueOf(name: Token): boolean {
    const { kind } = this.tokens.token;
    return name.kind === 'word' && /^[a-z_]/i.test(name.text) && (kind === 'word' || kind === 'string');
  }

  private name(): Token {
    const { tokens } = this;
    const first = tokens.take();
    if (first.kind === 'word' || first.kind === 'string') return first;
    if (first.text === '[' && tokens.token.kind === 'word') {
      const extension = tokens.take();
      if (tokens.isAt(']')) return { ...extension, end: tokens.take().end };
    }
    const isStray = first.text === '}' || first.text === '>';
    throw tokens.error(
      first.at,
      `${isStray ? 'nothing is open to match' : 'expected a field name, not'} "${first.text}"`,
    );
  }

  private value(depth: number): TextValue {
    const { tokens } = this;
    if (depth >= LIMITS.textDepth) throw this.source.error(tokens.token.at, `nesting is over ${depth} levels deep`);
    if (++this.values > LIMITS.textValues)
      throw new InputError(`The text has over ${formatCount(LIMITS.textValues)} values.`);
    const token = tokens.take();
    const { at } = token;
    if (token.kind === 'word') {
      if (/[}#]/.test(this.source.text.charAt(token.end))) this.source.refuse('tightValue', token.end);
      return { kind: 'word', text: token.text, at, end: token.end };
    }
    if (token.kind === 'string') {
      let { text, end } = token;
      while (tokens.token.kind === 'string') [end, text] = [tokens.token.end, text + tokens.take().text];
      return { kind: 'string', text, at, end };
    }
    if (token.text === '[') return { kind: 'list', items: this.items(token, depth + 1), at };
    if (token.text === '<') this.source.refuse('angleBrackets', at);
    if (token.text in CLOSERS) return { kind: 'block', fields: this.fields(token, depth + 1), at };
    throw tokens.error(at, `expected a value, but found ${describe(token)}`);
  }

  private items(opener: Token, depth: number): TextValue[] {
    const { tokens } = this;
    const items: TextValue[] = [];
    this.source.refuse('list', opener.at);
    while (!tokens.isAt(']')) {
      if (tokens.token.kind === 'end') throw tokens.error(opener.at, 'this "[" is never closed');
      items.push(this.value(depth));
      if (tokens.isAt(',')) tokens.take();
      else if (!tokens.isAt(']'))
        throw tokens.error(tokens.token.at, `expected "," or "]", not ${describe(tokens.token)}`);
    }
    tokens.take();
    return items;
  }
}

const CURLY_QUOTE = /[‘’‚“”„]/;

export function straightenQuotes(text: string): string {
  return text.replace(/[‘’‚]/g, "'").replace(/[“”„]/g, '"');
}

/** Curly quotes are content in a text that parses with them. Otherwise an editor put them in place of straight ones. */
export function parseTextProto(text: string): TextDocument {
  const parse = (source: SourceText): TextDocument => ({ source, root: new Parser(source).parse() });
  try {
    return parse(new SourceText(text));
  } catch (error) {
    if (!(error instanceof InputError) || !CURLY_QUOTE.test(text)) throw error;
    const source = new SourceText(straightenQuotes(text));
    source.refuse('curlyQuotes', text.search(CURLY_QUOTE));
    return parse(source);
  }
}

/** A list's items, or a lone value as the only one. */
export function itemsOf(value: TextValue): TextValue[] {
  return value.kind === 'list' ? value.items : [value];
}

/** JSON spells protobuf's field names in camel case. */
export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])[A-Z]/g, (capital) => `_${capital}`).toLowerCase();
}
