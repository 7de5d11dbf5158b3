import { defineTable } from '../frame/table';

export const QUEUE_NAMES = ['primary', 'secondary'] as const;
export const WRITER_STATES = ['open', 'closing', 'closed'] as const;
export const WORKER_ACTIVITIES = ['waiting', 'encoding', 'sending', 'stopped'] as const;
export const AGENT_STATES = ['healthy', 'slow', 'stalled', 'failing', 'hanging', 'backedUp'] as const;
export const PLACES = ['thread', 'primary', 'secondary', 'worker', 'buffer', 'inFlight'] as const;

export type Place = (typeof PLACES)[number];

/** States index the lists above. A time or status that does not apply is NaN, and the worker's held trace is -1 if it has none. */
export const TRACER = defineTable('datadog-tracer', [
  'writerState',
  'isDropping',
  'workerActivity',
  'heldWriter',
  'heldNumber',
  'flushDueNs',
  'agentState',
  'sendDeadlineNs',
  'lastStatus',
]);

/** A row for each row of the roster. `backlog` counts the traces behind those that are blocked. */
export const THREADS = defineTable('datadog-threads', ['blocked', 'backlog']);

/** Primary, then secondary. A cell stands for `capacity / cellCount` slots. */
export const QUEUES = defineTable('datadog-queues', ['length', 'capacity', 'cellCount']);

/** The first item of each cell in use, from the head of its queue. A flush marker's writer is -1. */
export const QUEUE_CELLS = defineTable('datadog-queue-cells', ['queue', 'cell', 'writer', 'number']);

/** The payload buffer, with the drop counters that await it, and then the payload in flight. */
export const PAYLOADS = defineTable('datadog-payloads', ['traceCount', 'contentBytes', 'droppedTraces']);

/** A payload's traces in order, or an even sample if they are many. The shares of a payload add up to 1. */
export const PAYLOAD_SLICES = defineTable('datadog-payload-slices', ['isInFlight', 'writer', 'number', 'share']);

/** Where the followed or selected trace is, if the tracer has it. `index` counts from the oldest in that place. */
export const MARKED = defineTable('datadog-marked', ['writer', 'number', 'place', 'index']);

/** Upstream's formulas, in real units. */
export const ACCOUNTING = defineTable('datadog-accounting', [
  'total',
  'accepted',
  'lost',
  'success',
  'lossRate',
  'samplingRate',
  'sendSuccessRate',
  'sampling',
  'overflow',
  'policy',
  'writerClosed',
  'sendFailed',
]);

declare module '../protocol' {
  interface Subjects {
    point: { name: string };
    points: object;
    queue: { queue: number };
    worker: object;
    payload: { isInFlight: number };
    agent: object;
  }
}
