import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { PerfettoSettingsInput } from '../../pipeline/perfetto/settings';
import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import type { SketchSettingsInput } from '../../pipeline/sketch/settings';
import { KIB } from '../../units';
import type { Setup } from './types';

/** What several lessons have in common. None of it comes from the presets, which are free to change. */

export const RING_SIZE = 'buffer.buffers.0.sizeBytes';
export const READ_PERIOD = 'buffer.read.periodMs';
export const SHARED_MEMORY = 'buffer.producers.0.sharedMemoryBytes';

type Rest = Omit<ScenarioInput, 'buffer'>;

/** Together they fill about six chunks a second. */
const PERFETTO_WRITERS = [
  { name: 'ui', recordsPerSecond: 18, sizeBytes: 380, maxSizeBytes: 620 },
  { name: 'gpu', recordsPerSecond: 7, sizeBytes: 600, maxSizeBytes: 1300 },
  { name: 'net', recordsPerSecond: 11, sizeBytes: 300, maxSizeBytes: 700 },
  { name: 'disk', recordsPerSecond: 5, sizeBytes: 500, maxSizeBytes: 900 },
];

/** A ring of 24 chunks with 2 KiB over, and a service slow enough for a returned chunk to be seen waiting. */
export function perfetto(
  durationMs: number,
  buffer: Omit<PerfettoSettingsInput, 'kind'>,
  rest: Rest = {},
): ScenarioInput {
  return {
    durationMs,
    workload: { groups: PERFETTO_WRITERS },
    buffer: {
      kind: 'perfetto',
      buffers: [{ sizeBytes: 98 * KIB }],
      producers: [{ sharedMemoryBytes: 48 * KIB }],
      serviceDelayMs: 60,
      ...buffer,
    },
    ...rest,
  };
}

const FUCHSIA_WRITERS = Object.entries({ ui: 12, gpu: 10, net: 10, disk: 7 }).map(([name, recordsPerSecond]) => ({
  name,
  recordsPerSecond,
  sizeBytes: 256,
  names: 2,
}));

export function fuchsia(durationMs: number, buffer: Partial<FuchsiaSettings>, rest: Rest = {}): ScenarioInput {
  return {
    durationMs,
    workload: { groups: FUCHSIA_WRITERS },
    buffer: { kind: 'fuchsia', sizeBytes: 32 * KIB, saveDelayMs: 300, ...buffer },
    ...rest,
  };
}

/** A plain ring of twelve slots, and two writers that make three records a second between them. */
export function plainRing(
  durationMs: number,
  buffer: Omit<SketchSettingsInput, 'kind'>,
  rest: Rest = {},
): ScenarioInput {
  const groups = [
    { name: 'screen', recordsPerSecond: 2, sizeBytes: 64 },
    { name: 'network', recordsPerSecond: 1, sizeBytes: 64 },
  ];
  return { durationMs, workload: { groups }, buffer: { kind: 'sketch', capacity: 12, ...buffer }, ...rest };
}

export function alone(title: string, scenario: ScenarioInput): Setup {
  return [{ title, scenario }];
}
