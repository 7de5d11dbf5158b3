import { InputError } from '../../pipeline/scenario/input-error';
import { withPlainSpaces } from '../text/decode-text';
import { straightenQuotes } from '../text/text-proto';

const LONGEST_COMMAND = 8192;

export interface CommandLine {
  /** By long name. A flag with no value has "". */
  options: Map<string, string[]>;
  operands: string[];
}

/** The words after a program's name, up to the end of its command. Quotes go, as `adb shell "…"` nests them. */
export function wordsAfter(text: string, program: RegExp): string[] | undefined {
  const joined = straightenQuotes(withPlainSpaces(text))
    .replace(/[\\^`]\n>?/g, ' ')
    .replace(/[–—](?=[a-z]{2})/g, '--')
    .replace(/[–—]/g, '-');
  const found = program.exec(joined.replace(/^[ \t]{0,80}#.*/gm, (comment) => ' '.repeat(comment.length)));
  if (!found) return undefined;
  const start = found.index + found[0].length;
  const [command] = joined.slice(start, start + LONGEST_COMMAND).split(/[\n|;&<]|\d?>|\s#/, 1);
  return command
    .replace(/\\?["'`]/g, '')
    .split(/\s+/)
    .filter(Boolean);
}

/** `valued` gives the long name of each spelling of an option that takes a value. */
export function parseCommand(words: readonly string[], valued: Readonly<Record<string, string>>): CommandLine {
  const line: CommandLine = { options: new Map(), operands: [] };
  for (let at = 0; at < words.length; at++) {
    const [, flag, attached] = /^(--[\w-]+|-[a-z])=?(.*)$/i.exec(words[at]) ?? [];
    if (flag === undefined) {
      line.operands.push(words[at]);
      continue;
    }
    const name = valued[flag] as string | undefined;
    const value = name === undefined ? '' : attached || words.at(++at);
    if (value === undefined) throw new InputError(`${flag} has no value after it.`);
    line.options.set(name ?? flag, [...(line.options.get(name ?? flag) ?? []), value]);
  }
  return line;
}
