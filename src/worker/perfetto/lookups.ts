import { type CentralBuffer, RecordView } from '../../buffers/perfetto/central/central-buffer';
import type { TraceWriter } from '../../buffers/perfetto/trace-writer';
import type { PerfettoAdapter } from '../../pipeline/perfetto/adapter';
import type { ChunkInfo } from '../../pipeline/perfetto/chunk-table';
import type { SceneRequest, Subject } from '../protocol';
import type { SimulationOf } from '../view';

export type PerfettoRun = SimulationOf<PerfettoAdapter>;

export function chunkSubject(writer: number, chunkId: number): Subject {
  return { type: 'chunk', writer, chunkId };
}

export function chunkName({ roster }: PerfettoRun, writer: number, chunkId: number): string {
  return `${roster.writers[writer].letter}·${chunkId}`;
}

/** Undefined for an index from a stale request. */
export function writerAt({ adapter }: PerfettoRun, index: unknown): TraceWriter | undefined {
  return adapter.service.writers[Number(index)];
}

export function bufferIndexOf({ adapter }: PerfettoRun, options: SceneRequest['options']): number {
  return Math.max(0, Math.min(adapter.service.buffers.length - 1, Math.floor(options.buffer ?? 0)));
}

export function recordAt(buffer: CentralBuffer, offset: number): RecordView | undefined {
  const record = new RecordView();
  return offset >= 0 && buffer.readRecord(offset, record) ? record : undefined;
}

/** The live chunk that a subject is or, for a packet, the first that holds a piece of it. */
export function chunkOf(run: PerfettoRun, subject: Subject | undefined): ChunkInfo | undefined {
  if (subject?.type !== 'chunk' && subject?.type !== 'record') return undefined;
  const writer = writerAt(run, subject.writer)?.index;
  if (writer === undefined) return undefined;
  if (subject.type === 'chunk') return run.adapter.chunks.describe(writer, Number(subject.chunkId));
  return run.adapter.chunks.chunksOfRecord(writer, Number(subject.number)).at(0);
}

export function isLost({ ledger }: PerfettoRun, writer: number, record: number | undefined): boolean {
  return record !== undefined && typeof ledger.fateOf(writer, record) === 'object';
}
