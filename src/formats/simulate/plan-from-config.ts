import { MAX_GROUPS, MAX_PROCESSES } from '../../pipeline/scenario/limits';
import {
  dataSources,
  exhaustedPolicyOf,
  isProbesSource,
  PROBES_HINT,
  PROBES_PRODUCER,
  sharedMemorySize,
  targetBuffer,
  triggerModeOf,
  typicalLoadOf,
} from '../config/effective';
import type { DataSourceConfig, TraceConfig } from '../config/schema';
import { excerpt } from '../wording';
import {
  MOST_BUFFERS,
  type Plan,
  type PlannedProducer,
  PROBES_BEHAVIOUR,
  SDK_BEHAVIOUR,
  SMALLEST_PACKET_BYTES,
} from './plan';
import { stopDelayMs } from './triggers';

export interface SourceLoad {
  name: string;
  buffer: number;
  bytesPerSecond: number;
  packetBytes: number;
}

/** What a config does not say: how long it runs, if it has no duration, and how fast each source writes. */
export interface ConfigLoad {
  durationMs: number;
  /** One for each data source that can be simulated, in the config's order. */
  sources: SourceLoad[];
}

const OPEN_ENDED_MS = 60_000;
const WHEN_FULL: Record<string, PlannedProducer['whenFull']> = {
  BUFFER_EXHAUSTED_DROP: 'drop',
  BUFFER_EXHAUSTED_STALL_THEN_ABORT: 'stall',
  BUFFER_EXHAUSTED_STALL_THEN_DROP: 'stall-then-drop',
};

export function whenFullOf(source: DataSourceConfig | undefined): PlannedProducer['whenFull'] | undefined {
  return WHEN_FULL[exhaustedPolicyOf(source ?? {}) ?? ''];
}

function simulatedSources(config: TraceConfig): DataSourceConfig[] {
  const buffers = Math.min(config.buffers?.length ?? 0, MOST_BUFFERS);
  const isPlaced = (source: DataSourceConfig): boolean => {
    const index = targetBuffer(config, source);
    return index >= 0 && index < buffers;
  };
  const sources = dataSources(config).slice(0, MAX_GROUPS).filter(isPlaced);
  return sources.length > 0 ? sources : [{ name: 'track_event' }];
}

function usualDurationMs(config: TraceConfig): number {
  const mode = triggerModeOf(config);
  if (mode === undefined) return config.duration_ms || OPEN_ENDED_MS;
  if (mode === 'START_TRACING') return stopDelayMs(config) || OPEN_ENDED_MS;
  return Math.min(config.trigger_config?.trigger_timeout_ms || Infinity, OPEN_ENDED_MS) + stopDelayMs(config);
}

export function typicalLoad(config: TraceConfig): ConfigLoad {
  const sources = simulatedSources(config).map((source) => {
    const name = excerpt(source.name || 'unnamed source');
    return { name, buffer: targetBuffer(config, source), ...typicalLoadOf(name) };
  });
  return { durationMs: usualDurationMs(config), sources };
}

/** The `producers` entry for `traced_probes` is known by name. Which process any other means is not, so the first serves. */
export function plannedProducer(config: TraceConfig, source: string | undefined): PlannedProducer {
  const isProbes = isProbesSource(source);
  const entry = config.producers?.find(({ producer_name }) => (producer_name === PROBES_PRODUCER) === isProbes);
  const { shmKb, pageKb } = sharedMemorySize(entry, isProbes ? PROBES_HINT : undefined);
  return { shmKb, pageKb, ...(isProbes ? PROBES_BEHAVIOUR : SDK_BEHAVIOUR) };
}

function estimatesFor(config: TraceConfig, sources: readonly DataSourceConfig[], hasState: boolean): string[] {
  const declared = dataSources(config);
  return [
    'A config does not say how fast its sources write. Each is one steady writer here, at the rate given.',
    sources.some(({ name }) => isProbesSource(name)) &&
      'System sources such as ftrace share one producer that stalls when its shared memory is full, as traced_probes does.',
    sources.some(({ name }) => !isProbesSource(name)) && "Other sources each have a producer with the SDK's defaults.",
    hasState &&
      'Because of track_event, every writer relies on incremental state here, which overstates it for the others.',
    !config.duration_ms &&
      triggerModeOf(config) === undefined &&
      'The config has no duration_ms, so the recording stops after the time given.',
    declared.some((source) => !sources.includes(source)) &&
      `Sources with a bad target buffer, and any after the first ${MAX_GROUPS}, are left out.`,
    !declared.some((source) => sources.includes(source)) &&
      'With no source to simulate, a track_event writer stands in.',
    triggerModeOf(config) === 'START_TRACING' && 'The run begins at the trigger that starts the trace.',
  ].filter((sentence) => sentence !== false);
}

export function planFromConfig(config: TraceConfig, load: ConfigLoad): Plan {
  const sources = simulatedSources(config);
  const producers: PlannedProducer[] = [];
  let probes: number | undefined;
  const producerOf = (source: DataSourceConfig): number => {
    const { name } = source;
    if (isProbesSource(name)) return (probes ??= producers.push(plannedProducer(config, name)) - 1);
    if (producers.length >= MAX_PROCESSES - 1) return producers.findLastIndex(({ scraping }) => scraping);
    return producers.push({ ...plannedProducer(config, name), whenFull: whenFullOf(source) ?? 'drop' }) - 1;
  };
  const groups = load.sources.slice(0, sources.length).map(({ name, buffer, bytesPerSecond, packetBytes }, index) => ({
    name,
    writers: 1,
    producer: producerOf(sources[index]),
    buffer,
    sizes: { usualBytes: Math.max(packetBytes, SMALLEST_PACKET_BYTES), hugeShare: 0, hugeBytes: 0 },
    phases: [{ atMs: 0, bytesPerSecond }],
  }));
  const hasIncrementalState = sources.some(({ name }) => name === 'track_event');
  const estimates = estimatesFor(config, sources, hasIncrementalState && sources.length > 1);
  return {
    config,
    startMs: 0,
    durationMs: load.durationMs,
    groups,
    producers,
    hasIncrementalState,
    interventions: [],
    estimates,
  };
}
