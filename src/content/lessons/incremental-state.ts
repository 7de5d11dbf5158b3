import { formatShare } from '../words/format';
import { countAtMost } from './goals';
import { alone, fuchsia, perfetto } from './scenarios';
import { chunksOf, DURABLE_AREA } from './subjects';
import type { Lesson } from './types';

const CLEAR_PERIOD = 'buffer.clearPeriodMs';
const WANTED_USABLE_SHARE = 0.75;

const flightRecorder = { read: { mode: 'end' }, incrementalState: true } as const;
const neverCleared = alone('Names written once', perfetto(9000, flightRecorder));
const cleared = alone('Names written again', perfetto(9000, { ...flightRecorder, clearPeriodMs: 2400 }));
const durable = alone('Fuchsia’s durable area', fuchsia(9000, { mode: 'circular' }));
const flooded = alone(
  'The durable area fills',
  fuchsia(6000, { mode: 'circular' }, { interventions: [{ atMs: 2000, action: 'flood-names', count: 60 }] }),
);

export const incrementalState: Lesson = {
  id: 'incremental-state',
  title: 'The ring wrapped and the trace is empty',
  summary: 'A full ring can give a useless trace. Perfetto’s incremental state, against Fuchsia’s durable area.',
  topic: 'Perfetto and Fuchsia',
  hides: ['patch', 'padding', 'header', 'unused'],
  steps: [
    {
      title: 'Names are written once',
      setup: neverCleared,
      from: { atMs: 2500 },
      until: { event: 'chunk_overwritten' },
      focus: {
        words: 'the chunks that hold the names',
        at: [0, 1, 2, 3].flatMap((writer) => chunksOf(writer, 0)),
        tag: 'names',
        counters: ['chunks_overwritten'],
      },
      intro:
        'To save space, a writer spells out each event name once, and from then on gives only its number. This table of names is its incremental state. Nobody reads this ring until the end.',
      prediction: {
        question: 'Each writer’s first chunk holds its names. Does the ring spare those chunks?',
        options: [
          { label: 'No, they are the first to go', holds: ({ now }) => now.value('event.chunkId') === 0 },
          { label: 'Yes, it overwrites later chunks first', holds: ({ now }) => now.value('event.chunkId') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `The ring does not look inside packets. At ${now.time('nowNs')} it overwrote **${now.chunk()}**, the oldest chunk, and with it the names that all of writer ${now.letter()}’s later packets refer to.`,
      claim: ({ now }) => now.value('chunks_overwritten') === 1,
    },
    {
      title: 'Opening the trace',
      setup: neverCleared,
      until: 'end',
      focus: { words: 'the right end of the timeline', part: 'timeline' },
      intro: ({ now }) =>
        `The ring goes round, tracing stops, and the last ${now.count('delivered', 'packet')} are read out intact.`,
      prediction: {
        question: 'How many can a trace viewer show?',
        options: [
          { label: 'All of them', holds: ({ now }) => now.value('unusable') === 0 },
          { label: 'About half', holds: ({ now }) => now.value('unusable') > 0 && now.value('usable') > 0 },
          { label: 'None', holds: ({ now }) => now.value('usable') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `**${now.count('usable')} of ${now.count('delivered')}.** Each gives its name as a number, and the table is gone, so the timeline shows them as a grey mesh. The file has a healthy size, BufferStats shows ordinary overwriting, and the viewer is blank.`,
      claim: ({ now }) => now.value('delivered') > 0,
    },
    {
      title: 'Forget on purpose',
      setup: cleared,
      until: 'end',
      focus: { words: 'the right end of the timeline', part: 'timeline' },
      intro: ({ now }) =>
        `Perfetto’s cure is the setting \`clear_period_ms\`. Every ${now.time(`setting.${CLEAR_PERIOD}`)} the writers are told to forget their tables, so they spell the names out again.`,
      prediction: {
        question: 'How much of what is read is usable now?',
        options: [
          { label: 'All of it', holds: ({ now }) => now.value('unusable') === 0 },
          {
            label: 'All but the oldest part',
            holds: ({ now }) => now.value('unusable') > 0 && now.value('usable') > 0,
          },
          { label: 'Still none', holds: ({ now }) => now.value('usable') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `**${now.count('usable')} of ${now.count('delivered')}.** Packets are usable from the first clear that is still in the ring. The ${now.count('unusable')} before it refer to a table that was overwritten. Up to one clear period of the ring is wasted.`,
      claim: ({ now }) => now.value('times.state_restored') > 0,
    },
    {
      title: 'Fuchsia keeps names apart',
      setup: durable,
      until: 'end',
      focus: { words: 'the durable area, above the halves', at: [DURABLE_AREA], counters: ['durable_data_end'] },
      intro:
        'Fuchsia also writes each name once, but into a durable area that the two halves never touch. This is its circular mode, and nothing is ever cleared.',
      prediction: {
        question: 'After several laps, how much of what is read is usable?',
        options: [
          { label: 'All of it', holds: ({ now }) => now.value('unusable') === 0 },
          {
            label: 'All but the oldest part',
            holds: ({ now }) => now.value('unusable') > 0 && now.value('usable') > 0,
          },
          { label: 'None', holds: ({ now }) => now.value('usable') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `**All ${now.count('usable', 'event')}**, though ${now.count('times.half_discarded', 'half', 'halves')} were thrown away. The names took just ${now.bytes('durable_data_end')}, and outlive every event that uses them.`,
      claim: ({ now }) => now.value('times.half_discarded') > 1,
    },
    {
      title: 'The catch',
      setup: flooded,
      until: 'end',
      focus: { words: 'the durable area fill', at: [DURABLE_AREA], counters: ['num_records_dropped'] },
      intro: ({ now }) =>
        `What is never overwritten can fill up. At ${now.time('setting.interventions.0.atMs')} the program starts to make up new names, as if it had put a request id in each.`,
      prediction: {
        question: 'The durable area fills. What happens to later events?',
        options: [
          { label: 'All of them are dropped', holds: ({ now }) => now.deliveredBetween(5000, 6000) === 0 },
          { label: 'Those with old names are still kept', holds: ({ now }) => now.deliveredBetween(5000, 6000) > 0 },
          { label: 'They are kept, without names', holds: ({ now }) => now.value('unusable') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `The engine **halted at ${now.time('firstLostNs')}** and dropped all ${now.count('lost.engine_halted')} that followed. Perfetto spends ring space on repeating names; Fuchsia bets that there are few. With either, keep what varies in arguments, not in names.`,
      claim: ({ now }) => now.value('lost') === now.value('lost.engine_halted'),
    },
  ],
  challenge: {
    title: 'A usable recording',
    scenario: perfetto(29_000, flightRecorder),
    brief: (end) =>
      `Back to Perfetto. The ring holds only the last few seconds of this ${end.time('setting.durationMs')} run. Make them usable, but every clear costs the writers work and space.`,
    settings: [{ path: CLEAR_PERIOD, min: 100, max: 10_000 }],
    goals: [
      {
        label: `${formatShare(WANTED_USABLE_SHARE)} of the trace is usable`,
        figure: (end) => end.share('usable', 'delivered'),
        isMet: (end) => end.ratio('usable', 'delivered') >= WANTED_USABLE_SHARE,
      },
      countAtMost('times.state_cleared', 40, 'clear'),
    ],
    hint: 'See on the timeline how many seconds the ring holds. Up to one clear period of that is wasted, so a quarter of it is a safe period.',
    solution: { [CLEAR_PERIOD]: 840 },
    moral: (end) =>
      `${end.count('usable')} of ${end.count('delivered', 'packet')} are usable. A long period can be lucky in when the trace stops; one that is a small part of the ring’s span always works.`,
  },
  recap: [
    'Writers spell a name once, and give its number from then on. If a ring overwrites the names, later packets are unusable.',
    'Perfetto’s cure is to clear that state now and then. Up to one clear period of the ring is wasted.',
    'Fuchsia keeps names in a durable area. If that fills, every later event is dropped.',
  ],
};
