import { BinaryWriter, WireType as Wire } from '@bufbuild/protobuf/wire';
import { tagOf, WireType } from '../../buffers/field-scanner';
import { writeLongVarint, writeVarint } from '../../buffers/perfetto/varint';

export type Value = number | string | Uint8Array;

/** For the few packets that are not records. Fields of 0 are written like any other. */
export function message(...fields: (readonly [number, Value])[]): Uint8Array {
  const writer = new BinaryWriter();
  for (const [field, value] of fields) {
    if (typeof value === 'number') writer.tag(field, Wire.Varint).uint64(Math.round(value));
    else if (typeof value === 'string') writer.tag(field, Wire.LengthDelimited).string(value);
    else writer.tag(field, Wire.LengthDelimited).bytes(value);
  }
  return writer.finish();
}

export function writeField(bytes: Uint8Array, at: number, field: number, value: number): number {
  return writeLongVarint(bytes, writeVarint(bytes, at, tagOf(field, WireType.varint)), value);
}

export function writeHead(bytes: Uint8Array, at: number, field: number, lengthBytes: number): number {
  return writeVarint(bytes, writeVarint(bytes, at, tagOf(field, WireType.delimited)), lengthBytes);
}

export function writeAll(bytes: Uint8Array, at: number, source: Uint8Array, lengthBytes = source.length): number {
  for (let index = 0; index < lengthBytes; index++) bytes[at + index] = source[index];
  return at + lengthBytes;
}
