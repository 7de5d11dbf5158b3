import { STAT_FIELDS, type StatField } from '../../buffers/buffer-stats';
import { InputError } from '../../pipeline/scenario/input-error';
import { emptyEvidence, type Evidence } from '../diagnosis/evidence';
import { LIMITS } from '../limits';
import { unwrap } from '../text/shell-wrapper';
import type { SourceText } from '../text/source-text';
import { withoutSurroundings } from '../text/surroundings';
import { itemsOf, parseTextProto, snakeCase, type TextBlock, type TextField, type TextValue } from '../text/text-proto';
import { excerpt, list } from '../wording';
import { parseCounter } from './counter-value';
import { ROW_MARK, type RowSeverity, STATS_QUERY } from './row-names';
import { RowReader } from './stats-rows';
import { readTable } from './table-text';
import { FINAL_FLUSH_FAILED, SERVICE_FIELDS, type ServiceField, type StatsPoint } from './trace-stats';
import { type ExactBufferStats, mergeBufferStats } from './wire';

/** The header of a query's result, which may have no row under it. */
const EMPTY_RESULT = /^\W{0,40}name\W{1,80}idx\W.{0,400}\bvalue\b/im;

/** Found in any text that holds BufferStats, with its fields in snake case or camel case. */
export const STATS_MARK = new RegExp(
  `\\b(?:buffer_stats|${STAT_FIELDS.join('|')})\\b`.replaceAll('_', '_?') +
    `|${ROW_MARK.source}|${EMPTY_RESULT.source}`,
  'im',
);

function isStatField(name: string): name is StatField {
  return (STAT_FIELDS as readonly string[]).includes(name);
}

const ROW_BY_FIELD = new Map([
  ['lost_events', 'ftrace_cpu_has_data_loss'],
  ['kernel_records_lost', 'perf_cpu_lost_records'],
  ['buffer_overran', 'heapprofd_buffer_overran'],
]);

/** Empty if the block has no such field. */
function cellOf(block: TextBlock, wanted: string): string {
  const value = block.fields.find(({ name }) => snakeCase(name) === wanted)?.value;
  return value && 'text' in value ? value.text : '';
}

/** Finds BufferStats wherever they are in a text proto or JSON: alone, in a list, in TraceStats or in packets. */
class StatsFinder {
  /** Whether the buffers came as whole messages, in which a counter that was never touched is absent. */
  hasMessages = false;

  constructor(
    private readonly source: SourceText,
    private readonly evidence: Evidence,
    private readonly rows: RowReader,
  ) {}

  /** `point` takes the buffers that are not inside a `buffer_stats` field. */
  visit(value: TextValue, point: StatsPoint): void {
    if (value.kind === 'list') return this.visitAll(value.items, point);
    if (value.kind !== 'block') return;
    const names = value.fields.map(({ name }) => snakeCase(name));
    this.readLossesElsewhere(value);
    if (names.includes('buffer_stats')) this.readTraceStats(value);
    else if (names.includes('name') && names.includes('value')) this.readRow(value);
    else if (names.some(isStatField) && !names.includes('traced_buf')) this.addBuffer(point, value);
    else {
      const isTable = names.some((name) => name === 'traced_buf' || ROW_MARK.test(name));
      for (const field of value.fields) if (!isTable || !this.readEntry(field)) this.visit(field.value, point);
    }
  }

  /** The text of a whole trace also has the losses that its buffers know nothing of. */
  private readLossesElsewhere(block: TextBlock): void {
    const where = this.where(block.at);
    const index = cellOf(block, 'cpu') || cellOf(block, 'pid') || '0';
    for (const { name, value } of block.fields) {
      const row = ROW_BY_FIELD.get(snakeCase(name));
      if (row && 'text' in value)
        this.rows.add({ name: row, index, value: { true: '1', false: '0' }[value.text] ?? value.text, where });
      if (snakeCase(name) !== 'cpu_stats') continue;
      const phase = cellOf(block, 'phase').startsWith('START') ? 'begin' : 'end';
      for (const cpu of itemsOf(value).filter((item) => item.kind === 'block')) {
        for (const counter of ['overrun', 'commit_overrun', 'dropped_events'])
          this.rows.add({
            name: `ftrace_cpu_${counter}_${phase}`,
            index: cellOf(cpu, 'cpu') || '0',
            value: cellOf(cpu, counter) || '0',
            where,
          });
      }
    }
  }

  /** In Chrome's form of the table, a row with an index is a list, and each buffer's rows are one object. */
  private readEntry({ name, at, value }: TextField): boolean {
    const where = this.where(at);
    const items = itemsOf(value);
    if (name === 'traced_buf') {
      for (const [index, buffer] of items.entries()) {
        for (const row of buffer.kind === 'block' ? buffer.fields : []) {
          const text = 'text' in row.value ? row.value.text : '';
          this.rows.add({
            name: `traced_buf_${row.name}`,
            index: String(index),
            value: text,
            where: this.where(row.at),
          });
        }
      }
      return true;
    }
    if (!items.every((item) => 'text' in item)) return false;
    for (const [index, { text }] of items.entries())
      this.rows.add({ name, index: value.kind === 'list' ? String(index) : '', value: text, where });
    return true;
  }

  /** A list of lists is a list of points. */
  private visitAll(items: readonly TextValue[], point: StatsPoint): void {
    for (const item of items) this.visit(item, item.kind === 'list' ? { buffers: [] } : point);
  }

  private readTraceStats(block: TextBlock): void {
    const point: StatsPoint = { buffers: [] };
    this.hasMessages = true;
    for (const field of block.fields) {
      const name = snakeCase(field.name);
      if (name === 'buffer_stats') {
        for (const item of itemsOf(field.value)) {
          const target = item.kind === 'list' ? { buffers: [] } : point;
          for (const buffer of itemsOf(item)) this.addBuffer(target, buffer);
        }
      } else if (Object.hasOwn(SERVICE_FIELDS, name) && 'text' in field.value) {
        const outcome = /^FINAL_FLUSH_/.test(field.value.text)
          ? Number(field.value.text.endsWith('FAILED')) * FINAL_FLUSH_FAILED
          : undefined;
        this.evidence.service[name as ServiceField] = outcome ?? Number(this.counter(name, field.value) ?? 0);
      } else if (name.startsWith('ftrace_')) this.visit(field.value, point);
    }
  }

  private readRow(block: TextBlock): void {
    const cell = (column: string): string => cellOf(block, column);
    this.rows.add({
      severity: (['info', 'error', 'data_loss'] satisfies RowSeverity[]).find((one) => one === cell('severity')),
      name: cell('name'),
      index: cell('idx'),
      value: cell('value'),
      where: this.where(block.at),
    });
  }

  private addBuffer(point: StatsPoint, value: TextValue): void {
    if (value.kind !== 'block') throw this.source.error(value.at, 'expected a { … } block for a BufferStats');
    const stats: ExactBufferStats = {};
    for (const field of value.fields) {
      const name = snakeCase(field.name);
      if (!isStatField(name))
        this.rows.noteUnknown(() => `${excerpt(field.name)} (at ${this.source.position(field.at)})`);
      else if (name in stats) {
        throw this.source.error(field.at, `${name} comes twice; put each buffer in its own buffer_stats { … } block`);
      } else {
        const counter = this.counter(name, field.value);
        if (counter !== undefined) stats[name] = counter;
      }
    }
    if (point.buffers.push(stats) === 1) this.evidence.points.push(point);
    if (point.buffers.length > LIMITS.buffers) throw new InputError(`There are over ${LIMITS.buffers} buffers.`);
  }

  private counter(name: string, value: TextValue): bigint | undefined {
    if (!('text' in value)) throw this.source.error(value.at, `${name} takes a number`);
    return /^(?:null|None)$/.test(value.text) ? undefined : parseCounter(value.text, name, this.where(value.at));
  }

  private where(at: number): () => string {
    return () => this.source.position(at);
  }
}

/** Rust prints a struct as `Name { field: Some(1) }`. Columns stay as they were. */
function withoutRustSyntax(text: string): string {
  const blank = (part: string): string => ' '.repeat(part.length);
  return text
    .replace(/\bSome\((\s{0,99}[\w-]{1,40}),?(\s{0,99})\)/g, (whole, value: string, space: string) =>
      `     ${value}${space}`.padEnd(whole.length),
    )
    .replace(/^[^\n{]{0,200}[=:] (?=[\w:]{0,200}Stats \{)/, blank)
    .replace(/\b(?:\w{1,40}::){0,8}(?:Buffer|Trace)Stats(?= ?\{)/g, blank);
}

/** What keeps the rows from showing that nothing was lost. A buffer loses most by overwriting or discarding. */
function blindSpotsOf(buffers: readonly ExactBufferStats[], hasMessages: boolean, isRows: boolean): string[] {
  if (buffers.length === 0) return ["None of the buffers' own counters is here."];
  return buffers.flatMap((stats, index) => {
    const { bytes_written: written, buffer_size: size } = stats;
    const neverFilled = written !== undefined && size !== undefined && 2n * written < size;
    const unread = [
      stats.chunks_overwritten === undefined && stats.bytes_overwritten === undefined && 'chunks_overwritten',
      stats.chunks_discarded === undefined && 'chunks_discarded',
    ].filter((name) => name !== false);
    // In a message, a counter that is absent was never touched, provided that the rest of it adds up.
    const addsUp = written !== undefined && size !== undefined && written - (stats.bytes_read ?? 0n) <= size;
    const isWhole = !isRows && (unread.length < 2 || (addsUp && (hasMessages || stats.bytes_read !== undefined)));
    const hasLost = stats.chunks_overwritten || stats.bytes_overwritten || stats.chunks_discarded;
    if (unread.length === 0 || isWhole || hasLost || (unread.length === 1 && neverFilled)) return [];
    return [`Buffer ${index} has no ${unread.join(' or ')} here.`];
  });
}

export interface PastedStats {
  evidence: Evidence;
  /** What stood around a table, which may be the config. */
  rest: string;
}

/** Reads BufferStats as a text proto, as JSON or as Rust prints them, or rows of Trace Processor's `stats` table. */
export function readPastedStats(pasted: string): PastedStats {
  const isMessage =
    /\bbuffer_?stats["']?\s*[:{<]/i.test(pasted) || !(ROW_MARK.test(pasted) || EMPTY_RESULT.test(pasted));
  const inner = withoutRustSyntax(unwrap(pasted, STATS_MARK));
  const isJson = /^(?:\s|(?:#|\/\/).*\n)*(?:\{|\[\s*[[{\]])/.test(inner.slice(0, 4096));
  const evidence = emptyEvidence();
  const rows = new RowReader(evidence);
  const table = isMessage || isJson ? undefined : readTable(pasted);
  for (const row of table?.rows ?? []) rows.add(row);
  let hasMessages = false;
  if (!table) {
    const { source, root } = parseTextProto(withoutSurroundings(inner));
    const finder = new StatsFinder(source, evidence, rows);
    finder.visit(root, { buffers: [] });
    ({ hasMessages } = finder);
  }
  // Whatever order the fields came in, they leave in the message's own.
  for (const point of evidence.points) point.buffers = point.buffers.map((stats) => mergeBufferStats({}, stats));
  if (
    evidence.points.length + rows.count + Object.keys(evidence.service).length === 0 &&
    !(table?.hasHeader && rows.unknown.length === 0)
  ) {
    const unread = [...rows.unknown, ...rows.passedOver];
    const cause =
      unread.length > 0 ? `No row was understood: ${list(unread, 3)}` : 'No statistics were found in this text';
    throw new InputError(
      `${cause}. Paste a buffer_stats { … } block, or run trace_processor with -q and paste the rows of: ${STATS_QUERY}`,
    );
  }
  const blindSpots = [
    ...(table?.elidedAt ? [`Rows were left out at line ${table.elidedAt}.`] : []),
    ...blindSpotsOf(evidence.points.at(-1)?.buffers ?? [], hasMessages, !hasMessages && rows.count > 0),
  ];
  const read = { kernel: rows.kernelLosses(), rows: rows.rows, unknownRows: rows.unknown, blindSpots, isPasted: true };
  const isChromeJson = pasted.includes('"trace_processor_stats"');
  return { evidence: { ...evidence, ...read, isChromeJson }, rest: table?.rest ?? '' };
}
