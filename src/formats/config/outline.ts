/** A config as a tree of texts. Unlike a TraceConfig it has all the fields, so that it can be written out again whole. */
import { scan } from '../../buffers/field-scanner';
import { itemsOf, snakeCase, type TextScalar, type TextValue } from '../text/text-proto';
import type { Change } from './changes';
import { readValue } from './read-binary';
import { type FieldType, isMessage, type MessageSchema, TRACE_CONFIG, type TraceConfig } from './schema';

export interface OutlineField {
  /** A comment has the name "#". */
  name: string;
  value: string | Outline;
  /** Set if advice has touched it: the value before, or "" if it is new. */
  was?: string;
}

export type Outline = OutlineField[];

export interface ConfigLine {
  text: string;
  /** Such as "was 4096" or "added". */
  mark?: string;
}

type Message = Record<string, unknown>;

export const COMMENT = '#';
const NOT_KNOWN = 'was set too, and is not known here. Copy it from the original config.';
/** Chromium writes out fields that have their default values. */
const DEFAULT_VALUE = /^(?:0|false|""|BUILTIN_CLOCK_UNKNOWN)$/;

function textOf(value: unknown, type: FieldType): string {
  return type === 'string' ? JSON.stringify(value) : String(value);
}

export function outlineOf(message: TraceConfig | Message, schema = TRACE_CONFIG): Outline {
  return [...schema.fields].flatMap(([name, [, type]]) =>
    [(message as Message)[name] ?? []].flat().map((value) => ({
      name,
      value: isMessage(type) ? outlineOf(value as Message, type) : textOf(value, type),
    })),
  );
}

export function outlineOfBinary(bytes: Uint8Array, schema = TRACE_CONFIG): Outline {
  const declared = new Map(
    [...schema.fields, ...schema.carried].map(([name, [number, type]]) => [number, { name, type }]),
  );
  const outline: Outline = [];
  const unknown = new Set<number>();
  for (const fields = scan(bytes); fields.next();) {
    const { name = '', type } = declared.get(fields.field) ?? {};
    if (type && isMessage(type) && fields.isDelimited(fields.field)) {
      const inner = outlineOfBinary(fields.payload(), type);
      if (inner.length > 0 || schema.fields.get(name)?.[2]) outline.push({ name, value: inner });
      continue;
    }
    const value = type && readValue(fields, type, undefined);
    if (type === undefined || value === undefined) {
      if (!fields.isVarint(fields.field) || fields.value !== 0) unknown.add(fields.field);
    } else if (name === 'enabled' || !DEFAULT_VALUE.test(textOf(value, type))) {
      outline.push({ name, value: textOf(value, type) });
    }
  }
  return [...outline, ...Array.from(unknown, (field) => ({ name: COMMENT, value: `Field ${field} ${NOT_KNOWN}` }))];
}

/** In JSON an enum's name is in quotes too, and only its capitals tell it from a string. */
function scalarText({ kind, text, at, end }: TextScalar, source: string | undefined): string {
  if (kind === 'word' || (source === undefined && /^[A-Z]+(?:_[A-Z\d]+)+$|^\d+$/.test(text))) return text;
  return source?.[at] === '"' && !source.slice(at, end).includes('\n') ? source.slice(at, end) : JSON.stringify(text);
}

/** `message` is what was read from the blocks, and its values are in the form that Perfetto takes. JSON has no `source`. */
export function outlineOfText(
  blocks: readonly TextValue[],
  message: Message | undefined,
  source: string | undefined,
  schema: MessageSchema | undefined = message && TRACE_CONFIG,
): Outline {
  const seen = new Map<string, number>();
  const fields = blocks.flatMap((block) => (block.kind === 'block' ? block.fields : []));
  return fields.flatMap((field) =>
    itemsOf(field.value).flatMap((item): Outline => {
      const key = source === undefined ? snakeCase(field.name) : field.name;
      const name = key.includes('.') ? `[${key}]` : key;
      const [, type, repeated] = schema?.fields.get(name) ?? [];
      const index = seen.get(name) ?? 0;
      seen.set(name, index + 1);
      const read = type && (repeated ? (message?.[name] as unknown[])[index] : message?.[name]);
      if (item.kind === 'block' || item.kind === 'list') {
        const inner = type && isMessage(type) ? type : undefined;
        return [{ name, value: outlineOfText([item], read as Message | undefined, source, inner) }];
      }
      if (!type) return [{ name, value: scalarText(item, source) }];
      return repeated || index === 0 ? [{ name, value: textOf(read, type) }] : [];
    }),
  );
}

/** The values of every field of some name, at any depth. */
export function valuesIn(outline: Outline, wanted: string): string[] {
  return outline.flatMap(({ name, value }) =>
    typeof value !== 'string' ? valuesIn(value, wanted) : name === wanted ? [value] : [],
  );
}

function applyChange(outline: Outline, { path, value }: Change): void {
  const [name, ...deeper] = path as [string, ...Change['path']];
  const [index, rest] = typeof deeper[0] === 'number' ? [deeper[0], deeper.slice(1)] : [-1, deeper];
  let field = outline.filter((each) => each.name === name).at(index);
  if (field === undefined) {
    const after = outline.findLastIndex((each) => each.name === name);
    outline.splice(after < 0 ? outline.length : after + 1, 0, (field = { name, value: rest.length > 0 ? [] : '' }));
  }
  if (typeof field.value !== 'string') return applyChange(field.value, { path: rest, value });
  const text = name.endsWith('name') ? JSON.stringify(value) : String(value);
  if (text !== field.value) Object.assign(field, { was: field.was ?? field.value, value: text });
}

export function changedOutline(outline: Outline, changes: readonly Change[]): Outline {
  const changed = structuredClone(outline);
  for (const change of changes) applyChange(changed, change);
  return changed;
}

export function linesOf(outline: Outline, indent = ''): ConfigLine[] {
  return outline.flatMap(({ name, value, was }): ConfigLine[] => {
    if (typeof value !== 'string')
      return [{ text: `${indent}${name} {` }, ...linesOf(value, `${indent}  `), { text: `${indent}}` }];
    const text = `${indent}${name}${name === COMMENT ? '' : ':'} ${value}`;
    return [was === undefined ? { text } : { text, mark: was === '' ? 'added' : `was ${was}` }];
  });
}

/** The marks become comments, which `perfetto --txt` accepts. */
export function textOfLines(lines: readonly ConfigLine[]): string {
  return lines.map(({ text, mark }) => (mark ? `${text}  # ${mark}` : text)).join('\n');
}
