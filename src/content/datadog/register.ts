import type { DatadogSettings } from '../../pipeline/datadog/settings';
import type { DATADOG_CAUSES, DATADOG_EVENTS, DatadogCounter } from '../../pipeline/datadog/vocabulary';
import { KIB, MIB } from '../../units';
import { type Demand, partOfRunMs, roomFor } from '../settings/demand';
import { formatCountOf } from '../words/format';
import type { BufferContent } from '../types';
import { design } from './design';
import { interventions } from './interventions';
import { settings } from './settings-form';
import { causes, counters, glossary, POINTS_ORIGIN } from './explanations';
import { presets } from './presets';
import { sentences } from './sentences';
import { headlines } from './headlines';

function settingsFor(demand: Demand): Record<string, unknown> {
  const { records, bytes, largestRecordBytes } = demand;
  return {
    queueCapacity: roomFor([32, records / 20], 16_384),
    payloadBytes: roomFor([4 * KIB, bytes / 6, largestRecordBytes * 2], 8 * MIB),
    responseMs: partOfRunMs(demand, 40, 5000),
    flushIntervalMs: partOfRunMs(demand, 12),
    encodeMs: Math.min(0.02, Number((demand.durationMs / (10 * records + 1)).toPrecision(1))),
  };
}

export const content: BufferContent<
  DatadogSettings,
  typeof DATADOG_EVENTS,
  keyof typeof DATADOG_CAUSES,
  DatadogCounter
> = {
  kind: 'datadog',
  order: 4,
  title: 'Datadog trace queues',
  recordNoun: { one: 'trace', many: 'traces' },
  sinkNoun: 'Datadog Agent',
  modelled: `dd-trace-java at commit 136a766, sending protocol v0.4 to a Datadog Agent. ${POINTS_ORIGIN}`,
  leftOut: [
    'The bytes of a trace: only its size is kept',
    'Single-span sampling and partial flushes',
    'Priorities set by a caller, and rates or rules for each service',
    'Encoding errors, empty traces and interceptors',
    'Protocol v0.5, and separate connect, write and read timeouts',
  ],
  summary: ({ queueCapacity }) => `Datadog · ${formatCountOf(2 ** Math.ceil(Math.log2(queueCapacity)), 'slot')}`,
  headlines,
  sentences,
  causes,
  counters,
  statMeanings: {
    bytes_written: 'The encoded size of the traces that entered a queue.',
    chunks_written: 'Traces that entered a queue.',
    bytes_read: 'Bytes that the worker put in the payload buffer.',
    chunks_read: 'Traces that the worker put in the payload buffer.',
    chunks_discarded: 'Traces refused by a full queue.',
  },
  counterCauses: {
    chunks_discarded: ['queue_overflow', 'secondary_overflow'],
    trace_dropped_buffer_overflow: ['queue_overflow', 'secondary_overflow'],
    trace_dropped_by_policy: ['dropped_by_policy'],
    trace_dropped_writer_closed: ['writer_closed'],
    traces_failed_to_send: ['send_failed', 'send_timed_out'],
    traces_in_failed_payloads: ['send_failed', 'send_timed_out'],
    oversize_traces: ['oversize'],
    abandoned_traces: ['abandoned_at_close'],
  },
  gauges: {
    fill: 'in the fuller queue',
    mainLoss: () => 'trace_dropped_buffer_overflow',
    gaps: [
      {
        counter: 'traces_failed_to_send',
        causes: ['send_failed', 'send_timed_out'],
        why: 'this counts whole payloads',
      },
    ],
  },
  settingsFor,
  design,
  settings,
  interventions,
  glossary,
  presets,
};
