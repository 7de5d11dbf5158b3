import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import type { SketchSettings } from '../../pipeline/sketch/settings';
import { KIB } from '../../units';
import type { Playback, Preset } from '../types';
import { checkedText, settingsLike, SYSTEMS } from './systems';

export const IN_REAL_TIME: Playback = { pace: 'clock', speed: 1 };

/** Nine records arrive between two reads, and twelve fit: only the burst and the stall overflow it. */
export function plainRing(whenFull: SketchSettings['whenFull']): ScenarioInput {
  return {
    durationMs: 22_000,
    workload: {
      groups: [
        { name: 'app', recordsPerSecond: 2, sizeBytes: 64 },
        { name: 'net', recordsPerSecond: 1, sizeBytes: 64 },
      ],
    },
    buffer: { kind: 'sketch', capacity: 12, whenFull, timerMs: 3000 },
    interventions: [
      { atMs: 6200, action: 'burst', factor: 3, durationMs: 1500 },
      { atMs: 14_500, action: 'stall-reader', durationMs: 2800 },
    ],
  };
}

function like(
  system: keyof typeof SYSTEMS,
  { watchFor, ...preset }: Omit<Preset, 'playback'> & { playback?: Playback },
): Preset {
  return { playback: IN_REAL_TIME, ...preset, watchFor: `${watchFor} ${checkedText(SYSTEMS[system])}` };
}

const SPANS = { groups: [{ name: 'spans', recordsPerSecond: 400, sizeBytes: 500 }] };

const CPUS = {
  groups: [
    { name: 'busy cpu', pattern: 'random', recordsPerSecond: 70, sizeBytes: 64, maxSizeBytes: 160 },
    { name: 'cpu', writers: 3, pattern: 'random', recordsPerSecond: 22, sizeBytes: 64, maxSizeBytes: 160 },
  ],
} satisfies ScenarioInput['workload'];

export const presets: Preset[] = [
  {
    name: 'sketch-drop',
    title: 'A plain ring that drops',
    watchFor: 'Twelve slots, read every 3 s. When they are all taken, the newest records are lost.',
    playback: IN_REAL_TIME,
    scenario: plainRing('drop'),
  },
  {
    name: 'sketch-overwrite',
    title: 'A plain ring that overwrites',
    watchFor: 'When every slot is taken, each new record pushes out the oldest.',
    playback: IN_REAL_TIME,
    scenario: plainRing('overwrite'),
  },
  {
    name: 'sketch-wait',
    title: 'A plain ring that makes writers wait',
    watchFor: 'Nothing is lost. When every slot is taken, the writers wait for the reader instead.',
    playback: IN_REAL_TIME,
    scenario: plainRing('wait'),
  },
  like('opentelemetry', {
    name: 'like-opentelemetry',
    title: 'Like OpenTelemetry',
    watchFor: 'A full batch of 512 spans starts an export at once, so only a burst overflows the queue.',
    scenario: {
      durationMs: 20_000,
      workload: SPANS,
      buffer: settingsLike('opentelemetry', { readMs: 200 }),
      interventions: [{ atMs: 8000, action: 'burst', factor: 12, durationMs: 1500 }],
    },
  }),
  like('opentelemetry-1.9', {
    name: 'like-opentelemetry-1-9',
    title: 'Like OpenTelemetry 1.9',
    watchFor: 'Only 512 spans leave every 5 s, so at 400 a second the queue fills and stays full.',
    playback: { pace: 'clock', speed: 2 },
    controls: ['buffer.batchLimit'],
    scenario: { durationMs: 40_000, workload: SPANS, buffer: settingsLike('opentelemetry-1.9', { readMs: 50 }) },
  }),
  like('lttng', {
    name: 'like-lttng',
    title: 'Like LTTng',
    watchFor: 'Each full block goes to the reader. While it stalls, only the busy CPU’s small ring overflows.',
    scenario: {
      durationMs: 16_000,
      workload: CPUS,
      buffer: settingsLike('lttng', { capacity: 16 * KIB, blockSize: 4 * KIB, readMs: 100 }),
      interventions: [{ atMs: 6000, action: 'stall-reader', durationMs: 3500 }],
    },
  }),
  like('ftrace', {
    name: 'like-ftrace',
    title: 'Like ftrace',
    watchFor: 'Each CPU overwrites its own pages until tracing is switched off, so the busy one keeps least.',
    scenario: {
      durationMs: 18_000,
      workload: CPUS,
      buffer: settingsLike('ftrace', { capacity: 32 * KIB }),
      interventions: [{ atMs: 16_000, action: 'trigger' }],
    },
  }),
  like('bpf', {
    name: 'like-bpf',
    title: 'Like the BPF ring buffer',
    watchFor: 'All CPUs share one ring, read a record at a time. A burst outruns the reader.',
    scenario: {
      durationMs: 16_000,
      workload: { groups: [{ name: 'cpu', writers: 4, pattern: 'random', recordsPerSecond: 4, sizeBytes: 136 }] },
      buffer: settingsLike('bpf', { capacity: 4 * KIB - 1, readMs: 40 }),
      interventions: [{ atMs: 5000, action: 'burst', factor: 4, durationMs: 1800 }],
    },
  }),
  like('go', {
    name: 'like-go-flight-recorder',
    title: 'Like Go’s flight recorder',
    watchFor: 'Whole generations give way, and nothing comes out until a snapshot is asked for.',
    scenario: {
      durationMs: 22_000,
      workload: { groups: [{ name: 'proc', writers: 4, pattern: 'random', recordsPerSecond: 4, sizeBytes: 64 * KIB }] },
      buffer: settingsLike('go'),
      interventions: [{ atMs: 17_500, action: 'trigger' }],
    },
  }),
];
