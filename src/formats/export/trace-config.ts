import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { group } from 'd3-array';
import { DEFAULT_TIMEOUT_MS } from '../../buffers/perfetto/session-config';
import { grantedSizes } from '../../buffers/perfetto/shared-memory';
import { hasTrigger } from '../../content/flight/controls';
import { formatCount } from '../../content/words/format';
import { flightOf } from '../../pipeline/flight/flight-of';
import { InputError } from '../../pipeline/scenario/input-error';
import { type PerfettoSettings, producerSettingsOf } from '../../pipeline/perfetto/settings';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { exhaustedPolicyOf, MIN_WRITE_PERIOD_MS, PROBES_PRODUCER } from '../config/effective';
import { linesOf, outlineOf, textOfLines } from '../config/outline';
import { checkConfig } from '../config/risks';
import { type FieldType, isMessage, type MessageSchema, TRACE_CONFIG, type TraceConfig } from '../config/schema';

type PerfettoScenario = Scenario<PerfettoSettings>;

/** A group of writers that came from a config still has its data source's name. */
const SOURCE_NAME = /^[a-z][a-z0-9_]*(\.[a-z0-9_]+)+$/;
const EXHAUSTED_POLICIES = {
  drop: undefined,
  stall: 'BUFFER_EXHAUSTED_STALL_THEN_ABORT',
  'stall-then-drop': 'BUFFER_EXHAUSTED_STALL_THEN_DROP',
};
const FLUSH_MODES = { auto: undefined, enabled: 'WRITE_FLUSH_ENABLED', disabled: 'WRITE_FLUSH_DISABLED' };

export function asPerfetto(scenario: Scenario): PerfettoScenario | undefined {
  return scenario.buffer.kind === 'perfetto' ? (scenario as PerfettoScenario) : undefined;
}

/** A config counts in whole milliseconds, and 0 would mean the default. */
function wholeMs(ms: number): number {
  return Math.max(1, Math.round(ms));
}

function producerName({ buffer, workload }: PerfettoScenario, process: number): string {
  const probes = workload.groups
    .map((group) => group.process)
    .filter((one) => producerSettingsOf(buffer, one).writesOnIpcThread);
  return process === Math.min(...probes) ? PROBES_PRODUCER : `process ${process}`;
}

/** A source that is listed twice would be started twice in every producer, unless each entry names its own. */
function sourcesOf(scenario: PerfettoScenario): NonNullable<TraceConfig['data_sources']> {
  const { buffer, workload } = scenario;
  const wishes = workload.groups.map(({ name, process }, index) => {
    const { whenFull, writesOnIpcThread } = producerSettingsOf(buffer, process);
    const source = {
      name: SOURCE_NAME.test(name) ? name : 'track_event',
      target_buffer: buffer.targetBuffers[index] ?? 0,
      buffer_exhausted_policy: writesOnIpcThread ? undefined : EXHAUSTED_POLICIES[whenFull],
    };
    return { process, config: { ...source, buffer_exhausted_policy: exhaustedPolicyOf(source) } };
  });
  const entries = [...group(wishes, ({ config }) => JSON.stringify(config)).values()];
  return entries.map((entry) => {
    const [{ config }] = entry;
    const isListedTwice = entries.filter(([other]) => other.config.name === config.name).length > 1;
    const names = [...new Set(entry.map(({ process }) => producerName(scenario, process)))];
    return { config, producer_name_filter: isListedTwice ? names : undefined };
  });
}

function producersOf(scenario: PerfettoScenario): TraceConfig['producers'] {
  const processes = [...new Set(scenario.workload.groups.map(({ process }) => process))].sort((a, b) => a - b);
  return processes.map((process) => {
    const { sharedMemoryBytes, pageBytes } = producerSettingsOf(scenario.buffer, process);
    const granted = grantedSizes(sharedMemoryBytes, pageBytes);
    return {
      producer_name: producerName(scenario, process),
      shm_size_kb: granted.sizeBytes / KIB,
      page_size_kb: granted.pageBytes / KIB,
    };
  });
}

function readingOf({ read, flushPeriodMs }: PerfettoSettings, scale: number): TraceConfig {
  const flushes = { flush_period_ms: flushPeriodMs > 0 ? wholeMs(flushPeriodMs) : undefined };
  if (read.mode === 'end') return flushes;
  // A consumer on a timer causes no flushes and has no file to fill.
  const { flushMode, maxFileBytes } = read.mode === 'file' ? read : { flushMode: 'disabled' as const, maxFileBytes: 0 };
  const limitBytes = Math.min(Math.round(maxFileBytes * scale), Number.MAX_SAFE_INTEGER);
  return {
    write_into_file: true,
    file_write_period_ms: Math.max(wholeMs(read.periodMs), MIN_WRITE_PERIOD_MS),
    max_file_size_bytes: limitBytes > 0 ? BigInt(limitBytes) : undefined,
    write_flush_mode: FLUSH_MODES[flushMode],
    ...(flushMode === 'disabled' && flushes),
  };
}

/** A session that waits for a trigger has neither a duration nor a file. Each different delay needs a trigger of its own. */
function endingOf(scenario: PerfettoScenario, scale: number): TraceConfig {
  const { buffer, durationMs, interventions } = scenario;
  const flight = flightOf(scenario);
  if (flight === undefined) return { duration_ms: wholeMs(durationMs), ...readingOf(buffer, scale) };
  const delaysMs = new Set(flight.triggers.map(({ index }) => Math.round(Number(interventions[index].delayMs))));
  return {
    ...readingOf({ ...buffer, read: { ...buffer.read, mode: 'end' } }, scale),
    trigger_config: {
      trigger_mode: buffer.onTrigger === 'stop' ? 'STOP_TRACING' : 'CLONE_SNAPSHOT',
      trigger_timeout_ms: wholeMs(durationMs),
      triggers: [...delaysMs].map((delayMs, index) => ({ name: `trigger_${index + 1}`, stop_delay_ms: delayMs })),
    },
  };
}

/** The config that asks for a scenario's session, with buffers `scale` times the size. */
export function traceConfigOf(scenario: PerfettoScenario, scale: number): TraceConfig {
  const { buffers, flushTimeoutMs, incrementalState, clearPeriodMs } = scenario.buffer;
  return {
    buffers: buffers.map(({ sizeBytes, policy, version }) => ({
      size_kb: Math.min(Math.round(Math.floor(sizeBytes / KIB) * scale), 2 ** 32 - 1),
      fill_policy: policy === 'discard' ? 'DISCARD' : 'RING_BUFFER',
      experimental_mode: version === 2 ? 'TRACE_BUFFER_V2' : undefined,
    })),
    data_sources: sourcesOf(scenario),
    producers: producersOf(scenario),
    ...endingOf(scenario, scale),
    flush_timeout_ms: flushTimeoutMs === DEFAULT_TIMEOUT_MS ? undefined : wholeMs(flushTimeoutMs),
    incremental_state_config:
      incrementalState && clearPeriodMs > 0 ? { clear_period_ms: wholeMs(clearPeriodMs) } : undefined,
  };
}

type Field = { name: string; number: number; type: FieldType; value: unknown };

/** Those that are set, with an entry for each element of a repeated one. */
function fieldsOf(message: unknown, schema: MessageSchema): Field[] {
  return [...schema.fields].flatMap(([name, [number, type]]) =>
    [(message as Record<string, unknown>)[name] ?? []].flat().map((value) => ({ name, number, type, value })),
  );
}

function encode(message: unknown, schema: MessageSchema): Uint8Array {
  const writer = new BinaryWriter();
  for (const { number, type, value } of fieldsOf(message, schema)) {
    if (isMessage(type)) writer.tag(number, WireType.LengthDelimited).bytes(encode(value, type));
    else if (type === 'string') writer.tag(number, WireType.LengthDelimited).string(String(value));
    else if (typeof type === 'object') writer.tag(number, WireType.Varint).uint32(type.indexOf(String(value)));
    else writer.tag(number, WireType.Varint).uint64(BigInt(value as number | bigint | boolean));
  }
  return writer.finish();
}

export function encodeTraceConfig(config: TraceConfig): Uint8Array {
  return encode(config, TRACE_CONFIG);
}

/** What the config cannot say, or says differently. None of it holds a user's text. */
function notesOn(scenario: PerfettoScenario, config: TraceConfig): string[] {
  const { buffer, workload, scale, link, sampler } = scenario;
  const { read } = buffer;
  const isReadEarly = config.write_into_file === true;
  const filters = (config.data_sources ?? []).flatMap(({ config: source, producer_name_filter: names = [] }) =>
    names.map((name) => `${name} ${source?.name}`),
  );
  const waits = workload.groups.some(({ name, process }) => {
    const { whenFull, writesOnIpcThread } = producerSettingsOf(buffer, process);
    return !SOURCE_NAME.test(name) && whenFull !== 'drop' && !writesOnIpcThread;
  });
  return [
    'Give each producer its real name, and each data source the events to record.',
    scale !== 1 && `The scenario is a 1:${formatCount(scale)} scale model. These sizes are the real ones.`,
    config.trigger_config !== undefined &&
      'Name each trigger, and raise trigger_timeout_ms to the longest wait. Fire one with: trigger_perfetto NAME',
    isReadEarly && hasTrigger(scenario) && 'The trigger is left out: the service rejects one with write_into_file.',
    isReadEarly &&
      read.mode === 'periodic' &&
      'A config cannot ask for a consumer on a timer, so write_into_file stands in.',
    isReadEarly &&
      read.periodMs < MIN_WRITE_PERIOD_MS &&
      `The scenario reads more often than the service's limit of once in ${MIN_WRITE_PERIOD_MS} ms.`,
    config.write_flush_mode !== undefined && 'write_flush_mode needs Perfetto v54 or later. Remove it for older ones.',
    (link.mode !== 'free' || sampler.kind !== 'all') && 'A config has no place for the sampler or the link.',
    waits &&
      'No config makes track_event wait. Set TracingInitArgs.track_event_buffer_exhausted_policy in the program.',
    new Set(filters).size < filters.length &&
      'One producer writes a source to two buffers. Give each entry its own events, or both get them all.',
    ...checkConfig(config)
      .filter(({ severity }) => severity === 'warning')
      .map(({ title, advice = '' }) => `Warning: ${title}. ${advice}`),
  ].filter((note) => note !== false);
}

/** The text for `perfetto --txt -c FILE`. */
export function traceConfigText(anyScenario: Scenario): string {
  const scenario = asPerfetto(anyScenario);
  if (scenario === undefined) throw new InputError('A TraceConfig can only describe Perfetto’s buffers.');
  const config = traceConfigOf(scenario, scenario.scale);
  const { stopTimeoutMs } = scenario.buffer;
  return [
    '# Made by Ringscope. Record with: perfetto --txt -c THIS_FILE -o trace.pftrace',
    ...notesOn(scenario, config).map((note) => `# ${note}`),
    '',
    textOfLines(linesOf(outlineOf(config))),
    ...(stopTimeoutMs === DEFAULT_TIMEOUT_MS ? [] : [`data_source_stop_timeout_ms: ${wholeMs(stopTimeoutMs)}`]),
    '',
  ].join('\n');
}
