import { indexByName } from './index-by-name';

/** The fields of Perfetto's `TraceStats.BufferStats`. A field's protobuf number is its index plus one. */
export const STAT_FIELDS = [
  'bytes_written',
  'chunks_written',
  'chunks_overwritten',
  'write_wrap_count',
  'patches_succeeded',
  'patches_failed',
  'readaheads_succeeded',
  'readaheads_failed',
  'abi_violations',
  'chunks_rewritten',
  'chunks_committed_out_of_order',
  'buffer_size',
  'bytes_overwritten',
  'bytes_read',
  'padding_bytes_written',
  'padding_bytes_cleared',
  'chunks_read',
  'chunks_discarded',
  'trace_writer_packet_loss',
  'chunks_relocated',
] as const;

export type StatField = (typeof STAT_FIELDS)[number];

/** As in the protobuf message, every field is optional, and unset is not the same as 0. */
export type BufferStats = Partial<Record<StatField, number>>;

/** The live form of BufferStats: one slot for each field, indexed by `Stat`, with NaN for unset. */
export type StatCounters = Float64Array;

export const Stat = indexByName(STAT_FIELDS);

/** Counters in which the given fields start at 0 and the others stay unset. */
export function createStatCounters(fields: readonly StatField[]): StatCounters {
  return Float64Array.from(STAT_FIELDS, (field) => (fields.includes(field) ? 0 : NaN));
}

export function toBufferStats(counters: StatCounters): BufferStats {
  const entries = STAT_FIELDS.map((field, index) => [field, counters[index]] as const);
  return Object.fromEntries(entries.filter(([, value]) => !Number.isNaN(value)));
}
