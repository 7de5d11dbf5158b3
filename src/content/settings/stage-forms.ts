import type { Scenario } from '../../pipeline/scenario/scenario';
import type { WriterGroup } from '../../pipeline/scenario/workload-settings';
import { KIB, MIB } from '../../units';
import { demandOf, meanSizeBytes } from './demand';
import { formatBytes, formatCountOf, formatRate, formatShare } from '../words/format';
import type { SettingField } from '../types';

export function workloadSummary(scenario: Scenario): string {
  const { writers, bytes, durationMs } = demandOf(scenario);
  const rate = (bytes * scenario.scale * 1000) / durationMs;
  return writers === 0 ? 'no writers' : `${formatCountOf(writers, 'writer')} · ${formatBytes(rate)}/s`;
}

export function samplerSummary({ sampler: { kind, n, rate, limitPerSecond } }: Scenario): string {
  return {
    all: 'keep all',
    'one-in-n': `keep 1 in ${n}`,
    hash: `keep ${formatShare(rate)} by hash`,
    'rate-limit': `at most ${formatRate(limitPerSecond)}`,
  }[kind];
}

function changeFields({ durationMs }: Scenario, group: WriterGroup, at: string): SettingField[] {
  const lastMs = group.changes.at(-1)?.atMs ?? 0;
  const added = {
    atMs: Number(((lastMs + durationMs) / 2).toPrecision(2)),
    recordsPerSecond: group.recordsPerSecond * 2,
  };
  const fields = group.changes.flatMap((change, index): SettingField[] => {
    const path = `${at}.changes.${index}`;
    const help = 'It holds from this change until the next.';
    const optional: SettingField[] = [
      {
        type: 'number',
        path: `${path}.recordsPerSecond`,
        label: 'New rate',
        help,
        unit: 'per-second',
        min: 0.5,
        max: 1e5,
        zeroLabel: 'silent',
        recordBytes: meanSizeBytes({ ...group, sizeBytes: change.sizeBytes ?? group.sizeBytes }),
      },
      { type: 'number', path: `${path}.sizeBytes`, label: 'New size', help, unit: 'bytes', min: 16, max: 64 * KIB },
    ];
    return [
      {
        type: 'number',
        path: `${path}.atMs`,
        label: `Change ${index + 1} at`,
        help: 'When the group starts to write differently.',
        unit: 'ms',
        min: 0,
        max: durationMs,
      },
      ...optional.filter((field) => 'path' in field && field.path.slice(path.length + 1) in change),
      {
        type: 'action',
        path: `${at}.changes`,
        label: `Remove change ${index + 1}`,
        value: group.changes.toSpliced(index, 1),
      },
    ];
  });
  return [
    ...fields,
    { type: 'action', path: `${at}.changes`, label: 'Add a change over time', value: [...group.changes, added] },
  ];
}

function groupFields(scenario: Scenario, index: number): SettingField[] {
  const { groups } = scenario.workload;
  const group = groups[index];
  const at = `workload.groups.${index}`;
  const patterns = ['steady', 'random', 'bursty', 'idle'].map((value) => ({
    value,
    label: value[0].toUpperCase() + value.slice(1),
  }));
  const bursts: SettingField[] = [
    {
      type: 'number',
      path: `${at}.burstEveryMs`,
      label: 'A burst every',
      help: 'From the start of one burst to the next.',
      unit: 'ms',
      min: 1,
      max: 60_000,
    },
    {
      type: 'number',
      path: `${at}.burstMs`,
      label: 'Burst length',
      help: 'All of a period’s records are written in this time.',
      unit: 'ms',
      min: 0.1,
      max: 10_000,
    },
  ];
  const advanced: SettingField[] = [
    {
      type: 'number',
      path: `${at}.maxSizeBytes`,
      label: 'Sizes range up to',
      help: 'Each size is drawn evenly from the record size up to this.',
      unit: 'bytes',
      min: 16,
      max: 64 * KIB,
      zeroLabel: 'fixed',
    },
    {
      type: 'number',
      path: `${at}.hugeShare`,
      label: 'Share that is huge',
      help: 'The chance that a record is huge.',
      unit: 'share',
      min: 0.001,
      max: 1,
      zeroLabel: 'none',
    },
    {
      type: 'number',
      path: `${at}.hugeSizeBytes`,
      label: 'Huge size',
      help: 'The size of a huge record, also of one made with the button.',
      unit: 'bytes',
      min: KIB,
      max: 16 * MIB,
    },
    {
      type: 'number',
      path: `${at}.names`,
      label: 'Event names',
      help: 'How many different names the records use. It matters where names are interned.',
      unit: 'count',
      min: 1,
      max: 10_000,
    },
    {
      type: 'number',
      path: `${at}.process`,
      label: 'Process',
      help: 'Groups with the same number share a Perfetto producer or a Fuchsia provider.',
      unit: 'count',
      min: 0,
      max: 15,
    },
    { type: 'text', path: `${at}.name`, label: 'Name', help: 'What the group is called in the scene.' },
    ...changeFields(scenario, group, at),
    { type: 'action', path: 'workload.groups', label: `Remove ${group.name}`, value: groups.toSpliced(index, 1) },
  ];
  return [
    {
      type: 'number',
      path: `${at}.writers`,
      label: 'Writers',
      help: 'Threads that each write like this.',
      unit: 'count',
      min: 1,
      max: 1024,
    },
    {
      type: 'choice',
      path: `${at}.pattern`,
      label: 'Pattern',
      help: 'Steady is evenly spaced, and random is a Poisson process. An idle writer writes once at the start, then nothing.',
      options: patterns,
    },
    ...(group.pattern === 'bursty' ? bursts : []),
    {
      type: 'number',
      path: `${at}.recordsPerSecond`,
      label: 'Rate of each',
      help: 'Records a second from each writer, on average. It can be typed in bytes too, as in 2 MiB/s.',
      recordBytes: meanSizeBytes(group),
      unit: 'per-second',
      min: 0.5,
      max: 1e5,
      safer: 'smaller',
    },
    {
      type: 'number',
      path: `${at}.sizeBytes`,
      label: 'Record size',
      help: 'A buffer rounds this up to the least that its format allows.',
      unit: 'bytes',
      min: 16,
      max: 64 * KIB,
    },
    ...advanced.map((field) => ({ ...field, advanced: true })),
  ];
}

/** One figure for the whole workload, which is what people know of their own. It scales every group's rates alike. */
function totalRateFields(scenario: Scenario): SettingField[] {
  const total = (demandOf(scenario).bytes * 1000) / scenario.durationMs;
  if (total === 0) return [];
  const scaled = (rate: number, wanted: number): number => Number(((rate * wanted) / total).toPrecision(5));
  const settingFor = (wanted: number): WriterGroup[] =>
    scenario.workload.groups.map((group) => ({
      ...group,
      recordsPerSecond: scaled(group.recordsPerSecond, wanted),
      changes: group.changes.map(({ recordsPerSecond: rate, ...change }) =>
        rate === undefined ? change : { ...change, recordsPerSecond: scaled(rate, wanted) },
      ),
    }));
  return [
    {
      type: 'number',
      path: 'workload.groups',
      label: 'All together',
      help: 'What all the writers write in a second. Changing it changes every group’s rate in proportion.',
      unit: 'bytes-per-second',
      min: KIB,
      max: 64 * MIB,
      derived: { value: total, settingFor },
    },
  ];
}

export function workloadFields(scenario: Scenario, groupIndex: number): SettingField[] {
  const { groups } = scenario.workload;
  const added = { ...groups.at(-1), name: `group ${groups.length + 1}`, writers: 1 };
  return [
    ...(groupIndex < groups.length ? groupFields(scenario, groupIndex) : []),
    { type: 'heading', label: 'The whole run' },
    ...totalRateFields(scenario),
    {
      type: 'action',
      path: 'workload.groups',
      label: 'Add a group of writers',
      value: [...groups, added],
      advanced: groups.length > 0,
    },
    {
      type: 'number',
      path: 'durationMs',
      label: 'Duration',
      help: 'How long the writers write.',
      unit: 'ms',
      min: 10,
      max: 600_000,
    },
    {
      type: 'number',
      path: 'seed',
      label: 'Seed',
      help: 'The same seed always gives the same run.',
      unit: 'count',
      min: 0,
      max: 99,
      advanced: true,
    },
  ];
}

export function samplerFields({ sampler }: Scenario): SettingField[] {
  const ofKind: Record<typeof sampler.kind, SettingField[]> = {
    all: [],
    'one-in-n': [
      {
        type: 'number',
        path: 'sampler.n',
        label: 'Keep one in',
        help: 'Counted over all writers together.',
        unit: 'count',
        min: 1,
        max: 1000,
      },
    ],
    hash: [
      {
        type: 'number',
        path: 'sampler.rate',
        label: 'Share kept',
        help: 'Datadog’s deterministic sampler: a record kept at one share is kept at every larger one.',
        unit: 'share',
        min: 0.001,
        max: 1,
      },
    ],
    'rate-limit': [
      {
        type: 'number',
        path: 'sampler.limitPerSecond',
        label: 'Limit',
        help: 'The first this many of each whole second are kept.',
        unit: 'per-second',
        min: 1,
        max: 1e5,
        step: 1,
      },
    ],
  };
  const options = [
    { value: 'all', label: 'Keep all' },
    { value: 'one-in-n', label: 'One in N' },
    { value: 'hash', label: 'By a hash of the id' },
    { value: 'rate-limit', label: 'Rate limit' },
  ];
  const help = 'What the sampler drops is intended loss, and is counted apart from the rest.';
  return [{ type: 'choice', path: 'sampler.kind', label: 'What to keep', help, options }, ...ofKind[sampler.kind]];
}

export function sinkFields(): SettingField[] {
  const help = 'The chance that a send fails and loses all that it carries: one batch, or one record on a free link.';
  return [
    {
      type: 'number',
      path: 'sink.failureShare',
      label: 'Sends that fail',
      help,
      unit: 'share',
      min: 0.001,
      max: 1,
      zeroLabel: 'none',
    },
  ];
}
