import type { DatadogSettings } from '../../pipeline/datadog/settings';
import type { Intervention, ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { formatCount } from '../words/format';
import { countAtMost, loseNothing } from './goals';
import type { Reading } from './reading';
import { alone } from './scenarios';
import { PRIMARY_QUEUE } from './subjects';
import type { Lesson } from './types';

const WANTED_TRACES = 220;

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

const isThreadSilent = (now: Reading): boolean => now.value('writersHeard') < now.value('writers');
const isCutOff = (now: Reading): boolean => now.deliveredBetween(2000, 3000) === 0;

const missing = (now: Reading): number => now.value('produced') - now.value('delivered');

export const datadog: Lesson = {
  id: 'datadog',
  title: 'Where did my traces go?',
  summary: 'Sampling, policy, overflow, failed sends and shutdown: five ways to vanish, and which of them are counted.',
  topic: 'Datadog',
  hides: ['routing', 'empty bins'],
  steps: [
    {
      title: 'Sampling',
      setup,
      until: { atMs: 3900 },
      focus: {
        words: 'the bin for unwanted traces',
        at: ['dropped_by_policy'],
        counters: ['trace_dropped_by_policy'],
        hides: ['blocked', 'lost'],
      },
      intro: ({ now }) =>
        `In a Java server, a library called the tracer sends traces to the Datadog Agent. To save work, a sampler keeps only ${now.share('setting.sampler.rate')} of them. A trace here is the record of one request.`,
      prediction: {
        question: 'Which traces does it turn down?',
        options: [
          { label: 'The last, once it has kept enough', holds: ({ now }) => isCutOff(now) },
          { label: 'All those of one of the writers', holds: ({ now }) => isThreadSilent(now) },
          { label: 'Some of everyone’s, all along', holds: ({ now }) => !isCutOff(now) && !isThreadSilent(now) },
        ],
      },
      explanation: ({ now }) =>
        `It goes by each trace’s random id, so what is kept is a fair sample. The sampler only marks a trace, and the dropping policy then discarded the **${now.count('trace_dropped_by_policy')}** marked as unwanted. You asked for this loss, so it has grey stripes, not red.`,
      claim: ({ now }) => now.value('lost') === 0 && now.value('trace_accepted_by_sampling') === now.value('produced'),
    },
    {
      title: 'A slow Agent',
      setup,
      until: { event: 'queue_filled' },
      focus: { words: 'the primary queue', at: [PRIMARY_QUEUE], counters: ['trace_dropped_buffer_overflow'] },
      intro: ({ now }) =>
        `Kept traces wait in a queue, for a worker that packs them into a payload and sends it. The real queue always holds 1,024; this one holds ${now.count('setting.buffer.queueCapacity')}, so that you can see it fill. Now the Agent takes ${now.time('setting.interventions.0.responseMs')} over one answer. It does not fail; it is only slow.`,
      prediction: {
        question: 'Can a slow answer lose traces?',
        options: [
          { label: 'Yes, those that come meanwhile', holds: ({ now }) => now.value('lost.queue_overflow') > 0 },
          { label: 'Yes, those in the payload', holds: ({ now }) => now.value('traces_in_failed_payloads') > 0 },
          { label: 'No, they just arrive late', holds: ({ now }) => now.value('lost') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `One thread both drains the queue and sends, so nothing is drained during a send. At **${now.time('nowNs')}** the queue is full, and refuses each newcomer. Its size cannot be set, so the cure is to keep fewer traces, or to give up on a slow send sooner.`,
      claim: ({ now }) => now.value('event.isSending') === 1,
    },
    {
      title: 'A failed send',
      setup,
      until: { event: 'payload_refused' },
      focus: {
        words: 'the payload being sent',
        at: [{ type: 'payload', isInFlight: 1 }],
        counters: ['traces_failed_to_send'],
      },
      intro: ({ now }) =>
        `The Agent recovers. A little later it answers a payload with an error, status ${now.count('event.status')}.`,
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
        words: 'the queue, as the tracer closes',
        at: [PRIMARY_QUEUE],
        counters: ['trace_dropped_writer_closed'],
      },
      intro: ({ now }) =>
        `At ${now.time('setting.interventions.3.atMs')} the server shuts down, and closes the tracer. Closing asks for one last send, but the worker is stuck in another slow send.`,
      prediction: {
        question: 'What happens to the traces in the queue?',
        options: [
          { label: 'Close waits until they are sent', holds: ({ now }) => now.value('lost.abandoned_at_close') === 0 },
          {
            label: 'They are dropped, and counted',
            holds: ({ now }) => now.value('trace_dropped_writer_closed') >= now.value('event.traceCount'),
          },
          {
            label: 'They vanish without being counted',
            holds: ({ now }) => now.value('trace_dropped_writer_closed') < now.value('lost.abandoned_at_close'),
          },
        ],
      },
      explanation: ({ now }) =>
        `Close waits only briefly for that send, and then stops the worker. **${now.count('event.traceCount', 'trace')}** are abandoned, and no tracking point fires. \`trace_dropped_writer_closed\` is only for those written afterwards.`,
      claim: ({ now }) => now.value('times.writer_closed') === 1,
    },
    {
      title: 'The reckoning',
      setup,
      until: 'end',
      focus: { words: 'where the flow branches off', showsFlow: true },
      intro: ({ now }) =>
        `Of ${now.count('produced', 'trace')}, ${now.count('delivered')} will reach the Agent. The counters that you have seen are tracking points: Antithesis assertions from a branch that was never merged. Suppose that you add up every loss that they report.`,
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
    scenario: tracer(1, { queueCapacity: 64 }, [
      { atMs: 4000, action: 'slow-agent', durationMs: 1200, responseMs: 4000 },
      { atMs: 12_000, action: 'slow-agent', durationMs: 1200, responseMs: 4000 },
    ]),
    brief: (end) =>
      `Twice, the Agent takes ${end.time('setting.interventions.0.responseMs')} to answer. About ${formatCount((end.value('produced') / end.value('setting.durationMs')) * 1000)} traces come each second, and the queue is fixed at ${end.count('setting.buffer.queueCapacity')}. A fair sample is more use than a trace with holes, and the server must not be held up.`,
    settings: [{ path: 'sampler.rate', min: 0.05, max: 1 }, { path: 'buffer.strategy' }],
    goals: [
      loseNothing('Lose nothing by accident'),
      {
        label: `Deliver at least ${WANTED_TRACES} traces`,
        figure: (end) => end.count('delivered'),
        isMet: (end) => end.value('delivered') >= WANTED_TRACES,
      },
      countAtMost('times.thread_blocked', 0, 'blocked thread'),
    ],
    hint: 'The queue must hold all that is kept during the slowest send. Work out how many traces come in that time, and sample until they just fit.',
    solution: { 'sampler.rate': 0.5 },
    moral: (end) =>
      `${end.count('delivered', 'trace')} arrived, from every part of the run. Overflow takes just the traces from when things were slow, which are the ones you need. Sampling takes evenly.`,
  },
  recap: [
    'Sampling drops traces evenly and on purpose. Overflow drops just those from when things were slow.',
    'One worker both drains the queue and sends, so the queue fills during a slow send. Its size is a constant.',
    'A failed payload is never sent again, and what is queued at shutdown vanishes uncounted.',
  ],
};
