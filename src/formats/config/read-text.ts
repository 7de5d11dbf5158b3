import { formatCount, formatCountOf } from '../../content/words/format';
import type { Finding, FindingCode } from '../finding';
import { LIMITS } from '../limits';
import type { DecodedText } from '../text/decode-text';
import { withoutSurroundings } from '../text/surroundings';
import { unwrap } from '../text/shell-wrapper';
import { REFUSALS, SourceText } from '../text/source-text';
import { itemsOf, parseTextProto, snakeCase, type TextScalar, type TextValue } from '../text/text-proto';
import { excerpt, list } from '../wording';
import {
  type EnumSchema,
  type FieldType,
  isMessage,
  type MessageSchema,
  TRACE_CONFIG,
  type TraceConfig,
} from './schema';
import { type Outline, outlineOfText } from './outline';

type Message = Record<string, unknown>;

/** Found in any text that is meant as a TraceConfig. */
export const CONFIG_MARK =
  /\b(?:buffers|data_?sources|producers|trigger_config|incremental_state_config)["”]?\s{0,40}[:={<]|\b(?:size_?kb|duration_ms|write_into_file|activate_triggers|(?:flush|file_write)_period_ms)\b/i;

const MOST_REMARKS = 20;
const BOOLEANS = new Map([
  ...['true', 'True', 't', '1'].map((word) => [word, true] as const),
  ...['false', 'False', 'f', '0'].map((word) => [word, false] as const),
]);

/** Gives a parsed text the types of the schema, and notes what Perfetto would refuse or read in a surprising way. */
class Binder {
  readonly remarks: Finding[] = [];
  /** Its syntax rules out Perfetto's parser. */
  private readonly isForProtoc: boolean;

  constructor(
    private readonly source: SourceText,
    private readonly isJson: boolean,
  ) {
    this.isForProtoc = (['comma', 'list', 'angleBrackets', 'singleQuotes'] as const).some((kind) =>
      source.refusals.has(kind),
    );
  }

  message(value: TextValue, schema: MessageSchema, message: Message): Message {
    if (value.kind !== 'block') throw this.source.error(value.at, `expected a { … } block for a ${schema.name}`);
    for (const field of value.fields) {
      const name = this.isJson ? snakeCase(field.name) : field.name;
      const declared = schema.fields.get(name);
      if (!declared) {
        if (!schema.skipped.test(name)) this.unknownField(name, field.at, schema);
        continue;
      }
      const [, type, repeated] = declared;
      if (repeated) {
        const values = (message[name] ??= []) as unknown[];
        for (const item of itemsOf(field.value)) values.push(this.value(name, item, type, undefined));
        if (values.length <= LIMITS.configEntries) continue;
        throw this.source.error(field.at, `there are over ${formatCount(LIMITS.configEntries)} ${name}`);
      }
      if (name in message) this.source.refuse('duplicate', field.at);
      message[name] = this.value(name, field.value, type, message[name]);
    }
    return message;
  }

  private value(name: string, value: TextValue, type: FieldType, earlier: unknown): unknown {
    if (isMessage(type)) return this.message(value, type, (earlier ?? {}) as Message);
    if (value.kind === 'block' || value.kind === 'list') throw this.source.error(value.at, `${name} takes one value`);
    if (type === 'string') return value.kind === 'string' ? value.text : this.reject(name, value, 'text in quotes');
    if (value.kind === 'string' && !this.isJson) return this.reject(name, value, 'a value without quotes');
    if (type === 'bool') return this.boolean(name, value);
    if (type === 'uint64') return this.integer(name, value, 64);
    return type === 'uint32' ? Number(this.integer(name, value, 32)) : this.enumName(name, value, type);
  }

  private reject(name: string, value: TextScalar, wanted: string): never {
    const hint = value.text.startsWith('$') ? '; put in the value of the shell variable' : '';
    throw this.source.error(value.at, `${name} takes ${wanted}, not "${excerpt(value.text)}"${hint}`);
  }

  private boolean(name: string, value: TextScalar): boolean {
    const result = BOOLEANS.get(value.text) ?? this.reject(name, value, 'true or false');
    if (value.text !== String(result)) this.source.refuse('boolSpelling', value.at);
    return result;
  }

  private enumName(name: string, value: TextScalar, names: EnumSchema): string {
    if (names.includes(value.text)) return value.text;
    const byNumber = /^(?:\d+|0x[\da-f]+)$/i.test(value.text) ? names[Number(value.text)] : undefined;
    this.source.refuse('enumNumber', value.at);
    return byNumber ?? this.reject(name, value, `one of ${names.filter(Boolean).join(', ')}`);
  }

  /** Where both parsers would give a value, it is Perfetto's, since that is the one that would be recorded with. */
  private integer(name: string, value: TextScalar, bits: number): bigint {
    const match = /^(-?)(0x[\da-f]{1,16}|\d{1,20})(\.\d*)?$/i.exec(value.text);
    if (!match) return this.reject(name, value, 'a whole number with no unit');
    const [, sign, digits] = match;
    const isOctal = /^0[0-7]+$/.test(value.text);
    if (isOctal && this.isForProtoc) return BigInt.asUintN(bits, BigInt(`0o${digits}`));
    const result = BigInt.asUintN(bits, sign ? -BigInt(digits) : BigInt(digits));
    const isHex = /x/i.test(digits);
    if (isHex) this.source.refuse('hexNumber', value.at);
    if (isHex ? sign || result !== BigInt(digits) : value.text !== String(result)) {
      const protoc = isOctal ? 'reads it as octal' : 'refuses it';
      this.remark('number-misread', value.at, `${name}: ${excerpt(value.text)} is read as ${result}`, (where) => ({
        detail: `At ${where}, the field takes a ${bits}-bit whole number. perfetto --txt silently makes this ${result}, and protoc ${protoc}.`,
        advice: 'Write the number that you mean as plain digits.',
      }));
    }
    return result;
  }

  private unknownField(name: string, at: number, schema: MessageSchema): void {
    this.remark('unknown-field', at, `Unknown field "${excerpt(name)}" in ${schema.name}`, (where) => ({
      detail: `The field at ${where} is skipped here. perfetto --txt refuses a config with a field that it does not know.`,
      advice:
        name === 'notes'
          ? 'Perfetto v58 removed notes. Use trace_attributes instead.'
          : 'Check its spelling and which block it is in, unless it comes from a newer Perfetto.',
    }));
  }

  private remark(
    code: FindingCode,
    at: number,
    title: string,
    rest: (where: string) => Pick<Finding, 'detail' | 'advice'>,
  ): void {
    if (this.remarks.length >= MOST_REMARKS) return;
    this.remarks.push({ code, severity: 'warning', title, ...rest(this.source.position(at)) });
  }
}

function syntaxFindings(source: SourceText, decoded: DecodedText, isJson: boolean): Finding[] {
  const refusals = [...source.refusals].map(([kind, { at, times }]) => {
    const more = times > 1 ? `, and ${formatCountOf(times - 1, 'more place')}` : '';
    return `${REFUSALS[kind]} (${source.position(at)}${more})`;
  });
  if (/^utf-(?:16|32)/.test(decoded.encoding))
    refusals.push(`${decoded.encoding.toUpperCase()}; save the file as UTF-8`);
  else if (decoded.hasByteOrderMark) refusals.push('a byte-order mark; save the file without one');
  if (refusals.length === 0) return [];
  const refused = isJson ? 'JSON; write the config in protobuf text format' : list(refusals, refusals.length);
  const detail = `The config is read here, but perfetto --txt refuses ${refused}.`;
  return [{ code: 'syntax-refused', severity: 'warning', title: 'perfetto --txt would refuse this text', detail }];
}

/** A config copied out of a decoded trace still has its field's name around it. */
function withoutEnvelope(block: TextValue): TextValue {
  const [only, ...others] = block.kind === 'block' ? block.fields : [];
  return only && others.length === 0 && snakeCase(only.name) === 'trace_config' ? only.value : block;
}

function encodingFindings({ encoding, text }: DecodedText): Finding[] {
  const at = encoding === 'windows-1252' ? text.search(/[^\0-\x7f‘’“”\xa0]/) : -1;
  if (at < 0) return [];
  return [
    {
      code: 'doubtful-encoding',
      severity: 'warning',
      title: 'The encoding is not UTF-8, so names may be misread',
      detail: `The bytes at ${new SourceText(text).position(at)} are read as Windows-1252, which gives "${excerpt(text.slice(at).split(/["\n]/, 1)[0], 20)}". Another code page would give other letters.`,
      advice: 'Save the file as UTF-8.',
    },
  ];
}

export interface ReadConfig {
  config: TraceConfig;
  outline: Outline;
  findings: Finding[];
}

export function readTextConfig(decoded: DecodedText): ReadConfig {
  const { source, root } = parseTextProto(withoutSurroundings(unwrap(decoded.text, CONFIG_MARK)));
  const isJson = root.kind === 'list';
  const binder = new Binder(source, isJson);
  const config: Message = {};
  const blocks = itemsOf(root).map(withoutEnvelope);
  for (const block of blocks) binder.message(block, TRACE_CONFIG, config);
  const findings = [...syntaxFindings(source, decoded, isJson), ...encodingFindings(decoded), ...binder.remarks];
  return { config, outline: outlineOfText(blocks, config, isJson ? undefined : source.text), findings };
}
