import { countAtMost, fullAtItsFullest, loseNothing } from './goals';
import type { Reading } from './reading';
import { alone, plainRing } from './scenarios';
import { FIRST_RING } from './subjects';
import type { Lesson, Setup } from './types';

const DURATION_MS = 12_000;
const STALL = { atMs: 3500, action: 'stall-reader', durationMs: 5500 };
const READER_IS_BACK_MS = STALL.atMs + STALL.durationMs;
const TITLES = { drop: 'Drop', overwrite: 'Overwrite', wait: 'Wait' } as const;

const readInTime = alone('A buffer', plainRing(DURATION_MS, { timerMs: 3000 }));

function readLate(...policies: (keyof typeof TITLES)[]): Setup {
  return policies.map((whenFull) => ({
    title: TITLES[whenFull],
    scenario: plainRing(DURATION_MS, { timerMs: 3000, whenFull }, { interventions: [STALL] }),
  }));
}

const neverRead: Setup = (['drop', 'overwrite', 'wait'] as const).map((whenFull) => ({
  title: TITLES[whenFull],
  scenario: plainRing(8000, { timerMs: 0, whenFull }),
}));

const fill = (now: Reading): number => now.ratio('produced', 'setting.buffer.capacity');
const losesLate = (now: Reading): boolean => now.lostBetween(READER_IS_BACK_MS - 1000, READER_IS_BACK_MS) > 0;

export const basics: Lesson = {
  id: 'basics',
  title: 'What a trace buffer is for',
  summary: 'What a trace is, why it needs a buffer, and the three things that a full one can do.',
  topic: 'Start here',
  steps: [
    {
      title: 'A trace',
      setup: readInTime,
      until: { atMs: 2950 },
      focus: { words: 'the buffer’s slots', at: [FIRST_RING], hides: ['timeline', 'output', 'lost'] },
      intro: ({ now }) =>
        `A program can note what it does as it runs, such as “frame drawn”. Each note is a record, and all of them together are a trace. Saving each one to a file would slow the program down, so its two writers put them in a buffer: memory with ${now.count('setting.buffer.capacity', 'slot')}.`,
      prediction: {
        question: 'Together they write 3 records a second. How full is the buffer after 3 seconds?',
        options: [
          { label: 'A quarter full', holds: ({ now }) => fill(now) < 0.5 },
          { label: 'Three quarters full', holds: ({ now }) => fill(now) >= 0.5 && fill(now) <= 1 },
          { label: 'More than full', holds: ({ now }) => fill(now) > 1 },
        ],
      },
      explanation: ({ now }) =>
        `**${now.count('produced')} of the ${now.count('setting.buffer.capacity', 'slot')}** are taken. A record has its writer’s colour and letter. Writing to memory is quick, so the program hardly notices. But the room will soon run out.`,
      claim: ({ now }) => now.value('held') === now.value('produced'),
    },
    {
      title: 'The reader',
      setup: readInTime,
      until: 'end',
      focus: {
        words: 'the reader and its output',
        at: ['output'],
        counters: ['produced', 'delivered'],
        hides: ['timeline', 'lost'],
      },
      intro: ({ now }) =>
        `Every ${now.time('setting.buffer.timerMs')} a reader comes, and moves the records from the buffer to its output, a file, all in one go. In the whole run the writers will make ${now.count('produced', 'record')}.`,
      prediction: {
        question: 'How many of them will reach the file?',
        options: [
          { label: 'All of them', holds: ({ now }) => now.value('delivered') === now.value('produced') },
          {
            label: ({ now }) => `Only the ${now.count('setting.buffer.capacity')} that fit`,
            holds: ({ now }) => now.value('delivered') === now.value('setting.buffer.capacity'),
          },
        ],
      },
      explanation: ({ now }) =>
        `**All ${now.count('delivered')}.** A slot that has been read is free again, so writing goes round and round. That is why this buffer is called a ring. It only has to hold what comes between two reads.`,
      claim: ({ now }) => now.value('times.ring_wrapped') > 1,
    },
    {
      title: 'When it is full: drop',
      setup: readLate('drop'),
      until: 'end',
      focus: { words: 'the timeline, for red hatching', part: 'timeline', counters: ['lost'] },
      intro: ({ now }) =>
        `Now the reader is held up for ${now.time('setting.interventions.0.durationMs')}, and the buffer fills. A full buffer can do one of three things. This one drops: it turns new records away. The timeline below shows every record, by when it was written.`,
      prediction: {
        question: 'Which records will be lost?',
        options: [
          { label: 'Those from when the reader went away', holds: ({ now }) => !losesLate(now) },
          { label: 'Those from just before it is back', holds: ({ now }) => losesLate(now) },
        ],
      },
      explanation: ({ now }) =>
        `The buffer kept what it already had, and dropped the ${now.count('lost', 'record')} written from **${now.time('firstLostNs')} to ${now.time('lastLostNs')}**. The trace has a hole there. Dropping keeps the oldest records.`,
      claim: ({ now }) => now.value('lost') > 0,
    },
    {
      title: 'When it is full: overwrite',
      setup: readLate('drop', 'overwrite'),
      until: { atMs: READER_IS_BACK_MS - 50 },
      focus: { words: 'the two timelines', part: 'timeline', counters: ['lost'] },
      intro:
        'The second thing that a full buffer can do is overwrite: each new record pushes out the oldest. Here are both kinds, with the same writers and the same late reader.',
      prediction: {
        question: 'How many records does overwriting lose?',
        options: [
          { label: 'Fewer than dropping', holds: ({ lanes }) => lanes[1].value('lost') < lanes[0].value('lost') },
          { label: 'More than dropping', holds: ({ lanes }) => lanes[1].value('lost') > lanes[0].value('lost') },
          { label: 'Just as many', holds: ({ lanes }) => lanes[1].value('lost') === lanes[0].value('lost') },
        ],
      },
      explanation: ({ lanes: [, overwrite] }) =>
        `**Each loses ${overwrite.count('lost')}**, since each has the same room. What differs is which ones: overwriting lost those from ${overwrite.time('firstLostNs')} to ${overwrite.time('lastLostNs')}. It keeps the newest records.`,
      claim: ({ lanes }) => lanes[1].value('lastLostNs') < lanes[0].value('firstLostNs'),
    },
    {
      title: 'When it is full: wait',
      setup: readLate('wait'),
      from: { atMs: STALL.atMs },
      until: { atMs: READER_IS_BACK_MS - 50 },
      focus: { words: 'the writers', at: ['writers'], counters: ['records_waiting'] },
      intro:
        'The third kind of buffer never throws a record away. It has the same slots, and the reader is just as late.',
      prediction: {
        question: 'How can it lose nothing?',
        options: [
          { label: 'It holds up the program', holds: ({ now }) => now.value('records_waiting') > 0 },
          {
            label: 'It squeezes more records in',
            holds: ({ now }) =>
              now.value('records_written') - now.value('records_read') > now.value('setting.buffer.capacity'),
          },
        ],
      },
      explanation: ({ now }) =>
        `**The writers wait** until the reader frees a slot, and ${now.count('records_waiting', 'record')} are now held up. The trace will be whole, but the program stood still, so it no longer behaves as it would without tracing.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'Choosing',
      setup: neverRead,
      until: { atMs: 7990 },
      focus: { words: 'the right end of each timeline', part: 'timeline', counters: ['records_waiting'] },
      intro:
        'A game crashes now and then, and you want its last moments. Nobody reads the buffer until the crash, and the game must not be slowed down.',
      prediction: {
        question: 'Which buffer do you choose?',
        options: Object.values(TITLES).map((label, lane) => ({
          label,
          holds: ({ lanes }) => lanes[lane].lostBetween(6000, 8000) === 0 && lanes[lane].value('records_waiting') === 0,
        })),
      },
      explanation: ({ lanes: [drop, overwrite, wait] }) =>
        `Dropping kept only the first ${drop.count('held', 'record')}, and waiting held up ${wait.count('records_waiting')}. **Overwriting kept the last ${overwrite.count('held')}.** Something always gives: the newest records, the oldest, or the program’s speed.`,
      claim: ({ lanes }) => lanes[0].lostBetween(0, 3000) === 0,
    },
  ],
  challenge: {
    title: 'Just enough room',
    scenario: plainRing(21_000, { timerMs: 7000, whenFull: 'wait' }),
    restsAtMs: 20_900,
    brief: (end) =>
      `The writers still make 3 records a second, but now the reader comes only every ${end.time('setting.buffer.timerMs')}. Give them enough room, and not much more.`,
    settings: [{ path: 'buffer.capacity', label: 'Slots', min: 4, max: 64 }, { path: 'buffer.whenFull' }],
    goals: [
      loseNothing(),
      countAtMost('records_waited', 0, 'record held up', 'records held up'),
      fullAtItsFullest(0.8),
    ],
    hint: 'Work out how many records are written between two reads.',
    solution: { 'buffer.capacity': 24 },
    moral: (end) =>
      `${end.count('setting.buffer.capacity', 'slot')} are enough, whatever the buffer would do when full. It needs room for the rate of writing times the time between reads.`,
  },
  recap: [
    'A trace is a list of records that a program writes as it runs. They wait in a buffer until a reader saves them.',
    'A full buffer can drop the newest records, overwrite the oldest, or make the writers wait.',
    'A buffer never fills if it has room for the rate of writing times the time between two reads.',
  ],
};
