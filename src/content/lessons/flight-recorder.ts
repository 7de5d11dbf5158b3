import type { BufferSettings, Intervention, ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { countAtMost, secondsBetween, valuesOf } from './goals';
import type { StepRun } from './reading';
import { alone, plainRing, RING_SIZE } from './scenarios';
import type { Lesson, Setup } from './types';

const SIZE_BYTES = 128 * KIB;
const CLEAR_PERIOD = 'buffer.clearPeriodMs';

const trigger = (atMs: number, delayMs = 0): Intervention => ({ atMs, action: 'trigger', delayMs });

function recorder(
  durationMs: number,
  onTrigger: 'freeze' | 'snapshot',
  ...interventions: Intervention[]
): ScenarioInput {
  return plainRing(durationMs, { whenFull: 'overwrite', timerMs: 0, onTrigger }, { interventions });
}

const freezeOrSnapshot: Setup = (['freeze', 'snapshot'] as const).map((onTrigger) => ({
  title: onTrigger === 'freeze' ? 'Freeze' : 'Snapshot',
  scenario: recorder(14_000, onTrigger, trigger(6100), trigger(13_100)),
}));

/** 16 KiB a second, so the memory is worth 8 s at best. */
function busyApp(buffer: BufferSettings, delayMs = 0): ScenarioInput {
  const groups = ['ui', 'gpu'].map((name) => ({ name, recordsPerSecond: 20, sizeBytes: 408 }));
  return { durationMs: 20_000, workload: { groups }, buffer, interventions: [trigger(17_000, delayMs)] };
}

function perfettoRing(sizeBytes: number): BufferSettings {
  const producers = [{ sharedMemoryBytes: 48 * KIB, onFlush: 'writers' }];
  return { kind: 'perfetto', buffers: [{ sizeBytes }], producers, read: { mode: 'end' }, incrementalState: true };
}

const realRecorders: Setup = Object.entries({
  'Perfetto, never cleared': perfettoRing(SIZE_BYTES),
  'Fuchsia circular': { kind: 'fuchsia', mode: 'circular', sizeBytes: SIZE_BYTES },
  'Plain ring': {
    kind: 'sketch',
    unit: 'bytes',
    capacity: SIZE_BYTES,
    whenFull: 'overwrite',
    timerMs: 0,
    onTrigger: 'freeze',
  },
}).map(([title, buffer]) => ({ title, scenario: busyApp(buffer) }));

const secondsKept = ({ now }: StepRun): number => now.value('keptNs') / 1e9;
const hasSecond = ({ lanes }: StepRun, lane: number): boolean => lanes[lane].deliveredBetween(10_000, 13_000) > 0;

export const flightRecorder: Lesson = {
  id: 'flight-recorder',
  title: 'Flight recorders',
  summary: 'Record all day, keep only the last moments, and save them when something goes wrong.',
  topic: 'Any buffer',
  hides: ['header'],
  steps: [
    {
      title: 'Wait for the trouble',
      setup: alone('A flight recorder', recorder(10_000, 'freeze', trigger(9100))),
      until: 'end',
      focus: { words: 'the timeline, just before the trigger', part: 'timeline' },
      intro: ({ now }) =>
        `Some faults come once a week, and nobody can save a week of records. A flight recorder overwrites on purpose, and is read only when a trigger says that the fault has come. This ring has ${now.count('setting.buffer.capacity', 'slot')}, for 3 records a second.`,
      prediction: {
        question: ({ now }) =>
          `The trigger comes at ${now.time('setting.interventions.0.atMs')}. How much before it is kept?`,
        options: [
          { label: 'About 1 s', holds: (run) => secondsKept(run) < 2.5 },
          { label: 'About 4 s', holds: (run) => secondsKept(run) >= 2.5 && secondsKept(run) < 6.5 },
          { label: 'All of it', holds: (run) => secondsKept(run) >= 6.5 },
        ],
      },
      explanation: ({ now }) =>
        `**${now.time('keptNs')}**, which is about the room divided by the rate. The ${now.count('lost.overwritten')} older records were meant to go, so they are grey, not red. A flight recorder is judged by the seconds that it keeps, not by the share that it loses.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'What came next',
      setup: alone('A trigger with a delay', recorder(12_000, 'freeze', trigger(9100, 3000))),
      from: { atMs: 6000 },
      until: 'end',
      focus: { words: 'the timeline, on both sides of the trigger', part: 'timeline' },
      intro: ({ now }) =>
        `You also want to see what the fault led to. So this trigger has a delay: the same ring goes on recording for ${now.time('setting.interventions.0.delayMs')} before it stops.`,
      prediction: {
        question: 'How much from before the trigger is kept now?',
        options: [
          { label: 'Still about 4 s', holds: (run) => secondsKept(run) >= 2.5 },
          { label: 'None of it', holds: (run) => secondsKept(run) === 0 },
          { label: 'About 1 s', holds: (run) => secondsKept(run) > 0 && secondsKept(run) < 2.5 },
        ],
      },
      explanation: ({ now }) =>
        `**Only ${now.time('keptNs')}.** The records of the delay overwrote the very ones that you were waiting for. The ring must hold the time before the trigger and the delay together.`,
      claim: ({ now }) => now.value('delivered') === now.value('setting.buffer.capacity'),
    },
    {
      title: 'A second fault',
      setup: freezeOrSnapshot,
      until: 'end',
      focus: { words: 'the time before the second trigger', part: 'timeline', counters: ['delivered'] },
      intro:
        'At a trigger, one ring freezes, and takes no more records. The other takes a snapshot: a copy of what it holds. Then the fault comes a second time.',
      prediction: {
        question: 'Which has the seconds before the second fault?',
        options: [
          { label: 'Both of them', holds: (run) => hasSecond(run, 0) && hasSecond(run, 1) },
          { label: 'The one that froze', holds: (run) => hasSecond(run, 0) && !hasSecond(run, 1) },
          { label: 'The one that copied', holds: (run) => !hasSecond(run, 0) && hasSecond(run, 1) },
        ],
      },
      explanation: ({ lanes: [frozen, copied] }) =>
        `Both kept ${frozen.time('keptNs.0')} before the first. But a frozen ring is spent, while **the other went on recording**, and kept ${copied.time('keptNs.1')} before the second too. A snapshot costs a copy, and can be taken again.`,
      claim: ({ lanes }) => lanes[0].value('keptNs.0') === lanes[1].value('keptNs.0'),
    },
    {
      title: 'Real recorders',
      setup: realRecorders,
      until: 'end',
      focus: { words: 'the box before the trigger on each timeline', part: 'timeline' },
      intro: ({ now }) =>
        `Three buffers get the same ${now.bytes('buffer_size')}, the same writers and the same trigger. Perfetto’s writers spell their names only once, and never clear that incremental state. Fuchsia throws away a half at a time.`,
      prediction: {
        question: 'Which keeps the least time that a viewer can show?',
        options: realRecorders.map(({ title }, lane) => ({
          label: title,
          holds: ({ lanes }) => lanes[lane].value('keptNs') === Math.min(...valuesOf(lanes, 'keptNs')),
        })),
      },
      explanation: ({ lanes: [perfetto, fuchsia, plain] }) =>
        `The plain ring kept ${plain.time('keptNs')}, and Fuchsia ${fuchsia.time('keptNs')}. Perfetto delivered ${perfetto.count('delivered', 'packet')}, but their names were overwritten, so it kept **no usable time at all**. Size alone does not make a flight recorder.`,
      claim: ({ lanes }) => lanes[0].value('keptNs') === 0 && lanes[1].value('keptNs') < lanes[2].value('keptNs'),
    },
  ],
  challenge: {
    title: 'Before and after',
    scenario: busyApp(perfettoRing(64 * KIB), 2000),
    brief: (end) =>
      `These writers make 16 KiB a second, and the trigger has a delay of ${end.time('setting.interventions.0.delayMs')}. Make Perfetto’s ring keep what led up to it, without wasting memory or clearing all the time.`,
    settings: [
      { path: RING_SIZE, min: 32 * KIB, max: 512 * KIB },
      { path: CLEAR_PERIOD, min: 100, max: 10_000 },
    ],
    goals: [
      secondsBetween((range) => `Keep ${range} before the trigger`, 'keptNs', 5, 7),
      countAtMost('times.state_cleared', 20, 'clear'),
    ],
    hint: 'The ring must hold the time that you want, the delay, and up to one clear period that is unusable.',
    solution: { [RING_SIZE]: 144 * KIB, [CLEAR_PERIOD]: 1000 },
    moral: (end) =>
      `You kept ${end.time('keptNs')}. Size a flight recorder for the rate times the sum of three times: the history, the delay and one clear period.`,
  },
  recap: [
    'A flight recorder overwrites on purpose until a trigger. It is judged by the usable seconds that it keeps before that.',
    'A delay after the trigger uses up the same room as the history before it.',
    'Freezing catches one fault. A snapshot lets the recording go on.',
    'Perfetto’s ring needs its incremental state cleared now and then, or what it keeps is unusable.',
  ],
};
