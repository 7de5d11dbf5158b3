import type { BufferStats } from '../../buffers/buffer-stats';
import { dataSources, isDiscard, isV2, targetBuffer, writePeriodMs } from '../../formats/config/effective';
import type { TraceConfig } from '../../formats/config/schema';
import { canTryAdvice } from '../../formats/diagnosis/advice-trial';
import {
  emptyEvidence,
  type Evidence,
  finalStats,
  hasSealed,
  isMeantToWrap,
  meanChunkBytes,
} from '../../formats/diagnosis/evidence';
import { evidenceOf, type Inspection } from '../../formats/inspection';
import { type ConfigLoad, typicalLoad } from '../../formats/simulate/plan-from-config';
import { type ExactBufferStats, toNumbers } from '../../formats/stats/wire';

const MOST_BUFFERS_SHOWN = 32;
const MOST_POINTS_CHARTED = 400;
const MOST_SOURCES_SHOWN = 256;

/** Where a buffer's bytes went, or NaN if a paste does not say. Discarded bytes are an estimate from their chunks. */
export interface ByteFates {
  written: number;
  read: number;
  overwritten: number;
  discarded: number;
}

export interface BufferPoint {
  /** The point's place among all of the file's, from 0. */
  ordinal: number;
  atNs?: number;
  stats: ExactBufferStats;
  fates: ByteFates;
}

export interface BufferView {
  index: number;
  name?: string;
  /** Absent if the file does not tell. */
  policy?: 'ring' | 'discard';
  version?: 1 | 2;
  sizeBytes?: number;
  /** It is a flight recorder's, so what it overwrites is no loss. */
  isMeantToWrap: boolean;
  sources: string[];
  /** Oldest first. */
  points: BufferPoint[];
}

/** An inspection, with everything that the page shows of it worked out. */
export interface OpenedFile {
  inspection: Inspection;
  buffers: BufferView[];
  bufferCount: number;
  canTryAdvice: boolean;
  /** How often the buffers are written to the file, if the config says that they are. */
  writePeriodMs?: number;
  /** For a config, the rates to start from. */
  load?: ConfigLoad;
  /** The text of a config or of statistics, to edit and try again. */
  text?: string;
}

/** What there is to show and simulate of Perfetto's buffers. For a config, that is only itself. */
export function buffersEvidenceOf(inspection: Inspection): Evidence {
  const config = inspection.format === 'trace-config' ? inspection.config : undefined;
  return evidenceOf(inspection) ?? { ...emptyEvidence(), config };
}

/** A message leaves out a counter that is 0, and a paste may leave out any. */
export function fatesOf(stats: BufferStats, isSealed: boolean, absent = 0): ByteFates {
  const chunkBytes = meanChunkBytes(stats);
  return {
    written: stats.bytes_written ?? (stats.chunks_written ?? absent) * chunkBytes,
    read: stats.bytes_read ?? (stats.chunks_read ?? absent) * chunkBytes,
    overwritten: stats.bytes_overwritten ?? (stats.chunks_overwritten ?? absent) * chunkBytes,
    discarded: (stats.chunks_discarded ?? absent) * (isSealed ? chunkBytes : 0),
  };
}

function sourcesOf(config: TraceConfig | undefined, index: number): string[] {
  if (!config) return [];
  const sources = dataSources(config).slice(0, MOST_SOURCES_SHOWN);
  return [...new Set(sources.filter((source) => targetBuffer(config, source) === index).map(({ name = '' }) => name))];
}

function bufferView(evidence: Evidence, index: number): BufferView {
  const config = evidence.config?.buffers?.[index];
  const last = toNumbers(evidence.points.at(-1)?.buffers[index] ?? {});
  const isSealed = hasSealed(evidence, index, last);
  const absent = evidence.isPasted && evidence.points.length === 1 ? NaN : 0;
  const inferredPolicy = isSealed ? 'discard' : last.chunks_overwritten ? 'ring' : undefined;
  // The counters are cumulative, so leaving points out loses detail and no totals.
  const stride = Math.ceil(evidence.points.length / MOST_POINTS_CHARTED);
  const points = evidence.points.flatMap(({ atNs, buffers }, ordinal) => {
    const stats = buffers.at(index);
    const isKept = (evidence.points.length - 1 - ordinal) % stride === 0;
    return stats && isKept ? [{ ordinal, atNs, stats, fates: fatesOf(toNumbers(stats), isSealed, absent) }] : [];
  });
  return {
    index,
    name: config?.name,
    policy: config ? (isDiscard(config) ? 'discard' : 'ring') : inferredPolicy,
    version: config && (isV2(config) ? 2 : 1),
    sizeBytes: last.buffer_size ?? (config?.size_kb === undefined ? undefined : config.size_kb * 1024),
    isMeantToWrap: isMeantToWrap(evidence),
    sources: sourcesOf(evidence.config, index),
    points,
  };
}

export function toOpenedFile(inspection: Inspection): OpenedFile {
  const evidence = buffersEvidenceOf(inspection);
  const bufferCount = Math.max(evidence.config?.buffers?.length ?? 0, finalStats(evidence).length);
  return {
    inspection,
    buffers: Array.from({ length: Math.min(bufferCount, MOST_BUFFERS_SHOWN) }, (_, index) =>
      bufferView(evidence, index),
    ),
    bufferCount,
    canTryAdvice: canTryAdvice(inspection),
    writePeriodMs: writePeriodMs(evidence.config),
    load: inspection.format === 'trace-config' ? typicalLoad(inspection.config) : undefined,
  };
}
