import type { Preset } from '../types';

const POINTER_RANGE = 2 ** 32;

export const presets: Preset[] = [
  {
    name: 'spsc',
    title: 'A ring for each writer',
    watchFor: 'Reservations stay hidden until Commit. A full ring drops the newest record, and later says so.',
    playback: { pace: 'events', speed: 1 },
    scenario: {
      seed: 1,
      durationMs: 20_000,
      workload: {
        groups: [
          { name: 'sched', recordsPerSecond: 2, sizeBytes: 88, maxSizeBytes: 136, names: 2 },
          { name: 'irq', recordsPerSecond: 3, sizeBytes: 56, maxSizeBytes: 144, names: 2 },
        ],
      },
      buffer: {
        kind: 'spsc',
        sizeBytes: 2048,
        readEveryMs: 2500,
        commitAfterMs: 280,
        regionBytes: 168,
        pointersStartAt: POINTER_RANGE - 2048,
      },
      interventions: [
        { atMs: 4900, action: 'fail-copy', writer: 1 },
        { atMs: 11_000, action: 'flood-names', count: 10 },
        { atMs: 16_800, action: 'drain', writer: 0 },
      ],
    },
  },
  {
    name: 'spsc-manual',
    title: 'Reserve, commit and read by hand',
    watchFor: 'Make each call yourself. Try to Read before you Commit, or to Commit before you Write.',
    playback: { pace: 'events', speed: 1 },
    startsPaused: true,
    scenario: {
      durationMs: 60_000,
      workload: { groups: [] },
      buffer: { kind: 'spsc', mode: 'manual', regionBytes: 96, pointersStartAt: POINTER_RANGE - 32 },
    },
  },
];
