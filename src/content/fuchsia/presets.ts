import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import type { Playback, Preset } from '../types';

const SIZE_BYTES = 32 * 1024;
const PLAYBACK: Playback = { pace: 'events', speed: 1 };

const group = (name: string, recordsPerSecond: number, process = 0) =>
  ({ name, process, recordsPerSecond, sizeBytes: 256, names: 2 }) as const;

/** The three modes differ in nothing else, so that they can be compared. Only streaming feels the stalls. */
function inMode(mode: FuchsiaSettings['mode']): ScenarioInput {
  return {
    seed: 1,
    durationMs: 12_000,
    workload: { groups: [group('ui', 12), group('gpu', 10), group('net', 10), group('disk', 7)] },
    buffer: { kind: 'fuchsia', mode, sizeBytes: SIZE_BYTES, saveDelayMs: 600 },
    interventions: [
      { atMs: 2600, action: 'stall-reader', durationMs: 2600 },
      { atMs: 7750, action: 'stall-reader', durationMs: 2450 },
    ],
  };
}

export const PRESETS: readonly Preset[] = [
  {
    name: 'oneshot',
    title: 'Oneshot: keep the start',
    watchFor: 'The buffer fills once. After that every event is dropped, and the engine counts each one.',
    scenario: inMode('oneshot'),
    playback: PLAYBACK,
  },
  {
    name: 'circular',
    title: 'Circular: keep the end',
    watchFor: 'A whole half is thrown away at each switch, yet num_records_dropped stays at 0.',
    scenario: inMode('circular'),
    playback: PLAYBACK,
  },
  {
    name: 'streaming',
    title: 'Streaming: keep nearly all',
    watchFor: 'One half is saved while the other fills. Each time the manager stalls, the trace gets a hole.',
    scenario: inMode('streaming'),
    playback: PLAYBACK,
  },
  {
    name: 'durable-full',
    title: 'The durable area fills',
    watchFor: 'New strings fill the small durable area. The engine halts with room to spare, and tells nobody.',
    controls: ['flood-names'],
    scenario: {
      ...inMode('circular'),
      durationMs: 8000,
      interventions: [{ atMs: 3400, action: 'flood-names', count: 60 }],
    },
    playback: PLAYBACK,
  },
  {
    name: 'provider-lifecycle',
    view: 'protocol',
    title: 'A provider’s life',
    watchFor: 'Three rounds of Start and Stop, two ignored requests and a latecomer. Every message is on show.',
    controls: ['add-provider', 'crash-provider'],
    scenario: {
      seed: 1,
      durationMs: 14_000,
      workload: { groups: [group('ui', 7), group('gpu', 5), group('net', 6, 1)] },
      buffer: {
        kind: 'fuchsia',
        mode: 'circular',
        sizeBytes: SIZE_BYTES,
        messageDelayMs: 120,
        saveDelayMs: 200,
        autoStart: false,
        lateProviders: 1,
      },
      interventions: [
        { atMs: 300, action: 'start' },
        { atMs: 900, action: 'initialize' },
        { atMs: 1500, action: 'start', disposition: 'CLEAR_ENTIRE' },
        { atMs: 3500, action: 'stop' },
        { atMs: 4300, action: 'start', disposition: 'CLEAR_NONDURABLE' },
        { atMs: 5500, action: 'start', disposition: 'CLEAR_ENTIRE' },
        { atMs: 6500, action: 'add-provider' },
        { atMs: 8300, action: 'hold-writer', durationMs: 1000 },
        { atMs: 8500, action: 'stop' },
        { atMs: 10_000, action: 'start', disposition: 'RETAIN' },
        { atMs: 13_000, action: 'terminate' },
      ],
    },
    playback: PLAYBACK,
  },
];
