import type { Reading } from '../inspection';

/** Reads one system's messages and settings from the lines of a text of any length. */
export interface LogReader {
  /** Whether a message says that data was dropped or held up. Settings alone do not. */
  readonly hasMessages: boolean;
  line(line: string): void;
  /** Undefined if no line was this system's. */
  finish(): Reading | undefined;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** A count as a log prints it, perhaps in groups of digits. */
export function countIn(text: string): number {
  return Number(text.replace(/\D/g, '').slice(0, 15));
}

/**
 * Finds a number after a setting's name, in code, an environment variable, a property or YAML. The words of `name` may
 * be joined in any way.
 */
export function settingPattern(name: string): RegExp {
  const words = name.replaceAll(' ', '[._-]?');
  const between = String.raw`["']?\s{0,8}[:=( ]\s{0,8}["']?(?:Duration\.of(\w+)\()?`;
  return new RegExp(
    String.raw`(?:${words})${between}(\d[\d_]{0,14}(?:\.\d+)?(?: ?\* ?\d{1,9})?)(?: ?\* ?time\.|,? ?(?:TimeUnit\.)?)(\w*)`,
    'i',
  );
}

/** A time given in seconds comes back in milliseconds. */
export function settingIn(line: string, pattern: RegExp): number | undefined {
  const [, before, digits, after = ''] = pattern.exec(line) ?? [];
  if (digits === undefined) return undefined;
  const value = digits.split('*').reduce((product, factor) => product * Number(factor.replaceAll('_', '')), 1);
  return /^s(?:econds?)?$/i.test(before ?? after) ? value * 1000 : value;
}
