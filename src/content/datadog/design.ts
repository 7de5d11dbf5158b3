import type { DatadogSettings } from '../../pipeline/datadog/settings';
import { MIB } from '../../units';
import { type Demand, partOfRunMs } from '../settings/demand';
import type { DesignContent } from '../types';
import { formatMs } from '../words/format';

const USUAL_PAYLOAD_BYTES = 5 * MIB;
const MAX_QUEUE_POWER = 19;

function meanTraceBytes({ bytes, records }: Demand): number {
  return records === 0 ? 1 : bytes / records;
}

export const design: DesignContent<DatadogSettings> = {
  assumptions: ({ buffer: { responseMs, encodeMs } }) => [
    { text: `the Datadog Agent answers in ${formatMs(responseMs)}`, ideal: { path: 'buffer.responseMs', value: 0 } },
    { text: `a trace takes ${formatMs(encodeMs)} to encode`, ideal: { path: 'buffer.encodeMs', value: 0 } },
    { text: 'queued traces are on the application’s heap, and not counted as memory' },
  ],

  termsOf: ({ payloadBytes, queueCapacity, flushIntervalMs }, demand) => ({
    sizeBytes: payloadBytes + queueCapacity * meanTraceBytes(demand),
    readEveryMs: flushIntervalMs || demand.durationMs,
    keeps: 'oldest',
  }),

  settingsOn({ sizeBytes, readEveryMs = 0 }, demand) {
    const payloadBytes = Math.ceil(Math.max(Math.min(USUAL_PAYLOAD_BYTES, sizeBytes / 2), demand.largestRecordBytes));
    const queued = Math.max(1, (sizeBytes - payloadBytes) / meanTraceBytes(demand));
    return {
      payloadBytes,
      queueCapacity: 2 ** Math.min(MAX_QUEUE_POWER, Math.round(Math.log2(queued))),
      flushIntervalMs: readEveryMs,
      responseMs: partOfRunMs(demand, 500, 20),
      encodeMs: Math.min(0.02, Number((demand.durationMs / (10 * demand.records + 1)).toPrecision(1))),
    };
  },
};
