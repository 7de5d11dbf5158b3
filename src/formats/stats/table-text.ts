import { InputError } from '../../pipeline/scenario/input-error';
import { straightenQuotes } from '../text/text-proto';
import { ROW_NAME, type StatsRow } from './stats-rows';

const MOST_LINE_CHARACTERS = 4096;
const DELIMITERS = ['\t', '|', '│', ';', ','];
const NUMBER_OR_NULL = /^(?:[-+]?\d|\[?null\]?$)/i;
const INDEXED_NAME = /^(\w+)\s?\[(\d+)\]:?$/;

type Header = { delimiter?: string; name: number; index: number; value: number };

/** The delimiter is whichever comes first after the name, which leaves out those in numbers and descriptions. */
function delimiterAfter(line: string, at: number): string | undefined {
  const next = /^[\w\]["' \u00a0]*?([\t|│;,]|[ \u00a0]+[^\s|│;,])/.exec(line.slice(at))?.[1];
  if (next === undefined) return DELIMITERS.find((delimiter) => line.slice(0, at).includes(delimiter));
  return DELIMITERS.find((delimiter) => delimiter === next);
}

/** Splits a line into cells, at blanks if there is no delimiter. Double quotes protect what is inside them. */
function splitCells(line: string, delimiter: string | undefined): string[] {
  const cells = [''];
  let isQuoted = false;
  for (const character of line) {
    if (character === '"') isQuoted = !isQuoted;
    else if (!isQuoted && (delimiter ? character === delimiter : /[\s=]/.test(character))) cells.push('');
    else cells[cells.length - 1] += character;
  }
  const trimmed = cells.map((cell) => cell.trim().replace(/^['`=]|['`]$/g, ''));
  return delimiter ? trimmed : trimmed.filter(Boolean);
}

function readHeader(line: string): Header | undefined {
  const at = line.search(/\bname\b/i);
  if (at < 0) return undefined;
  const delimiter = delimiterAfter(line, at);
  const cells = splitCells(line.toLowerCase(), delimiter);
  const header = { delimiter, name: cells.indexOf('name'), index: cells.indexOf('idx'), value: cells.indexOf('value') };
  return header.name >= 0 && header.value >= 0 ? header : undefined;
}

function readRow(line: string, header: Header | undefined, where: () => string): StatsRow {
  const delimiter = header ? header.delimiter : delimiterAfter(line, line.search(ROW_NAME));
  const cells = splitCells(line, delimiter);
  const nameAt = cells.findIndex((cell) => ROW_NAME.test(cell));
  const [, name = cells[nameAt]?.replace(/:$/, '') ?? '', ownIndex] = INDEXED_NAME.exec(cells[nameAt] ?? '') ?? [];
  // Blanks cannot show an empty cell, so only a delimited row can be trusted to line up with its header.
  if (header && delimiter && nameAt === header.name) {
    if (header.value >= cells.length) throw new InputError(`The row at ${where()} has no value column.`);
    return { name, index: ownIndex ?? cells[header.index] ?? '', value: cells[header.value], where };
  }
  const isValueFirst = header !== undefined && header.value < header.index;
  const isNameFirst = !header || (header.name < header.value && (header.index < 0 || header.name < header.index));
  const numbers = cells.slice(isNameFirst && cells.slice(nameAt).some(isNumber) ? nameAt : 0).filter(isNumber);
  if (numbers.length === 0) throw new InputError(`The row at ${where()} has no value.`);
  if (numbers.length === 1 || ownIndex !== undefined || header?.index === -1) {
    return { name, index: ownIndex ?? '', value: numbers[0], where };
  }
  return { name, index: numbers[isValueFirst ? 1 : 0], value: numbers[isValueFirst ? 0 : 1], where };
}

function isNumber(cell: string): boolean {
  return NUMBER_OR_NULL.test(cell);
}

/** Finds the rows in a query's output: CSV, tabs, Markdown or aligned columns, with or without a header. */
export function* rowsOfTable(text: string): Generator<StatsRow> {
  let header: Header | undefined;
  for (const [index, whole] of straightenQuotes(text).split('\n').entries()) {
    const line = whole.slice(0, MOST_LINE_CHARACTERS);
    if (/^\s*(?:#|--\s)|\b(?:select|where|like|glob)\s.*['"]/i.test(line.slice(0, 200)) && !/^\W*traced_/.test(line))
      continue;
    if (ROW_NAME.test(line)) yield readRow(line, header, () => `line ${index + 1}`);
    else header = readHeader(line) ?? header;
  }
}
