import type { RunEvent } from '../../pipeline/events/journal';
import type { DatadogSettings } from '../../pipeline/datadog/settings';
import type { DATADOG_EVENTS } from '../../pipeline/datadog/vocabulary';
import { formatBytes, formatCount, formatCountOf, formatNs, formatShare } from '../words/format';
import type { Sentences, Telling } from '../types';

const QUEUES = ['primary', 'secondary'];
const SEND_REASONS = ['The flush interval is up', 'The next trace does not fit', 'The worker reaches a flush marker'];

function trace({ writer, firstRecord }: RunEvent, telling: Telling<DatadogSettings>): string {
  return `${telling.writer(writer)}·${firstRecord}`;
}

function withDropCounts(droppedTraces: number): string {
  return droppedTraces > 0 ? `, and so is the count of ${formatCountOf(droppedTraces, 'earlier drop')}` : '';
}

export const sentences: Sentences<typeof DATADOG_EVENTS, DatadogSettings> = {
  trace_sampled_out: (event, t) => `The sampler turns trace ${trace(event, t)} down, and the gate discards it.`,
  trace_dropped_by_policy: (event, t) =>
    `Trace ${trace(event, t)} is unsampled (priority ${event.args.priority}), so the dropping policy discards it.`,
  trace_enqueued: (event, t) => {
    const { queue, length, priority, forceKeep } = event.args;
    const why = forceKeep && queue === 0 ? 'is force-kept' : `has priority ${priority}`;
    return `Trace ${trace(event, t)} ${why} and joins the ${QUEUES[queue]} queue, which now holds ${formatCount(length)}.`;
  },
  queue_filled: ({ args }, t) =>
    `Overflow: the ${QUEUES[args.queue]} queue is full at ${t.records(args.capacity)}` +
    (args.isSending ? ', and the worker is stuck in a send.' : ': they come faster than the worker takes them.'),
  trace_overflowed: (event, t) =>
    `The ${QUEUES[event.args.queue]} queue is full, so it refuses trace ${trace(event, t)}. Nothing is evicted.`,
  thread_blocked: (event, t) =>
    `Primary is full, so ENSURE_TRACE makes application thread ${t.writer(event.writer)} spin until there is room.`,
  thread_unblocked: (event, t) =>
    `A slot comes free, and thread ${t.writer(event.writer)} runs again after ${formatNs(event.args.blockedNs)}.`,
  trace_held_up: (event, t) =>
    `Thread ${t.writer(event.writer)} cannot get on with its work, and is now ${t.records(event.args.backlog)} behind.`,
  trace_never_written: (event, t) =>
    `Trace ${trace(event, t)} is never written: its thread ` +
    (event.args.isClosed ? 'spins on a queue that nobody drains.' : 'has fallen too far behind.'),
  trace_refused_closed: (event, t) => `The tracer is closed, so it drops trace ${trace(event, t)}.`,
  trace_encoded: (event, t) =>
    `The worker encodes trace ${trace(event, t)} from ${QUEUES[event.args.queue]}. ` +
    `The payload buffer holds ${formatBytes(event.args.bufferedBytes)}.`,
  trace_oversize: (event, t) =>
    `Oversize: trace ${trace(event, t)} is ${formatBytes(event.args.sizeBytes)} and a payload holds ` +
    `${formatBytes(event.args.payloadBytes)}. No tracking point sees it go.`,
  payload_sending: ({ args }, t) =>
    `${SEND_REASONS[args.reason]}, so the worker sends ${t.records(args.traceCount)}` +
    (args.droppedTraces > 0 ? `, with word of ${formatCountOf(args.droppedTraces, 'drop')}.` : '.'),
  payload_sent: ({ args }, t) =>
    `The Agent answers 200 after ${formatNs(args.tookNs)} and takes ${t.records(args.traceCount)}.`,
  payload_refused: ({ args }, t) =>
    `The Agent answers ${args.status}. With no retry, a payload of ${t.records(args.traceCount)} is lost${withDropCounts(args.droppedTraces)}.`,
  payload_timed_out: ({ args }, t) =>
    `The send times out after ${formatNs(args.tookNs)}. A payload of ${t.records(args.traceCount)} is lost${withDropCounts(args.droppedTraces)}.`,
  agent_rate_applied: ({ args }) =>
    `The Agent's response asks for ${formatShare(args.rate)} of traces, and the tracer samples at that rate from now on.`,
  agent_slowed: ({ args }) =>
    `For ${formatNs(args.durationNs)} the Agent takes ${formatNs(args.responseNs)} to answer. No queue is drained during a send.`,
  agent_stalled: ({ args }) =>
    `The Agent answers nothing for ${formatNs(args.durationNs)}. No queue is drained during a send.`,
  agent_failing: ({ args }) => `For ${formatNs(args.durationNs)} the Agent answers every send with ${args.status}.`,
  agent_hanging: ({ args }) =>
    `The Agent hangs for ${formatNs(args.durationNs)}: a send made in that time will wait for its timeout.`,
  policy_switched: ({ args }) =>
    args.isActive
      ? 'The dropping policy is on: FAST_LANE discards unsampled traces instead of queueing them.'
      : 'The dropping policy is off: unsampled traces now go to the secondary queue, and on to the Agent.',
  flush_requested: ({ args }) =>
    args.isClosed
      ? 'A flush of a closed tracer does nothing, and returns false at once.'
      : 'Flush: a marker joins the primary queue, and the worker will send when it gets there.',
  flush_returned: ({ args }) =>
    args.wasInTime
      ? 'The flush returns true. That means the worker was in time, not that the send succeeded.'
      : 'The flush returns false: the worker did not get through it in time.',
  close_requested: ({ args }) =>
    args.isRepeat
      ? 'The tracer has already been told to close.'
      : `${args.isShutdown ? 'The application exits and closes the tracer' : 'Close'}: one flush of primary, with 1 s to finish, and then the worker stops.`,
  writer_closed: () => 'The tracer is closed and its worker has stopped. Any later trace is dropped.',
  traces_abandoned: ({ args }, t) =>
    `The tracer closes with no last flush, and abandons ${t.records(args.traceCount)}. No tracking point sees that.`,
};
