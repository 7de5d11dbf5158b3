import { Stat } from '../../buffers/buffer-stats';
import { ChunkFlag, RecordKind, RecordView } from '../../buffers/perfetto/central/central-buffer';
import { HEADER_BYTES } from '../../buffers/perfetto/central/record-header';
import type { ChunkInfo } from '../../pipeline/perfetto/chunk-table';
import { NONE } from '../../pipeline/events/vocabulary';
import type { FrameWriter } from '../frame/frame-writer';
import { type ZoomWindow, zoomWindowOf } from '../frame/windows';
import type { SceneRequest } from '../protocol';
import { bufferIndexOf, chunkOf, isLost, type PerfettoRun } from './lookups';
import { recordsIn, visitChunkOffsets } from './ring-walk';
import { BAND_COUNT, BANDS, RecordLook, RECORDS, RINGS, SEAMS } from './tables';

const MAX_RECORDS = 300;
const MAX_RECORDS_WITH_FRAGMENTS = 64;
const MAX_SEAMS_IN_RECORD = 16;
/** Bands are exact up to this many chunks, and come from an even sample beyond it. */
const MAX_CHUNKS_READ = 2048;
const TWO_RINGS_WIDTH_PX = 620;

const LOOKS = {
  [RecordKind.CHUNK]: RecordLook.chunk,
  [RecordKind.PADDING]: RecordLook.padding,
  [RecordKind.FREED]: RecordLook.freed,
};

/** Writes a chunk's seams, and returns the range of its unread fragments that belong to lost packets. */
function writeFragments(
  frame: FrameWriter,
  run: PerfettoRun,
  buffer: number,
  record: RecordView,
  writer: number,
): [number, number] {
  const fragments = run.adapter.service.buffers[buffer].listFragments(record.offset);
  const row = run.adapter.chunks.find(writer, record.chunkId);
  const lost: [number, number] = [NONE, NONE];
  fragments.forEach(({ offset, headerBytes, lengthBytes, taken, kind }, index) => {
    if (index > 0 && !taken && fragments.length <= MAX_SEAMS_IN_RECORD) frame.add(SEAMS, { buffer, offset });
    if (taken || !isLost(run, writer, run.adapter.chunks.recordAt(row, index))) return;
    if (lost[0] === NONE) lost[0] = offset;
    lost[1] = kind === 'data' ? offset + headerBytes + lengthBytes : record.offset + record.sizeBytes;
  });
  return lost;
}

function writeRecords(
  frame: FrameWriter,
  run: PerfettoRun,
  buffer: number,
  records: RecordView[],
  followed: ChunkInfo[],
): void {
  for (const record of records) {
    const { offset, sizeBytes, kind, chunkId } = record;
    const writer = kind === RecordKind.PADDING ? NONE : run.adapter.writerOf(record.sequence);
    const hasFragments = kind === RecordKind.CHUNK && records.length <= MAX_RECORDS_WITH_FRAGMENTS;
    const [lostFrom, lostTo] = hasFragments ? writeFragments(frame, run, buffer, record, writer) : [NONE, NONE];
    const begunBytes = record.consumedBytes === 0 ? 0 : HEADER_BYTES + record.consumedBytes;
    frame.add(RECORDS, {
      buffer,
      offset,
      sizeBytes,
      look: LOOKS[kind],
      writer,
      chunkId,
      isComplete: record.complete,
      needsPatch: (record.flags & ChunkFlag.NEEDS_PATCH) !== 0,
      readBytes: record.unread ? begunBytes : sizeBytes,
      lostFrom,
      lostTo,
      isFollowed: followed.some((chunk) => chunk.writer === writer && chunk.offset === offset),
    });
  }
}

function writeBands(frame: FrameWriter, run: PerfettoRun, buffer: number, window: ZoomWindow): void {
  const { windowStart: start, windowBytes: bytes } = window;
  const ring = run.adapter.service.buffers[buffer];
  const rowCount = run.roster.rows.length;
  const bandBytes = bytes / BAND_COUNT;
  const expectedChunks = (bytes * ring.stats[Stat.chunks_written]) / ring.stats[Stat.bytes_written];
  const stride = Math.ceil(expectedChunks / MAX_CHUNKS_READ);
  const cells = Array.from({ length: BAND_COUNT * rowCount }, () => ({ chunks: 0, sampled: 0, unread: 0, read: 0 }));
  const record = new RecordView();
  visitChunkOffsets(run, buffer, (offset, writer) => {
    if (offset < start || offset >= start + bytes) return;
    const cell = cells[Math.floor((offset - start) / bandBytes) * rowCount + run.roster.writers[writer].row];
    if (cell.chunks++ % stride !== 0 || !ring.readRecord(offset, record)) return;
    cell.sampled++;
    cell[record.unread ? 'unread' : 'read'] += record.sizeBytes;
  });
  cells.forEach(({ chunks, sampled, unread, read }, index) => {
    if (sampled === 0) return;
    const perByte = chunks / sampled / bandBytes;
    const [band, row] = [Math.floor(index / rowCount), index % rowCount];
    frame.add(BANDS, { buffer, band, row, unreadShare: unread * perByte, readShare: read * perByte });
  });
}

function writeRing(
  frame: FrameWriter,
  run: PerfettoRun,
  buffer: number,
  request: SceneRequest,
  followed: ChunkInfo[],
): void {
  const { service, receiver } = run.adapter;
  const ring = service.buffers[buffer];
  const window = zoomWindowOf(ring.sizeBytes, ring.cursor, request.options);
  const records = recordsIn(run, buffer, window.windowStart, window.windowStart + window.windowBytes, MAX_RECORDS);
  const offsetOf = (chunk: ChunkInfo | undefined): number =>
    chunk !== undefined && service.writers[chunk.writer].config.buffer === buffer ? chunk.offset : NONE;
  // A read that is held up may have got no further than a chunk that has since been overwritten.
  const isAtRead = records?.some(
    ({ offset, unread, consumedBytes }) => offset === receiver.lastRead.offset && (!unread || consumedBytes > 0),
  );
  const showsRead = service.reader.isReading && receiver.lastRead.buffer === buffer && isAtRead !== false;
  frame.add(RINGS, {
    buffer,
    sizeBytes: ring.sizeBytes,
    ...window,
    isBanded: records === undefined,
    cursor: ring.cursor,
    usedEnd: ring.recordsEnd,
    unreadBytes: ring.unreadBytes,
    writtenBytes: ring.stats[Stat.bytes_written],
    wrapCount: ring.stats[Stat.write_wrap_count],
    lostChunks: ring.stats[Stat.chunks_overwritten] + ring.stats[Stat.chunks_discarded],
    isDiscard: ring.policy === 'discard',
    isSealed: ring.sealed,
    readOffset: showsRead ? receiver.lastRead.offset : NONE,
    followedOffset: offsetOf(followed.find(({ offset }) => offset !== NONE)),
    selectedOffset: offsetOf(chunkOf(run, request.selection)),
  });
  if (records === undefined) writeBands(frame, run, buffer, window);
  else writeRecords(frame, run, buffer, records, followed);
}

/** The chosen buffer and, where there is room, its neighbour. */
export function writeRings(frame: FrameWriter, run: PerfettoRun, request: SceneRequest, followed: ChunkInfo[]): void {
  const chosen = bufferIndexOf(run, request.options);
  const hasRoom = request.widthPx >= TWO_RINGS_WIDTH_PX && (request.options.zoom ?? 1) <= 1;
  const shown = hasRoom ? [chosen - (chosen % 2), chosen - (chosen % 2) + 1] : [chosen];
  for (const buffer of shown)
    if (buffer < run.adapter.service.buffers.length) writeRing(frame, run, buffer, request, followed);
}
