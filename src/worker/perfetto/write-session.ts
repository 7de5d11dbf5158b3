import type { Producer } from '../../buffers/perfetto/producer';
import { TimerKind } from '../../buffers/perfetto/service-timers';
import { PageState } from '../../buffers/perfetto/shared-memory';
import type { TraceWriter } from '../../buffers/perfetto/trace-writer';
import { Chunk, type ChunkInfo } from '../../pipeline/perfetto/chunk-table';
import { NONE } from '../../pipeline/events/vocabulary';
import { msToNs } from '../../units';
import type { FrameWriter } from '../frame/frame-writer';
import type { PerfettoRun } from './lookups';
import { PAGES, PRODUCERS, SERVICE, THREADS } from './tables';

const MAX_PRODUCERS_SHOWN = 4;
const MAX_PAGE_CELLS = 256;

/** How much of a taken page's payload is in use. */
export function filledBytes(writer: TraceWriter, page: number): number {
  const { memory } = writer.producer;
  const last = writer.page === page ? undefined : memory.listFragments(page).at(-1);
  const end = last === undefined ? writer.position : last.offset + last.headerBytes + last.lengthBytes;
  return Math.max(0, Math.min(memory.payloadBytes, end - memory.payloadStart(page)));
}

function writePages(
  frame: FrameWriter,
  { adapter: { chunks } }: PerfettoRun,
  producer: Producer,
  cellLimit: number,
  followed: ChunkInfo[],
): void {
  const { memory, index } = producer;
  const { pageCount, freePages } = memory;
  const pagesPerCell = Math.ceil(pageCount / cellLimit);
  const cellCount = Math.ceil(pageCount / pagesPerCell);
  frame.add(PRODUCERS, { producer: index, pageCount, freePages, pagesPerCell, cellCount, isAlive: producer.alive });
  for (let page = 0; page < pageCount; page++) {
    if (memory.stateOf(page) === PageState.FREE) continue;
    const writer = producer.writerOfPage(page);
    const chunkId = memory.chunkIdOf(page);
    frame.add(PAGES, {
      producer: index,
      page,
      writer: writer.index,
      chunkId,
      isReturned: writer.page !== page,
      filledShare: filledBytes(writer, page) / memory.payloadBytes,
      fragmentCount: chunks.get(chunks.find(writer.index, chunkId), Chunk.COUNT),
      isFollowed: followed.some((chunk) => chunk.writer === writer.index && chunk.page === page),
    });
    page += pagesPerCell - 1 - (page % pagesPerCell);
  }
}

function writeThreads(frame: FrameWriter, { roster, adapter }: PerfettoRun): void {
  const rows = roster.rows.map((_, row) => ({
    row,
    writer: NONE,
    count: 0,
    dropping: 0,
    stalled: 0,
    dead: 0,
    backlog: 0,
  }));
  adapter.threads.forEach(({ state, backlog }, writer) => {
    const row = rows[roster.writers[writer].row];
    if (row.count++ === 0) row.writer = writer;
    if (state === 'dropping' || state === 'stalled' || state === 'dead') row[state]++;
    row.backlog += backlog.length;
  });
  for (const row of rows) frame.add(THREADS, row);
}

/** Everything around the central buffers: writers, shared memory, the service and the reader. */
export function writeSession(frame: FrameWriter, run: PerfettoRun, followed: ChunkInfo[]): void {
  const { service, serviceLoop, lastSnapshot } = run.adapter;
  const producers = service.producers.filter(({ writers }) => writers.length > 0).slice(0, MAX_PRODUCERS_SHOWN);
  for (const producer of producers) writePages(frame, run, producer, MAX_PAGE_CELLS / producers.length, followed);
  writeThreads(frame, run);
  const fileTimer = service.timers.pending.find(({ kind }) => kind === TimerKind.FILE_WRITE);
  const { periodMs } = run.scenario.buffer.read as { periodMs: number };
  frame.add(SERVICE, {
    waitingMessages: service.inbox.requests.length,
    serviceStalledUntilNs: serviceLoop.serviceStalledUntilNs,
    readerStalledUntilNs: serviceLoop.readerStalledUntilNs,
    nextReadNs: fileTimer?.dueNs ?? serviceLoop.nextReadNs,
    readPeriodNs: msToNs(fileTimer === undefined ? periodMs : service.schedule.filePeriodMs),
    isReading: service.reader.isReading,
    isOver: serviceLoop.phase === 'over',
    snapshotPackets: lastSnapshot?.packetCount ?? NONE,
  });
}
