import type { Service } from '../../buffers/perfetto/service';
import { FlushReason } from '../../buffers/perfetto/session-listener';
import { NS_PER_SECOND, msToNs, type Nanoseconds } from '../../units';
import type { Actor, Clock } from '../run/clock';
import { PERFETTO_CAUSES as Causes, ConsumerRequest, PERFETTO_EVENTS as Events } from './vocabulary';
import type { SessionContext } from './session-context';
import type { TraceReceiver } from './trace-receiver';

const Wake = { WORK: 0, RESUME_READER: 1, RESUME_SERVICE: 2 } as const;
/** A stall may outlast the workload by this much, so that every run gets to its last read. */
const MAX_STALL_OVERRUN_NS = 60 * NS_PER_SECOND;

/**
 * The service's one thread. Each task does one unit of whatever has waited longest: a message, a timer, a consumer's
 * request or a read. A batch of a read is not interrupted, unless the reader is stalled or the link has no room.
 */
export class ServiceLoop implements Actor {
  serviceStalledUntilNs = 0;
  readerStalledUntilNs = 0;
  /** When the consumer next reads by itself, or Infinity. A file's timer is among the service's. */
  nextReadNs = Infinity;
  /** `draining` follows the session's end, and `lastRead` follows once the inbox is empty. */
  phase: 'tracing' | 'draining' | 'lastRead' | 'over' = 'tracing';
  /** Chunks copied or read in the current task. */
  unitsOfWork = 0;
  /** Clones that a trigger has asked for, and that have yet to be made. */
  triggeredClones = 0;

  private readonly clock: Clock;
  private readonly delayNs: number;
  private readonly readPeriodNs: number;
  private readonly requests: { request: ConsumerRequest; atNs: number }[] = [];
  /** Producers whose process has died, and when. */
  private readonly departures: { producer: number; atNs: number }[] = [];
  private busyUntilNs = 0;
  private wakeAtNs = Infinity;
  private readWaitsSinceNs = 0;
  private readIsAnnounced = false;
  private workloadIsOver = false;
  /** A session that waits for a trigger gives nothing to a read, and one that is cloned on a trigger never does. */
  private isReadable: boolean;

  constructor(
    private readonly service: Service,
    private readonly context: SessionContext,
    private readonly receiver: TraceReceiver,
  ) {
    const { read, serviceDelayMs } = context.settings;
    this.clock = context.host.clock;
    this.delayNs = msToNs(serviceDelayMs);
    this.readPeriodNs = msToNs(read.periodMs);
    this.isReadable = context.host.ledger.flight === undefined;
    if (read.mode === 'periodic' && this.isReadable) this.nextReadNs = this.readPeriodNs;
    this.schedule();
  }

  get readerHasRoom(): boolean {
    return this.context.host.linkHasRoom && this.clock.nowNs >= this.readerStalledUntilNs;
  }

  ask(request: ConsumerRequest): void {
    this.requests.push({ request, atNs: this.clock.nowNs });
    this.schedule();
  }

  /** As STOP_TRACING or CLONE_SNAPSHOT does once its delay is over. Either flushes first. */
  capture(): void {
    const stops = this.context.settings.onTrigger === 'stop';
    const request = stops ? ConsumerRequest.STOP : ConsumerRequest.SNAPSHOT;
    if (this.service.state !== 'running') return this.context.emit(Events.request_refused, request);
    if (stops) this.isReadable = true;
    else this.triggeredClones++;
    this.ask(request);
  }

  producerDied(producer: number): void {
    this.departures.push({ producer, atNs: this.clock.nowNs + this.delayNs });
    this.schedule();
  }

  stallReader(durationNs: Nanoseconds): void {
    this.readerStalledUntilNs = Math.max(this.readerStalledUntilNs, this.endOfStall(durationNs));
    this.clock.at(this.readerStalledUntilNs, this, Wake.RESUME_READER);
    this.context.emit(Events.reader_stalled, durationNs);
  }

  stallService(durationNs: Nanoseconds): void {
    this.serviceStalledUntilNs = Math.max(this.serviceStalledUntilNs, this.endOfStall(durationNs));
    this.clock.at(this.serviceStalledUntilNs, this, Wake.RESUME_SERVICE);
    this.context.emit(Events.service_stalled, durationNs);
  }

  workloadEnded(): void {
    this.workloadIsOver = true;
    this.nextReadNs = Infinity;
    if (this.phase === 'over') this.context.host.bufferFinished();
    else this.ask(ConsumerRequest.STOP);
  }

  /** Makes sure of a wake-up for the next piece of work. Call it whenever there may be more. */
  schedule(): void {
    const waitingSinceNs = Math.min(this.messageNs, this.timerNs, this.requestNs, this.readNs, this.housekeepingNs);
    const atNs = Math.max(waitingSinceNs, this.clock.nowNs, this.busyUntilNs, this.serviceStalledUntilNs);
    if (atNs >= this.wakeAtNs) return;
    this.wakeAtNs = atNs;
    this.clock.at(atNs, this, Wake.WORK);
  }

  wake(code: number): void {
    const { nowNs } = this.clock;
    if (code === Wake.RESUME_READER) {
      if (nowNs === this.readerStalledUntilNs) this.context.emit(Events.reader_resumed);
    } else if (code === Wake.RESUME_SERVICE) {
      const messageCount = this.service.inbox.requests.length;
      if (nowNs === this.serviceStalledUntilNs) this.context.emit(Events.service_resumed, messageCount);
    } else if (nowNs === this.wakeAtNs) {
      if (nowNs >= this.serviceStalledUntilNs) this.work(nowNs);
      this.wakeAtNs = Infinity;
    }
    this.schedule();
  }

  // Each of these is when a kind of work became due or will, or Infinity.

  private get messageNs(): number {
    return this.service.hasMessages ? this.service.inbox.requests.at(0).sentAtNs + this.delayNs : Infinity;
  }

  private get timerNs(): number {
    return this.service.state === 'ended' ? Infinity : Math.min(this.service.timers.nextDueNs, this.nextReadNs);
  }

  private get requestNs(): number {
    return this.requests.length > 0 ? this.requests[0].atNs : Infinity;
  }

  private get readNs(): number {
    return this.service.reader.isReading && this.readerHasRoom ? this.readWaitsSinceNs : Infinity;
  }

  /** Every message that a dead producer sent is older than its departure, and so is handled first. */
  private get housekeepingNs(): number {
    if (this.departures.length > 0) return this.departures[0].atNs;
    if (this.phase === 'draining') return this.service.hasMessages ? Infinity : this.clock.nowNs;
    return this.phase === 'lastRead' && !this.service.reader.isReading ? this.clock.nowNs : Infinity;
  }

  private work(nowNs: number): void {
    const { service, messageNs, timerNs, requestNs, readNs } = this;
    const firstNs = Math.min(messageNs, timerNs, requestNs, readNs, this.housekeepingNs);
    if (firstNs > nowNs) return;
    service.timers.nowNs = nowNs;
    this.unitsOfWork = 0;
    if (readNs !== Infinity && service.reader.holdsService) this.read();
    else if (firstNs === messageNs) service.handleNext();
    else if (firstNs === timerNs) this.fireTimer();
    else if (firstNs === requestNs) this.grant();
    else if (firstNs === readNs) this.read();
    else this.keepHouse();
    if (service.state === 'ended' && this.phase === 'tracing') this.beginDraining();
    this.busyUntilNs = nowNs + this.unitsOfWork * this.context.settings.chunkCostNs;
  }

  private read(): void {
    const { service, context } = this;
    const { nowNs } = this.clock;
    if (!this.readIsAnnounced) {
      this.readIsAnnounced = true;
      const unreadBytes = service.buffers.reduce((sum, buffer) => sum + buffer.unreadBytes, 0);
      return context.emit(Events.read_started, unreadBytes, Number(service.state === 'ended'));
    }
    this.unitsOfWork++;
    service.readNext();
    this.receiver.reportRun();
    this.readWaitsSinceNs = nowNs;
    if (service.reader.isReading && !context.host.linkHasRoom) context.emit(Events.read_paused);
  }

  readStarted(): void {
    this.readIsAnnounced = false;
    this.readWaitsSinceNs = this.clock.nowNs;
  }

  private fireTimer(): void {
    const { service } = this;
    if (service.timers.nextDueNs <= this.nextReadNs) return void service.fireTimer();
    this.nextReadNs = (Math.floor(this.clock.nowNs / this.readPeriodNs) + 1) * this.readPeriodNs;
    if (!service.reader.isReading) service.requestRead();
  }

  private grant(): void {
    const { service } = this;
    const [{ request }] = this.requests.splice(0, 1);
    const isOver = this.phase === 'lastRead' || this.phase === 'over';
    if (request === ConsumerRequest.SNAPSHOT) return service.requestClone();
    if (request === ConsumerRequest.READ && !this.isReadable) return this.context.emit(Events.read_withheld);
    if (request === ConsumerRequest.READ && !isOver && !service.fileIsClosed) return service.requestRead();
    if (request === ConsumerRequest.FLUSH && service.flush()) return;
    if (request === ConsumerRequest.STOP && (service.flush(FlushReason.BEFORE_STOP) || this.workloadIsOver)) return;
    this.context.emit(Events.request_refused, request);
  }

  private beginDraining(): void {
    this.phase = 'draining';
    for (const producer of this.service.producers) producer.send();
  }

  private keepHouse(): void {
    const { service, context } = this;
    const departure = this.departures.shift();
    if (departure !== undefined) {
      service.disconnect(service.producers[departure.producer]);
      context.accounts.producerGone(departure.producer, Causes.process_aborted);
    } else if (this.phase === 'draining') {
      this.phase = 'lastRead';
      if (!this.isReadable) return this.endUnread();
      for (const { index } of service.producers) context.accounts.producerGone(index, Causes.left_in_shared_memory);
      if (context.config.file === undefined) service.requestRead();
    } else {
      this.phase = 'over';
      context.accounts.readingOver(service);
      if (this.workloadIsOver) context.host.bufferFinished();
    }
  }

  private endUnread(): void {
    const { ledger } = this.context.host;
    ledger.producedByWriter.forEach((last, writer) => ledger.lose(writer, 1, last, Causes.never_asked_for));
  }

  private endOfStall(durationNs: number): number {
    return Math.min(
      this.clock.nowNs + durationNs,
      msToNs(this.context.host.scenario.durationMs) + MAX_STALL_OVERRUN_NS,
    );
  }
}
