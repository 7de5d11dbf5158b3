import { BinaryWriter, WireType as TagType } from '@bufbuild/protobuf/wire';
import { type BufferStats, STAT_FIELDS, type StatField } from '../../buffers/buffer-stats';
import { InputError } from '../../pipeline/scenario/input-error';
import { scan, WireType } from '../../buffers/field-scanner';

/** BufferStats as it is on the wire: every field a uint64, and an absent one distinct from 0. */
export type ExactBufferStats = Partial<Record<StatField, bigint>>;

export const MAX_UINT64 = 2n ** 64n - 1n;

function toUint64(field: StatField, value: number | bigint): bigint {
  const exact = typeof value === 'bigint' || Number.isSafeInteger(value) ? BigInt(value) : -1n;
  if (exact < 0n || exact > MAX_UINT64) throw new InputError(`${field} is ${value}, which is not an exact uint64.`);
  return exact;
}

export function encodeBufferStats(stats: ExactBufferStats | BufferStats): Uint8Array {
  const writer = new BinaryWriter();
  STAT_FIELDS.forEach((field, index) => {
    const value = stats[field];
    if (value !== undefined) writer.tag(index + 1, TagType.Varint).uint64(toUint64(field, value));
  });
  return writer.finish();
}

/** The message after its length as a varint, so that several can follow one another. */
export function encodeDelimitedBufferStats(stats: ExactBufferStats | BufferStats): Uint8Array {
  return new BinaryWriter().bytes(encodeBufferStats(stats)).finish();
}

/** Protobuf's merge: a field that is set in `update`, even to 0, replaces the one in `base`. Nothing is added up. */
export function mergeBufferStats(base: ExactBufferStats, update: ExactBufferStats): ExactBufferStats {
  const entries = STAT_FIELDS.map((field) => [field, update[field] ?? base[field]] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Decodes a message, merging it into `base` if there is one. Unknown fields are skipped. */
export function decodeBufferStats(bytes: Uint8Array, base: ExactBufferStats = {}): ExactBufferStats {
  const update: ExactBufferStats = {};
  const fields = scan(bytes);
  while (fields.next()) {
    const field = STAT_FIELDS[fields.field - 1] as StatField | undefined;
    if (field && fields.wireType === WireType.varint) update[field] = fields.exactValue();
  }
  if (fields.fault !== 'none') throw new InputError(`The BufferStats message is ${fields.fault.replace('-', ' ')}.`);
  return mergeBufferStats(base, update);
}

/** Decodes the length-delimited message that starts at `at`, and says where the next would start. */
export function decodeDelimitedBufferStats(
  bytes: Uint8Array,
  at = 0,
  base: ExactBufferStats = {},
): { stats: ExactBufferStats; end: number } {
  const prefix = scan(bytes).reset(bytes, at);
  const sizeBytes = prefix.varint();
  const end = prefix.at + sizeBytes;
  if (sizeBytes < 0 || end > bytes.length) throw new InputError(`The BufferStats message at byte ${at} is cut off.`);
  return { stats: decodeBufferStats(bytes.subarray(prefix.at, end), base), end };
}

/** For arithmetic and charts, where rounding above 2^53 does no harm. */
export function toNumbers(stats: ExactBufferStats): BufferStats {
  return Object.fromEntries(Object.entries(stats).map(([field, value]) => [field, Number(value)]));
}
