import { TraceField, TraceTable } from './trace-table';
import { createTrackingPoints, type TrackingPointName } from './tracking-points';
import type { TraceLoss, WriterListener } from './writer-listener';

/** The losses that happen before a queue. These, and no others, fire a trace's assertion and grow the drop counters. */
const REFUSAL_POINTS = {
  sampling: 'trace_dropped_by_sampling',
  policy: 'trace_dropped_by_policy',
  overflow: 'trace_dropped_buffer_overflow',
  writerClosed: 'trace_dropped_writer_closed',
} as const satisfies Partial<Record<TraceLoss, TrackingPointName>>;

/** What the gate, the writer and the worker share: the traces, the assertions and the counts of loss. */
export class TraceBooks {
  readonly table = new TraceTable();
  readonly points = createTrackingPoints();
  /** The drop counters. The next payload takes them to the Agent, and they start again from 0. */
  droppedTraces = 0;
  droppedSpans = 0;
  /** Every loss, including those that upstream does not count. */
  readonly lost: Record<TraceLoss, number> = {
    sampling: 0,
    policy: 0,
    overflow: 0,
    writerClosed: 0,
    sendFailed: 0,
    oversize: 0,
    abandoned: 0,
  };

  constructor(readonly listener: WriterListener) {}

  refuse(trace: number, loss: keyof typeof REFUSAL_POINTS, nowNs: number): void {
    this.points[REFUSAL_POINTS[loss]].hitByTrace(this.table, trace, nowNs);
    this.droppedTraces++;
    this.droppedSpans += this.table.get(trace, TraceField.spanCount);
    this.lose(trace, loss);
  }

  lose(trace: number, loss: TraceLoss): void {
    this.lost[loss]++;
    this.listener.onLost(trace, loss);
    this.table.release(trace);
  }
}
