import { InputError } from '../../pipeline/scenario/input-error';
import { excerpt } from '../wording';
import { MAX_UINT64 } from './wire';

/** Digits in groups, as a spreadsheet shows them. One full stop before three digits could be either, so it is left out. */
const GROUPED = /^\d{1,3}(?:(?:,\d\d)*(?:,\d{3})+|(?:[\s'’_]\d{3})+|(?:\.\d{3}){2,})(?:[.,]0{1,2})?$/;
const PLAIN = /^\+?(\d{1,20})(?:[.,](?:0{1,2}|0{4,}))?$/;

const EXPONENT = /^(\d)(?:\.(\d+))?e\+?(\d\d?)$/i;

/** A spreadsheet's 1.23E+06 has lost digits, so this form is read only if every digit is there. */
function digitsOfExponent(text: string): string | undefined {
  const [, whole, fraction = '', exponent] = EXPONENT.exec(text) ?? [];
  const places = Number(exponent);
  return fraction.length >= places && !/[1-9]/.test(fraction.slice(places))
    ? whole + fraction.slice(0, places)
    : undefined;
}

/** Reads a counter exactly, or says why it cannot be. `where` completes "… at". */
export function parseCounter(text: string, name: string, where: () => string): bigint {
  const trimmed = text.trim().slice(0, 64);
  const isGrouped = GROUPED.test(trimmed);
  const digits = isGrouped ? trimmed.replace(/[.,]0{1,2}$/, '').replace(/\D/g, '') : PLAIN.exec(trimmed)?.[1];
  const exact = digits ?? digitsOfExponent(trimmed) ?? (/^0x[\da-f]{1,16}$/i.test(trimmed) ? trimmed : undefined);
  if (exact !== undefined && BigInt(exact) <= MAX_UINT64) return BigInt(exact);
  const problem = `${excerpt(name)} at ${where()} is "${excerpt(text)}"`;
  throw new InputError(`${problem}. A counter is a whole number from 0 to 2^64 - 1; write it as plain digits.`);
}
