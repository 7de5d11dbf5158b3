import type { DATADOG_CAUSES, DatadogCounter } from '../../pipeline/datadog/vocabulary';
import type { CauseText, CounterText } from '../types';

export const POINTS_ORIGIN =
  'The nine tracking points are Antithesis assertions from a branch that was never merged. No released tracer has them.';

const OVERFLOW_REMEDY =
  'Sample fewer traces, or shorten the timeout so that a bad send ends sooner. The queue size is a constant of 1,024, and cannot be set.';
const SEND_REMEDY = 'Keep the Agent healthy and close by. A shorter flush interval puts fewer traces in each payload.';
const OVERSIZE_REMEDY = 'Make traces smaller: fewer or shorter tags, or partial flushes of long traces.';
const CLOSE_REMEDY = 'Let the application finish its work before the tracer is closed.';

export const causes: Record<keyof typeof DATADOG_CAUSES, CauseText> = {
  dropped_by_policy: {
    label: 'dropped by policy',
    explanation:
      'The trace was unsampled, and the tracer had already counted it in its own statistics, so the Agent had no need of it.',
    remedy: 'This is intended. Raise the sample rate to keep more.',
  },
  queue_overflow: {
    label: 'overflowed the primary queue',
    explanation:
      'The trace was meant to be kept, but primary was full. One thread both drains the queues and sends, so they fill during a slow send.',
    remedy: OVERFLOW_REMEDY,
  },
  secondary_overflow: {
    label: 'overflowed the secondary queue',
    explanation:
      'The trace was unsampled and secondary was full. Secondary never wakes the worker, so with primary idle it is emptied only every 100 ms.',
    remedy: 'Turn the dropping policy on, so that unsampled traces are not queued at all.',
  },
  thread_blocked: {
    label: 'never written, thread blocked',
    explanation:
      'Under ENSURE_TRACE its thread was spinning on a full primary queue, and either the tracer closed or the application fell further behind than the simulation follows.',
    remedy: 'Use FAST_LANE, which drops a trace instead of stopping the application.',
  },
  writer_closed: {
    label: 'dropped, tracer closed',
    explanation: 'The trace finished after the tracer was closed.',
    remedy: CLOSE_REMEDY,
  },
  oversize: {
    label: 'too big for a payload',
    explanation:
      'The trace was larger than the whole payload buffer, and traces are never split. No tracking point or drop counter records it.',
    remedy: OVERSIZE_REMEDY,
  },
  abandoned_at_close: {
    label: 'abandoned at close',
    explanation:
      'Close flushes primary once, waits at most 1 s and stops the worker. The trace was still queued or in the payload buffer. No tracking point or drop counter records it.',
    remedy: 'Stop producing traces and let the queues drain before closing.',
  },
  send_failed: {
    label: 'refused by the Agent',
    explanation: 'The Agent answered its payload with a status other than 200. A payload is never sent twice.',
    remedy: SEND_REMEDY,
  },
  send_timed_out: {
    label: 'lost to a timeout',
    explanation:
      'The Agent did not answer its payload in time, and there is no retry. A real Agent may have read the data all the same; this one has not.',
    remedy: SEND_REMEDY,
  },
};

function counter(unit: string, counts: string, meansLoss: CounterText['meansLoss'], remedy: string): CounterText {
  return { unit, counts, meansLoss, remedy };
}

function gauge(unit: string, counts: string, remedy: string): CounterText {
  return { ...counter(unit, counts, 'no', remedy), isGauge: true };
}

export const counters: Record<DatadogCounter, CounterText> = {
  trace_accepted_by_sampling: counter(
    'traces',
    'Traces that passed the gate. When sampling only sets a priority, that is all of them.',
    'no',
    'Nothing. Accepted does not mean sampled, nor delivered.',
  ),
  trace_dropped_by_sampling: counter(
    'traces',
    "Traces discarded at the gate. No sampler that upstream's configuration can select does this.",
    'maybe',
    'This loss is intended. Raise the sample rate to keep more.',
  ),
  trace_enqueued_for_send: counter('traces', 'Traces that entered primary or secondary.', 'no', 'Nothing.'),
  trace_dropped_buffer_overflow: counter(
    'traces',
    'Traces refused by a full queue, whether they were sampled or not.',
    'yes',
    OVERFLOW_REMEDY,
  ),
  trace_dropped_by_policy: counter(
    'traces',
    'Unsampled traces discarded by the dropping policy.',
    'maybe',
    causes.dropped_by_policy.remedy,
  ),
  trace_dropped_writer_closed: counter(
    'traces',
    'Traces that finished after the tracer’s RemoteWriter was closed.',
    'yes',
    CLOSE_REMEDY,
  ),
  trace_payloads_being_sent: counter('payloads', 'Sends begun.', 'no', 'Nothing.'),
  traces_sent_successfully: counter(
    'payloads',
    'Sends answered with 200. Despite its name it fires once for a payload, not for each trace.',
    'no',
    'Sum its trace_count to count traces.',
  ),
  traces_failed_to_send: counter(
    'payloads',
    'Sends that timed out or got another status. It fires once for a payload, not for each trace.',
    'yes',
    SEND_REMEDY,
  ),
  traces_in_sent_payloads: counter('traces', 'The sum of trace_count over successful sends.', 'no', 'Nothing.'),
  traces_in_failed_payloads: counter('traces', 'The sum of trace_count over failed sends.', 'yes', SEND_REMEDY),
  oversize_traces: counter(
    'traces',
    'Traces larger than the payload buffer. Upstream has only a health metric for them.',
    'yes',
    OVERSIZE_REMEDY,
  ),
  abandoned_traces: counter(
    'traces',
    'Traces left in the tracer when it closed. Upstream does not count them at all.',
    'yes',
    causes.abandoned_at_close.remedy,
  ),
  drop_counts_reported: counter(
    'traces',
    'Drops that the Agent was told of in Datadog-Client-Dropped-P0-Traces. They include sampled traces that overflowed.',
    'maybe',
    'Look at the tracking points to tell intended drops from overflow.',
  ),
  drop_counts_vanished: counter(
    'traces',
    'Drops that the Agent will never hear of, because the payload that carried their count failed.',
    'maybe',
    "Do not trust the Agent's figure for dropped traces across an outage.",
  ),
  primary_queue_length: gauge('slots', 'Slots in use in primary, flush markers included.', OVERFLOW_REMEDY),
  secondary_queue_length: gauge('slots', 'Slots in use in secondary.', causes.secondary_overflow.remedy),
  blocked_threads: gauge('threads', 'Application threads spinning for room in primary.', causes.thread_blocked.remedy),
};

export const glossary: Record<string, string> = {
  trace: 'All the spans of one request in one process. It is queued, sent and lost as a whole.',
  span: 'One timed operation in a trace. Here a trace has one for every 256 bytes of its size.',
  priority: 'The sampling verdict that a trace carries. 0 and -1 mean unsampled; every other value counts as sampled.',
  gate: 'The point in the tracer at which a finished trace is either handed to RemoteWriter or discarded.',
  'force-keep': 'A mark on a trace with a new kind of error, which takes it past the gate and the dropping policy.',
  'dropping policy':
    'Discarding unsampled traces in the tracer. It is active when the tracer computes statistics itself and the Agent agrees.',
  'primary queue': 'The queue for sampled and force-kept traces. A trace arriving there wakes the worker.',
  'secondary queue': 'The queue for unsampled traces. The worker looks at it once in each cycle.',
  FAST_LANE: 'The default strategy: a trace that finds its queue full is dropped, and the application goes on.',
  ENSURE_TRACE: 'The strategy in which a thread with a sampled trace spins until primary has room, with no timeout.',
  worker: 'The one thread that takes traces from the queues, encodes them and sends them.',
  payload: 'The traces of one HTTP request. They arrive together or are lost together.',
  'flush marker': 'An item that an explicit flush puts in primary. The worker sends when it reaches it.',
  Agent: "Datadog's local process, which receives payloads from tracers.",
  tracer: 'The library in the application that collects its traces and sends them to the Agent.',
  RemoteWriter: 'The part of the tracer that puts each finished trace in a queue. Closing the tracer closes it.',
  'tracking point': `A place where a trace moves on or is lost. ${POINTS_ORIGIN}`,
};
