import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB, MIB } from '../../units';
import type { Comparison, Playback, Preset } from '../types';

/** Real sizes and the real systems' default speeds. The rates are plausible, and there to be replaced by one's own. */

const BRISKLY: Playback = { pace: 'clock', speed: 4 };

const TRACED_PROBES = {
  sharedMemoryBytes: 2 * MIB,
  pageBytes: 32 * KIB,
  whenFull: 'stall',
  scraping: false,
  onFlush: 'writers',
  writesOnIpcThread: true,
};

const ANDROID: ScenarioInput = {
  durationMs: 60_000,
  workload: {
    groups: [
      // The kernel's buffers are emptied ten times a second, and each page becomes one packet.
      {
        name: 'ftrace',
        pattern: 'bursty',
        burstEveryMs: 100,
        burstMs: 10,
        recordsPerSecond: 500,
        sizeBytes: 3000,
        maxSizeBytes: 4000,
      },
      { name: 'procs', recordsPerSecond: 1, sizeBytes: 20 * KIB, maxSizeBytes: 40 * KIB },
      { name: 'frames', process: 1, recordsPerSecond: 360, sizeBytes: 50, maxSizeBytes: 130 },
      {
        name: 'app',
        process: 2,
        writers: 2,
        pattern: 'random',
        recordsPerSecond: 400,
        sizeBytes: 40,
        maxSizeBytes: 160,
      },
    ],
  },
  buffer: {
    kind: 'perfetto',
    buffers: [{ sizeBytes: 32 * MIB }],
    producers: [TRACED_PROBES, {}],
    read: { mode: 'end', periodMs: 2000 },
  },
};

const TRACK_EVENTS = { pattern: 'random', sizeBytes: 40, maxSizeBytes: 160, names: 200 } as const;

const CHROME: ScenarioInput = {
  durationMs: 30_000,
  workload: {
    groups: [
      { ...TRACK_EVENTS, name: 'browser', writers: 8, recordsPerSecond: 300 },
      { ...TRACK_EVENTS, name: 'GPU', process: 1, writers: 4, recordsPerSecond: 400 },
      { ...TRACK_EVENTS, name: 'renderer main', process: 2, recordsPerSecond: 4000 },
      { ...TRACK_EVENTS, name: 'renderer pool', process: 2, writers: 8, recordsPerSecond: 250 },
    ],
  },
  buffer: {
    kind: 'perfetto',
    buffers: [{ sizeBytes: 16 * MIB }],
    read: { mode: 'end', periodMs: 2000 },
    incrementalState: true,
    clearPeriodMs: 500,
  },
};

const SERVICE: ScenarioInput = {
  durationMs: 60_000,
  workload: {
    groups: [
      { name: 'requests', writers: 16, pattern: 'random', recordsPerSecond: 40, sizeBytes: KIB, maxSizeBytes: 6 * KIB },
      {
        name: 'jobs',
        writers: 2,
        pattern: 'bursty',
        burstEveryMs: 10_000,
        burstMs: 1000,
        recordsPerSecond: 30,
        sizeBytes: 2 * KIB,
      },
    ],
  },
  buffer: { kind: 'datadog' },
  interventions: [{ atMs: 30_000, action: 'stall-reader', durationMs: 4000 }],
};

export const STARTING_POINTS: readonly Preset[] = [
  {
    name: 'android-system-trace',
    title: 'An Android system trace',
    watchFor:
      'A minute of ftrace and an app’s events, at about 1.8 MiB/s, in a ring of 32 MiB that is read at the end.',
    playback: BRISKLY,
    controls: ['buffer.read.mode'],
    scenario: ANDROID,
  },
  {
    name: 'chrome-trace',
    title: 'A Chrome trace',
    watchFor:
      'Half a minute of small events with interned names, from 21 threads in three processes, in a ring of 16 MiB.',
    playback: BRISKLY,
    controls: ['buffer.read.mode'],
    scenario: CHROME,
  },
  {
    name: 'service-spans',
    title: 'A service’s spans',
    watchFor: '700 traces a second through Datadog’s tracer with its defaults. The Agent stalls once, for 4 s.',
    playback: BRISKLY,
    scenario: SERVICE,
  },
];

function androidLane(title: string, sizeBytes: number, read: object): Comparison['lanes'][number] {
  const interventions = [
    { atMs: 20_000, action: 'stall-reader', durationMs: 10_000 },
    { atMs: 40_500, action: 'burst', factor: 4, durationMs: 1000 },
  ];
  return {
    title,
    scenario: { ...ANDROID, buffer: { ...ANDROID.buffer, buffers: [{ sizeBytes }], read }, interventions },
  };
}

export const STARTING_COMPARISONS: readonly Comparison[] = [
  {
    name: 'ring-or-file',
    title: 'Ring or file, at real sizes',
    question: 'Should we read the ring at the end, or write into a file every 2 s?',
    watchFor: 'An Android system trace through a stalled disk and a burst. Start a design review from it.',
    playback: BRISKLY,
    lanes: [
      androidLane('Ring, read at the end', 32 * MIB, { mode: 'end' }),
      androidLane('Into a file every 2 s', 16 * MIB, { mode: 'file', periodMs: 2000 }),
    ],
  },
];
