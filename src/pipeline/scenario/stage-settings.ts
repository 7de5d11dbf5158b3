import * as z from 'zod/mini';
import { KIB } from '../../units';
import { choice, integer, milliseconds, number, writerIndex } from './fields';
import { MAX_RECORD_BYTES } from './limits';

export const samplerSettings = z.strictObject({
  kind: choice(['all', 'one-in-n', 'hash', 'rate-limit'], 'all'),
  n: integer(1, 1e9, 10),
  rate: number(0, 1, 0.5),
  limitPerSecond: integer(1, 1e9, 100, 'a second'),
});

export const sinkSettings = z.strictObject({
  /** The chance that a send fails, losing all that it carries. */
  failureShare: number(0, 1, 0),
});

/** Interventions that work with every buffer. */
export const CORE_INTERVENTIONS = {
  /** Every writer, unless one is named. */
  burst: z.strictObject({ writer: z.optional(writerIndex), factor: number(1, 1000, 8), durationMs: milliseconds(500) }),
  'huge-record': z.strictObject({
    writer: z._default(writerIndex, 0),
    sizeBytes: integer(1, MAX_RECORD_BYTES, 12 * KIB, 'bytes'),
  }),
  /** The buffer carries on for the delay, to record what follows too. */
  trigger: z.strictObject({ delayMs: milliseconds(0) }),
  'fail-sink': z.strictObject({ durationMs: milliseconds(1000) }),
};

export type SamplerSettings = z.output<typeof samplerSettings>;
export type SinkSettings = z.output<typeof sinkSettings>;
