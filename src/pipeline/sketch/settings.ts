import * as z from 'zod/mini';
import type { InterventionOf } from '../adapters/buffer-adapter';
import { choice, flag, integer, milliseconds } from '../scenario/fields';
import type { Problem } from '../scenario/input-error';
import { MAX_RUN_RECORDS } from '../scenario/limits';
import { fullLoad, offeredLoad } from '../scenario/offered-load';
import type { Scenario } from '../scenario/scenario';

const MAX_CAPACITY = 2 ** 32;
/** In all rings together, and as many again waiting. */
export const MAX_HELD_RECORDS = 2 ** 23;
/** What the model keeps of each. */
export const HELD_RECORD_BYTES = 40;

export const sketchSettings = z.strictObject({
  kind: z.literal('sketch'),
  rings: choice(['shared', 'per-writer'], 'shared'),
  capacity: integer(1, MAX_CAPACITY, 64),
  unit: choice(['slots', 'bytes'], 'slots'),
  blockSize: integer(0, MAX_CAPACITY, 0),
  blockHeader: integer(0, MAX_CAPACITY, 0),
  whenFull: choice(['drop', 'overwrite', 'wait'], 'drop'),
  timerMs: milliseconds(100),
  timerKind: choice(['periodic', 'delay'], 'periodic'),
  watermark: integer(0, MAX_CAPACITY, 0),
  batchLimit: integer(0, MAX_CAPACITY, 0),
  keepReading: flag(false),
  readMs: milliseconds(0),
  freeAt: choice(['start', 'end'], 'start'),
  onTrigger: choice(['snapshot', 'freeze', 'flush'], 'snapshot'),
  atStop: choice(['drain', 'abandon'], 'drain'),
});

export type SketchSettings = z.output<typeof sketchSettings>;
export type SketchSettingsInput = z.input<typeof sketchSettings>;

export const SKETCH_INTERVENTIONS = {
  'stall-reader': z.strictObject({ durationMs: milliseconds(2000) }),
  'read-now': z.strictObject({}),
  flush: z.strictObject({}),
  stop: z.strictObject({}),
};

export type SketchIntervention = InterventionOf<typeof SKETCH_INTERVENTIONS>;

/** What a slot is taken to cost in memory. Bursts are left out, so that adding one changes no design's cost. */
export function meanRecordBytes(scenario: Scenario<SketchSettings>): number {
  const { records, bytes } = offeredLoad({ ...scenario, interventions: [] });
  return Math.round(records > 0 ? bytes / records : (scenario.workload.groups[0]?.sizeBytes ?? 0));
}

function ringCountOf({ buffer, workload }: Scenario<SketchSettings>): number {
  return buffer.rings === 'shared' ? 1 : workload.groups.reduce((sum, group) => sum + group.writers, 0);
}

/** About how many records the rings could come to hold at once. */
export function mostHeldRecords(scenario: Scenario<SketchSettings>): number {
  const { capacity, unit } = scenario.buffer;
  const room = (ringCountOf(scenario) * capacity) / (unit === 'slots' ? 1 : Math.max(1, meanRecordBytes(scenario)));
  return Math.min(room, fullLoad(scenario).records);
}

function designProblem({
  capacity,
  unit,
  blockSize,
  blockHeader,
  watermark,
  timerMs,
}: SketchSettings): Problem | undefined {
  const problem = (setting: string, message: string): Problem => ({ path: `buffer.${setting}`, message });
  const blocks = capacity / blockSize;
  if (timerMs > 0 && timerMs < 0.001) return problem('timerMs', 'must be 0, or at least 0.001 ms');
  if (blockSize === 0) {
    return watermark > capacity
      ? problem('watermark', `must not be above the capacity of ${capacity} ${unit}`)
      : undefined;
  }
  if (!Number.isInteger(blocks)) return problem('capacity', `must be a whole number of blocks of ${blockSize} ${unit}`);
  if (blocks < 2) return problem('capacity', `must hold at least 2 blocks of ${blockSize} ${unit}`);
  if (watermark >= blocks) return problem('watermark', `must be below the number of blocks, which is ${blocks}`);
  if (blockHeader >= blockSize) return problem('blockHeader', `must be smaller than a block of ${blockSize} ${unit}`);
  return undefined;
}

export function sketchProblems(scenario: Scenario<SketchSettings>): Problem[] {
  const { buffer, durationMs } = scenario;
  const problem = designProblem(buffer);
  if (problem) return [problem];
  const rings = ringCountOf(scenario);
  if (mostHeldRecords(scenario) > MAX_HELD_RECORDS) {
    const limit = MAX_HELD_RECORDS.toLocaleString('en-US');
    const message = `lets the rings hold more than ${limit} records at once. Make them smaller, or shorten the run`;
    return [{ path: 'buffer.capacity', message }];
  }
  if (
    buffer.timerKind === 'periodic' &&
    buffer.timerMs > 0 &&
    (rings * durationMs) / buffer.timerMs > MAX_RUN_RECORDS
  ) {
    const message = `makes more than ${MAX_RUN_RECORDS / 1e6} million visits to a ring. Read less often, or shorten the run`;
    return [{ path: 'buffer.timerMs', message }];
  }
  return [];
}
