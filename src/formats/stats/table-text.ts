import { formatCount } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { LIMITS } from '../limits';
import { withPlainSpaces } from '../text/decode-text';
import { straightenQuotes } from '../text/text-proto';
import { candidatesFor, type RowSeverity } from './row-names';
import type { StatsRow } from './stats-rows';

const MOST_LINE_CHARACTERS = 4096;
const DELIMITERS = ['\t', '|', '│', '┆', ';', ','];
const NUMBER_OR_NULL = /^(?:[-+]?\d|\[?null\]?$|nan$|none$|<na>$)/i;
const NAME = /(?<![\w./-])[a-z][a-z\d]{0,30}_\w{1,120}/gi;
const ROW_PREFIX = /^(?:traced_(?!probes|perf|relay)|ftrace_cpu_)/i;
/** A cell with a name: perhaps with its index, an icon's text, the dots of a cut, or a colon. */
const NAME_CELL = /^[^a-z]*(\w+)(?:\.{2,3}|…)?(?:\s?\[(\d+)\]|\[\d*)?[a-z_ ]*:?$/i;
const ICON = /\s?(?:help_outline|contact_support|info_outline)/g;
const SEVERITY_CELL = /^(data_loss|error|info|notice)(?: \(\w+\))?$/;
const QUERY = /^\W*(?:select|from\s+stats|where|and|or)\b|\b(?:select|where|like|glob)\s.*['"]|\bfrom\s+stats\b/i;
const ELISION = /^[\s|│┆,"]*(?:(?:\.{2,}|…|⋮|·)[\s|│┆,"]*)+$|^\W*\d+ more rows|^\.\.\.\s*more\b/i;
/** The headings of Trace Processor's console, and of the Perfetto UI's page. */
const SECTIONS: readonly (readonly [RegExp, RowSeverity | undefined])[] = [
  [/^\W*Data losses\W*$/i, 'data_loss'],
  [/^\W*(?:(?:Trace|Import) errors\W*$|Error stats for this trace)/i, 'error'],
  [/^\W*(?:Debugging stats|Statistics)\W*$/i, undefined],
];

type Header = { delimiter?: string; name: number; index: number; value: number };

export interface Table {
  rows: StatsRow[];
  /** Whether a header of the `stats` table was seen, if only over no rows. */
  hasHeader: boolean;
  /** The line that stands for rows that were left out. */
  elidedAt?: number;
  /** The lines that are no part of the table. The others are blank. */
  rest: string;
}

/** The delimiter is whichever comes first after the name, which leaves out those in numbers and descriptions. */
function delimiterAfter(line: string, at: number): string | undefined {
  const next = /^[\w\]["' .…]*?([\t|│┆;,]|:|[ ]+[^\s|│┆;,])/.exec(line.slice(at))?.[1];
  if (next === undefined) return DELIMITERS.find((delimiter) => line.slice(0, at).includes(delimiter));
  return DELIMITERS.find((delimiter) => delimiter === next);
}

/** Splits a line into cells, at blanks if there is no delimiter. Double quotes protect what is inside them. */
function splitCells(line: string, delimiter: string | undefined): string[] {
  const cells = [''];
  let isQuoted = false;
  for (const character of line) {
    if (character === '"') isQuoted = !isQuoted;
    else if (!isQuoted && (delimiter ? character === delimiter : /[\s=:]/.test(character))) cells.push('');
    else cells[cells.length - 1] += character;
  }
  const trimmed = cells.map((cell) =>
    cell.trim().replace(/^[('`=*]+|[)'`*]+$/g, (mark) => (cell.includes(' (') ? mark : '')),
  );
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

function isNumber(cell: string): boolean {
  return NUMBER_OR_NULL.test(cell);
}

function isKnownName(name: string): boolean {
  return ROW_PREFIX.test(name) || candidatesFor(name.toLowerCase()).length > 0;
}

/** Undefined if the line has no value. */
function readRow(
  line: string,
  found: RegExpExecArray,
  header: Header | undefined,
  where: () => string,
): StatsRow | undefined {
  const own = delimiterAfter(line, found.index);
  const delimiter =
    header?.delimiter && line.includes(header.delimiter) && line[found.index + found[0].length] !== ':'
      ? header.delimiter
      : own;
  // On the console, a description follows the value.
  const cells = splitCells(delimiter ? line : line.replace(/ \| .*/, '').replace(/(?<=\w) (?=\[\d+\])/, ''), delimiter);
  const nameAt = cells.findIndex((cell) => cell.includes(found[0]));
  const [, name = found[0], ownIndex] = NAME_CELL.exec(cells[nameAt] ?? '') ?? [];
  const word = cells.map((cell) => SEVERITY_CELL.exec(cell)?.[1]).find(Boolean);
  const row = { name, where, severity: (word === 'notice' ? 'info' : word) as RowSeverity | undefined };
  // Blanks cannot show an empty cell, so only a delimited row can be trusted to line up with its header.
  if (header && delimiter && delimiter === header.delimiter && nameAt === header.name) {
    if (header.value >= cells.length) throw new InputError(`The row at ${where()} has no value column.`);
    return { ...row, index: ownIndex ?? cells[header.index] ?? '', value: cells[header.value] };
  }
  const isValueFirst = header !== undefined && header.value < header.index;
  const isNameFirst = !header || (header.name < header.value && (header.index < 0 || header.name < header.index));
  const numbers = cells.slice(isNameFirst && cells.slice(nameAt).some(isNumber) ? nameAt : 0).filter(isNumber);
  if (numbers.length === 0) return undefined;
  const isLoneValue = line[found.index + found[0].length] === ':';
  if (numbers.length === 1 || ownIndex !== undefined || header?.index === -1 || isLoneValue) {
    return { ...row, index: ownIndex ?? '', value: numbers[0] };
  }
  return { ...row, index: numbers[isValueFirst ? 1 : 0], value: numbers[isValueFirst ? 0 : 1] };
}

/** A browser may copy a table with each cell on a line of its own. This gives the cells that follow a lone name. */
function cellsBelow(lines: readonly string[], index: number): string[] {
  const below = lines.slice(index + 1, index + 9).map((line) => line.replace(ICON, '').trim());
  const end = below.findIndex(
    (line) =>
      line !== '' &&
      !/^(?:help|info)$/.test(line) &&
      !line
        .split('\t')
        .every((cell) => /^(?:[\d,]+|\[?null\]?|trace|analysis)$/i.test(cell) || SEVERITY_CELL.test(cell)),
  );
  return below.slice(0, end < 0 ? undefined : end);
}

/** Finds the rows in a query's output, on Trace Processor's console or in the Perfetto UI's table. */
export function readTable(text: string): Table {
  const table: Table = { rows: [], hasHeader: false, rest: '' };
  const lines = straightenQuotes(withPlainSpaces(text)).split('\n');
  if (lines.length > LIMITS.tableLines) {
    throw new InputError(
      `The text has over ${formatCount(LIMITS.tableLines)} lines. Paste only the rows of the stats table.`,
    );
  }
  const rest = text.split('\n');
  let header: Header | undefined;
  let section: RowSeverity | undefined;
  let rowsAboveSection = 0;
  for (let index = 0; index < lines.length; index++) {
    const number = index + 1;
    let line = lines[index].slice(0, MOST_LINE_CHARACTERS).replace(ICON, '');
    const names = line.includes('_') ? [...line.matchAll(NAME)].filter(([name]) => name !== 'data_loss') : [];
    const isLeading = (name: RegExpExecArray): boolean => /^(?:[\W\d]|null)*$/i.test(line.slice(0, name.index));
    const leading = names.length > 0 && isLeading(names[0]) ? names[0] : undefined;
    if (/^\s*(?:#|--\s)/.test(line) && !SECTIONS.some(([pattern]) => pattern.test(line))) continue;
    if (!leading && QUERY.test(line.slice(0, 200))) {
      rest[index] = '';
      continue;
    }
    const isInTable = header !== undefined || section !== undefined || /\b(?:data_loss|error|info)\b/.test(line);
    const isConfigField =
      leading && section === undefined && /^\s*[:{]/.test(line.slice(leading.index + leading[0].length));
    const known = leading && isKnownName(leading[0]) ? leading : undefined;
    const found =
      known ?? (isInTable && !isConfigField ? leading : undefined) ?? names.find(([name]) => isKnownName(name));
    if (found === undefined) {
      const [heading, own] = [SECTIONS.find(([pattern]) => pattern.test(line)), readHeader(line)];
      if (heading) [section, rowsAboveSection] = [heading[1], table.rows.length];
      else if (own && table.rows.length > rowsAboveSection) section = undefined;
      if ((header ?? table.rows.at(0)) && ELISION.test(line)) table.elidedAt ??= number;
      header = own ?? header;
      table.hasHeader ||= own !== undefined || heading !== undefined;
      if (own ?? heading ?? /^[-+|=\s]+$/.test(line)) rest[index] = '';
      continue;
    }
    const isAlone = NAME_CELL.test(line.trim());
    const below = isAlone ? cellsBelow(lines, index) : [];
    if (isAlone) line = [line.trim(), ...below.filter((cell) => cell !== '' && cell !== 'help')].join('\t');
    const where = (): string => `line ${number}`;
    const row = readRow(
      line,
      isAlone ? Object.assign(found, { index: 0 }) : found,
      isAlone ? undefined : header,
      where,
    );
    if (row === undefined && found === known && isKnownName(found[0]) && !/\s\w+\s+\w+\s+\w+\s+\w+/.test(line))
      throw new InputError(`The row at ${where()} has no value.`);
    if (row === undefined) continue;
    table.rows.push({
      ...row,
      severity: row.severity ?? (section === 'error' && candidatesFor(row.name).length > 0 ? undefined : section),
    });
    rest.fill('', index, index + below.length + 1);
    index += below.length;
  }
  return { ...table, rest: rest.join('\n') };
}
