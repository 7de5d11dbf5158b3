import { STAT_FIELDS, type StatField } from '../../buffers/buffer-stats';
import { InputError } from '../../pipeline/scenario/input-error';
import { emptyEvidence, type Evidence } from '../diagnosis/evidence';
import type { Finding } from '../finding';
import { LIMITS } from '../limits';
import { unwrap } from '../text/shell-wrapper';
import type { SourceText } from '../text/source-text';
import { itemsOf, parseTextProto, snakeCase, type TextBlock, type TextValue } from '../text/text-proto';
import { excerpt, list } from '../wording';
import { parseCounter } from './counter-value';
import { addRow, ROW_NAME } from './stats-rows';
import { rowsOfTable } from './table-text';
import { FINAL_FLUSH_FAILED, SERVICE_FIELDS, type ServiceField, type StatsPoint } from './trace-stats';
import { type ExactBufferStats, mergeBufferStats } from './wire';

/** Found in any text that holds BufferStats, with its fields in snake case or camel case. */
export const STATS_MARK = new RegExp(
  `\\b(?:buffer_stats|${STAT_FIELDS.join('|')})\\b`.replaceAll('_', '_?') + `|${ROW_NAME.source}`,
  'i',
);

function isStatField(name: string): name is StatField {
  return (STAT_FIELDS as readonly string[]).includes(name);
}

/** Finds BufferStats wherever they are in a text proto or JSON: alone, in a list, in TraceStats or in packets. */
class StatsFinder {
  readonly evidence = emptyEvidence();
  readonly unknownNames = new Set<string>();

  constructor(private readonly source: SourceText) {}

  /** `point` takes the buffers that are not inside a `buffer_stats` field. */
  visit(value: TextValue, point: StatsPoint): void {
    if (value.kind === 'list') return this.visitAll(value.items, point);
    if (value.kind !== 'block') return;
    const names = value.fields.map(({ name }) => snakeCase(name));
    if (names.includes('buffer_stats')) this.readTraceStats(value);
    else if (names.includes('name') && names.includes('value')) this.readRow(value);
    else if (names.some(isStatField)) this.addBuffer(point, value);
    else {
      for (const { name, at, value: inner } of value.fields) {
        if ('text' in inner) addRow(this.evidence, { name, index: '', value: inner.text, where: this.where(at) });
        else this.visit(inner, point);
      }
    }
  }

  /** A list of lists is a list of points. */
  private visitAll(items: readonly TextValue[], point: StatsPoint): void {
    for (const item of items) this.visit(item, item.kind === 'list' ? { buffers: [] } : point);
  }

  private readTraceStats(block: TextBlock): void {
    const point: StatsPoint = { buffers: [] };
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
      }
    }
  }

  private readRow(block: TextBlock): void {
    const cell = (column: string): string => {
      const value = block.fields.find(({ name }) => name.toLowerCase() === column)?.value;
      return value && 'text' in value ? value.text : '';
    };
    addRow(this.evidence, {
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
      if (!isStatField(name)) this.unknownNames.add(excerpt(field.name));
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

function readStructured(text: string): { evidence: Evidence; findings: Finding[] } {
  const { source, root } = parseTextProto(text);
  const finder = new StatsFinder(source);
  finder.visit(root, { buffers: [] });
  if (finder.unknownNames.size === 0) return { evidence: finder.evidence, findings: [] };
  const detail = `BufferStats has no field named ${list([...finder.unknownNames])}. Check the spelling.`;
  return { evidence: finder.evidence, findings: [{ severity: 'warning', title: 'Some fields were skipped', detail }] };
}

/** Reads BufferStats as a text proto, as JSON, or as rows of Trace Processor's `stats` table. */
export function readPastedStats(pasted: string): { evidence: Evidence; findings: Finding[] } {
  const text = unwrap(pasted, STATS_MARK);
  const isJson = /^(?:\s|(?:#|\/\/).*\n)*[[{]/.test(text.slice(0, 4096));
  const isTable = ROW_NAME.test(text) && !isJson && !/\bbuffer_stats\s*[:{<]/.test(text);
  const result = isTable ? { evidence: emptyEvidence(), findings: [] } : readStructured(text);
  if (isTable) for (const row of rowsOfTable(text)) addRow(result.evidence, row);
  // Whatever order the fields came in, they leave in the message's own.
  for (const point of result.evidence.points) point.buffers = point.buffers.map((stats) => mergeBufferStats({}, stats));
  const { points, service, kernel, totals } = result.evidence;
  if (points.length + kernel.length + Object.keys({ ...service, ...totals }).length > 0) return result;
  throw new InputError(
    "No BufferStats were found in this text. Paste a buffer_stats { … } block, its JSON, or the rows of: select name, idx, value from stats where name like 'traced_%'",
  );
}
