import { Deque } from '../deque';
import { PayloadDispatcher } from './payload-dispatcher';
import type { TraceBooks } from './trace-books';
import { TraceQueues, type QueueOptions } from './trace-queues';
import { TraceField } from './trace-table';
import { isFlushMarker, TraceWorker, type WorkerOptions, type WorkerQueue, type WorkSource } from './trace-worker';

const FLUSH_WAIT_NS = 1e9;

export interface WriterOptions extends Omit<QueueOptions, 'spanSampling'>, WorkerOptions {
  payloadBytes: number;
}

/** A caller of `flush` or `close` who has not had an answer. */
interface PendingFlush {
  marker: number;
  isForClose: boolean;
  /** The wait starts once the marker is in primary. Until then the caller spins, with no limit. */
  deadlineNs: number;
}

/**
 * RemoteWriter, with its queues and worker. It has no clock: every call says what time it is, and the owner calls
 * `advance` at `wakeAtNs`.
 */
export class RemoteWriter implements WorkSource {
  readonly queues: TraceQueues<number>;
  readonly dispatcher: PayloadDispatcher;
  readonly worker: TraceWorker;
  /** Traces and markers whose threads spin for room in primary. They get it in the order they came. */
  readonly spinning = new Deque<number>();
  /** `closing` lasts for the flush that a close begins with. Writes are still accepted then. */
  state: 'open' | 'closing' | 'closed' = 'open';
  blockedTraceCount = 0;
  private queuedMarkerCount = 0;
  private lastMarker = 0;
  private readonly pendingFlushes: PendingFlush[] = [];

  constructor(
    options: WriterOptions,
    private readonly books: TraceBooks,
  ) {
    this.queues = new TraceQueues(options);
    this.dispatcher = new PayloadDispatcher(options.payloadBytes, books);
    this.worker = new TraceWorker(options, this, this.dispatcher, books);
  }

  get wakeAtNs(): number {
    // Markers enter primary in order, so the oldest flush has the earliest deadline.
    return Math.min(this.worker.wakeAtNs, this.pendingFlushes.at(0)?.deadlineNs ?? Infinity);
  }

  get queuedTraceCount(): number {
    return this.queues.primary.length - this.queuedMarkerCount + this.queues.secondary.length;
  }

  /** The traces in the payload buffer, and the one that the worker is putting there. */
  get bufferedTraceCount(): number {
    const { held } = this.worker;
    return this.dispatcher.buffer.traces.length + (held === undefined || isFlushMarker(held) ? 0 : 1);
  }

  write(trace: number, nowNs: number): void {
    const { books } = this;
    if (this.state === 'closed') return books.refuse(trace, 'writerClosed', nowNs);
    const priority = books.table.get(trace, TraceField.priority);
    const forceKeep = books.table.get(trace, TraceField.forceKeep) !== 0;
    switch (this.queues.publish(trace, priority, forceKeep)) {
      case 'DROPPED_BY_POLICY':
        return books.refuse(trace, 'policy', nowNs);
      case 'DROPPED_BUFFER_OVERFLOW':
        return books.refuse(trace, 'overflow', nowNs);
      case 'WOULD_BLOCK':
        this.spinning.push(trace);
        this.blockedTraceCount++;
        return books.listener.onBlocked(trace);
      default:
        this.noteEnqueued(trace, this.queues.route(priority, forceKeep) as WorkerQueue, nowNs);
        this.advance(nowNs);
    }
  }

  /** Puts a marker in primary, and gives the worker a second to reach it and send. Secondary is not drained. */
  flush(nowNs: number): void {
    if (this.state === 'closed') this.books.listener.onFlushReturned(false);
    else this.beginFlush(false, nowNs);
  }

  /** Flushes, and then stops the worker whether or not that was in time. */
  close(nowNs: number): void {
    if (this.state !== 'open') return;
    this.state = 'closing';
    this.beginFlush(true, nowNs);
  }

  /** Ends the send in flight with an HTTP status, or IO_ERROR. */
  finishSend(status: number, nowNs: number): void {
    this.dispatcher.finishSend(status, nowNs);
    this.advance(nowNs);
  }

  advance(nowNs: number): void {
    this.worker.run(nowNs);
    while (this.pendingFlushes.length > 0 && this.pendingFlushes[0].deadlineNs <= nowNs) this.answerOldestFlush(false);
  }

  lengthOf(queue: WorkerQueue): number {
    return this.queues[queue].length;
  }

  take(queue: WorkerQueue, nowNs: number): number {
    const item = this.queues[queue].shift();
    if (isFlushMarker(item)) this.queuedMarkerCount--;
    if (queue === 'primary' && this.spinning.length > 0) this.admit(this.spinning.shift(), nowNs);
    return item;
  }

  onMarkerFlushed(marker: number): void {
    if (this.pendingFlushes.at(0)?.marker === marker) this.answerOldestFlush(true);
  }

  private beginFlush(isForClose: boolean, nowNs: number): void {
    const marker = --this.lastMarker;
    this.pendingFlushes.push({ marker, isForClose, deadlineNs: Infinity });
    if (this.queues.primary.length < this.queues.capacity) this.admit(marker, nowNs);
    else this.spinning.push(marker);
    this.advance(nowNs);
  }

  private admit(item: number, nowNs: number): void {
    this.queues.offer('primary', item);
    if (isFlushMarker(item)) {
      this.queuedMarkerCount++;
      for (const flush of this.pendingFlushes) if (flush.marker === item) flush.deadlineNs = nowNs + FLUSH_WAIT_NS;
    } else {
      this.blockedTraceCount--;
      this.books.listener.onUnblocked(item);
      this.noteEnqueued(item, 'primary', nowNs);
    }
  }

  private noteEnqueued(trace: number, queue: WorkerQueue, nowNs: number): void {
    this.books.points.trace_enqueued_for_send.hitByTrace(this.books.table, trace, nowNs);
    this.books.listener.onEnqueued(trace, queue);
  }

  private answerOldestFlush(wasInTime: boolean): void {
    const flush = this.pendingFlushes.shift();
    this.books.listener.onFlushReturned(wasInTime);
    if (flush?.isForClose) this.shutDown();
  }

  /** Threads that spin for room in primary are not released: with the worker gone they spin for ever. */
  private shutDown(): void {
    const { books, worker, queues, dispatcher } = this;
    this.state = 'closed';
    worker.interrupt();
    books.listener.onClosed();
    const leftCount = this.queuedTraceCount + this.bufferedTraceCount;
    if (leftCount > 0) books.listener.onAbandoning(leftCount);
    if (worker.held !== undefined && !isFlushMarker(worker.held)) books.lose(worker.held, 'abandoned');
    worker.held = undefined;
    for (const items of [dispatcher.buffer.traces, queues.primary, queues.secondary]) {
      while (items.length > 0) {
        const item = items.shift();
        if (!isFlushMarker(item)) books.lose(item, 'abandoned');
      }
    }
    dispatcher.buffer.reset();
    this.queuedMarkerCount = 0;
  }
}
