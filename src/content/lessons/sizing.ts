import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { formatBytes, formatMs, formatNs, formatShare } from '../words/format';
import { countAtMost, fullAtItsFullest, loseNothing } from './goals';
import type { Reading, StepRun } from './reading';
import { alone, perfetto, READ_PERIOD, RING_SIZE } from './scenarios';
import type { Lesson, Prediction } from './types';

const BURST = { atMs: 25_500, action: 'burst', factor: 4, durationMs: 3000 };

function longTrace(version: 1 | 2, interventions = [BURST]): ScenarioInput {
  const buffers = [{ sizeBytes: 256 * KIB, version }];
  return perfetto(40_000, { buffers, read: { mode: 'file', periodMs: 5000 } }, { interventions });
}

const setup = alone('A long trace', longTrace(1));

const bytesPerSecond = (now: Reading): number => (now.value('bytes_written') / now.value('nowNs')) * 1e9;

const calmBytesPerSecond = (end: Reading): number =>
  (end.value('producedBytes') * 1000) / (end.value('setting.durationMs') + (BURST.factor - 1) * BURST.durationMs);

const estimateOverTruth = (now: Reading): number =>
  now.ratio('bytes_overwritten', 'bytes_written') / now.ratio('lost', 'produced');

/** Upstream's formula for how much of the buffer is in use. */
const documentedBytes = (now: Reading): number =>
  now.value('bytes_written') -
  now.value('bytes_read') -
  now.value('bytes_overwritten') +
  now.value('padding_bytes_written') -
  now.value('padding_bytes_cleared');

/** The first and last shares stand for everything beyond them. */
function nearestShare(shares: number[], actual: (run: StepRun) => number): Prediction['options'] {
  const nearest = (run: StepRun): number =>
    shares.reduce((a, b) => (Math.abs(b - actual(run)) < Math.abs(a - actual(run)) ? b : a));
  return shares.map((share) => ({ label: `About ${formatShare(share)}`, holds: (run) => nearest(run) === share }));
}

export const sizing: Lesson = {
  id: 'sizing',
  title: 'Sizing a long trace',
  summary: 'Work out the size that a ring needs, and read from BufferStats and utilisation whether it was enough.',
  topic: 'Perfetto',
  hides: ['patch'],
  steps: [
    {
      title: 'Rate × period',
      setup,
      until: { atMs: 4990 },
      focus: {
        words: 'utilisation climb on the chart',
        part: 'chart',
        charted: ['utilisation'],
        counters: ['bytes_written'],
      },
      intro: ({ now }) =>
        `A long trace is drained into a file every ${now.time(`setting.${READ_PERIOD}`)}. At first, ${formatBytes(bytesPerSecond(now))} a second reaches its ring of ${now.bytes('buffer_size')}. Utilisation is the share of it that is still unread.`,
      prediction: {
        question: 'How full is the ring at the first file write?',
        options: nearestShare([0.1, 0.4, 0.9], ({ now }) => now.value('peakUtilisation')),
      },
      explanation: ({ now }) =>
        `${formatBytes(bytesPerSecond(now))} a second for ${now.time('nowNs')} is ${now.bytes('bytes_written')}, or **${now.share('peakUtilisation')}** of the ring. The length of the trace plays no part: the ring only has to bridge the time between two writes.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'Round and round',
      setup,
      until: { atMs: 25_200 },
      focus: {
        words: 'the sawtooth',
        part: 'chart',
        charted: ['utilisation'],
        counters: ['write_wrap_count', 'chunks_overwritten'],
      },
      intro: ({ now }) =>
        `By ${now.time('nowNs')}, \`bytes_written\` will be ${now.bytes('bytes_written')}, far more than the ring holds, and \`write_wrap_count\` will be ${now.count('write_wrap_count')}.`,
      prediction: {
        question: 'Does that mean that data was lost?',
        options: [
          { label: 'Yes, a ringful each wrap', holds: ({ now }) => now.value('lost') > 0 },
          { label: 'Not by itself', holds: ({ now }) => now.value('lost') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `\`chunks_overwritten\` is **${now.count('chunks_overwritten')}**, and that is the one to read: it counts only chunks that were unread. A healthy long trace is a sawtooth whose teeth stay clear of the top. These peak at ${now.share('peakUtilisation')}.`,
      claim: ({ now }) => now.value('write_wrap_count') > 1,
    },
    {
      title: 'A burst',
      setup,
      until: { atMs: 29_990 },
      focus: { words: 'the next tooth', part: 'chart', charted: ['utilisation'], counters: ['chunks_overwritten'] },
      intro: ({ now }) =>
        `Now the app is ${now.count('setting.interventions.0.factor')} times as busy, for just ${now.time('setting.interventions.0.durationMs')}. Even with that, the average will be only ${formatBytes(bytesPerSecond(now))} a second, which the ring could hold for ${formatNs((now.value('buffer_size') / bytesPerSecond(now)) * 1e9)}.`,
      prediction: {
        question: 'Is the ring still large enough?',
        options: [
          { label: 'No, it will overflow', holds: ({ now }) => now.value('lost') > 0 },
          { label: 'Yes, with room to spare', holds: ({ now }) => now.value('lost') === 0 },
        ],
      },
      explanation: (run) =>
        `The next file write is only now due. This one period has brought **${formatBytes(run.rise('bytes_written'))}**, so the ring is full and ${run.now.count('lost', 'packet')} were overwritten. Room left over in quiet periods cannot be saved up. Size for the busiest period, which is usually the one you are tracing for.`,
      claim: (run) => run.rise('bytes_written') > run.now.value('buffer_size'),
    },
    {
      title: 'How much was lost?',
      setup,
      until: 'end',
      focus: { words: 'the bytes, against the true loss at the top', counters: ['bytes_written', 'bytes_overwritten'] },
      intro: ({ now }) =>
        `A real trace does not say what was lost. It has only BufferStats. This one will end with \`bytes_written\` at ${now.bytes('bytes_written')} and \`bytes_overwritten\` at ${now.bytes('bytes_overwritten')}.`,
      prediction: {
        question: 'Is overwritten ÷ written the share of packets lost?',
        options: [
          { label: 'It is too low', holds: ({ now }) => estimateOverTruth(now) < 1 },
          { label: 'Yes, exactly', holds: ({ now }) => estimateOverTruth(now) === 1 },
          { label: 'It is too high', holds: ({ now }) => estimateOverTruth(now) > 1 },
        ],
      },
      explanation: ({ now }) =>
        `Overwritten ÷ written is ${now.share('bytes_overwritten', 'bytes_written')}, and the truth is **${now.share('lost', 'produced')}**. It is a fair estimate, not a count: a chunk is charged in full even if most of it had been read. Loss before the ring would be left out altogether.`,
      claim: ({ now }) =>
        Math.abs(now.ratio('bytes_overwritten', 'bytes_written') - now.ratio('lost', 'produced')) < 0.02,
    },
    {
      title: 'Utilisation from the counters',
      setup: alone('A long trace in V2', longTrace(2, [])),
      until: { atMs: 29_000 },
      focus: {
        words: 'the counters in the formula',
        counters: [
          'bytes_written',
          'bytes_read',
          'bytes_overwritten',
          'padding_bytes_written',
          'padding_bytes_cleared',
        ],
      },
      intro:
        'Perfetto’s documentation gets the bytes in use from the counters: written − read − overwritten + padding written − padding cleared. That works for V1, the default buffer. Here is the same trace in the newer V2, with no burst.',
      prediction: {
        question: 'After a few laps, what does the formula give?',
        options: [
          {
            label: 'The bytes in use',
            holds: ({ now }) =>
              Math.abs(documentedBytes(now) / now.value('buffer_size') - now.value('utilisation')) < 0.1,
          },
          { label: 'More than the ring holds', holds: ({ now }) => documentedBytes(now) > now.value('buffer_size') },
          { label: 'Less than nothing', holds: ({ now }) => documentedBytes(now) < 0 },
        ],
      },
      explanation: ({ now }) =>
        `It gives **${formatBytes(documentedBytes(now))}**, while the ring is really ${now.share('utilisation')} full. V2 turns a chunk into padding once it is read, so it is taken off twice: as read, then as padding cleared. Check the version before you trust the formula.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
  ],
  challenge: {
    title: 'Ride the burst',
    scenario: longTrace(1),
    view: { charted: ['utilisation'] },
    brief: (end) =>
      `Here is the trace with the burst again: ${formatBytes(calmBytesPerSecond(end))} a second, and ${BURST.factor} times that for ${formatMs(BURST.durationMs)}. Get it through with some room to spare but not much, on a device that dislikes writing to disk.`,
    settings: [
      { path: RING_SIZE, min: 64 * KIB, max: 1024 * KIB },
      { path: READ_PERIOD, label: 'Write the file every', min: 500, max: 10_000 },
    ],
    goals: [loseNothing(), fullAtItsFullest(0.65, 0.8), countAtMost('times.read_started', 25, 'file write')],
    hint: 'Use all the file writes that you are allowed. Then size for the burst’s rate over one period, and add a third.',
    solution: { [RING_SIZE]: 320 * KIB, [READ_PERIOD]: 2000 },
    moral: (end) =>
      `It peaked at ${end.share('peakUtilisation')}. Peak rate × period, plus a margin: the same sum sizes a real ring of many megabytes.`,
  },
  recap: [
    'A ring has only to bridge the time between two reads. The length of the trace plays no part.',
    'Size it for the busiest period, not the average: the peak rate times the period, plus a margin.',
    '`chunks_overwritten` shows loss, and `write_wrap_count` does not.',
  ],
};
