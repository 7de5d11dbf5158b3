import { KIB } from '../../units';
import { formatBytes } from '../words/format';
import { secondsBetween, valuesOf } from './goals';
import type { Reading, StepRun } from './reading';
import { alone, fuchsia } from './scenarios';
import type { Lesson, Setup } from './types';

const DURATION_MS = 11_200;
const STALL = { atMs: 4200, action: 'stall-reader', durationMs: 3200 };

const oneshot = alone('Oneshot', fuchsia(DURATION_MS, { mode: 'oneshot' }));
const circular = alone('Circular', fuchsia(DURATION_MS, { mode: 'circular' }));
const streaming = alone('Streaming', fuchsia(DURATION_MS, { mode: 'streaming' }, { interventions: [STALL] }));
const allThree: Setup = [...oneshot, ...circular, ...streaming].map(({ title, scenario }) => ({
  title,
  scenario: { ...scenario, interventions: [STALL] },
}));

const hasStart = (end: Reading): boolean => end.lostBetween(0, 1000) === 0;
const hasEnd = (end: Reading): boolean => end.lostBetween(DURATION_MS - 1000, DURATION_MS) === 0;
/** The step before ends as a half is thrown away, which shows how many events one holds. */
const halvesKept = ({ before, now }: StepRun): number => now.value('delivered') / before.value('event.count');

export const modes: Lesson = {
  id: 'modes',
  title: 'Oneshot, circular, streaming',
  summary: 'One workload, one small buffer, three modes. Which part of the story survives in each?',
  topic: 'Fuchsia',
  hides: ['header', 'definition', 'unused'],
  steps: [
    {
      title: 'Oneshot',
      setup: oneshot,
      until: 'end',
      focus: { words: 'the timeline', part: 'timeline', counters: ['num_records_dropped'] },
      intro: ({ now }) =>
        `Fuchsia is an operating system whose trace buffer has three modes. It calls a record an event, and the reader the manager. This buffer of ${now.bytes('setting.buffer.sizeBytes')} is far too small for the ${now.time('setting.durationMs')} run. In oneshot mode it is filled once, and read when tracing ends.`,
      prediction: {
        question: 'Which part of the story survives?',
        options: [
          { label: 'The beginning', holds: ({ now }) => hasStart(now) && !hasEnd(now) },
          { label: 'The end', holds: ({ now }) => !hasStart(now) && hasEnd(now) },
          { label: 'A little of everything', holds: ({ now }) => hasStart(now) === hasEnd(now) },
        ],
      },
      explanation: ({ now }) =>
        `The buffer was full at **${now.time('firstLostNs')}**. It kept the first ${now.count('delivered', 'event')} and dropped the next ${now.count('lost')}, counting each in \`num_records_dropped\`. Choose oneshot when you start what you want to see, such as a launch.`,
      claim: ({ now }) => now.value('num_records_dropped') === now.value('lost'),
    },
    {
      title: 'Circular',
      setup: circular,
      until: { event: 'half_discarded' },
      focus: { words: 'the two halves', at: ['halves'] },
      intro:
        'Circular mode cuts the same memory into two halves. Writers fill one half, then the other. The thin durable area above them keeps the events’ names.',
      prediction: {
        question: 'Both halves are full, and one more event comes. What is thrown away?',
        options: [
          { label: 'The oldest event', holds: ({ now }) => now.value('lost') === 1 },
          { label: 'The older half', holds: ({ now }) => now.value('lost') > 1 && now.value('held') > 1 },
          { label: 'Everything', holds: ({ now }) => now.value('held') <= 1 },
        ],
      },
      explanation: ({ now }) =>
        `**${now.count('event.count', 'event')} went at once.** Rewinding a whole half is one cheap step, with no need to find where old records begin. The price: only one half’s worth of history is certain.`,
      claim: ({ now }) => now.value('event.half') === 0,
    },
    {
      title: 'What circular keeps',
      setup: circular,
      until: 'end',
      focus: {
        words: 'the timeline and the drop counter',
        part: 'timeline',
        hides: ['outcome'],
        counters: ['num_records_dropped'],
      },
      intro: 'The halves go on taking turns until tracing ends.',
      prediction: {
        question: 'What is left when it does?',
        options: [
          { label: 'Two full halves', holds: (run) => halvesKept(run) >= 2 },
          { label: 'One full half, and part of the other', holds: (run) => halvesKept(run) > 1 && halvesKept(run) < 2 },
          { label: 'Only the half being written', holds: (run) => halvesKept(run) <= 1 },
        ],
      },
      explanation: ({ now }) =>
        `**The last ${now.time('wholeEndingNs')}** survive. The other ${now.count('lost', 'event')} are gone, yet \`num_records_dropped\` is ${now.count('num_records_dropped')}: forgetting is what this mode is for. Choose circular when you are waiting for something, such as a crash, and can stop when it comes.`,
      claim: ({ now }) => hasEnd(now) && now.value('num_records_dropped') === 0,
    },
    {
      title: 'Streaming',
      setup: streaming,
      until: { event: 'dropping_began' },
      focus: { words: 'the halves being saved', at: ['halves'], counters: ['num_records_dropped'] },
      intro: ({ now }) =>
        `In streaming mode the manager saves each full half while the writers fill the other. But at ${now.time('setting.interventions.0.atMs')} it will stall for ${now.time('setting.interventions.0.durationMs')}.`,
      prediction: {
        question: 'Both halves fill, and neither is saved. What then?',
        options: [
          { label: 'The older half is thrown away', holds: ({ now }) => now.value('lost.half_discarded') > 0 },
          { label: 'The writers wait, and nothing is lost', holds: ({ now }) => now.value('lost') === 0 },
          { label: 'New events are dropped', holds: ({ now }) => now.value('lost.manager_late') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `A half is not used again until the manager says that it is saved, and writers never wait. So from **${now.time('nowNs')}** new events are dropped, and counted. The ${now.count('held', 'event')} in the buffer are safe.`,
      claim: ({ now }) => now.value('num_records_dropped') > 0,
    },
    {
      title: 'Side by side',
      setup: allThree,
      until: 'end',
      focus: { words: 'the timeline of each mode', part: 'timeline', counters: ['delivered'] },
      intro: 'Here are all three, with the same events, the same memory and the same stall.',
      prediction: {
        question: 'You need both the first second and the last. Which mode has them?',
        options: ['Oneshot', 'Circular', 'Streaming'].map((label, lane) => ({
          label,
          holds: ({ lanes }) => hasStart(lanes[lane]) && hasEnd(lanes[lane]),
        })),
      },
      explanation: ({ lanes: [first, second, third] }) =>
        `Of ${first.count('produced', 'event')}, oneshot kept ${first.count('delivered')}, circular ${second.count('delivered')} and streaming **${third.count('delivered')}**. Only streaming can outgrow its buffer. It pays with work during the trace, and with a hole wherever the manager was late: here from ${third.time('firstLostNs')} to ${third.time('lastLostNs')}.`,
      claim: ({ lanes }) => Math.max(...valuesOf(lanes, 'delivered')) === lanes[2].value('delivered'),
    },
  ],
  challenge: {
    title: 'Catch the glitch',
    scenario: fuchsia(
      20_000,
      { mode: 'oneshot' },
      { interventions: [{ atMs: 9000, action: 'stall-reader', durationMs: 11_000 }] },
    ),
    brief: (end) =>
      `A glitch may come at any moment, and you will stop the trace right then. The writers make ${formatBytes((end.value('producedBytes') / end.value('setting.durationMs')) * 1000)} of events a second. From ${end.time('setting.interventions.0.atMs')} on, the device is too busy for the manager to save anything. Keep what leads up to the glitch, and waste no memory.`,
    settings: [{ path: 'buffer.mode' }, { path: 'buffer.sizeBytes', min: 8 * KIB, max: 256 * KIB }],
    goals: [secondsBetween((range) => `At the worst moment, the last ${range} are there`, 'leastHistoryNs', 4, 5)],
    hint: 'One mode keeps the end without any help from the manager. Just after a switch it holds only one half, so make a half big enough by itself.',
    solution: { 'buffer.mode': 'circular', 'buffer.sizeBytes': 96 * KIB },
    moral: (end) =>
      `Whenever the glitch comes, you have the last ${end.time('leastHistoryNs')}. Circular holds between one half and two, depending on when you stop. To be sure of a stretch, make the buffer a little over twice its size.`,
  },
  recap: [
    'Oneshot fills once and then drops, so it keeps the start.',
    'Circular throws away the older half, so it keeps the end. Only one half is certain, and no counter shows the loss.',
    'Streaming saves one half while the other fills. It keeps everything while the manager keeps up, and drops new events when it is late.',
  ],
};
