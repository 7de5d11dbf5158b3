import type { Tracer } from './tracer';

/** Loss as upstream's TRACE_LOSS_TRACKING.md works it out from the assertions, and what that leaves out. */
export interface LossAccounting {
  total: number;
  accepted: number;
  lost: number;
  success: number;
  /** `lost / total`, from 0 to 1. */
  lossRate: number;
  /** `accepted / total`. */
  samplingRate: number;
  /** `success / accepted`, so it falls with an overflow even when every send succeeds. */
  sendSuccessRate: number;
  /** The five terms of `lost`. */
  breakdown: { sampling: number; overflow: number; policy: number; writerClosed: number; sendFailed: number };
  /** Lost with no assertion, so in neither `lost` nor `success`. */
  missed: { oversize: number; abandoned: number };
  /** Accepted, and neither sent nor lost yet. */
  underway: number;
}

/** The send terms are sums of `trace_count`. The document counts hits there, which adds payloads to traces. */
export function accountForLoss({ books, writer }: Tracer): LossAccounting {
  const { points } = books;
  const breakdown = {
    sampling: points.trace_dropped_by_sampling.traceCount,
    overflow: points.trace_dropped_buffer_overflow.traceCount,
    policy: points.trace_dropped_by_policy.traceCount,
    writerClosed: points.trace_dropped_writer_closed.traceCount,
    sendFailed: points.traces_failed_to_send.traceCount,
  };
  const accepted = points.trace_accepted_by_sampling.traceCount;
  const success = points.traces_sent_successfully.traceCount;
  const total = accepted + breakdown.sampling;
  const lost = Object.values(breakdown).reduce((sum, count) => sum + count);
  return {
    total,
    accepted,
    lost,
    success,
    lossRate: lost / Math.max(1, total),
    samplingRate: accepted / Math.max(1, total),
    sendSuccessRate: success / Math.max(1, accepted),
    breakdown,
    missed: { oversize: books.lost.oversize, abandoned: books.lost.abandoned },
    underway: writer.blockedTraceCount + countInsideWriter(writer),
  };
}

function countInsideWriter(writer: Tracer['writer']): number {
  return writer.queuedTraceCount + writer.bufferedTraceCount + writer.dispatcher.inFlight.traces.length;
}

/** accepted = enqueued + overflow + policy + writer closed + blocked in publish */
export function acceptedTracesBalance({ books: { points }, writer }: Tracer): boolean {
  return (
    points.trace_accepted_by_sampling.traceCount ===
    points.trace_enqueued_for_send.traceCount +
      points.trace_dropped_buffer_overflow.traceCount +
      points.trace_dropped_by_policy.traceCount +
      points.trace_dropped_writer_closed.traceCount +
      writer.blockedTraceCount
  );
}

/** enqueued = sent + failed + oversize + abandoned + queued + in the payload buffer + in flight */
export function enqueuedTracesBalance({ books: { points, lost }, writer }: Tracer): boolean {
  return (
    points.trace_enqueued_for_send.traceCount ===
    points.traces_sent_successfully.traceCount +
      points.traces_failed_to_send.traceCount +
      lost.oversize +
      lost.abandoned +
      countInsideWriter(writer)
  );
}
