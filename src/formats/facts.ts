import { formatCount } from '../content/words/format';
import type { Fact } from './inspection';

/** A list of one, or of none if the value is not known. */
export function fact(key: string, label: string, value: number | string | undefined, format = formatCount): Fact[] {
  return value === undefined ? [] : [{ key, label, value, text: typeof value === 'string' ? value : format(value) }];
}
