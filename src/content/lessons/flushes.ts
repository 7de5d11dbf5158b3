import { KIB } from '../../units';
import { formatNs } from '../words/format';
import { countAtMost, loseNothing } from './goals';
import { alone, perfetto } from './scenarios';
import { chunksOf, eventChunk } from './subjects';
import type { Lesson, Setup } from './types';

const QUIET = 1;
const SCRAPING = 'buffer.producers.0.scraping';
const LONGEST_WAIT_NS = 3.5e9;

/** No packet of the busy writer crosses the end of a chunk, which keeps readaheads out of the picture. */
const workload = {
  groups: [
    { name: 'ui', recordsPerSecond: 22, sizeBytes: 403 },
    { name: 'battery', recordsPerSecond: 1.5, sizeBytes: 150, maxSizeBytes: 200 },
  ],
};

const setup = alone(
  'A quiet writer',
  perfetto(
    10_000,
    { read: { mode: 'periodic', periodMs: 2000 }, producers: [{ sharedMemoryBytes: 24 * KIB }] },
    {
      workload,
      interventions: [
        { atMs: 2600, action: 'flush' },
        { atMs: 4500, action: 'stall-service', durationMs: 1100 },
        { atMs: 4500, action: 'flush' },
      ],
    },
  ),
);

const withAndWithout: Setup = [true, false].map((scraping) => ({
  title: scraping ? 'Scraping' : 'No scraping',
  scenario: perfetto(
    8000,
    { read: { mode: 'periodic', periodMs: 2000 }, producers: [{ sharedMemoryBytes: 24 * KIB, scraping }] },
    { workload },
  ),
}));

export const flushes: Lesson = {
  id: 'flushes',
  title: 'Flushes and scraping',
  summary: 'How a quiet writer’s packets get out, and why chunks are rewritten and arrive out of order.',
  topic: 'Perfetto',
  hides: ['patch', 'padding'],
  steps: [
    {
      title: 'The quiet writer',
      setup,
      until: { event: 'read_finished' },
      focus: { words: 'the battery writer’s chunk', at: chunksOf(QUIET, 0) },
      intro: ({ now }) =>
        `Writer ${now.letter(0)} is busy. Writer ${now.letter(QUIET)} notes the battery level now and then, and will have written ${now.count(`produced.${QUIET}`, 'packet')} when the reader first comes.`,
      prediction: {
        question: 'How many of them does that read get?',
        options: [
          { label: 'None', holds: ({ now }) => now.value(`delivered.${QUIET}`) === 0 },
          {
            label: 'All but the newest',
            holds: ({ now }) => now.value(`delivered.${QUIET}`) === now.value(`produced.${QUIET}`) - 1,
          },
          { label: 'All of them', holds: ({ now }) => now.ratio(`delivered.${QUIET}`, `produced.${QUIET}`) === 1 },
        ],
      },
      explanation: ({ now }) =>
        `The read got ${now.count('delivered.0')} of ${now.letter(0)}’s packets and **none of ${now.letter(QUIET)}’s**. A read looks only in the ring, and a writer returns a chunk only when it is full. A quiet writer can sit on its packets for minutes.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'Scrape',
      setup,
      until: { event: 'scraped' },
      focus: { words: 'the battery writer’s chunk', at: chunksOf(QUIET, 0), counters: ['chunks_scraped'] },
      intro:
        'A flush asks for all that has been written so far. The service then scrapes: it goes through shared memory itself, looking for chunks that writers still hold.',
      prediction: {
        question: 'What does it do with a part-filled chunk?',
        options: [
          { label: 'Takes it away from its writer', holds: ({ now }) => now.value('shared_memory_used') === 0 },
          {
            label: 'Copies it, and leaves the writer be',
            holds: ({ now }) => now.value('chunks_scraped') > 0 && now.value('shared_memory_used') > 0,
          },
        ],
      },
      explanation: ({ now }) =>
        `It **copied ${now.count('event.chunkCount', 'chunk')}** into the ring, marked as incomplete. The writers never notice, and go on filling the originals. Each copy takes a whole chunk’s room, however little is in it.`,
      claim: (run) => run.rise('chunks_written') >= run.now.value('event.chunkCount'),
    },
    {
      title: 'The same chunk again',
      setup,
      until: { event: 'chunk_rewritten' },
      playback: { pace: 'events', speed: 0.25 },
      focus: {
        words: 'the chunk and its scraped copy',
        at: eventChunk,
        counters: ['chunks_written', 'chunks_rewritten'],
      },
      intro: ({ now }) =>
        `Soon writer ${now.letter()} fills ${now.chunk()} and returns it. The ring already has a chunk of that name: the scraped copy.`,
      prediction: {
        question: 'What does the ring do with the finished chunk?',
        options: [
          { label: 'Stores it as a second chunk', holds: (run) => run.rise('chunks_written') > 0 },
          { label: 'Refuses it as a repeat', holds: (run) => run.rise('chunks_discarded') > 0 },
          { label: 'Writes it over the copy', holds: (run) => run.rise('chunks_rewritten') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `**${now.chunk()} was rewritten in place**, and the cursor did not move. The ring remembers how far a copy has been read, so no packet comes out twice. \`chunks_rewritten\` is a sign of scraping, not of loss.`,
      claim: ({ now }) => now.value('lost') === 0 && now.value('duplicates') === 0,
    },
    {
      title: 'A crowded scrape',
      setup,
      until: { event: 'chunk_out_of_order' },
      focus: {
        words: 'the ids in the pages, from first page to last',
        at: ['memory'],
        counters: ['chunks_committed_out_of_order'],
      },
      intro:
        'Now the service is held up, and the busy writer’s chunks pile up in whichever pages were free. Then comes another scrape.',
      prediction: {
        question: 'In what order does it copy that writer’s chunks?',
        options: [
          { label: 'By page, whatever their ids', holds: ({ now }) => now.value('chunks_committed_out_of_order') > 0 },
          { label: 'By id, oldest first', holds: ({ now }) => now.value('chunks_committed_out_of_order') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `The writer had gone round to the first pages again, so **${now.chunk()} reached the ring after a later chunk**. \`chunks_committed_out_of_order\` counts that. Nothing is lost by it: the reader follows ids, not positions.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'Without scraping',
      setup: withAndWithout,
      until: 'end',
      focus: { words: 'the quiet writer’s row, B, on each timeline', part: 'timeline', counters: ['delivered'] },
      intro:
        'A session is also scraped when it stops. Here is one run twice, with scraping and without. Nothing makes these writers return their last chunks.',
      prediction: {
        question: 'Without scraping, how much of the quiet writer is in the trace?',
        options: [
          { label: 'Nothing', holds: ({ lanes }) => lanes[1].value(`delivered.${QUIET}`) === 0 },
          {
            label: 'All but its last moments',
            holds: ({ lanes }) => lanes[1].value(`delivered.${QUIET}`) > 0 && lanes[1].value('lost') > 0,
          },
          { label: 'All of it', holds: ({ lanes }) => lanes[1].ratio(`delivered.${QUIET}`, `produced.${QUIET}`) === 1 },
        ],
      },
      explanation: ({ lanes: [scraped, plain] }) =>
        `It never filled a chunk, so **all ${plain.count(`produced.${QUIET}`)} of its packets** stayed in shared memory, with the busy writer’s last few. No counter shows those ${plain.count('lost')} lost. With scraping, all ${scraped.count('delivered')} arrived.`,
      claim: ({ lanes }) => lanes[0].value('lost') === 0 && lanes[1].value('chunks_overwritten') === 0,
    },
  ],
  challenge: {
    title: 'Keep it fresh',
    scenario: perfetto(
      15_000,
      { read: { mode: 'periodic', periodMs: 1000 }, producers: [{ sharedMemoryBytes: 24 * KIB, scraping: false }] },
      { workload },
    ),
    view: { counters: ['flushes_requested'] },
    brief: (end) =>
      `A live dashboard reads this trace every ${end.time('setting.buffer.read.periodMs')}, yet its battery graph lags far behind. Get the packets there in good time, without flushing all day.`,
    settings: [
      { path: SCRAPING },
      { path: 'buffer.producers.0.onFlush' },
      { path: 'buffer.flushPeriodMs', min: 200, max: 10_000 },
    ],
    goals: [
      loseNothing(),
      {
        label: `No packet waits over ${formatNs(LONGEST_WAIT_NS)}`,
        figure: (end) => end.time('longestDelayNs'),
        isMet: (end) => end.value('longestDelayNs') <= LONGEST_WAIT_NS,
      },
      countAtMost('flushes_requested', 10, 'flush', 'flushes'),
    ],
    hint: 'A flush brings in nothing unless the service scrapes or the producer flushes its writers. A packet then waits for the next flush, and for the read after that.',
    solution: { [SCRAPING]: true, 'buffer.flushPeriodMs': 2000 },
    moral: (end) =>
      `With ${end.count('flushes_requested', 'flush', 'flushes')}, no packet waited more than ${end.time('longestDelayNs')}. For a quiet writer it is the flush period, not the read period, that sets how fresh a trace is.`,
  },
  recap: [
    'A writer returns a chunk only when it is full, so a quiet writer’s packets can wait for minutes.',
    'At a flush the service scrapes: it copies part-filled chunks, and the writers carry on.',
    'Rewritten and out-of-order chunks are signs of scraping, not of loss.',
  ],
};
