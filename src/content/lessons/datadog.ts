import type { DatadogSettings } from '../../pipeline/datadog/settings';
import type { Intervention, ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { formatCount, formatShare } from '../words/format';
import { countAtMost, loseNothing } from './goals';
import type { Reading } from './reading';
import { alone } from './scenarios';
import { primaryQueue } from './subjects';
import type { Lesson } from './types';

const WANTED_SHARE = 0.4;

function tracer(rate: number, buffer: Partial<DatadogSettings>, interventions: Intervention[]): ScenarioInput {
  const groups = ['http', 'grpc', 'jobs', 'db'].map((name) => ({
    name,
    pattern: 'random' as const,
    recordsPerSecond: 6,
    sizeBytes: KIB,
    maxSizeBytes: 3 * KIB,
  }));
  return {
    durationMs: 20_000,
    workload: { groups },
    sampler: { kind: 'hash', rate },
    buffer: { kind: 'datadog', queueCapacity: 32, payloadBytes: 192 * KIB, responseMs: 300, ...buffer },
    interventions,
  };
}

const setup = alone(
  'A troubled Agent',
  tracer(0.7, {}, [
    { atMs: 4000, action: 'slow-agent', durationMs: 1200, responseMs: 3000 },
    { atMs: 10_500, action: 'fail-agent', durationMs: 1200, status: 503 },
    { atMs: 15_000, action: 'slow-agent', durationMs: 1200, responseMs: 3000 },
    { atMs: 16_500, action: 'close-writer' },
  ]),
);

/** What upstream's formula adds up, with the failed sends counted in traces. */
const trackedLoss = (now: Reading): number =>
  [
    'trace_dropped_by_sampling',
    'trace_dropped_by_policy',
    'trace_dropped_buffer_overflow',
    'trace_dropped_writer_closed',
    'traces_in_failed_payloads',
  ].reduce((sum, name) => sum + now.value(name), 0);

const missing = (now: Reading): number => now.value('produced') - now.value('delivered');

export const datadog: Lesson = {
  id: 'datadog',
  title: 'Where did my traces go?',
  summary: 'Sampling, policy, overflow, failed sends and shutdown: five ways to vanish, and which of them are counted.',
  topic: 'Datadog',
  steps: [
    {
      title: 'Sampling',
      setup,
      until: { atMs: 3900 },
      focus: {
        words: 'where unsampled traces leave',
        part: 'scene',
        counters: ['trace_dropped_by_sampling', 'trace_dropped_by_policy'],
      },
      intro: ({ now }) =>
        `A Java service sends its traces to a Datadog Agent. A sampling rule keeps ${now.share('setting.sampler.rate')} of them. The tracer has a tracking point for each way that it knows of losing one.`,
      prediction: {
        question: 'Which point counts the traces that the rule turns down?',
        options: [
          { label: '`trace_dropped_by_sampling`', holds: ({ now }) => now.value('trace_dropped_by_sampling') > 0 },
          { label: '`trace_dropped_by_policy`', holds: ({ now }) => now.value('trace_dropped_by_policy') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `The sampler accepted all ${now.count('trace_accepted_by_sampling')}: it only marks a trace with a priority. The writer’s dropping policy then discarded the **${now.count('trace_dropped_by_policy')}** marked as unwanted. You asked for this loss, so it is shown in grey, not red.`,
      claim: ({ now }) => now.value('lost') === 0 && now.value('trace_accepted_by_sampling') === now.value('produced'),
    },
    {
      title: 'A slow Agent',
      setup,
      until: { event: 'queue_filled' },
      focus: {
        words: 'the primary queue',
        part: 'scene',
        counters: ['primary_queue_length', 'trace_dropped_buffer_overflow'],
        subject: primaryQueue,
      },
      intro: ({ now }) =>
        `Kept traces wait in a queue of ${now.count('setting.buffer.queueCapacity')}, for a worker that packs them into a payload and sends it. Now the Agent takes ${now.time('setting.interventions.0.responseMs')} over one answer. It does not fail; it is only slow.`,
      prediction: {
        question: 'Can a slow answer lose traces?',
        options: [
          { label: 'No, they just arrive late', holds: ({ now }) => now.value('lost') === 0 },
          { label: 'Yes, those in the payload', holds: ({ now }) => now.value('traces_in_failed_payloads') > 0 },
          { label: 'Yes, those that come meanwhile', holds: ({ now }) => now.value('lost.queue_overflow') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `One thread both drains the queue and sends, so nothing is drained during a send. At **${now.time('nowNs')}** the queue is full, and refuses each newcomer. It has to hold rate × the slowest send.`,
      claim: ({ now }) => now.value('event.isSending') === 1,
    },
    {
      title: 'A failed send',
      setup,
      until: { event: 'payload_refused' },
      focus: { words: 'the payload', part: 'scene', counters: ['traces_failed_to_send', 'traces_in_failed_payloads'] },
      intro: ({ now }) =>
        `The Agent recovers. A little later it answers a payload with status ${now.count('event.status')}.`,
      prediction: {
        question: 'What does the worker do with that payload?',
        options: [
          { label: 'Keeps it, and tries again', holds: ({ now }) => now.value('lost.send_failed') === 0 },
          { label: 'Throws it away', holds: ({ now }) => now.value('lost.send_failed') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `There is no retry, so **${now.count('event.traceCount', 'trace')}** are gone. Yet \`traces_failed_to_send\` says ${now.count('traces_failed_to_send')}, since it fires once for a payload. Word of ${now.count('event.droppedTraces', 'earlier drop')} was riding in its headers, and is lost too.`,
      claim: ({ now }) => now.value('traces_failed_to_send') === 1 && now.value('event.droppedTraces') > 0,
    },
    {
      title: 'Shutdown',
      setup,
      until: { event: 'traces_abandoned' },
      focus: {
        words: 'the queue, as the writer closes',
        part: 'scene',
        counters: ['abandoned_traces'],
        subject: primaryQueue,
      },
      intro: ({ now }) =>
        `At ${now.time('setting.interventions.3.atMs')} the service shuts down, and closes the writer. Closing asks for a flush, but the worker is stuck in another slow send.`,
      prediction: {
        question: 'What happens to the traces in the queue?',
        options: [
          { label: 'Close waits until they are sent', holds: ({ now }) => now.value('lost.abandoned_at_close') === 0 },
          {
            label: 'They are dropped as “writer closed”',
            holds: ({ now }) => now.value('trace_dropped_writer_closed') >= now.value('event.traceCount'),
          },
          {
            label: 'They vanish without being counted',
            holds: ({ now }) => now.value('trace_dropped_writer_closed') < now.value('lost.abandoned_at_close'),
          },
        ],
      },
      explanation: ({ now }) =>
        `Close waits only briefly for its flush, and then stops the worker. **${now.count('event.traceCount', 'trace')}** are abandoned, and no tracking point fires. \`trace_dropped_writer_closed\` is only for those written afterwards.`,
      claim: ({ now }) => now.value('times.writer_closed') === 1,
    },
    {
      title: 'The reckoning',
      setup,
      until: 'end',
      focus: { words: 'where the flow branches off', part: 'scene', showsFlow: true },
      intro: ({ now }) =>
        `Of ${now.count('produced', 'trace')}, ${now.count('delivered')} will reach the Agent. Suppose that you add up every loss that the tracking points report.`,
      prediction: {
        question: ({ now }) => `Does that explain the other ${formatCount(missing(now))}?`,
        options: [
          { label: 'Yes, exactly', holds: ({ now }) => trackedLoss(now) === missing(now) },
          { label: 'No, it falls short', holds: ({ now }) => trackedLoss(now) < missing(now) },
          { label: 'No, it counts some twice', holds: ({ now }) => trackedLoss(now) > missing(now) },
        ],
      },
      explanation: ({ now }) =>
        `They come to **${formatCount(trackedLoss(now))}**, and miss the ${now.count('abandoned_traces')} abandoned. That sum also mixes ${now.count('shed')} drops that you asked for with real accidents. Keep the two apart, and check any account against what was produced and what arrived.`,
      claim: ({ now }) => missing(now) - trackedLoss(now) === now.value('abandoned_traces'),
    },
  ],
  challenge: {
    title: 'Lose only on purpose',
    scenario: tracer(1, { queueCapacity: 16 }, [
      { atMs: 4000, action: 'slow-agent', durationMs: 1200, responseMs: 4000 },
      { atMs: 12_000, action: 'slow-agent', durationMs: 1200, responseMs: 4000 },
    ]),
    brief: (end) =>
      `Twice, the Agent takes ${end.time('setting.interventions.0.responseMs')} to answer. A fair sample is more use than a trace with holes, and the service must not be held up.`,
    settings: [
      { path: 'sampler.rate', min: 0.05, max: 1 },
      { path: 'buffer.queueCapacity', min: 8, max: 512 },
      { path: 'buffer.strategy' },
    ],
    goals: [
      loseNothing('Lose nothing by accident'),
      {
        label: `Deliver at least ${formatShare(WANTED_SHARE)}`,
        figure: (end) => end.share('delivered', 'produced'),
        isMet: (end) => end.ratio('delivered', 'produced') >= WANTED_SHARE,
      },
      countAtMost('times.thread_blocked', 0, 'blocked thread'),
      countAtMost('setting.buffer.queueCapacity', 64, 'place in the queue', 'places in the queue'),
    ],
    hint: 'The queue must hold all that is kept during the slowest send. Take the largest queue allowed, and sample until that fits.',
    solution: { 'sampler.rate': 0.5, 'buffer.queueCapacity': 64 },
    moral: (end) =>
      `${end.count('delivered', 'trace')} arrived, from every part of the run. Overflow takes just the traces from when things were slow, which are the ones you need. Sampling takes evenly.`,
  },
};
