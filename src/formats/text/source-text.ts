import { InputError } from '../../pipeline/scenario/input-error';

/** Syntax that is read here although `perfetto --txt` refuses it, completing "perfetto --txt refuses …". */
export const REFUSALS = {
  comma: 'commas between fields',
  list: '[…] lists; repeat the field instead',
  angleBrackets: '<…> blocks; use braces',
  singleQuotes: 'single quotes; use double quotes',
  curlyQuotes: 'curly quotes; use straight double quotes',
  oddSpace: 'non-breaking and invisible spaces',
  slashComment: '// and /* */ comments; use #',
  spacedEquals: '" = " between a field and its value; use a colon',
  tightBrace: 'a brace directly after a field name; add a space',
  tightValue: 'a brace or comment directly after a value; add a space',
  enumNumber: 'an enum given by number; use its name',
  boolSpelling: 'booleans other than true and false',
  hexNumber: 'hexadecimal numbers',
  duplicate: 'a field that is set twice; the later value is used here',
} as const;

export type Refusal = keyof typeof REFUSALS;

/** A text being parsed. It turns offsets into lines and columns, and collects remarks on the syntax. */
export class SourceText {
  /** Each kind of refused syntax, with where it first occurs and how often. */
  readonly refusals = new Map<Refusal, { at: number; times: number }>();

  constructor(readonly text: string) {}

  position(at: number): string {
    const before = this.text.slice(0, at);
    let line = 1;
    for (let next = before.indexOf('\n'); next >= 0; next = before.indexOf('\n', next + 1)) line++;
    return `line ${line}, column ${at - before.lastIndexOf('\n')}`;
  }

  error(at: number, message: string): InputError {
    return new InputError(`Syntax error at ${this.position(at)}: ${message}.`);
  }

  refuse(kind: Refusal, at: number): void {
    const earlier = this.refusals.get(kind);
    this.refusals.set(kind, { at: earlier?.at ?? at, times: (earlier?.times ?? 0) + 1 });
  }
}
