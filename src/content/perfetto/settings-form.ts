import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { KIB, MIB } from '../../units';
import { hasTrigger } from '../flight/controls';
import type { ChoiceField, NumberField, SettingField } from '../types';
import { producerFields, sharedMemoryField } from './producer-form';

const MAX_BUFFERS = 16;

function policyField(buffer: number): ChoiceField {
  return {
    type: 'choice',
    path: `buffer.buffers.${buffer}.policy`,
    label: 'When it is full',
    help: 'fill_policy. RING_BUFFER keeps the newest data, and DISCARD the oldest.',
    options: [
      { value: 'overwrite', label: 'Overwrite' },
      { value: 'discard', label: 'Discard' },
    ],
  };
}

function sizeField(buffer: number, label: string): NumberField {
  return {
    type: 'number',
    path: `buffer.buffers.${buffer}.sizeBytes`,
    label,
    help: 'size_kb: the central buffer, in the service’s own memory.',
    unit: 'bytes',
    min: 16 * KIB,
    max: 256 * MIB,
    step: KIB,
    safer: 'larger',
  };
}

function versionField(buffer: number): ChoiceField {
  return {
    type: 'choice',
    path: `buffer.buffers.${buffer}.version`,
    label: 'Version',
    help: 'TraceBufferV1 is the default. V2, which is experimental, trims chunks, reads oldest first and reports why data was lost.',
    options: [
      { value: 1, label: 'V1' },
      { value: 2, label: 'V2 (experimental)' },
    ],
  };
}

function periodField(path: string, label: string, help: string): NumberField {
  return { type: 'number', path: `buffer.${path}`, label, help, unit: 'ms', min: 100, max: 60_000 };
}

function readFields({ read }: PerfettoSettings): SettingField[] {
  const mode: ChoiceField = {
    type: 'choice',
    advanced: true,
    path: 'buffer.read.mode',
    label: 'Read',
    help: 'Once after the stop, as by default; by a consumer on a timer; or by the service, with write_into_file.',
    options: [
      { value: 'end', label: 'At the end' },
      { value: 'periodic', label: 'On a timer' },
      { value: 'file', label: 'Into a file' },
    ],
  };
  if (read.mode === 'end') return [mode];
  const help =
    read.mode === 'file'
      ? 'file_write_period_ms. The service raises anything shorter to 100 ms.'
      : 'The buffer must hold all that is written between two reads.';
  return [mode, { ...periodField('read.periodMs', 'Read every', help), safer: 'smaller' }];
}

const FILE_FIELDS: SettingField[] = [
  {
    type: 'choice',
    path: 'buffer.read.flushMode',
    label: 'Flush for the file',
    help: 'write_flush_mode. Auto flushes every 5 s, or before each write if writes are rarer than that.',
    options: [
      { value: 'auto', label: 'Auto' },
      { value: 'enabled', label: 'Each write' },
      { value: 'disabled', label: 'Off' },
    ],
  },
  {
    type: 'number',
    path: 'buffer.read.maxFileBytes',
    label: 'File size limit',
    help: 'max_file_size_bytes. Reaching it closes the file and stops the session.',
    unit: 'bytes',
    min: 16 * KIB,
    max: 4096 * MIB,
    zeroLabel: 'none',
  },
];

function sessionFields({ read, incrementalState }: PerfettoSettings): SettingField[] {
  const flushHelp = 'flush_period_ms. A flush brings in what sits in part-filled chunks.';
  const clearHelp = 'clear_period_ms. Writers then intern their names again, so a gap spoils less.';
  const usesFlushPeriod = read.mode !== 'file' || read.flushMode === 'disabled';
  return [
    { type: 'heading', label: 'Session' },
    ...(read.mode === 'file' ? FILE_FIELDS : []),
    ...(usesFlushPeriod ? [{ ...periodField('flushPeriodMs', 'Flush every', flushHelp), zeroLabel: 'never' }] : []),
    {
      type: 'toggle',
      path: 'buffer.incrementalState',
      label: 'Incremental state',
      help: 'Writers intern their event names. After a gap, packets that need those names arrive but are unusable.',
    },
    ...(incrementalState
      ? [{ ...periodField('clearPeriodMs', 'Clear state every', clearHelp), zeroLabel: 'never' }]
      : []),
    periodField('flushTimeoutMs', 'Flush timeout', 'flush_timeout_ms: how long a flush waits for producers.'),
    periodField('stopTimeoutMs', 'Stop timeout', 'data_source_stop_timeout_ms: how long a stop waits for producers.'),
  ];
}

const SPEED_FIELDS: SettingField[] = [
  { type: 'heading', label: 'Speeds' },
  {
    ...periodField('serviceDelayMs', 'Service delay', 'From a commit request being sent to the service taking it up.'),
    min: 0.01,
    max: 2000,
    zeroLabel: 'none',
  },
  {
    type: 'number',
    path: 'buffer.chunkCostNs',
    label: 'Cost per chunk',
    help: 'The service’s time for copying or reading one chunk. While it reads a batch, it frees no pages.',
    unit: 'ns',
    min: 100,
    max: 100e6,
    zeroLabel: 'none',
  },
  {
    type: 'number',
    path: 'buffer.writeBytesPerSecond',
    label: 'Write speed',
    help: 'How fast a thread serialises a packet. The first chunks of a slow, large packet leave long before its patch.',
    unit: 'bytes-per-second',
    min: 4 * KIB,
    max: 4096 * MIB,
  },
  {
    type: 'number',
    path: 'buffer.backlogRecords',
    label: 'Backlog',
    help: 'How many records can wait for a thread that is stalled or busy. Later ones are never written.',
    unit: 'count',
    min: 1,
    max: 100_000,
    zeroLabel: 'none',
  },
];

/** The list of targets is filled in for every group, so that each choice has a value to show. */
function withBuffers({ buffer, workload }: Scenario<PerfettoSettings>, buffers: PerfettoSettings['buffers']): object {
  const targets = workload.groups.map((_, group) => Math.min(buffer.targetBuffers[group] ?? 0, buffers.length - 1));
  return { ...buffer, buffers, targetBuffers: buffers.length > 1 ? targets : [] };
}

function targetFields(scenario: Scenario<PerfettoSettings>): SettingField[] {
  const { buffers, targetBuffers } = scenario.buffer;
  const options = buffers.map((_, value) => ({ value, label: `Buffer ${value}` }));
  return scenario.workload.groups.map(({ name }, group) =>
    group < targetBuffers.length
      ? {
          type: 'choice',
          path: `buffer.targetBuffers.${group}`,
          label: `${name} writes to`,
          help: 'target_buffer.',
          options,
        }
      : { type: 'action', path: 'buffer', label: `Choose a buffer for ${name}`, value: withBuffers(scenario, buffers) },
  );
}

function bufferFields(scenario: Scenario<PerfettoSettings>): SettingField[] {
  const { buffers } = scenario.buffer;
  const resize = (label: string, list: typeof buffers): SettingField => ({
    type: 'action',
    path: 'buffer',
    label,
    value: withBuffers(scenario, list),
  });
  const others = buffers.slice(1).flatMap((_, index): SettingField[] => {
    const buffer = index + 1;
    const size = sizeField(buffer, `Size of buffer ${buffer}`);
    return [{ type: 'heading', label: `Buffer ${buffer}` }, policyField(buffer), size, versionField(buffer)];
  });
  return [
    versionField(0),
    ...others,
    ...(buffers.length > 1 ? [...targetFields(scenario), resize('Remove the last buffer', buffers.slice(0, -1))] : []),
    ...(buffers.length < MAX_BUFFERS ? [resize('Add a buffer', [...buffers, buffers[0]])] : []),
  ];
}

const ON_TRIGGER: ChoiceField = {
  type: 'choice',
  path: 'buffer.onTrigger',
  label: 'On a trigger',
  help: 'STOP_TRACING ends the session and lets it be read. CLONE_SNAPSHOT reads a copy, and the session goes on.',
  options: [
    { value: 'stop', label: 'Stop' },
    { value: 'clone', label: 'Clone' },
  ],
};

export function settings(scenario: Scenario<PerfettoSettings>): SettingField[] {
  const { buffer } = scenario;
  // A session that waits for a trigger gives nothing to a read, however it is timed.
  const waits = hasTrigger(scenario) && buffer.read.mode !== 'file';
  const advanced = [
    sharedMemoryField(buffer, 0),
    ...bufferFields(scenario),
    ...producerFields(scenario),
    ...sessionFields(buffer),
    ...SPEED_FIELDS,
  ];
  return [
    policyField(0),
    sizeField(0, buffer.buffers.length > 1 ? 'Size of buffer 0' : 'Size'),
    ...(waits ? [ON_TRIGGER] : readFields(buffer)),
    ...advanced.map((field) => ({ ...field, advanced: true })),
  ];
}
