import type { BufferSettings, ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import type { Comparison, Preset } from '../types';

const SIZE_BYTES = 128 * KIB;

/** About 16 KiB a second, so the memory is worth 8 s at best. */
function waitingFor(buffer: BufferSettings): ScenarioInput {
  return {
    durationMs: 18_000,
    workload: {
      groups: [
        { name: 'ui', recordsPerSecond: 20, sizeBytes: 400 },
        { name: 'gpu', pattern: 'random', recordsPerSecond: 10, sizeBytes: 500 },
        { name: 'net', pattern: 'random', recordsPerSecond: 10, sizeBytes: 340 },
      ],
    },
    buffer,
    interventions: [{ atMs: 15_000, action: 'trigger', delayMs: 1000 }],
  };
}

function perfettoRing(clearPeriodMs: number): ScenarioInput {
  return waitingFor({
    kind: 'perfetto',
    buffers: [{ sizeBytes: SIZE_BYTES }],
    producers: [{ sharedMemoryBytes: 48 * KIB, onFlush: 'writers' }],
    read: { mode: 'end' },
    incrementalState: true,
    clearPeriodMs,
  });
}

export const FLIGHT_PRESET: Preset = {
  name: 'flight-recorder',
  title: 'A flight recorder',
  watchFor:
    'The ring overwrites on purpose until a trigger stops it. What counts is how much before the trigger is usable.',
  playback: { pace: 'clock', speed: 1 },
  scenario: perfettoRing(2000),
  controls: ['buffer.clearPeriodMs'],
};

export const FLIGHT_COMPARISON: Comparison = {
  name: 'flight-recorders',
  title: 'Four flight recorders',
  watchFor:
    'The same 128 KiB and the same trigger. Each gives up its old data in another way, and keeps a different time.',
  question: 'Which keeps the most usable time before the trigger?',
  playback: FLIGHT_PRESET.playback,
  lanes: [
    { title: 'Perfetto ring', scenario: perfettoRing(2000) },
    { title: 'Perfetto, state never cleared', scenario: perfettoRing(0) },
    { title: 'Fuchsia circular', scenario: waitingFor({ kind: 'fuchsia', mode: 'circular', sizeBytes: SIZE_BYTES }) },
    {
      title: 'Plain ring',
      scenario: waitingFor({
        kind: 'sketch',
        unit: 'bytes',
        capacity: SIZE_BYTES,
        whenFull: 'overwrite',
        timerMs: 0,
        atStop: 'abandon',
      }),
    },
  ],
};
