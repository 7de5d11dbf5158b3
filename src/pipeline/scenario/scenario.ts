import type * as z from 'zod/mini';
import type { linkSettings, LinkSettings } from '../link/settings';
import type { samplerSettings, SamplerSettings, sinkSettings, SinkSettings } from './stage-settings';
import type { workloadSettings, WriterGroup } from './workload-settings';

export const SCENARIO_VERSION = 1;

/** The settings of some buffer. Only that buffer's own code knows the rest of the keys. */
export interface BufferSettings {
  kind: string;
  [setting: string]: unknown;
}

export interface Intervention {
  atMs: number;
  action: string;
  [parameter: string]: unknown;
}

/** Everything that a run depends on, validated and with every default filled in. */
export interface Scenario<Buffer = BufferSettings> {
  version: typeof SCENARIO_VERSION;
  seed: number;
  durationMs: number;
  /** Above 1, this is a scale model: the real buffer and rates are this many times larger, and so are the results. */
  scale: number;
  workload: { groups: WriterGroup[] };
  sampler: SamplerSettings;
  buffer: Buffer;
  link: LinkSettings;
  sink: SinkSettings;
  interventions: Intervention[];
}

/** A scenario as people write it, with defaults left out. */
export interface ScenarioInput<Buffer = BufferSettings> {
  version?: number;
  seed?: number;
  durationMs?: number;
  scale?: number;
  workload?: z.input<typeof workloadSettings>;
  sampler?: z.input<typeof samplerSettings>;
  buffer: Buffer;
  link?: z.input<typeof linkSettings>;
  sink?: z.input<typeof sinkSettings>;
  interventions?: Intervention[];
}
