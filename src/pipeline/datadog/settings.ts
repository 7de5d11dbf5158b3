import * as z from 'zod/mini';
import { MIB } from '../../units';
import type { InterventionOf } from '../adapters/buffer-adapter';
import type { Problem } from '../scenario/input-error';
import { choice, flag, integer, integerIn, milliseconds, number } from '../scenario/fields';
import { fullLoad, phasesOf } from '../scenario/offered-load';
import type { Scenario } from '../scenario/scenario';

/** Each trace on its way takes a row of the trace table, so their number is bounded wherever they can gather. */
const MAX_QUEUE_CAPACITY = 2 ** 19;
const MAX_PAYLOAD_TRACES = 2 ** 20;
export const MAX_BACKLOG_TRACES = 2 ** 18;

export const datadogSettings = z.strictObject({
  kind: z.literal('datadog'),
  sampling: choice(['gate', 'priority'], 'priority'),
  strategy: choice(['FAST_LANE', 'ENSURE_TRACE'], 'FAST_LANE'),
  queueCapacity: integer(1, MAX_QUEUE_CAPACITY, 1024, 'traces'),
  droppingPolicy: flag(true),
  /** Force-keep comes from client-side statistics, so it happens only while the dropping policy is active. */
  forceKeepShare: number(0, 1, 0),
  /** 0 is no limit. */
  ruleLimitPerSecond: integer(0, 1e9, 0, 'a second'),
  /** What the Agent asks for in a successful response. It applies when the sampler stage keeps all. */
  agentRate: number(0, 1, 1),
  payloadBytes: integer(1, 64 * MIB, 5 * MIB, 'bytes'),
  flushIntervalMs: milliseconds(1000),
  encodeMs: milliseconds(0.02, 0, 1000),
  responseMs: milliseconds(20, 0, 60_000),
  timeoutMs: milliseconds(10_000, 0.001, 60_000),
});

export type DatadogSettings = z.output<typeof datadogSettings>;

const failureStatus = integerIn(201, 599);

export const DATADOG_INTERVENTIONS = {
  'slow-agent': z.strictObject({ durationMs: milliseconds(3000), responseMs: milliseconds(2500) }),
  /** The Agent answers nothing until the stall is over. */
  'stall-reader': z.strictObject({ durationMs: milliseconds(3000) }),
  'fail-agent': z.strictObject({ durationMs: milliseconds(2000), status: z._default(failureStatus, 503) }),
  /** The Agent never answers the sends of this time, so they time out. */
  'hang-agent': z.strictObject({ durationMs: milliseconds(2000) }),
  flush: z.strictObject({}),
  'close-writer': z.strictObject({}),
  /** Without `active`, it switches the policy over. */
  'switch-policy': z.strictObject({ active: z.optional(z.boolean('must be true or false')) }),
};

export type DatadogIntervention = InterventionOf<typeof DATADOG_INTERVENTIONS>;

export function validateDatadog(scenario: Scenario<DatadogSettings>): Problem[] {
  const sizes = scenario.workload.groups
    .flatMap(phasesOf)
    .map(({ sizeBytes, hugeShare, hugeSizeBytes }) => Math.min(sizeBytes, hugeShare > 0 ? hugeSizeBytes : Infinity));
  const smallestBytes = Math.min(...sizes);
  const mostTraces = Math.min(fullLoad(scenario).records, scenario.buffer.payloadBytes / smallestBytes);
  if (mostTraces <= MAX_PAYLOAD_TRACES) return [];
  const message = `could hold over ${MAX_PAYLOAD_TRACES.toLocaleString('en-US')} traces of this workload. Make it smaller, or the traces larger`;
  return [{ path: 'buffer.payloadBytes', message }];
}
