import type { StatCounters } from '../../buffers/buffer-stats';
import { Service } from '../../buffers/perfetto/service';
import { msToNs } from '../../units';
import type { BufferAdapter, BufferHost, InterventionOf } from '../adapters/buffer-adapter';
import type { Actor } from '../run/clock';
import { offeredLoad } from '../scenario/offered-load';
import type { Intervention } from '../scenario/scenario';
import { NONE } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import { BufferWatcher } from './buffer-watcher';
import { PERFETTO_CAUSES as Causes, Counter, ConsumerRequest, PERFETTO_EVENTS as Events } from './vocabulary';
import type { ChunkTable } from './chunk-table';
import { Faults } from './faults';
import { ProducerLoop } from './producer-loop';
import { PacketEncoder } from './record-packet';
import { ServiceLoop } from './service-loop';
import { SessionContext } from './session-context';
import { SessionWatcher } from './session-watcher';
import { type PERFETTO_INTERVENTIONS, type PerfettoSettings, producerSettingsOf } from './settings';
import type { Snapshot } from './snapshot';
import { TraceReceiver } from './trace-receiver';
import { type ThreadHost, WriterThread } from './writer-thread';

const MAX_RECORDS_REPORTED_SINGLY = 50_000;

const REQUESTS = {
  flush: ConsumerRequest.FLUSH,
  'read-now': ConsumerRequest.READ,
  snapshot: ConsumerRequest.SNAPSHOT,
  stop: ConsumerRequest.STOP,
} as const;

/**
 * Runs a Perfetto session under the pipeline's clock. The model is `service`. Each of its real threads is an actor here:
 * one for each writer, one for each producer's event loop, and the service's own.
 *
 * A view may read `service` (buffers, shared memory, inbox, timers), `threads`, `chunks`, `serviceLoop`, `receiver` and
 * `lastSnapshot`. Writers are numbered as in the roster, and producers as the workload's processes.
 */
export class PerfettoAdapter implements BufferAdapter, ThreadHost, Actor {
  readonly service: Service;
  readonly threads: WriterThread[];
  readonly producerLoops: ProducerLoop[];
  readonly serviceLoop: ServiceLoop;
  readonly receiver: TraceReceiver;
  readonly faults: Faults;
  readonly chunks: ChunkTable;
  lastSnapshot: Snapshot | undefined = undefined;

  readonly stats: StatCounters[];
  readonly counters: Float64Array;
  readonly memoryBytes: number;
  readonly encoder = new PacketEncoder();
  readonly reportsEachPacket: boolean;
  private readonly context: SessionContext;

  constructor(host: BufferHost<PerfettoSettings>) {
    const context = (this.context = new SessionContext(host));
    const watchers = context.config.buffers.map((_, buffer) => new BufferWatcher(context, buffer));
    const service = (this.service = new Service(context.config, new SessionWatcher(this, context), watchers));
    service.buffers.forEach(({ sizeBytes }, buffer) => (watchers[buffer].sizeBytes = sizeBytes));
    this.threads = service.writers.map((writer) => new WriterThread(writer, context, this));
    this.producerLoops = service.producers.map((producer) => {
      const { batchCommitsMs } = producerSettingsOf(context.settings, producer.index);
      return new ProducerLoop(producer, host.clock, msToNs(batchCommitsMs));
    });
    this.receiver = new TraceReceiver(context);
    this.serviceLoop = new ServiceLoop(service, context, this.receiver);
    this.faults = new Faults(service, context);
    this.chunks = context.chunks;
    this.stats = service.buffers.map(({ stats }) => stats);
    this.counters = context.counters;
    const regions = [...service.buffers, ...service.producers.map(({ memory }) => memory)];
    this.memoryBytes = regions.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
    // Bursts are left out, so that adding one does not change the beats before it.
    this.reportsEachPacket =
      offeredLoad({ ...host.scenario, interventions: [] }).records <= MAX_RECORDS_REPORTED_SINGLY;
    host.clock.at(0, this);
  }

  /** The roster's index for the `sequence` of a ring record. */
  writerOf(sequence: number): number {
    return this.context.writerOf(sequence);
  }

  utilisation(bufferIndex: number): number {
    const { unreadBytes, sizeBytes } = this.service.buffers[bufferIndex];
    return unreadBytes / sizeBytes;
  }

  syncCounters(): void {
    const { producers, reader } = this.service;
    let fullest = 0;
    for (const { memory } of producers) fullest = Math.max(fullest, 1 - memory.freePages / memory.pageCount);
    this.counters[Counter.shared_memory_used] = fullest;
    this.counters[Counter.invalid_packets] = reader.invalidPackets;
    this.counters[Counter.file_bytes] = reader.fileBytes;
  }

  offer(record: OfferedRecord): void {
    this.threads[record.writer].offer(record);
  }

  intervene(untyped: Intervention): void {
    const intervention = untyped as InterventionOf<typeof PERFETTO_INTERVENTIONS>;
    switch (intervention.action) {
      case 'stall-reader':
        return this.serviceLoop.stallReader(msToNs(intervention.durationMs));
      case 'stall-service':
        return this.serviceLoop.stallService(msToNs(intervention.durationMs));
      case 'lose-patch':
        return this.faults.losePatch();
      case 'corrupt-chunk':
        return this.faults.corruptChunk(intervention.writer ?? NONE);
      case 'kill-writer':
        return this.faults.killWriter(this.threads[intervention.writer]);
      default:
        this.context.emit(Events.consumer_asked, REQUESTS[intervention.action]);
        return this.serviceLoop.ask(REQUESTS[intervention.action]);
    }
  }

  capture(): void {
    this.serviceLoop.capture();
  }

  onLinkRoom(): void {
    this.serviceLoop.schedule();
  }

  stop(): void {
    this.serviceLoop.workloadEnded();
  }

  abortProcess(index: number): void {
    const producer = this.service.producers[index];
    this.context.emit(Events.process_aborted, index);
    producer.alive = false;
    for (const writer of producer.writers) this.threads[writer.index].kill(Causes.process_aborted);
    this.serviceLoop.producerDied(index);
  }

  /** The run begins. The real service changes sizes silently, which is worth a word. */
  wake(): void {
    for (const { index, config, memory } of this.service.producers) {
      const { sizeBytes, pageBytes } = memory;
      const asAsked = [0, sizeBytes].includes(config.sharedMemoryBytes) && [0, pageBytes].includes(config.pageBytes);
      if (!asAsked) this.context.emit(Events.sizes_changed, index, sizeBytes, pageBytes);
    }
  }
}
