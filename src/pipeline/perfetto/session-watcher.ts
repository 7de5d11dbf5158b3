import type { PacketView } from '../../buffers/perfetto/central/central-buffer';
import type { Service } from '../../buffers/perfetto/service';
import type { FlushReason, PacketFate, SessionListener } from '../../buffers/perfetto/session-listener';
import { PageState } from '../../buffers/perfetto/shared-memory';
import { type ByteCount } from '../../units';
import type { Faults } from './faults';
import type { ProducerLoop } from './producer-loop';
import type { ServiceLoop } from './service-loop';
import type { TraceReceiver } from './trace-receiver';
import { PERFETTO_CAUSES as Causes, Counter, PERFETTO_EVENTS as Events } from './vocabulary';
import { Chunk } from './chunk-table';
import type { SessionContext } from './session-context';
import { type Snapshot, SnapshotReading } from './snapshot';
import type { WriterThread } from './writer-thread';

interface SessionParts {
  readonly service: Service;
  readonly threads: WriterThread[];
  readonly producerLoops: ProducerLoop[];
  readonly serviceLoop: ServiceLoop;
  readonly receiver: TraceReceiver;
  readonly faults: Faults;
  lastSnapshot: Snapshot | undefined;
}

/** Routes the session's reports to the parts of the adapter, and emits the events that need no part. */
export class SessionWatcher implements SessionListener {
  constructor(
    private readonly adapter: SessionParts,
    private readonly context: SessionContext,
  ) {}

  packetBegun(writer: number): void {
    this.adapter.threads[writer].packetBegun();
  }

  chunkTaken(writer: number, chunkId: number, page: number, flags: number): void {
    this.adapter.threads[writer].chunkTaken(chunkId, page, flags);
  }

  chunkReturned(writer: number, chunkId: number, page: number, count: number, flags: number): void {
    this.context.emitInPage(Events.chunk_returned, writer, chunkId, page, flags, count);
  }

  droppingStarted(writer: number, withinPacket: boolean): void {
    this.adapter.threads[writer].droppingStarted(withinPacket);
  }

  droppingEnded(writer: number): void {
    this.adapter.threads[writer].droppingEnded();
  }

  stallStarted(writer: number): void {
    this.adapter.threads[writer].stallStarted();
  }

  stallEnded(writer: number): void {
    this.adapter.threads[writer].stallEnded();
  }

  patchedDirectly(writer: number, chunkId: number, page: number): void {
    this.context.emitInPage(Events.patched_directly, writer, chunkId, page);
  }

  requestGrew(producer: number, urgent: boolean): void {
    this.adapter.producerLoops[producer].requestGrew(urgent);
  }

  requestSent(producer: number, chunkCount: number, patchCount: number): void {
    const { service, producerLoops, serviceLoop } = this.adapter;
    const { requests } = service.inbox;
    requests.at(requests.length - 1).sentAtNs = this.context.host.clock.nowNs;
    this.context.emit(Events.request_sent, producer, chunkCount, patchCount);
    producerLoops[producer].requestSent();
    serviceLoop.schedule();
  }

  copyStarting(writer: number, chunkId: number, page: number, scraped: boolean): void {
    const { copy, chunks, counters } = this.context;
    copy.writer = writer;
    copy.chunkId = chunkId;
    copy.page = page;
    copy.scraped = scraped;
    this.adapter.serviceLoop.unitsOfWork++;
    if (!scraped) return this.adapter.faults.beforeCommit(writer, chunkId, page);
    counters[Counter.chunks_scraped]++;
    const { memory } = this.adapter.service.writers[writer];
    const offeredCount = memory.countOf(page) - (memory.stateOf(page) === PageState.COMPLETE ? 0 : 1);
    chunks.set(chunks.find(writer, chunkId), Chunk.OFFERED_COUNT, offeredCount);
  }

  pageFreed(writer: number, chunkId: number): void {
    const { accounts, chunks } = this.context;
    accounts.originalGone(chunks.find(writer, chunkId), accounts.misjoinCause(writer));
  }

  patchLost(writer: number, chunkId: number): void {
    this.adapter.faults.patchLost(writer, chunkId);
  }

  scrapeFinished(producer: number, chunkCount: number): void {
    if (chunkCount > 0) this.context.emit(Events.scraped, producer, chunkCount, this.context.scrapedOutOfOrder);
    this.context.scrapedOutOfOrder = 0;
  }

  flushStarted(reason: FlushReason, producersAsked: number): void {
    this.context.counters[Counter.flushes_requested]++;
    this.context.emit(Events.flush_started, reason, producersAsked);
  }

  flushFinished(reason: FlushReason, producersUnanswered: number): void {
    const timedOut = producersUnanswered > 0;
    this.context.counters[timedOut ? Counter.flushes_failed : Counter.flushes_succeeded]++;
    this.context.emit(timedOut ? Events.flush_timed_out : Events.flush_finished, reason, producersUnanswered);
  }

  stopStarted(): void {
    this.context.emit(Events.stop_started);
    for (const thread of this.adapter.threads) thread.refuse(Causes.session_stopped, Causes.unfinished_at_stop);
  }

  sessionEnded(producersUnanswered: number): void {
    this.context.emit(Events.session_ended, producersUnanswered);
    for (const thread of this.adapter.threads) thread.halt(Causes.unfinished_at_stop);
  }

  cloned(): void {
    const { service, serviceLoop } = this.adapter;
    const [clone] = service.clones.splice(0);
    const isTriggered = serviceLoop.triggeredClones > 0;
    if (isTriggered) serviceLoop.triggeredClones--;
    new SnapshotReading(this.adapter, this.context, clone, service.producers, isTriggered).begin();
  }

  incrementalStateCleared(): void {
    this.context.emit(Events.state_cleared);
    for (const thread of this.adapter.threads) thread.clearIncrementalState();
  }

  fileLimitReached(fileBytes: ByteCount): void {
    const { ledger } = this.context.host;
    this.context.emit(Events.file_limit_reached, fileBytes);
    this.adapter.threads.forEach((thread, writer) => {
      thread.refuse(Causes.file_closed, Causes.file_closed);
      ledger.lose(writer, 1, ledger.producedByWriter[writer], Causes.file_closed);
    });
  }

  hasRoom(): boolean {
    return this.adapter.serviceLoop.readerHasRoom;
  }

  readStarted(): void {
    this.adapter.serviceLoop.readStarted();
  }

  packetRead(writer: number, packet: PacketView, _trailerBytes: number, fate: PacketFate): void {
    const { receiver, service } = this.adapter;
    receiver.receive(writer, packet, fate, service.buffers[service.reader.bufferIndex]);
  }

  readFinished(packetCount: number, sizeBytes: ByteCount, batchCount: number): void {
    this.adapter.receiver.reportRun();
    this.context.host.costs.wrote(sizeBytes);
    this.context.emit(Events.read_finished, packetCount, sizeBytes, batchCount);
  }
}
