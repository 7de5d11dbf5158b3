import type { QueueName } from './trace-queues';

/** Where a trace was lost. The last two fire no assertion upstream. */
export type TraceLoss = 'sampling' | 'policy' | 'overflow' | 'writerClosed' | 'sendFailed' | 'oversize' | 'abandoned';

/** What made the worker send: its interval, a trace that did not fit, or a flush marker. */
export type FlushReason = 'interval' | 'full' | 'marker';

/**
 * What the tracer reports. A trace is a row of its TraceTable, and the row is reused once the trace is sent or lost.
 * A listener must not call back into the tracer.
 */
export interface WriterListener {
  onEnqueued(trace: number, queue: QueueName): void;
  /** ENSURE_TRACE found primary full, so the application thread spins. */
  onBlocked(trace: number): void;
  onUnblocked(trace: number): void;
  onEncoded(trace: number, from: QueueName): void;
  onLost(trace: number, loss: TraceLoss): void;
  /** The worker now waits until the owner calls `finishSend`. */
  onSendStarted(reason: FlushReason): void;
  /** Comes while the payload is still whole, before `onSent` or `onLost` for each of its traces. */
  onSendEnded(status: number): void;
  onSent(trace: number): void;
  /** An explicit flush returned. It says whether the worker was in time, not whether the send succeeded. */
  onFlushReturned(wasInTime: boolean): void;
  onClosed(): void;
  /** Comes before `onLost` for each of the traces that the worker leaves behind. */
  onAbandoning(traceCount: number): void;
}
