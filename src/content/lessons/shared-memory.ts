import type { ProducerSettings } from '../../pipeline/perfetto/settings';
import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB, MIB } from '../../units';
import { formatCount, formatCountOf } from '../words/format';
import { countAtMost, loseNothing, memoryAtMost } from './goals';
import type { Reading } from './reading';
import { alone, perfetto, SHARED_MEMORY } from './scenarios';
import type { Lesson, Setup } from './types';

const PAGE_SIZE = 'buffer.producers.0.pageBytes';
const WHEN_FULL = 'buffer.producers.0.whenFull';
const SPARE_PAGES = 64;
const LOSS_COUNTERS = ['chunks_overwritten', 'chunks_discarded', 'trace_writer_packet_loss'];

function manyThreads(durationMs: number, producer: Partial<ProducerSettings>, ringBytes = MIB): ScenarioInput {
  return perfetto(
    durationMs,
    {
      buffers: [{ sizeBytes: ringBytes }],
      producers: [{ sharedMemoryBytes: 256 * KIB, ...producer }],
      read: { mode: 'periodic', periodMs: 1000 },
      serviceDelayMs: 0.1,
    },
    {
      workload: {
        groups: [
          { name: 'rpc', writers: 250, pattern: 'random', recordsPerSecond: 4, sizeBytes: 120, maxSizeBytes: 280 },
        ],
      },
    },
  );
}

const crowd = alone('250 threads', manyThreads(8000, {}));
const stalledCrowd = alone('250 threads that stall', manyThreads(40_000, { whenFull: 'stall' }));

const dropOrStall: Setup = (['drop', 'stall'] as const).map((whenFull) => ({
  title: whenFull === 'drop' ? 'Drop' : 'Stall',
  scenario: perfetto(
    7000,
    { producers: [{ sharedMemoryBytes: 32 * KIB, whenFull }], read: { mode: 'periodic', periodMs: 1000 } },
    { interventions: [{ atMs: 1500, action: 'stall-service', durationMs: 2500 }] },
  ),
}));

const pagesOf = (now: Reading): number => now.value(`setting.${SHARED_MEMORY}`) / now.value(`setting.${PAGE_SIZE}`);
const countedLoss = (now: Reading): number => LOSS_COUNTERS.reduce((sum, name) => sum + now.value(name), 0);

export const sharedMemory: Lesson = {
  id: 'shared-memory',
  title: 'Loss before the buffer',
  summary: '250 threads in 256 KiB of shared memory. Drop or stall, and the losses that no counter shows.',
  topic: 'Perfetto',
  hides: ['patch', 'padding'],
  steps: [
    {
      title: 'A page each',
      setup: crowd,
      until: { event: 'shared_memory_full' },
      focus: { words: 'the pages of shared memory', at: ['memory'], counters: ['produced'] },
      intro: ({ now }) =>
        `A server has ${now.count('writers', 'thread')}. Each is a writer, with ${now.count('setting.workload.groups.0.recordsPerSecond')} small packets a second. They share the default ${now.bytes(`setting.${SHARED_MEMORY}`)} of shared memory. The service is fast, and the ring is empty.`,
      prediction: {
        question: 'How many packets are written before one is dropped?',
        options: [
          { label: 'Fewer than there are threads', holds: ({ now }) => now.value('produced') < now.value('writers') },
          {
            label: 'Over a thousand, to fill it',
            holds: ({ now }) => now.value('produced') > 1000,
          },
        ],
      },
      explanation: ({ now }) =>
        `**Just ${formatCount(now.value('produced') - 1)}**, in ${now.time('nowNs')}. A thread takes a whole ${now.bytes(`setting.${PAGE_SIZE}`)} page for its first packet, and keeps it until it is full. There are only ${pagesOf(now)} pages, so the memory is all taken while nearly empty.`,
      claim: ({ now }) => now.value('times.chunk_taken') === pagesOf(now) && now.value('chunks_written') === 0,
    },
    {
      title: 'What the counters see',
      setup: crowd,
      until: 'end',
      focus: { words: 'the three loss counters, against the true loss', counters: LOSS_COUNTERS },
      intro: ({ now }) =>
        `A thread with no page drops its packets. By the end, ${now.count('lost')} of ${now.count('produced')} will be lost. With a real trace, you would have only BufferStats to tell you.`,
      prediction: {
        question: 'What will the loss counters add up to?',
        options: [
          { label: 'About the true number', holds: ({ now }) => countedLoss(now) > now.value('lost') * 0.75 },
          {
            label: 'About half of it',
            holds: ({ now }) =>
              countedLoss(now) <= now.value('lost') * 0.75 && countedLoss(now) > now.value('lost') / 4,
          },
          { label: 'Next to nothing', holds: ({ now }) => countedLoss(now) <= now.value('lost') / 4 },
        ],
      },
      explanation: ({ now }) =>
        `**${formatCount(countedLoss(now))}, for ${now.count('lost')} lost.** The buffer cannot count what never reached it. \`trace_writer_packet_loss\` moves only when a writer is cut off in mid-packet, and then by one, however many follow. ${formatCountOf(now.value('writers') - now.value('writersHeard'), 'thread')} got not one packet into the trace.`,
      claim: ({ now }) => now.value('chunks_overwritten') === 0 && countedLoss(now) < now.value('lost') / 20,
    },
    {
      title: 'Drop or stall',
      setup: dropOrStall,
      until: { atMs: 3900 },
      focus: {
        words: 'the pages, and the writers beside them',
        at: ['memory'],
        isStacked: true,
        hides: ['timeline', 'output'],
      },
      intro: ({ now }) =>
        `A writer may stall instead of dropping: it blocks until a page is free. Here are just ${now.count('writers', 'thread')} with ${pagesOf(now)} pages, and a service that pauses for ${now.time('setting.interventions.0.durationMs')}.`,
      prediction: {
        question: 'How do the stalling writers do during the pause?',
        options: [
          {
            label: 'They lose as much',
            holds: ({ lanes }) => lanes[1].value('lost') >= lanes[0].value('lost'),
          },
          { label: 'They lose nothing', holds: ({ lanes }) => lanes[1].value('lost') === 0 },
        ],
      },
      explanation: ({ lanes: [drop, stall] }) =>
        `No page is free in either. Dropping has lost ${drop.count('lost', 'packet')}, and stalling **${stall.count('lost')}**. The app pays instead: ${stall.count('writer_stalls')} of its threads are frozen. The trace will be complete, but it shows a program that tracing slowed down.`,
      claim: ({ lanes }) =>
        lanes[0].value('lost') > 0 &&
        lanes[1].value('writer_stalls') > 0 &&
        lanes[1].value('times.writer_resumed') === 0,
    },
    {
      title: 'Stall them all?',
      setup: stalledCrowd,
      until: { event: 'process_aborted' },
      focus: { words: 'whether any page comes free', at: ['memory'], counters: ['writer_stalls'] },
      intro: ({ now }) =>
        `So let the ${now.count('writers', 'thread')} stall. One detail matters: a writer looks for its next page before it returns the one it holds.`,
      prediction: {
        question: 'What happens?',
        options: [
          {
            label: 'They all get stuck for good',
            holds: ({ now }) => now.value('lost.process_aborted') > 0,
          },
          {
            label: 'The threads take turns, slowly',
            holds: ({ now }) => now.value('writersHeard') > pagesOf(now),
          },
        ],
      },
      explanation: ({ now }) =>
        `Each thread with a page filled it, then waited for another while still holding the first. With ${now.count('writer_stalls', 'thread')} stalled, no page can ever come free, and at **${now.time('nowNs')}** Perfetto aborts the process. Stalling rides out a pause; it cannot make up for too few pages.`,
      claim: ({ now }) => now.value('writer_stalls') === now.value('writers'),
    },
  ],
  challenge: {
    title: 'Hear every thread',
    scenario: manyThreads(8000, { pageBytes: 8 * KIB }, 3 * MIB),
    view: { counters: ['writer_stalls'] },
    restsAtMs: 7500,
    brief: (end) =>
      `Someone has tried to mend the ${end.count('writers')}-thread trace with larger pages and a ring of ${end.bytes('buffer_size')}. The ring was never the trouble. Mend the shared memory.`,
    settings: [
      { path: SHARED_MEMORY, min: 128 * KIB, max: 4 * MIB, step: 32 * KIB },
      { path: PAGE_SIZE },
      { path: WHEN_FULL },
    ],
    goals: [
      loseNothing(),
      countAtMost('writer_stalls', 0, 'stall'),
      {
        label: `At most ${SPARE_PAGES} pages more than threads`,
        figure: (end) => formatCountOf(pagesOf(end), 'page'),
        isMet: (end) => pagesOf(end) <= end.value('writers') + SPARE_PAGES,
      },
      memoryAtMost(5 * MIB),
    ],
    hint: 'Count pages, not bytes: one for each thread, and a few to spare. Small pages make that cheap.',
    solution: { [SHARED_MEMORY]: 1152 * KIB, [PAGE_SIZE]: 4 * KIB },
    moral: (end) =>
      `${formatCount(pagesOf(end))} pages for ${end.count('writers', 'thread')}, and all are heard. When a trace has holes and clean counters, compare the number of threads with the number of pages.`,
  },
  recap: [
    'Each writer holds a whole page, so shared memory needs a page for each thread, and a few to spare.',
    'BufferStats cannot count what never reached the buffer. A trace can have holes and clean counters.',
    'Stalling rides out a pause, but it slows the program, and it cannot make up for too few pages.',
  ],
};
