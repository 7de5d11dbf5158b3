import { createStatCounters, Stat } from '../../buffers/buffer-stats';
import { HTTP_OK, IO_ERROR } from '../../buffers/datadog/payload';
import { Priority } from '../../buffers/datadog/priority';
import type { QueueName } from '../../buffers/datadog/trace-queues';
import { TraceField } from '../../buffers/datadog/trace-table';
import type { Tracer } from '../../buffers/datadog/tracer';
import type { FlushReason, TraceLoss, WriterListener } from '../../buffers/datadog/writer-listener';
import type { BufferHost } from '../adapters/buffer-adapter';
import { type Cause, CORE_CAUSES, type EventKind, NONE, type ArgumentsOf } from '../events/vocabulary';
import type { Agent } from './agent';
import type { ApplicationThreads } from './application-threads';
import type { DatadogSettings } from './settings';
import { DATADOG_CAUSES as CAUSES, DATADOG_EVENTS as EVENTS, FLUSH_REASONS } from './vocabulary';

/** What the sampler stage said of a trace, as its row keeps it. */
export const Verdict = Object.freeze({ kept: 0, sampledOut: 1, rateLimited: 2 });

interface TracerParts {
  readonly tracer: Tracer;
  readonly agent: Agent;
  readonly threads: ApplicationThreads;
  catchUpLater(writer: number): void;
}

/** Turns what the tracer reports into events, ledger entries and BufferStats. */
export class TraceReporter implements WriterListener {
  readonly stats = createStatCounters([
    'bytes_written',
    'chunks_written',
    'bytes_read',
    'chunks_read',
    'chunks_discarded',
  ]);
  /** How the latest send ended. */
  lastStatus: number | undefined = undefined;
  /** Whether each queue has refused a trace since it was last empty. */
  private readonly hasRefused = [false, false];

  constructor(
    private readonly host: BufferHost<DatadogSettings>,
    private readonly adapter: TracerParts,
  ) {}

  onEnqueued(trace: number, queue: QueueName): void {
    const index = queue === 'primary' ? 0 : 1;
    const { length } = this.adapter.tracer.writer.queues[queue];
    if (length === 1) this.hasRefused[index] = false;
    this.stats[Stat.chunks_written]++;
    this.stats[Stat.bytes_written] += this.read(trace, TraceField.sizeBytes);
    const priority = this.read(trace, TraceField.priority);
    this.emitFor(EVENTS.trace_enqueued, trace, index, length, priority, this.read(trace, TraceField.forceKeep));
  }

  onBlocked(trace: number): void {
    const writer = this.read(trace, TraceField.thread);
    const thread = this.adapter.threads.all[writer];
    this.host.costs.setBlocked(writer, true);
    thread.blockedOn = trace;
    thread.blockedSinceNs = this.host.clock.nowNs;
    this.emitFor(EVENTS.thread_blocked, trace);
  }

  onUnblocked(trace: number): void {
    const writer = this.read(trace, TraceField.thread);
    const thread = this.adapter.threads.all[writer];
    this.host.costs.setBlocked(writer, false);
    thread.blockedOn = undefined;
    this.emitFor(EVENTS.thread_unblocked, trace, this.host.clock.nowNs - thread.blockedSinceNs);
    this.adapter.catchUpLater(writer);
  }

  onEncoded(trace: number, from: QueueName): void {
    const sizeBytes = this.read(trace, TraceField.sizeBytes);
    this.stats[Stat.chunks_read]++;
    this.stats[Stat.bytes_read] += sizeBytes;
    const { contentBytes } = this.adapter.tracer.writer.dispatcher.buffer;
    this.emitFor(EVENTS.trace_encoded, trace, from === 'primary' ? 0 : 1, sizeBytes, contentBytes);
  }

  onLost(trace: number, loss: TraceLoss): void {
    switch (loss) {
      case 'sampling':
        this.lose(trace, this.samplingCauseOf(trace));
        return this.emitFor(EVENTS.trace_sampled_out, trace);
      case 'policy':
        this.lose(trace, CAUSES.dropped_by_policy);
        return this.emitFor(EVENTS.trace_dropped_by_policy, trace, this.read(trace, TraceField.priority));
      case 'overflow':
        return this.overflow(trace);
      case 'writerClosed':
        this.lose(trace, CAUSES.writer_closed);
        return this.emitFor(EVENTS.trace_refused_closed, trace);
      case 'oversize': {
        const { payloadBytes } = this.host.scenario.buffer;
        this.lose(trace, CAUSES.oversize);
        return this.emitFor(EVENTS.trace_oversize, trace, this.read(trace, TraceField.sizeBytes), payloadBytes);
      }
      case 'sendFailed':
        return this.lose(trace, this.lastStatus === IO_ERROR ? CAUSES.send_timed_out : CAUSES.send_failed);
      case 'abandoned':
        return this.lose(trace, CAUSES.abandoned_at_close);
    }
  }

  onSendStarted(reason: FlushReason): void {
    const { traces, sizeBytes, droppedTraces } = this.adapter.tracer.writer.dispatcher.inFlight;
    this.adapter.agent.beginSend();
    this.host.costs.wrote(sizeBytes);
    this.emit(EVENTS.payload_sending, traces.length, sizeBytes, droppedTraces, FLUSH_REASONS.indexOf(reason));
  }

  onSendEnded(status: number): void {
    const { traces, sizeBytes, droppedTraces } = this.adapter.tracer.writer.dispatcher.inFlight;
    const tookNs = this.host.clock.nowNs - this.adapter.agent.sendStartedNs;
    this.lastStatus = status;
    if (status === HTTP_OK) this.emit(EVENTS.payload_sent, traces.length, sizeBytes, tookNs);
    else if (status === IO_ERROR) this.emit(EVENTS.payload_timed_out, traces.length, droppedTraces, tookNs);
    else this.emit(EVENTS.payload_refused, traces.length, droppedTraces, status);
  }

  onSent(trace: number): void {
    this.host.deliver(
      this.read(trace, TraceField.thread),
      this.read(trace, TraceField.sequence),
      this.read(trace, TraceField.sizeBytes),
      this.read(trace, TraceField.finishedAtNs),
      true,
    );
  }

  onFlushReturned(wasInTime: boolean): void {
    this.emit(EVENTS.flush_returned, Number(wasInTime));
  }

  /** A thread that is blocked now stays blocked, so nothing that it has in hand will ever be written. */
  onClosed(): void {
    const { threads } = this.adapter;
    this.emit(EVENTS.writer_closed);
    threads.all.forEach(({ blockedOn, backlog }, writer) => {
      if (blockedOn === undefined) return;
      this.neverWritten(blockedOn);
      while (backlog.length > 0) this.neverWritten(threads.takeOldest(writer));
    });
  }

  onAbandoning(traceCount: number): void {
    this.emit(EVENTS.traces_abandoned, traceCount);
  }

  neverWritten(trace: number): void {
    const { books, writer } = this.adapter.tracer;
    this.lose(trace, CAUSES.thread_blocked);
    this.emitFor(EVENTS.trace_never_written, trace, Number(writer.state === 'closed'));
    books.table.release(trace);
  }

  emit<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind>): void;
  emit(kind: EventKind, a = 0, b = 0, c = 0, d = 0): void {
    this.host.reporter.emit(kind, NONE, NONE, NONE, a, b, c, d);
  }

  emitFor<Kind extends EventKind>(kind: Kind, trace: number, ...args: ArgumentsOf<Kind>): void;
  emitFor(kind: EventKind, trace: number, a = 0, b = 0, c = 0, d = 0): void {
    const number = this.read(trace, TraceField.sequence);
    this.host.reporter.emit(kind, this.read(trace, TraceField.thread), number, number, a, b, c, d);
  }

  private overflow(trace: number): void {
    const { queues, dispatcher } = this.adapter.tracer.writer;
    const queue = queues.route(this.read(trace, TraceField.priority), this.read(trace, TraceField.forceKeep) !== 0);
    const index = queue === 'primary' ? 0 : 1;
    this.stats[Stat.chunks_discarded]++;
    this.lose(trace, queue === 'primary' ? CAUSES.queue_overflow : CAUSES.secondary_overflow);
    if (!this.hasRefused[index])
      this.emitFor(EVENTS.queue_filled, trace, index, queues.capacity, Number(dispatcher.isSending));
    this.hasRefused[index] = true;
    this.emitFor(EVENTS.trace_overflowed, trace, index, queues.capacity);
  }

  /** A trace that the rule kept can get USER_DROP only from the rule's rate limit. */
  private samplingCauseOf(trace: number): Cause {
    const verdict = this.read(trace, TraceField.verdict);
    const isOverRuleLimit = verdict === Verdict.kept && this.read(trace, TraceField.priority) === Priority.USER_DROP;
    return isOverRuleLimit || verdict === Verdict.rateLimited ? CORE_CAUSES.rate_limited : CORE_CAUSES.sampled_out;
  }

  private lose(trace: number, cause: Cause): void {
    const number = this.read(trace, TraceField.sequence);
    this.host.ledger.lose(this.read(trace, TraceField.thread), number, number, cause);
  }

  private read(trace: number, field: number): number {
    return this.adapter.tracer.books.table.get(trace, field);
  }
}
