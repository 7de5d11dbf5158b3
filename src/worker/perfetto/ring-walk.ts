import { RecordView } from '../../buffers/perfetto/central/central-buffer';
import { Chunk } from '../../pipeline/perfetto/chunk-table';
import type { PerfettoRun } from './lookups';

/** Below this size, walking from the start is quicker than looking for a later place to start. */
const SHORT_WALK_BYTES = 1024 * 1024;

/** Visits the live chunks of one buffer, in no particular order, without touching the ring. */
export function visitChunkOffsets(
  { adapter: { chunks, service } }: PerfettoRun,
  buffer: number,
  visit: (offset: number, writer: number) => void,
): void {
  const isOnlyBuffer = service.buffers.length === 1;
  for (let row = chunks.rowLimit - 1; row >= 0; row--) {
    const offset = chunks.get(row, Chunk.OFFSET);
    const writer = chunks.get(row, Chunk.WRITER);
    if (offset >= 0 && (isOnlyBuffer || service.writers[writer].config.buffer === buffer)) visit(offset, writer);
  }
}

/** Records can only be walked from where one starts: offset 0, the cursor, or a live chunk. */
function recordStartBefore(run: PerfettoRun, buffer: number, offset: number): number {
  const { cursor } = run.adapter.service.buffers[buffer];
  let start = cursor <= offset ? cursor : 0;
  if (offset - start <= SHORT_WALK_BYTES) return start;
  visitChunkOffsets(run, buffer, (each) => {
    if (each <= offset && each > start) start = each;
  });
  return start;
}

/** The records that touch a range of a ring, or undefined if there are more than `limit`. */
export function recordsIn(
  run: PerfettoRun,
  buffer: number,
  from: number,
  to: number,
  limit: number,
): RecordView[] | undefined {
  const ring = run.adapter.service.buffers[buffer];
  const records: RecordView[] = [];
  let record = new RecordView();
  for (let offset = recordStartBefore(run, buffer, from); offset < to && ring.readRecord(offset, record);) {
    offset += record.sizeBytes;
    if (offset <= from) continue;
    if (records.push(record) > limit) return undefined;
    record = new RecordView();
  }
  return records;
}
