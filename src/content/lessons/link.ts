import type { LinkSettings } from '../../pipeline/link/settings';
import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import { formatNs } from '../words/format';
import { countAtMost, loseNothing } from './goals';
import type { Reading, StepRun } from './reading';
import { alone } from './scenarios';
import type { Focus, Lesson, Setup } from './types';

const DURATION_MS = 2.5;
const RECORDS_IN_A_RING = 40;
const LONGEST_WAIT_NS = 400_000;
/** Just before the writers stop, while the link is still under load. */
const UNDER_LOAD = { atMs: 2.4 };

interface Load {
  recordsPerSecond: number;
  writers?: number;
  sizeBytes?: number;
}

/** Small rings, read often, so that a link that cannot keep up soon shows as loss. */
function linked({ recordsPerSecond, writers = 4, sizeBytes = 200 }: Load, link: Partial<LinkSettings>): ScenarioInput {
  return {
    durationMs: DURATION_MS,
    workload: { groups: [{ name: 'cpu', writers, recordsPerSecond: recordsPerSecond / writers, sizeBytes }] },
    buffer: {
      kind: 'spsc',
      sizeBytes: writers * 2 ** Math.round(Math.log2(RECORDS_IN_A_RING * sizeBytes)),
      readEveryMs: 0.01,
    },
    link: { mode: 'async', queueSize: 128, credits: 384, lingerNs: 300_000, ...link },
  };
}

function lanesOf(load: Load, links: Record<string, Partial<LinkSettings>>): Setup {
  return Object.entries(links).map(([title, link]) => ({ title, scenario: linked(load, link) }));
}

const SLOW_MOTION = { pace: 'clock', speed: 0.00025 } as const;
const MILLION = { recordsPerSecond: 1e6 };
const SINGLY = { batchSize: 1, creditsPerReturn: 1 };
const NARROW_WIRE = { wireBytesPerNs: 0.5, batchSize: 32, creditsPerReturn: 32, queueSize: 64, credits: 192 };
const SLOW_RECEIVER = { receiveRecordNs: 2000 };

/** The writer makes a burst of 16 records every half a millisecond. */
const BURSTS = {
  groups: [
    { name: 'cpu', pattern: 'bursty', recordsPerSecond: 32_000, burstMs: 0.02, burstEveryMs: 0.5, sizeBytes: 200 },
  ],
} satisfies ScenarioInput['workload'];

const timerOrBoundary: Setup = lanesOf(
  { recordsPerSecond: 0, writers: 1 },
  { 'Waits for 64, or for the timer': {}, 'Knows that a batch is 16': { batchSize: 16, creditsPerReturn: 16 } },
).map(({ title, scenario }) => ({ title, scenario: { ...scenario, workload: BURSTS } }));

const watching = (words: string, ...at: string[]): Focus => ({ words, at, stage: 'link', counters: ['delivered'] });
/** In whole percent, as the scene has it. */
const busy = (lane: Reading, name: string): string => `${Math.round(lane.value(name) * 100)}%`;
const keepsUp = ({ lanes }: StepRun, lane: number): boolean => lanes[lane].value('lost') === 0;
const gain = ({ lanes }: StepRun, lane: number, over: number): number =>
  lanes[lane].value('delivered') / lanes[over].value('delivered');

export const link: Lesson = {
  id: 'link',
  title: 'A fast link',
  summary: 'Asynchrony, batches, copies, credits and routes. Each one moves the bottleneck somewhere else.',
  topic: 'The link',
  hides: ['timeline', 'ceilings'],
  steps: [
    {
      title: 'Waiting for the reply',
      setup: alone('A synchronous link', linked(MILLION, { mode: 'sync', ...SINGLY })),
      until: { atMs: 1 },
      playback: { pace: 'clock', speed: 0.0001 },
      focus: watching('how busy each end is', 'senders', 'receivers'),
      intro: ({ now }) =>
        `The link carries records from the buffer to the sink. This one sends a record, waits for the reply, and sends the next. The far end is ${now.time('setting.link.delayNs')} away, and the link cannot keep up.`,
      prediction: {
        question: 'Which part is working flat out?',
        options: [
          { label: 'The sender', holds: ({ now }) => now.value('senderBusy') > 0.5 },
          { label: 'The receiver', holds: ({ now }) => now.value('receiverBusy') > 0.5 },
          {
            label: 'Neither',
            holds: ({ now }) => Math.max(now.value('senderBusy'), now.value('receiverBusy')) <= 0.5,
          },
        ],
      },
      explanation: ({ now }) =>
        `The sender works ${busy(now, 'senderBusy')} of the time and the receiver ${busy(now, 'receiverBusy')}. **The rest is waiting.** Only ${now.count('delivered')} of ${now.count('produced', 'record')} have arrived; the others back up into the buffer, which drops them.`,
      claim: ({ now }) => now.value('lost') > 0,
    },
    {
      title: 'Asynchrony, then batches',
      setup: lanesOf(MILLION, { 'Async, one record a call': SINGLY, 'Async, in batches': {} }),
      until: UNDER_LOAD,
      playback: SLOW_MOTION,
      focus: watching('each design’s receiver', 'receivers'),
      intro: ({ lanes }) =>
        `An asynchronous sender does not wait. The first design still makes a call for each record, at ${lanes[0].time('setting.link.callNs')} a call. The second gathers ${lanes[1].count('setting.link.batchSize')} into each.`,
      prediction: {
        question: 'Which can keep up?',
        options: [
          { label: 'Only batches', holds: (run) => !keepsUp(run, 0) && keepsUp(run, 1) },
          { label: 'Both', holds: (run) => keepsUp(run, 0) && keepsUp(run, 1) },
          { label: 'Neither', holds: (run) => !keepsUp(run, 0) && !keepsUp(run, 1) },
        ],
      },
      explanation: ({ lanes: [singly, batched] }) =>
        `Without batches, ${singly.count('delivered')} of ${singly.count('produced')} arrive. Nobody waits for replies now, but the receiver is ${busy(singly, 'receiverBusy')} busy, mostly with calls. A batch shares that cost out: **${batched.count('delivered')} delivered**, with the receiver ${busy(batched, 'receiverBusy')} busy.`,
      claim: ({ lanes }) => lanes[0].value('receiverBusy') > 0.95,
    },
    {
      key: 'linger',
      title: 'When is a batch finished?',
      setup: timerOrBoundary,
      until: { atMs: 1.25 },
      playback: SLOW_MOTION,
      focus: watching('how long records sit in each queue', 'queues'),
      intro: ({ lanes: [timed, told] }) =>
        `This writer makes ${told.count('setting.link.batchSize')} records at a time, then rests. The first sender cannot know that, so it waits for a batch of ${timed.count('setting.link.batchSize')} until a linger timer of ${timed.time('setting.link.lingerNs')} runs out. The second is told where a batch ends.`,
      prediction: {
        question: 'What does the timer gain?',
        options: [
          {
            label: 'Fuller batches',
            holds: ({ lanes }) => lanes[0].value('largestBatch') > lanes[1].value('largestBatch'),
          },
          {
            label: 'Nothing, it only adds delay',
            holds: ({ lanes }) => lanes[0].value('largestBatch') <= lanes[1].value('largestBatch'),
          },
        ],
      },
      explanation: ({ lanes: [timed, told] }) =>
        `Both send batches of ${told.count('largestBatch')}. But **the first still has ${timed.count('held')} in its queue**, when the second has delivered all ${told.count('delivered')}. A linger timer is a polling heuristic: it waits to see whether more is coming. A known batch boundary makes it needless.`,
      claim: ({ lanes }) =>
        lanes[0].value('longestDelayNs') > 2 * lanes[1].value('longestDelayNs') && lanes[1].value('held') === 0,
    },
    {
      title: 'Copies',
      setup: lanesOf(
        { recordsPerSecond: 500_000, sizeBytes: 2048 },
        {
          'Copied, by four senders': { ...NARROW_WIRE, lanes: 4 },
          'Shared region (a VMO)': { ...NARROW_WIRE, transfer: 'shared' },
        },
      ),
      until: UNDER_LOAD,
      playback: SLOW_MOTION,
      focus: watching('the wire', 'wire'),
      intro: ({ now }) =>
        `Now records are ${now.bytes('setting.workload.groups.0.sizeBytes')} each, and the wire is narrow. One design adds senders and receivers. The other leaves the records in memory that both ends can see, which in Fuchsia is a VMO, and sends a descriptor of ${now.bytes('setting.link.descriptorBytes')} for each.`,
      prediction: {
        question: 'Which delivers more?',
        options: [
          { label: 'More senders and receivers', holds: (run) => gain(run, 0, 1) > 1 },
          { label: 'The shared region', holds: (run) => gain(run, 0, 1) < 1 },
        ],
      },
      explanation: ({ lanes: [copied, shared] }) =>
        `Copies keep the wire ${busy(copied, 'wireBusy')} busy, and all senders share one wire: ${copied.count('delivered')} delivered. Descriptors use ${busy(shared, 'wireBusy')} of it, and **deliver ${shared.count('delivered')}**. Speeding up anything but the bottleneck gains nothing.`,
      claim: ({ lanes }) => lanes[0].value('wireBusy') > 0.95,
    },
    {
      title: 'Credits',
      setup: lanesOf(
        { recordsPerSecond: 1.4e6 },
        { 'Few credits': { credits: 128 }, 'More credits': { credits: 384 }, 'Very many': { credits: 4096 } },
      ),
      until: UNDER_LOAD,
      playback: SLOW_MOTION,
      focus: watching('the senders wait for credits', 'senders'),
      intro: ({ lanes }) =>
        `A sender that never waits could bury its receiver. So each record takes a credit, which comes back once it is delivered. These three designs have ${lanes[0].count('setting.link.credits')}, ${lanes[1].count('setting.link.credits')} and ${lanes[2].count('setting.link.credits')}.`,
      prediction: {
        question: 'What do more credits buy?',
        options: [
          { label: 'Nothing', holds: (run) => gain(run, 2, 0) < 1.05 },
          { label: 'Speed, up to a point', holds: (run) => gain(run, 1, 0) >= 1.05 && gain(run, 2, 1) < 1.05 },
          { label: 'More speed each time', holds: (run) => gain(run, 1, 0) >= 1.05 && gain(run, 2, 1) >= 1.05 },
        ],
      },
      explanation: ({ lanes: [few, more, many] }) =>
        `They delivered **${few.count('delivered')}, ${more.count('delivered')} and ${many.count('delivered')}**. With too few, the sender sits out part of every round trip. Once they cover rate × round trip, more only raise how much can pile up when the receiver is slow.`,
      claim: (run) => !keepsUp(run, 0) && keepsUp(run, 1),
    },
    {
      title: 'Routes',
      setup: lanesOf(
        { recordsPerSecond: 1.1e6, writers: 8 },
        { 'One receiver': SLOW_RECEIVER, 'Four receivers': { ...SLOW_RECEIVER, lanes: 4 } },
      ),
      until: UNDER_LOAD,
      playback: SLOW_MOTION,
      focus: watching('how busy each receiver is', 'receivers'),
      intro: ({ lanes }) =>
        `Here the receiver itself is slow. If order matters only within each writer, the link can have ${lanes[1].count('setting.link.lanes', 'route')}, each with its own receiver. A hash gives each of the ${lanes[1].count('writers', 'writer')} a route.`,
      prediction: {
        question: 'Will the receivers share the work evenly?',
        options: [
          {
            label: 'No, some get more',
            holds: ({ lanes }) => lanes[1].value('receiverBusy') - lanes[1].value('idlestReceiverBusy') >= 0.15,
          },
          {
            label: 'Yes, about equally',
            holds: ({ lanes }) => lanes[1].value('receiverBusy') - lanes[1].value('idlestReceiverBusy') < 0.15,
          },
        ],
      },
      explanation: ({ lanes: [one, four] }) =>
        `One receiver delivered ${one.count('delivered')}, and four **${four.count('delivered')}**. But a hash is not a fair dealer: the busiest works ${busy(four, 'receiverBusy')} of the time, and the idlest ${busy(four, 'idlestReceiverBusy')}. The busiest sets the limit, and a single writer gains nothing.`,
      claim: (run) => !keepsUp(run, 0) && keepsUp(run, 1),
    },
  ],
  challenge: {
    title: 'Mend the link',
    scenario: linked(
      { recordsPerSecond: 800_000, writers: 8, sizeBytes: 1024 },
      {
        mode: 'sync',
        batchSize: 2,
        creditsPerReturn: 16,
        credits: 32,
        callNs: 8000,
        wireBytesPerNs: 0.5,
        receiveRecordNs: 1500,
      },
    ),
    view: { stage: 'link', counters: ['delivered'] },
    restsAtMs: UNDER_LOAD.atMs,
    brief:
      'This link has every fault at once. Mend the bottleneck that the scene names, see where it moves to, and go on.',
    settings: [
      {
        path: 'link.mode',
        type: 'choice',
        label: 'Mode',
        help: 'Whether the sender waits for a reply to each batch.',
        options: [
          { value: 'sync', label: 'Sync' },
          { value: 'async', label: 'Async' },
        ],
      },
      { path: 'link.transfer' },
      { path: 'link.batchSize' },
      {
        type: 'number',
        path: 'link.credits',
        label: 'Credits',
        help: 'How many records each route may have under way. A synchronous link does not use them.',
        unit: 'count',
        min: 32,
        max: 1024,
      },
      { path: 'link.lanes', max: 8 },
    ],
    goals: [
      loseNothing(),
      {
        label: `No record takes over ${formatNs(LONGEST_WAIT_NS)}`,
        figure: (end) => end.time('longestDelayNs'),
        isMet: (end) => end.value('longestDelayNs') <= LONGEST_WAIT_NS,
      },
      countAtMost('setting.link.lanes', 2, 'route'),
    ],
    hint: 'Stop waiting and stop copying. Then raise the credits, so that there is room for larger batches. One receiver is too slow however you feed it.',
    solution: {
      'link.mode': 'async',
      'link.transfer': 'shared',
      'link.batchSize': 32,
      'link.credits': 240,
      'link.lanes': 2,
    },
    moral: (end) =>
      `All ${end.count('delivered', 'record')} arrived, none later than ${end.time('longestDelayNs')}. A link is as fast as its slowest part, so find that part before you tune anything.`,
  },
  recap: [
    'A link is as fast as its slowest part. Making any other part faster gains nothing.',
    'Do not wait for replies, and send records in batches. If you know where a batch ends, you need no linger timer.',
    'Share memory, as a VMO, instead of copying. Give enough credits to cover the rate times the round trip.',
  ],
};
