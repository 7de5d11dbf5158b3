import * as z from 'zod/mini';
import { BufferingMode, type BufferingModeName, PAGE_BYTES } from '../../buffers/fuchsia/layout';
import { MAX_CATEGORIES, MAX_NAME_BYTES } from '../../buffers/fuchsia/protocol';
import { textLength } from '../../buffers/fxt/words';
import { MIB } from '../../units';
import type { Problem } from '../scenario/input-error';
import { choice, flag, integer, integerIn, listOf, milliseconds, oneOf, writerIndex } from '../scenario/fields';
import { MAX_BUFFER_BYTES, MAX_PROCESSES } from '../scenario/limits';
import type { Scenario } from '../scenario/scenario';

/** The stop and the termination must both be able to time out before the run gives up on winding down. */
const MAX_TIMEOUT_MS = 240_000;
const MODE_NAMES = Object.keys(BufferingMode) as BufferingModeName[];

const mode = z.pipe(
  oneOf([...MODE_NAMES, ...Object.values(BufferingMode)]),
  z.transform((value) => (typeof value === 'number' ? MODE_NAMES[value - 1] : value)),
);

const sizeBytes = integerIn(PAGE_BYTES, MAX_BUFFER_BYTES, 'bytes').check(
  z.refine((bytes) => bytes % PAGE_BYTES === 0, `must be a multiple of ${PAGE_BYTES} bytes`),
);

const category = z
  .string('must be text')
  .check(z.refine((name) => textLength(name) <= MAX_NAME_BYTES, `must be at most ${MAX_NAME_BYTES} bytes`));

export const fuchsiaSettings = z.strictObject({
  kind: z.literal('fuchsia'),
  mode: z._default(mode, 'oneshot'),
  /** Of each provider's buffer. */
  sizeBytes: z._default(sizeBytes, 4 * MIB),
  /** How long the manager takes over one transfer. It does one at a time. */
  saveDelayMs: milliseconds(20),
  /** How long a request or a FIFO packet takes to arrive. */
  messageDelayMs: milliseconds(0.1, 0, 10_000),
  /** None means all. A writer's category is its group's name. */
  categories: z._default(listOf(category, MAX_CATEGORIES), []),
  startTimeoutMs: milliseconds(5000, 0, MAX_TIMEOUT_MS),
  stopTimeoutMs: milliseconds(60_000, 0, MAX_TIMEOUT_MS),
  terminateTimeoutMs: milliseconds(60_000, 0, MAX_TIMEOUT_MS),
  saveAtStop: flag(false),
  /** If false, nothing is traced until the `initialize` and `start` interventions. */
  autoStart: flag(true),
  /** This many of the workload's last processes register only at an `add-provider`. */
  lateProviders: integer(0, MAX_PROCESSES, 0),
});

export type FuchsiaSettings = z.output<typeof fuchsiaSettings>;

const writer = z._default(writerIndex, 0);

export const FUCHSIA_INTERVENTIONS = {
  'stall-reader': z.strictObject({ durationMs: milliseconds(3000) }),
  'flood-names': z.strictObject({ count: integer(1, 1e6, 200) }),
  'add-provider': z.strictObject({ synchronous: flag(true) }),
  'crash-provider': z.strictObject({ writer }),
  'hang-provider': z.strictObject({ writer, durationMs: milliseconds(2000) }),
  'hold-writer': z.strictObject({ writer, durationMs: milliseconds(2000) }),
  alert: z.strictObject({ writer }),
  initialize: z.strictObject({}),
  start: z.strictObject({
    disposition: choice(['CLEAR_ENTIRE', 'CLEAR_NONDURABLE', 'RETAIN'], 'RETAIN'),
    additionalCategories: z.optional(listOf(category, MAX_CATEGORIES)),
  }),
  stop: z.strictObject({}),
  terminate: z.strictObject({}),
};

/** The workload's processes that have a writer, in order. Each is a provider. */
export function tracedProcesses({ workload }: Scenario<FuchsiaSettings>): number[] {
  return [...new Set(workload.groups.map(({ process }) => process))].sort((a, b) => a - b);
}

export function memoryProblems(scenario: Scenario<FuchsiaSettings>): Problem[] {
  const providers = tracedProcesses(scenario).length;
  if (providers * scenario.buffer.sizeBytes <= MAX_BUFFER_BYTES) return [];
  const message = `is too large for ${providers} providers, whose buffers may take ${MAX_BUFFER_BYTES / MIB} MiB together`;
  return [{ path: 'buffer.sizeBytes', message }];
}
