import { InputError } from '../../pipeline/scenario/input-error';
import { scan, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import { decodeBufferStats, type ExactBufferStats } from './wire';

/** The counters of TraceStats that belong to no one buffer and can mean loss, with their field numbers. */
export const SERVICE_FIELDS = {
  chunks_discarded: 8,
  patches_discarded: 9,
  invalid_packets: 10,
  flushes_requested: 12,
  flushes_failed: 14,
  final_flush_outcome: 15,
} as const;

export type ServiceField = keyof typeof SERVICE_FIELDS;
export type ServiceStats = Partial<Record<ServiceField, number>>;

export const FINAL_FLUSH_FAILED = 2;

/** The statistics of every buffer at one moment. */
export interface StatsPoint {
  /** From the start of the recording. A `trace_stats` packet has no time of its own, so this may be unknown. */
  atNs?: number;
  buffers: ExactBufferStats[];
}

export interface TraceStats {
  buffers: ExactBufferStats[];
  service: ServiceStats;
  bufferBySequence: Map<number, number>;
}

const SERVICE_FIELD_BY_NUMBER = new Map<number, ServiceField>(
  Object.entries(SERVICE_FIELDS).map(([name, number]) => [number, name as ServiceField]),
);
const BUFFER_STATS = 1;
const WRITER_STATS = 18;

export function decodeTraceStats(bytes: Uint8Array): TraceStats {
  const stats: TraceStats = { buffers: [], service: {}, bufferBySequence: new Map() };
  const fields = scan(bytes);
  while (fields.next()) {
    const name = SERVICE_FIELD_BY_NUMBER.get(fields.field);
    if (name && fields.wireType === WireType.varint) stats.service[name] = fields.value;
    else if (fields.isDelimited(WRITER_STATS)) readWriterStats(fields.payload(), stats.bufferBySequence);
    else if (fields.isDelimited(BUFFER_STATS)) stats.buffers.push(decodeBufferStats(fields.payload()));
    if (stats.buffers.length > LIMITS.buffers) throw new InputError(`There are over ${LIMITS.buffers} buffers.`);
  }
  if (fields.fault !== 'none') throw new InputError('The TraceStats message is malformed.');
  return stats;
}

function readWriterStats(bytes: Uint8Array, bufferBySequence: Map<number, number>): void {
  let sequenceId: number | undefined;
  let buffer: number | undefined;
  for (const fields = scan(bytes); fields.next();) {
    if (fields.isVarint(1)) sequenceId = fields.value;
    else if (fields.isVarint(4)) buffer = fields.value;
  }
  if (sequenceId !== undefined && buffer !== undefined) bufferBySequence.set(sequenceId, buffer);
}
