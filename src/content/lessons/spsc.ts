import type { SpscSettingsInput } from '../../pipeline/spsc/settings';
import type { Intervention, ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { countAtMost, loseNothing, memoryAtMost } from './goals';
import { alone } from './scenarios';
import type { Lesson } from './types';

const CALL_GAP_MS = 1000;

const CALLS = [
  { action: 'call-init', sizeBytes: 32 },
  { action: 'call-reserve', sizeBytes: 20 },
  { action: 'call-write', sizeBytes: 20 },
  { action: 'call-read' },
  { action: 'call-commit' },
  { action: 'call-read' },
  { action: 'call-reserve', sizeBytes: 24 },
  { action: 'call-write', sizeBytes: 24 },
  { action: 'call-commit' },
];

const byHand = alone('One call at a time', {
  durationMs: (CALLS.length + 1) * CALL_GAP_MS,
  workload: { groups: [] },
  buffer: { kind: 'spsc', mode: 'manual', regionBytes: 96 },
  interventions: CALLS.map((call, index) => ({ atMs: (index + 1) * CALL_GAP_MS, ...call })),
});

function ktrace(
  buffer: Omit<SpscSettingsInput, 'kind'>,
  names: number,
  interventions: Intervention[] = [],
): ScenarioInput {
  return {
    durationMs: 16_000,
    workload: {
      groups: [
        { name: 'sched', recordsPerSecond: 2, sizeBytes: 88, maxSizeBytes: 136, names },
        { name: 'irq', recordsPerSecond: 3, sizeBytes: 56, maxSizeBytes: 144, names },
      ],
    },
    buffer: { kind: 'spsc', sizeBytes: 2 * KIB, readEveryMs: 2000, commitAfterMs: 200, regionBytes: 160, ...buffer },
    interventions,
  };
}

const running = alone(
  'A ring for each writer',
  ktrace({}, 2, [
    { atMs: 4200, action: 'stall-reader', durationMs: 4400 },
    { atMs: 10_500, action: 'flood-names', count: 10 },
  ]),
);

export const spsc: Lesson = {
  id: 'spsc',
  title: 'Reserve, commit, read',
  summary: 'A ring for one writer and one reader that needs no lock, and interning names as blob IDs.',
  topic: 'Zircon',
  hides: ['copy failed'],
  steps: [
    {
      title: 'Reserve and write',
      setup: byHand,
      from: { event: 'call_init' },
      until: { event: 'call_read' },
      focus: {
        words: 'the read and write pointers, R and W',
        at: ['pointers'],
        hides: ['timeline', 'names', 'just read', 'lost'],
      },
      intro: ({ now }) =>
        `Zircon, Fuchsia’s kernel, has a simpler ring. This one of ${now.bytes('setting.interventions.0.sizeBytes')} has one writer, one reader and no lock. The writer reserves ${now.bytes('setting.interventions.1.sizeBytes')} and writes all of them into the ring. Then the reader calls Read.`,
      prediction: {
        question: 'What does the reader get?',
        options: [
          { label: 'Nothing', holds: ({ now }) => now.value('event.sizeBytes') === 0 },
          { label: 'All that was written', holds: ({ now }) => now.value('event.sizeBytes') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `Read returned **${now.count('event.sizeBytes')}**. The ${now.bytes('event.reservedBytes')} are in the ring, but the reader goes only by the write pointer, and neither Reserve nor Write moves it. So it can never see half a record.`,
      claim: ({ now }) => now.value('event.reservedBytes') > 0,
    },
    {
      title: 'Commit, read, go round',
      setup: byHand,
      until: { event: 'call_reserve' },
      focus: {
        words: 'the pointers, then the new reservation',
        at: ['pointers'],
        view: 'rows',
        hides: ['timeline', 'names', 'lost'],
      },
      intro: ({ now }) =>
        `Commit moves the write pointer, in one atomic step. Read then takes the bytes, and moves the read pointer. Next the writer reserves ${now.bytes('event.sizeBytes')}, with only ${now.bytes('event.firstPieceBytes')} left before the end.`,
      prediction: {
        question: 'What does it get?',
        options: [
          {
            label: 'Room in two pieces',
            holds: ({ now }) => now.value('event.firstPieceBytes') < now.value('event.sizeBytes'),
          },
          { label: 'Room at the start, after padding', holds: ({ now }) => now.value('event.offset') === 0 },
          { label: 'An error: no space', holds: ({ now }) => now.value('times.call_refused') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `**${now.bytes('event.firstPieceBytes')} at the end, and the rest at the start.** Unlike Perfetto’s ring, this one knows nothing of records, so it wastes nothing on padding. The pointers just count on; an offset is a pointer modulo the size, which must be a power of two.`,
      claim: ({ now }) => now.value('bytes_read') > 0,
    },
    {
      title: 'Interning',
      setup: running,
      until: { atMs: 4100 },
      focus: {
        words: 'the name region',
        at: ['names'],
        view: 'names',
        counters: ['next_id', 'remaining_bytes'],
        hides: ['lost'],
      },
      intro: ({ now }) =>
        `Now there are two writers, one for each CPU, and each has its own ring. Names go in a name region, whose allocator gives each a number, its blob ID, that a record can carry instead. The writers will write ${now.count('produced', 'record')}, using ${now.count('setting.workload.groups.0.names', 'name')} each.`,
      prediction: {
        question: 'How many IDs will be handed out?',
        options: [
          { label: 'One for each record', holds: ({ now }) => now.value('next_id') === now.value('produced') },
          {
            label: 'One for each name',
            holds: ({ now }) =>
              now.value('next_id') === now.value('writers') * now.value('setting.workload.groups.0.names'),
          },
          { label: 'One for each writer', holds: ({ now }) => now.value('next_id') === now.value('writers') },
        ],
      },
      explanation: ({ now }) =>
        `**${now.count('next_id', 'ID')}.** The index grows up from one end of the region and the names down from the other, with ${now.bytes('remaining_bytes')} left between. The allocator never spots a repeat and never frees: it is the writers who remember their IDs.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'A full ring',
      setup: running,
      until: { event: 'summary_written' },
      focus: {
        words: 'each write pointer catch up with its read pointer',
        at: ['pointers'],
        counters: ['records_dropped'],
        hides: ['names'],
      },
      intro: ({ now }) =>
        `The reader stalls for ${now.time('setting.interventions.0.durationMs')}. Only the reader may move the read pointer, and a writer in the kernel cannot wait.`,
      prediction: {
        question: 'So what happens when a ring is full?',
        options: [
          { label: 'The oldest records are overwritten', holds: ({ now }) => now.lostBetween(0, 5000) > 0 },
          { label: 'The newest records are dropped', holds: ({ now }) => now.lostBetween(5000, 9000) > 0 },
        ],
      },
      explanation: ({ now }) =>
        `From ${now.time('firstLostNs')} on, Reserve found no space, and the writer kept a tally of what it dropped. Now that there is room, ${now.letter()} first writes a summary: **${now.count('event.droppedRecords', 'record')}, ${now.bytes('event.droppedBytes')}**. The trace itself says how large its hole is.`,
      claim: ({ now }) => now.value('lost.ring_full') > 0,
    },
    {
      title: 'A full region',
      setup: running,
      until: 'end',
      focus: {
        words: 'the gap in the name region',
        at: ['names'],
        view: 'names',
        counters: ['remaining_bytes', 'names_inlined'],
      },
      intro: ({ now }) =>
        `Then come ${now.count('setting.interventions.1.count', 'record')} with a new name each. The region has no room for them all, and no more IDs can be given out.`,
      prediction: {
        question: 'What can a writer do with those records?',
        options: [
          { label: 'Put the name in the record', holds: (run) => run.rise('names_inlined') > 0 },
          { label: 'Only drop them', holds: (run) => run.rise('lost') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `The allocator leaves that to its caller. These writers **spelt out the name in ${now.count('names_inlined', 'record')}**, which makes them longer but loses nothing. The ${now.count('next_id', 'ID')} already handed out stay good for ever.`,
      claim: ({ now }) => now.value('unusable') === 0,
    },
  ],
  challenge: {
    title: 'Share the memory',
    scenario: ktrace({ sizeBytes: 3 * KIB, readEveryMs: 4000, regionBytes: 96 }, 10),
    view: { view: 'names', counters: ['records_dropped', 'names_inlined'] },
    restsAtMs: 15_500,
    brief: (end) =>
      `Each writer now uses ${end.count('setting.workload.groups.0.names', 'name')}, and the reader comes only every ${end.time('setting.buffer.readEveryMs')}. Find room for the records and for the names.`,
    settings: [
      { path: 'buffer.sizeBytes', min: KIB, max: 16 * KIB, step: 256 },
      { path: 'buffer.regionBytes', min: 32, max: 2 * KIB, step: 16 },
    ],
    goals: [
      loseNothing(),
      countAtMost('names_inlined', 0, 'name spelt out', 'names spelt out'),
      memoryAtMost(4.5 * KIB),
    ],
    hint: 'Each ring gets an equal share, rounded down to a power of two, so a little more may change nothing. A name costs its length and an index entry.',
    solution: { 'buffer.sizeBytes': 4 * KIB, 'buffer.regionBytes': 448 },
    moral: (end) =>
      `${end.count('next_id', 'name')} were stored once each, for ${end.count('delivered', 'record')}. A ring is sized by rate × time, in powers of two; a region by how many names there will ever be.`,
  },
  recap: [
    'With one writer and one reader, a ring needs no lock. The reader sees nothing until Commit moves the write pointer.',
    'A full ring drops the newest records, and the writer later says how many.',
    'A name is stored once, and records carry its ID. The name region never frees anything.',
  ],
};
