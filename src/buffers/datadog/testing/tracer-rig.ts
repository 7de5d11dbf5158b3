import { HTTP_OK } from '../payload';
import { TraceField } from '../trace-table';
import { Tracer, type RuleVerdict, type TracerOptions } from '../tracer';

export const MS = 1e6;

/** A tracer with a clock and an Agent that answers after `responseNs`. */
export class TracerRig {
  readonly tracer: Tracer;
  nowNs = 0;
  responseNs = 0;
  status = HTTP_OK;
  sends = [];
  flushes = [];
  encodedFrom = [];
  private responseAtNs = Infinity;

  constructor(options: Partial<TracerOptions> = {}) {
    const defaults: TracerOptions = {
      sampling: 'priority',
      ruleLimitPerSecond: 1e9,
      strategy: 'FAST_LANE',
      queueCapacity: 1024,
      droppingPolicy: false,
      payloadBytes: 5 * 2 ** 20,
      flushIntervalNs: 1000 * MS,
      encodeNs: 0,
    };
    this.tracer = new Tracer({ ...defaults, ...options }, this);
  }

  get writer() {
    return this.tracer.writer;
  }

  get lost() {
    return this.tracer.books.lost;
  }

  get points() {
    return this.tracer.books.points;
  }

  write({ sizeBytes = 100, spanCount = 1, verdict = 'keep' as RuleVerdict, forceKeep = false, id = 0 } = {}) {
    const { table } = this.tracer.books;
    const trace = table.allocate();
    table.set(trace, TraceField.sizeBytes, sizeBytes);
    table.set(trace, TraceField.spanCount, spanCount);
    table.set(trace, TraceField.forceKeep, Number(forceKeep));
    table.set(trace, TraceField.idLow32, id);
    this.tracer.write(trace, verdict, this.nowNs);
  }

  /** Writes `count` traces, one after each gap. */
  writeSteadily(count: number, gapNs: number, trace = {}) {
    for (let index = 0; index < count; index++) {
      this.wait(gapNs);
      this.write(trace);
    }
  }

  /** Leaves the worker in a send of one trace that lasts `durationNs`. */
  stall(durationNs: number) {
    this.responseNs = durationNs;
    this.write();
    this.writer.flush(this.nowNs);
    this.responseNs = 0;
  }

  wait(durationNs: number) {
    const endNs = this.nowNs + durationNs;
    while (Math.min(this.writer.wakeAtNs, this.responseAtNs) <= endNs) {
      this.nowNs = Math.min(this.writer.wakeAtNs, this.responseAtNs);
      if (this.nowNs === this.responseAtNs) {
        this.responseAtNs = Infinity;
        this.writer.finishSend(this.status, this.nowNs);
      } else this.writer.advance(this.nowNs);
    }
    this.nowNs = endNs;
  }

  onSendStarted(reason) {
    const { traces, sizeBytes, droppedTraces, droppedSpans } = this.writer.dispatcher.inFlight;
    const atMs = this.nowNs / MS;
    this.sends.push({ atMs, reason, traceCount: traces.length, sizeBytes, droppedTraces, droppedSpans });
    this.responseAtNs = this.nowNs + this.responseNs;
  }

  onFlushReturned(wasInTime) {
    this.flushes.push({ atMs: this.nowNs / MS, wasInTime });
  }

  onEncoded(_trace, from) {
    this.encodedFrom.push(from);
  }

  onEnqueued() {}
  onBlocked() {}
  onUnblocked() {}
  onLost() {}
  onSendEnded() {}
  onSent() {}
  onClosed() {}
  onAbandoning() {}
}
