import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { Intervention, ScenarioInput } from '../../pipeline/scenario/scenario';
import { formatCount } from '../words/format';
import type { Reading } from './reading';
import { alone, fuchsia } from './scenarios';
import { DURABLE_AREA, FIRST_HALF, PROVIDER } from './subjects';
import type { Lesson, OfferedSetting } from './types';

const STATE = { stopped: 1, stopping: 3 };
const VIEW = 'protocol';

/** Messages are slow enough to be seen on their way. */
function byHand(
  durationMs: number,
  interventions: Intervention[],
  buffer: Partial<FuchsiaSettings> = {},
): ScenarioInput {
  const groups = Object.entries({ ui: 7, gpu: 5 }).map(([name, recordsPerSecond]) => ({
    name,
    recordsPerSecond,
    sizeBytes: 256,
    names: 2,
  }));
  return fuchsia(
    durationMs,
    { mode: 'circular', autoStart: false, messageDelayMs: 120, saveDelayMs: 200, ...buffer },
    { workload: { groups }, interventions },
  );
}

const setup = alone(
  'A provider’s life',
  byHand(11_000, [
    { atMs: 600, action: 'start' },
    { atMs: 1400, action: 'initialize' },
    { atMs: 2600, action: 'start', disposition: 'CLEAR_ENTIRE' },
    { atMs: 4800, action: 'hold-writer', durationMs: 1200 },
    { atMs: 5000, action: 'stop' },
    { atMs: 7000, action: 'start', disposition: 'CLEAR_NONDURABLE' },
    { atMs: 10_000, action: 'terminate' },
  ]),
);

const addedCategory = alone(
  'One more category',
  byHand(
    3000,
    [
      { atMs: 50, action: 'initialize' },
      { atMs: 300, action: 'start', additionalCategories: ['gpu'] },
    ],
    { categories: ['ui'] },
  ),
);
const isHeard = (now: Reading, writer: number): boolean => now.value(`delivered.${writer}`) > 0;

/** Each round of the challenge is traced from its Start to its Stop, a moment after each is sent. */
const ROUNDS = { warmUp: [1000, 3000], first: [4000, 6000], second: [7000, 9000] } as const;
const SECOND_START = 'interventions.3.disposition';
const THIRD_START = 'interventions.5.disposition';

const inTrace = (end: Reading, [fromMs, toMs]: readonly [number, number]): number =>
  end.deliveredBetween(fromMs, toMs + 500);
const lostFromTakes = (end: Reading): number => end.lostBetween(ROUNDS.first[0], ROUNDS.second[1] + 500);

function dispositionField(path: string, label: string): OfferedSetting {
  return {
    type: 'choice',
    path,
    label,
    help: 'The BufferDisposition that goes with this Start.',
    options: ['RETAIN', 'CLEAR_NONDURABLE', 'CLEAR_ENTIRE'].map((value) => ({ value, label: value })),
  };
}

export const provider: Lesson = {
  id: 'provider',
  title: 'A provider’s life',
  summary: 'Register, Initialize, Start, Stop, Terminate, and what each disposition does to the buffer.',
  topic: 'Fuchsia',
  hides: ['unused'],
  steps: [
    {
      title: 'Register',
      setup,
      from: { event: 'provider_registered' },
      until: { event: 'request_ignored' },
      focus: {
        words: 'the messages between manager and provider',
        at: ['messages'],
        view: VIEW,
        hides: ['timeline', 'header'],
      },
      intro:
        'A process that can be traced is a provider. It registers with the manager, which runs the trace, and then sits idle, with no buffer. Suppose that a hasty manager sends it Start at once.',
      prediction: {
        question: 'What does the provider do?',
        options: [
          {
            label: 'Nothing at all',
            holds: ({ now }) => now.value('requests_ignored') > 0 && now.value('times.packet_sent') === 0,
          },
          { label: 'Starts tracing', holds: ({ now }) => now.value('times.state_changed') > 0 },
          { label: 'Answers with an error', holds: ({ now }) => now.value('times.packet_sent') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `At ${now.time('nowNs')} it **ignored the request**. In this protocol, of 2021, every request is one-way. Answers travel on a small queue, the FIFO, which an idle provider does not have yet, so the manager can only time out. Today’s ProviderV2 has replies.`,
      claim: ({ now }) => now.value('requests_ignored') === 1,
    },
    {
      title: 'Initialize',
      setup,
      until: { atMs: 2500 },
      focus: { words: 'the provider’s state', at: [PROVIDER], view: VIEW, hides: ['header'] },
      intro:
        'Initialize brings the buffer, the FIFO, the mode and the categories. The program is running all the while, and has events to write.',
      prediction: {
        question: 'What becomes of its events once it is initialized?',
        options: [
          { label: 'They are recorded', holds: ({ now }) => now.value('held') > 0 },
          {
            label: 'They are skipped, and not counted',
            holds: ({ now }) => now.value('shed') === now.value('produced'),
          },
          { label: 'They are dropped, and counted', holds: ({ now }) => now.value('num_records_dropped') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `The provider is now **stopped**: ready, but not tracing. All ${now.count('shed', 'event')} so far were skipped, which is no loss. Doing the slow set-up first lets a later Start take effect at once, in every process.`,
      claim: ({ now }) => now.value('times.state_changed') === 1,
    },
    {
      title: 'Start',
      setup,
      until: { event: 'packet_sent' },
      focus: { words: 'the messages', at: ['messages'], view: VIEW, hides: ['header'] },
      intro: 'Now the manager sends Start again, and this time the provider has a buffer.',
      prediction: {
        question: 'Start has no reply. How does the manager learn that it worked?',
        options: [
          { label: 'A packet comes on the FIFO', holds: (run) => run.rise('times.packet_sent') > 0 },
          { label: 'It sees events in the buffer', holds: (run) => run.rise('times.packet_sent') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `The provider sends **STARTED**, with protocol version ${now.count('event.data32')}. From here on, events go straight into the shared buffer, with no message for any of them. The manager does not look there until it has something to save.`,
      claim: ({ now }) => now.value('times.state_changed') === 2,
    },
    {
      title: 'Stop',
      setup,
      until: { event: 'state_changed', args: { from: STATE.stopping, to: STATE.stopped } },
      focus: { words: 'the provider’s state', at: [PROVIDER], view: VIEW },
      intro: ({ now }) =>
        `Stop is sent at ${now.time('setting.interventions.4.atMs')}. Just then, one writer has been paused by the system in the middle of writing a record.`,
      prediction: {
        question: 'When does the provider stop?',
        options: [
          { label: 'As soon as Stop arrives', holds: ({ now }) => now.value('nowNs') < 5.5e9 },
          { label: 'When that write ends', holds: ({ now }) => now.value('nowNs') >= 5.5e9 },
        ],
      },
      explanation: ({ now }) =>
        `It stayed in the state **stopping** until ${now.time('nowNs')}. Only with no write under way can it bring the header up to date and send STOPPED. Nothing has been saved yet: ${now.count('held', 'event')} wait in the buffer.`,
      claim: ({ now }) => now.value('delivered') === 0,
    },
    {
      title: 'Start again',
      setup,
      until: { event: 'buffer_cleared' },
      focus: {
        words: 'the first half and the durable area',
        at: [FIRST_HALF, DURABLE_AREA],
        counters: ['durable_data_end'],
      },
      intro:
        'Every Start carries a disposition, which says what to do with the buffer: RETAIN, CLEAR_NONDURABLE or CLEAR_ENTIRE. This one says CLEAR_NONDURABLE.',
      prediction: {
        question: 'What is left in the buffer?',
        options: [
          { label: 'The events and their names', holds: ({ now }) => now.value('held') > 0 },
          {
            label: 'Only the names',
            holds: (run) => run.now.value('held') === 0 && run.rise('durable_data_end') >= 0,
          },
          { label: 'Nothing', holds: (run) => run.rise('durable_data_end') < 0 },
        ],
      },
      explanation: ({ now }) =>
        `The ${now.count('event.count', 'event')} are gone, but **the durable area keeps its names**. That matters: writers remember which names they have written, even across CLEAR_ENTIRE, and do not write them again.`,
      claim: ({ now }) => now.value('lost.cleared') > 0,
    },
    {
      title: 'Terminate',
      setup,
      until: { event: 'results_saved' },
      focus: { words: 'the last messages', at: ['messages'], view: VIEW },
      intro: 'The trace is running again. This time the manager sends Terminate, with no Stop before it.',
      prediction: {
        question: 'Are the events in the buffer saved?',
        options: [
          { label: 'No: that needed a Stop', holds: ({ now }) => now.value('event.count') === 0 },
          { label: 'Yes', holds: ({ now }) => now.value('event.count') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `Terminate stops first. The provider then closes its handles and is idle again, ready for another trace. The manager still holds the buffer, and saves **${now.count('event.count', 'event')}** from it, each with its name.`,
      claim: ({ now }) => now.value('event.unusable') === 0,
    },
    {
      key: 'categories',
      title: 'One more category',
      setup: addedCategory,
      from: { atMs: 250 },
      until: 'end',
      focus: { words: 'what follows Start, and the two rows of the timeline', at: ['messages'], view: VIEW },
      intro:
        'Each event has a category, and Initialize lists those to record. Here it lists only “ui”, which is writer A’s. Start has a field for more, `additional_categories`, and this Start puts writer B’s “gpu” in it.',
      prediction: {
        question: 'Whose events are recorded?',
        options: [
          { label: 'Both writers’', holds: ({ now }) => isHeard(now, 0) && isHeard(now, 1) },
          { label: 'Only B’s', holds: ({ now }) => !isHeard(now, 0) && isHeard(now, 1) },
          { label: 'Only A’s', holds: ({ now }) => isHeard(now, 0) && !isHeard(now, 1) },
        ],
      },
      explanation: ({ now }) =>
        `The field is meant to extend the list, but **this provider never reads it**. All ${now.count('lost.category_disabled')} of B’s events since Start were skipped, and nothing tells the manager. List every category at Initialize.`,
      claim: ({ now }) => now.value('times.categories_ignored') === 1,
    },
  ],
  challenge: {
    title: 'Two takes',
    scenario: byHand(10_500, [
      { atMs: 300, action: 'initialize' },
      ...Object.values(ROUNDS).flatMap(([fromMs, toMs]) => [
        { atMs: fromMs, action: 'start', disposition: 'CLEAR_ENTIRE' },
        { atMs: toMs, action: 'stop' },
      ]),
      { atMs: 9800, action: 'terminate' },
    ]),
    brief:
      'A benchmark is traced in three rounds: a warm-up, then two takes. The buffer is saved once, at Terminate. Choose the dispositions.',
    settings: [
      dispositionField(SECOND_START, 'Start of the first take'),
      dispositionField(THIRD_START, 'Start of the second take'),
    ],
    goals: [
      {
        label: 'No event of the warm-up',
        figure: (end) => `${formatCount(inTrace(end, ROUNDS.warmUp))} kept`,
        isMet: (end) => inTrace(end, ROUNDS.warmUp) === 0,
      },
      {
        label: 'Every event of both takes',
        figure: (end) => `${formatCount(lostFromTakes(end))} lost`,
        isMet: (end) => lostFromTakes(end) === 0 && inTrace(end, ROUNDS.first) > 0,
      },
      {
        label: 'Every event has its name',
        figure: (end) => `${end.count('unusable')} without`,
        isMet: (end) => end.value('unusable') === 0,
      },
    ],
    hint: 'The names were written during the warm-up, and will not be written again. One Start must drop events but keep names; the other must drop nothing.',
    solution: { [SECOND_START]: 'CLEAR_NONDURABLE', [THIRD_START]: 'RETAIN' },
    moral: (end) =>
      `${end.count('usable', 'event')}, all from the takes and all with names. RETAIN is pause and resume, CLEAR_NONDURABLE is another take, and in this engine CLEAR_ENTIRE is safe only for the first Start.`,
  },
  recap: [
    'A provider goes from idle to stopped at Initialize, to started at Start, and back at Stop and Terminate.',
    'In the protocol of 2021 a request has no reply, so one that does not apply is ignored in silence. Today’s ProviderV2 has replies.',
    'RETAIN is pause and resume. CLEAR_NONDURABLE drops the events and keeps their names. CLEAR_ENTIRE drops both.',
  ],
};
