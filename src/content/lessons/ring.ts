import { KIB } from '../../units';
import { bytesAtMost, countAtMost, loseNothing } from './goals';
import { alone, perfetto, READ_PERIOD, RING_SIZE } from './scenarios';
import { ringChunk } from './subjects';
import type { Lesson } from './types';

const STALL = { atMs: 4800, action: 'stall-reader', durationMs: 3200 };

/** With these sizes no packet crosses the end of a chunk, which leaves fragments and patches for a later lesson. */
const workload = {
  groups: [
    { name: 'ui', recordsPerSecond: 21, sizeBytes: 403 },
    { name: 'gpu', recordsPerSecond: 7, sizeBytes: 1014 },
    { name: 'net', recordsPerSecond: 11, sizeBytes: 505 },
    { name: 'disk', recordsPerSecond: 5, sizeBytes: 675 },
  ],
};

const setup = alone(
  'A ring',
  perfetto(12_000, { read: { mode: 'periodic', periodMs: 2500 } }, { workload, interventions: [STALL] }),
);

export const ring: Lesson = {
  id: 'ring',
  title: 'A ring: write, wrap, overwrite',
  summary: 'Follow packets into a buffer of fixed size, and see what has to give when the reader is late.',
  topic: 'Perfetto',
  steps: [
    {
      title: 'Write',
      setup,
      until: { event: 'chunk_committed' },
      playback: { pace: 'events', speed: 0.25 },
      focus: { words: 'the writers and the ring', part: 'scene', subject: ringChunk },
      intro: ({ now }) =>
        `An app’s ${now.count('writers', 'thread')}, the writers, record what they do as small packets. All of it has to fit through one ring of ${now.bytes('buffer_size')}.`,
      prediction: {
        question: 'How do packets get into the ring?',
        options: [
          { label: 'One by one, as they are written', holds: ({ now }) => now.eventRecords === 1 },
          {
            label: 'Several at a time, in a block',
            holds: ({ now }) => now.eventRecords > 1 && now.value('times.workload_ended') === 0,
          },
          { label: 'All together, when tracing stops', holds: ({ now }) => now.value('times.workload_ended') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `Each writer fills a chunk of its own in shared memory, so it never waits for another. Writer ${now.letter()} was first to fill one, and the service copied it to the ring as **${now.chunk()}**: ${now.bytes('event.sizeBytes')}, holding ${now.eventRecords} packets.`,
      claim: ({ now }) => now.value('chunks_written') === 1,
    },
    {
      title: 'Read',
      setup,
      until: { event: 'read_finished' },
      focus: { words: 'the chunks in the ring', part: 'scene', counters: ['chunks_written', 'chunks_read'] },
      intro: ({ now }) =>
        `Chunks go in one after another, at the write cursor. Every ${now.time(`setting.${READ_PERIOD}`)} a reader comes and copies what it can to the trace file.`,
      prediction: {
        question: 'Will the first read get every packet written so far?',
        options: [
          { label: 'Yes, all of them', holds: ({ now }) => now.value('delivered') === now.value('produced') },
          { label: 'No: some are still on their way', holds: ({ now }) => now.value('held') > 0 },
          { label: 'No: some are already lost', holds: ({ now }) => now.value('lost') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `It got **${now.count('delivered')} of ${now.count('produced')}**. The other ${now.count('held')} are still in shared memory, in chunks that the writers are filling. Chunks that have been read turn pale: their space may be used again.`,
      claim: ({ now }) => now.value('chunks_read') === now.value('chunks_written'),
    },
    {
      title: 'Wrap',
      setup,
      until: { event: 'wrapped' },
      focus: { words: 'the write cursor', part: 'scene', counters: ['write_wrap_count', 'padding_bytes_written'] },
      intro: 'The ring is really a straight piece of memory, and the cursor is on its way to the end.',
      prediction: {
        question: 'What happens to the chunk that no longer fits?',
        options: [
          { label: 'It is dropped', holds: ({ now }) => now.value('chunks_discarded') > 0 },
          { label: 'It is split across the end', holds: ({ now }) => now.value('padding_bytes_written') === 0 },
          {
            label: 'It goes whole to the start',
            holds: ({ now }) => now.value('padding_bytes_written') > 0 && now.value('chunks_discarded') === 0,
          },
        ],
      },
      explanation: ({ now }) =>
        `Only ${now.bytes('event.tailBytes')} was left, so that became padding and ${now.chunk()} went to the start. That is a **wrap**. It cost nothing, because the chunk that lay there had been read.`,
      claim: ({ now }) => now.value('lost') === 0 && now.value('write_wrap_count') === 1,
    },
    {
      title: 'Overwrite',
      setup,
      until: { event: 'chunk_overwritten' },
      focus: { words: 'the cursor closing on unread chunks', part: 'scene', counters: ['chunks_overwritten'] },
      intro:
        'Now the reader stalls for a while. The writers carry on, and the ring fills with chunks that nobody has read.',
      prediction: {
        question: 'When there is no room left, what gives?',
        options: [
          { label: 'The oldest unread chunk is destroyed', holds: ({ now }) => now.value('lost.overwritten') > 0 },
          { label: 'The newest chunk is turned away', holds: ({ now }) => now.value('lost.discarded') > 0 },
          { label: 'The writers wait for the reader', holds: ({ now }) => now.value('writer_stalls') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `A ring never holds up the app. ${now.chunk('byChunkId', now.value('event.byWriter'))} took the place of **${now.chunk()}**, and its ${now.count('event.lostCount', 'packet')} are gone. The writers are not told; \`chunks_overwritten\` is the evidence.`,
      claim: ({ now }) => now.value('chunks_overwritten') === 1,
    },
    {
      title: 'The hole',
      setup,
      until: 'end',
      focus: { words: 'the timeline, for red hatching', part: 'timeline' },
      intro: ({ before }) =>
        `The timeline places each packet by when it was written. Overwriting began at ${before.time('nowNs')}, and goes on until the reader is back.`,
      prediction: {
        question: 'Which stretch will be missing from the trace?',
        options: [
          {
            label: ({ before }) => `From ${before.time('nowNs')} on, while the ring was full`,
            holds: ({ before, now }) => now.value('lastLostNs') >= before.value('nowNs'),
          },
          {
            label: 'An earlier one, from around the last read',
            holds: ({ before, now }) => now.value('lastLostNs') < before.value('nowNs'),
          },
        ],
      },
      explanation: ({ now }) =>
        `The ${now.count('lost')} lost packets were written between **${now.time('firstLostNs')} and ${now.time('lastLostNs')}**, before anything had gone wrong. A ring gives up its oldest data, so the hole lies about one lap before the trouble.`,
      claim: ({ now }) => now.value('lost') === now.value('lost.overwritten'),
    },
  ],
  challenge: {
    title: 'Lose nothing',
    scenario: perfetto(
      12_000,
      { buffers: [{ sizeBytes: 50 * KIB }], read: { mode: 'periodic', periodMs: 5000 } },
      { workload },
    ),
    brief: (end) =>
      `The same writers run for ${end.time('setting.durationMs')}, and the reader no longer stalls. Memory is scarce, and each read wakes the device.`,
    settings: [
      { path: RING_SIZE, min: 16 * KIB, max: 256 * KIB },
      { path: READ_PERIOD, min: 500, max: 12_000 },
    ],
    goals: [
      loseNothing(),
      bytesAtMost('A ring of', 'buffer_size', 100 * KIB),
      countAtMost('times.read_started', 6, 'read'),
    ],
    hint: 'The ring must hold all that is written between two reads. The Workload card, at the top left, says how much that is for each second.',
    solution: { [RING_SIZE]: 96 * KIB, [READ_PERIOD]: 2500 },
    moral: (end) =>
      `The ring wrapped ${end.count('write_wrap_count', 'time')} and lost nothing. Size ≥ rate × time between reads, with a little to spare: that is the rule behind every ring.`,
  },
};
