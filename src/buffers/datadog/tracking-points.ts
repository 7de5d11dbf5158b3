import { IO_ERROR, type Payload } from './payload';
import { formatTraceId, TraceField, type TraceTable } from './trace-table';

/** The nine assertions that upstream added to track loss. The first six fire for a trace, the rest for a payload. */
export const TRACKING_POINTS = [
  'trace_accepted_by_sampling',
  'trace_dropped_by_sampling',
  'trace_enqueued_for_send',
  'trace_dropped_buffer_overflow',
  'trace_dropped_by_policy',
  'trace_dropped_writer_closed',
  'trace_payloads_being_sent',
  'traces_sent_successfully',
  'traces_failed_to_send',
] as const;

export type TrackingPointName = (typeof TRACKING_POINTS)[number];

export type CapturedData = Record<string, string | number | boolean>;

const DECISIONS: Partial<Record<TrackingPointName, string>> = {
  trace_accepted_by_sampling: 'accepted',
  trace_dropped_by_sampling: 'dropped_sampling',
  trace_enqueued_for_send: 'enqueued',
  trace_dropped_buffer_overflow: 'dropped_buffer_overflow',
  trace_dropped_by_policy: 'dropped_policy',
  trace_dropped_writer_closed: 'dropped_shutdown',
  traces_sent_successfully: 'sent_success',
  traces_failed_to_send: 'dropped_send_failed',
};

/** The raw values at one hit. They become upstream's named details only when someone asks. */
export class Hit {
  atNs = 0;
  idHigh32 = 0;
  idLow32 = 0;
  spanCount = 0;
  priority = 0;
  traceCount = 0;
  sizeBytes = 0;
  droppedTraces = 0;
  droppedSpans = 0;
  status = 0;
}

/** One assertion. The Antithesis SDK reports only its first hit; the count and the latest hit are ours. */
export class TrackingPoint {
  hitCount = 0;
  /** Equal to `hitCount`, except at the points that fire once for a whole payload. */
  traceCount = 0;
  readonly first = new Hit();
  readonly latest = new Hit();

  constructor(readonly name: TrackingPointName) {}

  hitByTrace(table: TraceTable, trace: number, nowNs: number): void {
    const hit = this.latest;
    hit.idHigh32 = table.get(trace, TraceField.idHigh32);
    hit.idLow32 = table.get(trace, TraceField.idLow32);
    hit.spanCount = table.get(trace, TraceField.spanCount);
    hit.priority = table.get(trace, TraceField.priority);
    this.count(1, nowNs);
  }

  hitByPayload(payload: Payload, status: number, nowNs: number): void {
    const hit = this.latest;
    hit.traceCount = payload.traces.length;
    hit.sizeBytes = payload.sizeBytes;
    hit.droppedTraces = payload.droppedTraces;
    hit.droppedSpans = payload.droppedSpans;
    hit.status = status;
    this.count(hit.traceCount, nowNs);
  }

  /** The details that upstream attaches to the assertion, under its names. */
  captured(hit: Hit): CapturedData {
    const decision = DECISIONS[this.name];
    return { ...(decision === undefined ? {} : { decision }), ...this.details(hit) };
  }

  private details(hit: Hit): CapturedData {
    const payload = { trace_count: hit.traceCount, payload_size_bytes: hit.sizeBytes };
    const response: CapturedData = hit.status === IO_ERROR ? {} : { http_status: hit.status };
    switch (this.name) {
      case 'trace_dropped_writer_closed':
        return { span_count: hit.spanCount };
      case 'trace_payloads_being_sent':
        return { ...payload, dropped_traces_in_payload: hit.droppedTraces, dropped_spans_in_payload: hit.droppedSpans };
      case 'traces_sent_successfully':
        return { ...payload, ...response };
      case 'traces_failed_to_send':
        // Upstream tests a wrapper that is never null, so this is true even when the Agent answered.
        return { ...payload, ...response, has_exception: true };
      default:
        return {
          trace_id: formatTraceId(hit.idHigh32, hit.idLow32),
          span_count: hit.spanCount,
          sampling_priority: hit.priority,
        };
    }
  }

  private count(traceCount: number, nowNs: number): void {
    this.latest.atNs = nowNs;
    if (this.hitCount++ === 0) Object.assign(this.first, this.latest);
    this.traceCount += traceCount;
  }
}

export type TrackingPoints = Readonly<Record<TrackingPointName, TrackingPoint>>;

export function createTrackingPoints(): TrackingPoints {
  return Object.fromEntries(TRACKING_POINTS.map((name) => [name, new TrackingPoint(name)])) as TrackingPoints;
}
