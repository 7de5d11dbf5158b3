import * as z from 'zod/mini';
import { KIB } from '../../units';
import { choice, integer, integerIn, listOf, milliseconds, number, numberIn, oneOf, text } from './fields';
import { MAX_CHANGES, MAX_DURATION_MS, MAX_GROUPS, MAX_PROCESSES, MAX_RECORD_BYTES, MAX_WRITERS } from './limits';

const PATTERNS = ['steady', 'random', 'bursty', 'idle'] as const;
const MAX_RATE = 20e6;
const MAX_CLEAR_COSTS = 32;

const change = z.strictObject({
  atMs: numberIn(0, MAX_DURATION_MS, 'ms'),
  pattern: z.optional(oneOf(PATTERNS)),
  recordsPerSecond: z.optional(numberIn(0, MAX_RATE, 'a second')),
  sizeBytes: z.optional(integerIn(1, MAX_RECORD_BYTES, 'bytes')),
  maxSizeBytes: z.optional(integerIn(0, MAX_RECORD_BYTES, 'bytes')),
});

const clearCost = z.strictObject({
  periodMs: numberIn(0, MAX_DURATION_MS, 'ms'),
  sizeBytes: integerIn(0, MAX_RECORD_BYTES, 'bytes'),
});

const writerGroup = z
  .strictObject({
    name: text(40, 'writer'),
    writers: integer(1, MAX_WRITERS, 1),
    /** A Perfetto producer or a Fuchsia provider, counting from 0. */
    process: integer(0, MAX_PROCESSES - 1, 0),
    /** An idle writer writes one record as the run starts, then nothing. */
    pattern: choice(PATTERNS, 'steady'),
    /** Of each writer, on average. */
    recordsPerSecond: number(0, MAX_RATE, 10, 'a second'),
    /** A bursty writer does all of a period's writing in its first `burstMs`. */
    burstMs: milliseconds(200, 0.001),
    burstEveryMs: milliseconds(2000, 0.001),
    /** Sizes are drawn evenly up to `maxSizeBytes` if that is larger, and are otherwise fixed. */
    sizeBytes: integer(1, MAX_RECORD_BYTES, 256, 'bytes'),
    maxSizeBytes: integer(0, MAX_RECORD_BYTES, 0, 'bytes'),
    hugeShare: number(0, 1, 0),
    hugeSizeBytes: integer(1, MAX_RECORD_BYTES, 16 * KIB, 'bytes'),
    /** How many different event names its records use. */
    names: integer(1, 100_000, 4),
    /** These two matter where the buffer has incremental state. A stateless writer's records are always usable. */
    stateless: z.optional(z.boolean('must be true or false')),
    /** What a writer's first record after a clear grows by, for some clear periods. */
    clearCosts: z.optional(listOf(clearCost, MAX_CLEAR_COSTS)),
    changes: z._default(listOf(change, MAX_CHANGES), []),
  })
  .check(
    z.refine((group) => group.pattern !== 'bursty' || group.burstMs <= group.burstEveryMs, {
      path: ['burstMs'],
      error: 'must not be longer than the time between bursts',
    }),
  );

export const workloadSettings = z.strictObject({ groups: z.prefault(listOf(writerGroup, MAX_GROUPS), [{}]) });

export type WriterGroup = z.output<typeof writerGroup>;
