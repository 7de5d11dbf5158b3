import { KIB } from '../../units';
import { formatBytes } from '../words/format';
import { countAtMost, fullAtItsFullest, loseNothing } from './goals';
import type { Reading } from './reading';
import { alone, perfetto, READ_PERIOD, RING_SIZE } from './scenarios';
import { eventChunk } from './subjects';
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

const scenario = perfetto(12_000, { read: { mode: 'periodic', periodMs: 2500 } }, { workload, interventions: [STALL] });
const setup = alone('A ring', scenario);

/** Which part of the stall the last lost packet was written in: 0 at its start and 1 at its end. */
const lossInStall = (now: Reading): number => (now.value('lastLostNs') / 1e6 - STALL.atMs) / STALL.durationMs;

export const ring: Lesson = {
  id: 'ring',
  title: 'A ring: write, wrap, overwrite',
  summary: 'Follow packets into a buffer of fixed size, and see what has to give when the reader is late.',
  topic: 'Perfetto',
  hides: ['patch'],
  steps: [
    {
      title: 'Write',
      setup,
      until: { event: 'chunk_committed' },
      playback: { pace: 'events', speed: 0.25 },
      focus: {
        words: 'the outlined chunk fill up',
        at: eventChunk,
        hides: ['timeline', 'output', 'read', 'padding', 'lost'],
      },
      intro: ({ now }) =>
        `Perfetto is the tracing system of Android and Chrome. It calls a record a packet. Here an app’s ${now.count('writers', 'writer')} all have to get their packets through one ring of ${now.bytes('buffer_size')}, which belongs to another program: the service.`,
      prediction: {
        question: 'How do packets get into the ring?',
        options: [
          { label: 'One by one, as they are written', holds: ({ now }) => now.eventRecords === 1 },
          {
            label: 'Several at a time, in one larger piece',
            holds: ({ now }) => now.eventRecords > 1 && now.value('times.workload_ended') === 0,
          },
          { label: 'All together, when tracing stops', holds: ({ now }) => now.value('times.workload_ended') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `Each writer fills a chunk of its own in shared memory, which both programs can see, so it never waits for another writer. Writer ${now.letter()} was first to fill one, and the service copied it to the ring as **${now.chunk()}**: ${now.bytes('event.sizeBytes')}, holding ${now.eventRecords} packets.`,
      claim: ({ now }) => now.value('chunks_written') === 1,
    },
    {
      title: 'Read',
      setup,
      until: { event: 'read_finished' },
      focus: {
        words: 'the reader and the trace file',
        at: ['output'],
        counters: ['produced', 'delivered'],
        hides: ['timeline', 'padding', 'lost'],
      },
      intro: ({ now }) =>
        `Chunks go in one after another, at the write cursor. Every ${now.time(`setting.${READ_PERIOD}`)} a reader comes and copies what it can to the trace file.`,
      prediction: {
        question: 'Will the first read get every packet written so far?',
        options: [
          { label: 'No: some are on their way', holds: ({ now }) => now.value('held') > 0 },
          { label: 'No: some are already lost', holds: ({ now }) => now.value('lost') > 0 },
          {
            label: 'Yes, it will get all of them',
            holds: ({ now }) => now.value('delivered') === now.value('produced'),
          },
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
      focus: { words: 'the write cursor', at: ['cursor'], counters: ['write_wrap_count'], hides: ['timeline', 'lost'] },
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
      focus: {
        words: 'the cursor close on unread chunks',
        at: ['cursor'],
        counters: ['chunks_overwritten'],
        hides: ['timeline'],
      },
      intro:
        'Now the reader stalls for a while. The writers carry on, and the ring fills with chunks that nobody has read.',
      prediction: {
        question: 'When there is no room left, what gives?',
        options: [
          { label: 'The newest chunk is turned away', holds: ({ now }) => now.value('lost.discarded') > 0 },
          { label: 'The oldest chunk is destroyed', holds: ({ now }) => now.value('lost.overwritten') > 0 },
          { label: 'The writers wait for the reader', holds: ({ now }) => now.value('writer_stalls') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `This ring never holds up the app. ${now.chunk('byChunkId', now.value('event.byWriter'))} took the place of **${now.chunk()}**, and its ${now.count('event.lostCount', 'packet')} are gone. The writers are not told; \`chunks_overwritten\` is the evidence.`,
      claim: ({ now }) => now.value('chunks_overwritten') === 1,
    },
    {
      title: 'The hole',
      setup: alone('A ring', scenario),
      from: { atMs: STALL.atMs },
      until: 'end',
      focus: { words: 'the timeline, for red hatching', part: 'timeline', counters: ['lost'] },
      intro: ({ now }) =>
        `Go back to ${now.time('setting.interventions.0.atMs')}, when the reader stalls for ${now.time('setting.interventions.0.durationMs')}. The timeline places each packet by when it was written.`,
      prediction: {
        question: 'When were the packets written that will be missing from the trace?',
        options: [
          { label: 'Before the stall', holds: ({ now }) => lossInStall(now) < 0 },
          { label: 'Early in the stall', holds: ({ now }) => lossInStall(now) >= 0 && lossInStall(now) < 0.5 },
          { label: 'Late in the stall', holds: ({ now }) => lossInStall(now) >= 0.5 },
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
      { buffers: [{ sizeBytes: 18 * KIB }], read: { mode: 'periodic', periodMs: 1000 } },
      { workload },
    ),
    view: { counters: ['chunks_overwritten'] },
    brief: (end) =>
      `The same writers fill ${formatBytes((end.value('bytes_written') / end.value('nowNs')) * 1e9)} of chunks a second for ${end.time('setting.durationMs')}, and the reader no longer stalls. Each read wakes the device, and memory that is never used is wasted.`,
    settings: [
      { path: RING_SIZE, min: 16 * KIB, max: 256 * KIB },
      { path: READ_PERIOD, min: 500, max: 12_000 },
    ],
    goals: [loseNothing(), fullAtItsFullest(0.75), countAtMost('times.read_started', 6, 'read')],
    hint: 'Choose how often to read. The ring must then hold all that is written between two reads, and little more.',
    solution: { [RING_SIZE]: 80 * KIB, [READ_PERIOD]: 2500 },
    moral: (end) =>
      `The ring wrapped ${end.count('write_wrap_count', 'time')} and lost nothing. Size ≥ rate × time between reads, with a little to spare: that is the rule behind every ring.`,
  },
  recap: [
    'Writers fill chunks in shared memory, and the service copies each full chunk to the ring.',
    'A wrap loses nothing by itself. Data is lost only when the cursor reaches a chunk that is still unread.',
    'A ring gives up its oldest data, so the hole lies about one lap before the trouble.',
    'A ring must hold the rate of writing times the time between two reads.',
  ],
};
