import { formatBytes, formatCount, formatMs } from '../../content/words/format';
import type { Finding } from '../finding';
import { excerpt, list } from '../wording';
import {
  allowedBufferKb,
  bufferLabel,
  dataSources,
  DAY_MS,
  DEFAULT_WRITE_PERIOD_MS,
  isDiscard,
  exhaustedPolicyOf,
  isFlightRecorder,
  isV2,
  MAX_PAGE_KB,
  MAX_SHM_KB,
  MIN_WRITE_PERIOD_MS,
  sharedMemorySize,
  targetBuffer,
  totalBufferKb,
  triggerModeOf,
  writePeriodMs,
} from './effective';
import { set } from './changes';
import { fileChangesFor, ringChanges } from './remedies';
import type { BufferConfig, DataSourceConfig, TraceConfig } from './schema';

const MAX_BUFFERS = 128;
/** A config with thousands of faults needs only its first few named. */
export const MOST_OF_A_KIND = 8;
export const MOST_CHECKED = 1024;

type Rejection = [cause: string, detail: string, advice: string];

export function labelsOf(config: TraceConfig, test: (buffer: BufferConfig, index: number) => boolean): string[] {
  const buffers = (config.buffers ?? []).slice(0, MOST_CHECKED);
  return buffers.flatMap((buffer, index) => (test(buffer, index) ? [bufferLabel(config, index)] : []));
}

function* bufferRejections(config: TraceConfig): Generator<Rejection> {
  const buffers = config.buffers ?? [];
  if (buffers.length === 0) yield ['it has no buffer', 'A session needs at least one.', 'Add a buffers block.'];
  if (buffers.length > MAX_BUFFERS) {
    yield [
      'too many buffers',
      `It has ${formatCount(buffers.length)}; the most is ${MAX_BUFFERS}.`,
      'Let sources share.',
    ];
  }
  const misSized = labelsOf(config, ({ size_kb = 0 }) => size_kb === 0 || size_kb >= 4 * 2 ** 20);
  if (misSized.length > 0) {
    const detail = `size_kb must be above 0 and below 4 GiB, and is not in ${list(misSized)}.`;
    yield ['a buffer size is out of range', detail, 'Give the size in KiB, from 1 to 4194303.'];
  }
  const twins = labelsOf(config, ({ name }, at) => !!name && buffers.findIndex((other) => other.name === name) < at);
  if (twins.length > 0) {
    yield ['duplicate buffer name', `An earlier buffer has the name of ${list(twins)}.`, 'Make each name unique.'];
  }
}

function targetRejection(config: TraceConfig, source: DataSourceConfig): Rejection[] {
  const total = config.buffers?.length ?? 0;
  const index = targetBuffer(config, source);
  const name = `"${excerpt(source.name ?? '')}"`;
  const cause = `bad target buffer for ${name}`;
  if (index < 0) {
    const detail = `Its target_buffer_name is "${excerpt(source.target_buffer_name ?? '')}", and no buffer has that name.`;
    return [[cause, detail, 'Give a buffer that name, or correct it.']];
  }
  if (source.target_buffer && source.target_buffer !== index) {
    const detail = `Its target_buffer is ${source.target_buffer}, but its target_buffer_name means buffer ${index}.`;
    return [[cause, detail, 'Make the two agree, or keep only the name.']];
  }
  if (index < total || total === 0) return [];
  const detail = `Its target_buffer is ${index}, which is out of range: buffers count from 0, and the last is ${total - 1}.`;
  return [[cause, detail, 'Add a buffer, or lower target_buffer.']];
}

function* timingRejections(config: TraceConfig): Generator<Rejection> {
  const mostMs = config.enable_extra_guardrails ? DAY_MS : 7 * DAY_MS;
  const most = config.enable_extra_guardrails ? '24 hours with enable_extra_guardrails' : '7 days';
  const durationMs = config.duration_ms ?? 0;
  if (durationMs > mostMs) {
    yield ['duration_ms is too long', `It is ${formatMs(durationMs)}; the most is ${most}.`, 'Shorten it.'];
  }
  const mode = triggerModeOf(config);
  if (mode === undefined) return;
  const timeoutMs = config.trigger_config?.trigger_timeout_ms ?? 0;
  if (timeoutMs === 0 || timeoutMs > mostMs) {
    const detail = `With a trigger mode it must be from 1 ms to ${most}, and it is ${formatCount(timeoutMs)} ms.`;
    yield ['trigger_timeout_ms is out of range', detail, `Set it between 1 and ${mostMs}.`];
  }
  if (durationMs > 0) {
    yield ['duration_ms with a trigger', `${mode} decides when the trace ends.`, 'Remove duration_ms.'];
  }
  if (config.write_into_file && isFlightRecorder(config)) {
    yield ['write_into_file with a trigger', `${mode} needs the data to stay in memory.`, 'Remove write_into_file.'];
  }
}

function* nameRejections({ trigger_config = {}, bugreport_filename = '' }: TraceConfig): Generator<Rejection> {
  const { trigger_mode: mode = 'unset', use_clone_snapshot_if_available: clones, triggers = [] } = trigger_config;
  if (clones && mode !== 'STOP_TRACING') {
    const detail = `It needs a trigger_mode of STOP_TRACING, and that is ${mode}.`;
    yield ['use_clone_snapshot_if_available in the wrong mode', detail, 'Remove it, or change the mode.'];
  }
  const names = triggers.slice(0, MOST_CHECKED).map(({ name = '' }) => name);
  const twins = new Set(names.filter((name, at) => names.indexOf(name) < at).map((name) => `"${excerpt(name)}"`));
  if (twins.size > 0) {
    yield ['duplicate trigger name', `More than one trigger is named ${list([...twins])}.`, 'Make each name unique.'];
  }
  if (/[^\w.-]/.test(bugreport_filename)) {
    const detail = `It is "${excerpt(bugreport_filename)}".`;
    yield ['bugreport_filename has a forbidden character', detail, 'Use only letters, digits, "-", "_" and ".".'];
  }
}

function* guardrailRejections(config: TraceConfig): Generator<Rejection> {
  if (!config.enable_extra_guardrails) return;
  if (config.deferred_start) {
    const detail = 'With enable_extra_guardrails, a session must start at once.';
    yield ['deferred_start breaks the guardrails', detail, 'Remove one of the two.'];
  }
  const ragged = labelsOf(config, ({ size_kb = 0 }) => size_kb % 4 !== 0);
  if (ragged.length > 0) {
    const detail = `With enable_extra_guardrails, size_kb must be a multiple of 4, and is not in ${list(ragged)}.`;
    yield ['a buffer size breaks the guardrails', detail, 'Round it up.'];
  }
  const [totalKb, mostKb] = [totalBufferKb(config), allowedBufferKb(config)];
  if (totalKb > mostKb) {
    const detail = `They total ${formatBytes(totalKb * 1024)}; enable_extra_guardrails allows ${formatBytes(mostKb * 1024)}.`;
    const advice = 'Shrink them, or raise max_tracing_buffer_size_kb in guardrail_overrides.';
    yield ['the buffers are too large for the guardrails', detail, advice];
  }
}

/** What would make the service refuse to start the session. */
export function serviceRejections(config: TraceConfig): Finding[] {
  const sources = dataSources(config).slice(0, MOST_CHECKED);
  return [
    ...bufferRejections(config),
    ...sources.flatMap((source) => targetRejection(config, source)).slice(0, MOST_OF_A_KIND),
    ...timingRejections(config),
    ...nameRejections(config),
    ...guardrailRejections(config),
  ].map(([cause, detail, advice]) => ({
    code: 'rejected',
    severity: 'warning',
    title: `The service would reject this config: ${cause}`,
    detail,
    advice,
  }));
}

function* sharedMemoryChanges(config: TraceConfig): Generator<Finding> {
  for (const [index, producer] of (config.producers ?? []).slice(0, MOST_CHECKED).entries()) {
    const { shm_size_kb: shmKb = 0, page_size_kb: pageKb = 0 } = producer;
    const actual = sharedMemorySize(producer);
    const asked = `"${excerpt(producer.producer_name ?? '')}" asks for shm_size_kb ${shmKb || 'unset'} and page_size_kb ${pageKb || 'unset'}`;
    const gets = `it gets ${formatBytes(actual.shmKb * 1024)} in pages of ${actual.pageKb} KiB`;
    if (actual.fellBack) {
      yield {
        code: 'shared-memory-size-changed',
        severity: 'warning',
        title: 'Shared memory sizes fall back to the default',
        detail: `${asked}. The page must be 4, 8, 16 or 32 KiB and the size a whole number of pages, so ${gets}, with no message.`,
        advice: 'Choose sizes that fit.',
        changes: [
          set(['producers', index, 'shm_size_kb'], Math.min(Math.ceil((shmKb || actual.shmKb) / 4) * 4, MAX_SHM_KB)),
          set(['producers', index, 'page_size_kb'], 4),
        ],
      };
    } else if (shmKb > MAX_SHM_KB || pageKb > MAX_PAGE_KB) {
      const detail = `${asked}. The most is 32 MiB, with pages of 32 KiB, so ${gets}.`;
      yield {
        code: 'shared-memory-size-changed',
        severity: 'warning',
        title: 'Shared memory sizes are capped',
        detail,
      };
    }
  }
}

function* fileSurprises(config: TraceConfig): Generator<Finding> {
  const periodMs = writePeriodMs(config);
  if (periodMs === undefined) {
    const idle = (['file_write_period_ms', 'max_file_size_bytes'] as const).filter((field) => config[field]);
    if (idle.length === 0) return;
    const detail = 'Without write_into_file the buffers are read once, when the recording stops.';
    const title = `${list(idle)} ${idle.length > 1 ? 'have' : 'has'} no effect`;
    const remedy = isFlightRecorder(config)
      ? { advice: 'Remove it: the service rejects write_into_file with this trigger.' }
      : { advice: 'To write as it records:', changes: fileChangesFor(config) };
    yield { code: 'setting-ignored', severity: 'warning', title, detail, ...remedy };
    return;
  }
  if (config.file_write_period_ms && config.file_write_period_ms < periodMs) {
    const detail = `It is ${config.file_write_period_ms}, and the service silently raises it to its shortest period.`;
    yield {
      code: 'setting-ignored',
      severity: 'warning',
      title: `file_write_period_ms becomes ${MIN_WRITE_PERIOD_MS}`,
      detail,
    };
  }
  if (config.flush_period_ms && config.write_flush_mode !== 'WRITE_FLUSH_DISABLED') {
    const isBeforeWrites = config.write_flush_mode === 'WRITE_FLUSH_ENABLED' || periodMs > DEFAULT_WRITE_PERIOD_MS;
    yield {
      code: 'setting-ignored',
      severity: 'warning',
      title: 'flush_period_ms is ignored',
      detail: `With write_into_file, a service from v54 on flushes ${isBeforeWrites ? 'before each write' : 'every 5 s'}, not every ${formatMs(config.flush_period_ms)}. Older services obey it.`,
      advice: 'To keep your own period:',
      changes: [set(['write_flush_mode'], 'WRITE_FLUSH_DISABLED')],
    };
  }
  const discarding = labelsOf(config, isDiscard);
  if (discarding.length > 0) {
    yield {
      code: 'discard-with-file',
      severity: 'warning',
      title: 'DISCARD with write_into_file can end the data early',
      detail: `Once ${list(discarding)} has filled, it stays shut even after it is drained, and all later data is discarded. Trace Processor marks such a trace as having lost data whether or not it did.`,
      advice: 'Use a ring, which recovers after a burst.',
      changes: ringChanges(config),
    };
  }
}

function ignoredPolicies(config: TraceConfig): Finding[] {
  const ignoring = dataSources(config).filter(
    (source) => /STALL|DROP/.test(source.buffer_exhausted_policy ?? '') && !exhaustedPolicyOf(source),
  );
  return ignoring.slice(0, MOST_OF_A_KIND).map(({ name = '' }) => ({
    code: 'policy-ignored',
    severity: 'warning',
    title: `${excerpt(name)} ignores buffer_exhausted_policy`,
    detail: `Only data sources that opt in obey this field. ${name === 'track_event' ? "The C++ SDK's track_event does not, and drops when shared memory is full." : 'Those of traced_probes do not, and always stall.'}`,
    advice:
      name === 'track_event'
        ? 'Set TracingInitArgs.track_event_buffer_exhausted_policy in the traced program instead.'
        : 'Remove it.',
  }));
}

/** What the service would accept, but do differently from what the config seems to say. */
export function serviceSurprises(config: TraceConfig): Finding[] {
  const findings = [
    ...[...sharedMemoryChanges(config)].slice(0, MOST_OF_A_KIND),
    ...fileSurprises(config),
    ...ignoredPolicies(config),
  ];
  const rounded = labelsOf(config, (buffer) => isV2(buffer) && (buffer.size_kb ?? 0) % 4 !== 0);
  if (rounded.length === 0) return findings;
  const detail = `An experimental V2 buffer's size is rounded up to a multiple of 4 KiB, which changes ${list(rounded)}.`;
  return [...findings, { code: 'size-rounded', severity: 'info', title: 'A buffer size is rounded up', detail }];
}
