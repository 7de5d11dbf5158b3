import { TRACKING_POINTS } from '../../buffers/datadog/tracking-points';
import { defineCauses, defineCheck, defineEvents } from '../events/vocabulary';

/** A `queue` argument is 0 for primary and 1 for secondary. */
export const DATADOG_EVENTS = defineEvents({
  trace_sampled_out: { group: 'write', prominence: 'minor', args: [] },
  trace_dropped_by_policy: { group: 'write', prominence: 'minor', args: ['priority'] },
  trace_enqueued: { group: 'write', prominence: 'minor', args: ['queue', 'length', 'priority', 'forceKeep'] },
  /** The first refusal since the queue was last empty. */
  queue_filled: { group: 'loss', prominence: 'major', args: ['queue', 'capacity', 'isSending'] },
  trace_overflowed: { group: 'loss', prominence: 'minor', args: ['queue', 'capacity'] },
  thread_blocked: { group: 'write', prominence: 'normal', args: [] },
  thread_unblocked: { group: 'write', prominence: 'minor', args: ['blockedNs'] },
  trace_held_up: { group: 'write', prominence: 'minor', args: ['backlog'] },
  trace_never_written: { group: 'loss', prominence: 'minor', args: ['isClosed'] },
  trace_refused_closed: { group: 'loss', prominence: 'minor', args: [] },
  trace_encoded: { group: 'read', prominence: 'minor', args: ['queue', 'sizeBytes', 'bufferedBytes'] },
  trace_oversize: { group: 'loss', prominence: 'major', args: ['sizeBytes', 'payloadBytes'] },
  /** `reason` indexes FLUSH_REASONS. */
  payload_sending: {
    group: 'read',
    prominence: 'normal',
    args: ['traceCount', 'sizeBytes', 'droppedTraces', 'reason'],
  },
  payload_sent: { group: 'read', prominence: 'normal', args: ['traceCount', 'sizeBytes', 'tookNs'] },
  payload_refused: { group: 'loss', prominence: 'major', args: ['traceCount', 'droppedTraces', 'status'] },
  payload_timed_out: { group: 'loss', prominence: 'major', args: ['traceCount', 'droppedTraces', 'tookNs'] },
  agent_rate_applied: { group: 'control', prominence: 'major', args: ['rate'] },
  agent_slowed: { group: 'control', prominence: 'major', args: ['durationNs', 'responseNs'] },
  agent_stalled: { group: 'control', prominence: 'major', args: ['durationNs'] },
  agent_failing: { group: 'control', prominence: 'major', args: ['durationNs', 'status'] },
  agent_hanging: { group: 'control', prominence: 'major', args: ['durationNs'] },
  policy_switched: { group: 'control', prominence: 'major', args: ['isActive'] },
  flush_requested: { group: 'control', prominence: 'major', args: ['isClosed'] },
  flush_returned: { group: 'control', prominence: 'normal', args: ['wasInTime'] },
  close_requested: { group: 'control', prominence: 'major', args: ['isRepeat', 'isShutdown'] },
  writer_closed: { group: 'control', prominence: 'major', args: [] },
  traces_abandoned: { group: 'loss', prominence: 'major', args: ['traceCount'] },
});

export const FLUSH_REASONS = ['interval', 'full', 'marker'] as const;

/** A trace dropped at the gate has one of the sampler's causes, as with any buffer. */
export const DATADOG_CAUSES = defineCauses({
  dropped_by_policy: { stage: 'buffer', intended: true },
  queue_overflow: { stage: 'buffer', intended: false },
  secondary_overflow: { stage: 'buffer', intended: false },
  thread_blocked: { stage: 'buffer', intended: false },
  writer_closed: { stage: 'buffer', intended: false },
  oversize: { stage: 'buffer', intended: false },
  abandoned_at_close: { stage: 'buffer', intended: false },
  send_failed: { stage: 'buffer', intended: false },
  send_timed_out: { stage: 'buffer', intended: false },
});

/** The hits of each tracking point come first. */
export const DATADOG_COUNTERS = [
  ...TRACKING_POINTS,
  'traces_in_sent_payloads',
  'traces_in_failed_payloads',
  'oversize_traces',
  'abandoned_traces',
  'drop_counts_reported',
  'drop_counts_vanished',
  'primary_queue_length',
  'secondary_queue_length',
  'blocked_threads',
] as const;

export type DatadogCounter = (typeof DATADOG_COUNTERS)[number];

export const POINT_CHECKS = TRACKING_POINTS.map((name) => defineCheck('sometimes', name));
export const ACCEPTED_BALANCES = defineCheck('always', 'Every accepted trace is enqueued, dropped or blocked');
export const ENQUEUED_BALANCES = defineCheck('always', 'Every enqueued trace is sent, lost or still in the writer');
