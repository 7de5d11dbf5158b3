import type { CentralBuffer, CentralBufferListener } from './central/central-buffer';
import { createCentralBuffer } from './central/create-central-buffer';
import { SilentCentralListener } from './central/silent-central-listener';
import { ChunkCopier } from './chunk-copier';
import { Acknowledges, Inbox } from './commit-request';
import { Producer } from './producer';
import { ServiceTimers, TimerKind } from './service-timers';
import { DEFAULT_TIMEOUT_MS, type Schedule, scheduleOf, type SessionConfig } from './session-config';
import { FlushReason, type SessionListener } from './session-listener';
import { SessionReader } from './session-reader';
import { TraceWriter } from './trace-writer';

interface PendingFlush {
  reason: FlushReason;
  /** The producers that have not answered. */
  awaited: Set<number>;
}

/**
 * One tracing session in Perfetto's service, with its producers and writers.
 *
 *     writers -> shared memory -> commit requests -> inbox -> central buffers -> reader
 *
 * Nothing happens by itself. The caller sets `timers.nowNs` and hands out the service's time in small units:
 * `handleNext`, `readNext` and `fireTimer`. While `reader.holdsService`, the real service does nothing but read.
 */
export class Service {
  readonly buffers: CentralBuffer[];
  readonly producers: Producer[];
  readonly writers: TraceWriter[];
  readonly inbox = new Inbox();
  readonly timers = new ServiceTimers();
  readonly schedule: Schedule;
  readonly copier: ChunkCopier;
  readonly reader: SessionReader;
  readonly flushes = new Map<number, PendingFlush>();
  /** Copies of all the buffers, one list for each finished clone request. Whoever asked takes them. */
  readonly clones: CentralBuffer[][] = [];
  state: 'running' | 'stopping' | 'ended' = 'running';
  fileIsClosed = false;

  private lastFlushId = 0;
  private readonly stopAwaited = new Set<number>();
  /** A read was asked for during another, and follows it. */
  private readIsQueued = false;
  private fileTimerAwaitsWrite = false;

  /** `bufferListeners` has one listener for each buffer, or none. */
  constructor(
    readonly config: SessionConfig,
    private readonly listener: SessionListener,
    bufferListeners: readonly CentralBufferListener[] = [],
  ) {
    this.buffers = config.buffers.map((buffer, index) =>
      createCentralBuffer(buffer, bufferListeners[index] ?? new SilentCentralListener()),
    );
    this.producers = config.producers.map((producer, index) => new Producer(index, producer, this.inbox, listener));
    this.writers = config.writers.map((writer, index) => {
      if (writer.producer >= this.producers.length || writer.buffer >= this.buffers.length) {
        throw new RangeError(`Writer ${index} names a producer or buffer that the session does not have`);
      }
      return new TraceWriter(index, writer, this.producers[writer.producer]);
    });
    this.copier = new ChunkCopier(this.buffers, listener);
    this.reader = new SessionReader(this.buffers, this.producers, listener, config.file);
    this.schedule = scheduleOf(config);
    this.timers.setPeriodic(TimerKind.FILE_WRITE, this.schedule.filePeriodMs);
    this.timers.setPeriodic(TimerKind.FLUSH, this.schedule.flushPeriodMs);
    this.timers.setPeriodic(TimerKind.CLEAR_STATE, config.clearPeriodMs ?? 0);
  }

  get hasMessages(): boolean {
    return this.inbox.requests.length > 0;
  }

  /** Handles one chunk, patch group or acknowledgement of the oldest message. True if that finished the message. */
  handleNext(): boolean {
    const request = this.inbox.requests.at(0);
    const producer = this.producers[request.producer];
    const { acknowledges, flushId } = request;
    this.reader.interruptPass();
    if (request.pages.length > 0) this.copier.commit(producer, request.pages.shift());
    else if (request.patches.length > 0) this.copier.applyPatchGroup(producer, request.patches);
    else request.acknowledges = Acknowledges.NOTHING;
    if (!request.isEmpty) return false;
    this.inbox.retireRequest();
    if (acknowledges === Acknowledges.FLUSH) this.noteFlushed(producer.index, flushId);
    if (acknowledges === Acknowledges.STOP) this.noteStopped(producer.index);
    return true;
  }

  /** Starts a read: the consumer's, or a write into the file if the session has one. */
  requestRead(): void {
    if (this.fileIsClosed) return;
    if (this.reader.isReading) this.readIsQueued = true;
    else this.reader.begin();
  }

  /** Does one chunk's worth of the read in progress. */
  readNext(): void {
    this.reader.step();
    if (this.reader.isReading) return;
    if (this.config.file !== undefined) this.afterFileWrite();
    if (this.readIsQueued) this.requestRead();
    this.readIsQueued = false;
  }

  /** Fires the first timer that is due. False if there is none. */
  fireTimer(): boolean {
    const timer = this.timers.takeDue();
    if (timer === undefined) return false;
    if (timer.kind === TimerKind.FLUSH_TIMEOUT) this.finishFlush(timer.flushId);
    else if (timer.kind === TimerKind.STOP_TIMEOUT) this.end();
    else if (timer.kind === TimerKind.FILE_WRITE) this.onFileTimer();
    else if (this.state === 'running') this.onPeriodicTimer(timer.kind);
    return true;
  }

  /** False if the session is not running, and so cannot be flushed. */
  flush(reason: FlushReason = FlushReason.REQUESTED): boolean {
    if (this.state !== 'running') return false;
    const id = ++this.lastFlushId;
    const asked = this.producers.filter((producer) => producer.isAskedFor(Acknowledges.FLUSH));
    this.flushes.set(id, { reason, awaited: new Set(asked.map(({ index }) => index)) });
    this.timers.setTimeout(TimerKind.FLUSH_TIMEOUT, this.config.flushTimeoutMs ?? DEFAULT_TIMEOUT_MS, id);
    this.listener.flushStarted?.(reason, asked.length);
    for (const producer of asked) producer.answer(Acknowledges.FLUSH, id);
    if (asked.length === 0) this.finishFlush(id);
    return true;
  }

  /** A stop does not flush. To end as `duration_ms` does, flush with the reason BEFORE_STOP instead. */
  stop(): void {
    if (this.state !== 'running') return;
    this.state = 'stopping';
    this.listener.stopStarted?.();
    this.timers.setTimeout(TimerKind.STOP_TIMEOUT, this.config.stopTimeoutMs ?? DEFAULT_TIMEOUT_MS);
    for (const producer of this.producers) {
      if (!producer.isAskedFor(Acknowledges.STOP)) continue;
      this.stopAwaited.add(producer.index);
      producer.answer(Acknowledges.STOP, 0);
    }
    if (this.stopAwaited.size === 0) this.end();
  }

  requestClone(): void {
    if (this.state !== 'running') return this.clone();
    // The flush for `transfer_on_clone` buffers has nobody to ask, so all that is left of it is its scrape.
    this.scrape();
    this.flush(FlushReason.CLONE);
  }

  /** The producer's process is gone. Its messages must have been handled; its memory gets one last scrape. */
  disconnect(producer: Producer): void {
    producer.connected = false;
    this.reader.interruptPass();
    this.copier.scrape(producer);
  }

  private onPeriodicTimer(kind: TimerKind): void {
    if (kind === TimerKind.FLUSH) {
      this.flush(FlushReason.PERIODIC);
      this.timers.setPeriodic(kind, this.schedule.flushPeriodMs);
    } else {
      this.listener.incrementalStateCleared?.();
      this.timers.setPeriodic(kind, this.config.clearPeriodMs ?? 0);
    }
  }

  private onFileTimer(): void {
    if (!this.schedule.flushesBeforeWrite || !this.flush(FlushReason.BEFORE_WRITE)) this.writePeriodically();
  }

  private writePeriodically(): void {
    this.fileTimerAwaitsWrite = true;
    this.requestRead();
  }

  private afterFileWrite(): void {
    const { fileIsFull, fileBytes } = this.reader;
    this.fileIsClosed = fileIsFull || (this.state === 'ended' && !this.readIsQueued);
    if (this.fileIsClosed) this.timers.cancel(TimerKind.FILE_WRITE);
    else if (this.fileTimerAwaitsWrite) this.timers.setPeriodic(TimerKind.FILE_WRITE, this.schedule.filePeriodMs);
    this.fileTimerAwaitsWrite = false;
    if (!fileIsFull) return;
    this.listener.fileLimitReached?.(fileBytes);
    this.stop();
  }

  private noteFlushed(producer: number, flushId: number): void {
    const awaited = this.flushes.get(flushId)?.awaited;
    if (awaited?.delete(producer) && awaited.size === 0) this.finishFlush(flushId);
  }

  private finishFlush(id: number): void {
    const flush = this.flushes.get(id);
    if (flush === undefined) return;
    this.flushes.delete(id);
    this.timers.cancelFlushTimeout(id);
    this.listener.flushFinished?.(flush.reason, flush.awaited.size);
    this.scrape();
    if (flush.reason === FlushReason.BEFORE_WRITE) this.writePeriodically();
    if (flush.reason === FlushReason.BEFORE_STOP) this.stop();
    if (flush.reason === FlushReason.CLONE) this.clone();
  }

  private noteStopped(producer: number): void {
    if (this.stopAwaited.delete(producer) && this.stopAwaited.size === 0) this.end();
  }

  private end(): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    for (const kind of [TimerKind.STOP_TIMEOUT, TimerKind.FLUSH, TimerKind.CLEAR_STATE]) this.timers.cancel(kind);
    this.scrape();
    this.listener.sessionEnded?.(this.stopAwaited.size);
    if (this.config.file !== undefined) this.requestRead();
  }

  private scrape(): void {
    this.reader.interruptPass();
    for (const producer of this.producers) if (producer.connected) this.copier.scrape(producer);
  }

  private clone(): void {
    this.clones.push(this.buffers.map((buffer) => buffer.clone(new SilentCentralListener())));
    this.listener.cloned?.();
  }
}
