import { formatCount } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { type FieldScanner, scan, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import { type FieldType, isMessage, type MessageSchema, TRACE_CONFIG, type TraceConfig } from './schema';

type Message = Record<string, unknown>;

export function readValue(fields: FieldScanner, type: FieldType, earlier: unknown): unknown {
  const wireType = isMessage(type) || type === 'string' ? WireType.delimited : WireType.varint;
  if (fields.wireType !== wireType) return undefined;
  if (isMessage(type)) return readMessage(fields.payload(), type, (earlier ?? {}) as Message);
  if (type === 'string') return fields.text();
  if (type === 'bool') return fields.value !== 0;
  if (type === 'uint64') return fields.exactValue();
  return type === 'uint32' ? Number(BigInt.asUintN(32, fields.exactValue())) : type[fields.value];
}

function readMessage(bytes: Uint8Array, schema: MessageSchema, message: Message): Message {
  const declared = [...schema.fields];
  const fields = scan(bytes);
  while (fields.next()) {
    const entry = declared.find(([, [number]]) => number === fields.field);
    if (!entry) continue;
    const [name, [, type, repeated]] = entry;
    const value = readValue(fields, type, repeated ? undefined : message[name]);
    if (value === undefined) continue;
    if (!repeated) message[name] = value;
    else if (((message[name] ??= []) as unknown[]).push(value) > LIMITS.configEntries) {
      throw new InputError(`The TraceConfig has over ${formatCount(LIMITS.configEntries)} ${name}.`);
    }
  }
  if (fields.fault === 'none') return message;
  throw new InputError(`The binary TraceConfig is ${fields.fault.replace('-', ' ')}, in a ${schema.name} message.`);
}

/** Unknown fields and unknown enum numbers are skipped, as protobuf does. */
export function readBinaryConfig(bytes: Uint8Array): TraceConfig {
  return readMessage(bytes, TRACE_CONFIG, {});
}
