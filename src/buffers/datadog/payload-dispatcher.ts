import { HTTP_OK, IO_ERROR, Payload } from './payload';
import type { TraceBooks } from './trace-books';
import { TraceField } from './trace-table';
import type { FlushReason } from './writer-listener';

/** The payload buffer and the one send that may be in flight. A failed send is never retried. */
export class PayloadDispatcher {
  buffer = new Payload();
  /** Empty between sends. */
  inFlight = new Payload();
  /** Drop counts that reached the Agent, and those that vanished with a failed payload. */
  dropsReported = 0;
  dropsVanished = 0;

  constructor(
    readonly capacityBytes: number,
    private readonly books: TraceBooks,
  ) {}

  get isSending(): boolean {
    return this.inFlight.traces.length > 0;
  }

  /** An exact fit fits, and does not start a send. */
  tryAppend(trace: number): boolean {
    const sizeBytes = this.books.table.get(trace, TraceField.sizeBytes);
    if (this.buffer.contentBytes + sizeBytes > this.capacityBytes) return false;
    this.buffer.append(trace, sizeBytes);
    return true;
  }

  /** Starts a send, unless there is no trace to send: the drop counters never travel alone. */
  flush(reason: FlushReason, nowNs: number): void {
    const { books, buffer: payload } = this;
    if (payload.traces.length === 0) return;
    payload.droppedTraces = books.droppedTraces;
    payload.droppedSpans = books.droppedSpans;
    books.droppedTraces = books.droppedSpans = 0;
    this.buffer = this.inFlight;
    this.inFlight = payload;
    books.points.trace_payloads_being_sent.hitByPayload(payload, IO_ERROR, nowNs);
    books.listener.onSendStarted(reason);
  }

  finishSend(status: number, nowNs: number): void {
    if (!this.isSending) throw new Error('No send is in flight.');
    const { books, inFlight: payload } = this;
    const isSuccess = status === HTTP_OK;
    books.points[isSuccess ? 'traces_sent_successfully' : 'traces_failed_to_send'].hitByPayload(payload, status, nowNs);
    if (isSuccess) this.dropsReported += payload.droppedTraces;
    else this.dropsVanished += payload.droppedTraces;
    books.listener.onSendEnded(status);
    while (payload.traces.length > 0) {
      const trace = payload.traces.shift();
      if (isSuccess) {
        books.listener.onSent(trace);
        books.table.release(trace);
      } else {
        books.lose(trace, 'sendFailed');
      }
    }
    payload.reset();
  }
}
