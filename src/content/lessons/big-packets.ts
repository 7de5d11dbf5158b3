import { KIB } from '../../units';
import { fullAtItsFullest, loseNothing } from './goals';
import { alone, perfetto, READ_PERIOD, RING_SIZE } from './scenarios';
import { chunksOf, eventChunk } from './subjects';
import type { Lesson } from './types';

const CAMERA = 1;
const NEEDS_PATCH = 4;
/** Where the first screenshot's fragments lie. */
const FRAGMENTS = chunksOf(CAMERA, 0, 1, 2, 3, 4);

/** No packet of the first writer crosses the end of a chunk, so that every patch and readahead is the camera's. */
const workload = {
  groups: [
    { name: 'ui', recordsPerSecond: 10, sizeBytes: 403 },
    { name: 'camera', recordsPerSecond: 3, sizeBytes: 250, maxSizeBytes: 330 },
  ],
};

function screenshot(atMs: number, sizeBytes: number): { atMs: number; action: string; [key: string]: unknown } {
  return { atMs, action: 'huge-record', writer: CAMERA, sizeBytes };
}

/** The writing is slow, so that a read can fall in the middle of a packet. */
const setup = alone(
  'Big packets',
  perfetto(
    12_000,
    { read: { mode: 'periodic', periodMs: 2000 }, writeBytesPerSecond: 8 * KIB },
    { workload, interventions: [screenshot(900, 16 * KIB), screenshot(7000, 10 * KIB)] },
  ),
);

export const bigPackets: Lesson = {
  id: 'big-packets',
  title: 'Big packets',
  summary: 'Fragments, patches and readahead, and why a few failed readaheads are normal.',
  topic: 'Perfetto',
  hides: ['padding'],
  steps: [
    {
      title: 'Too big for a chunk',
      setup,
      until: { event: 'chunk_committed', writer: CAMERA },
      focus: { words: 'the camera’s first chunk', at: eventChunk },
      intro: ({ now }) =>
        `Writer ${now.letter()} is about to write a screenshot of ${now.bytes('setting.interventions.0.sizeBytes')} as one packet. A chunk holds ${now.bytes('event.sizeBytes')}.`,
      prediction: {
        question: 'What happens to a packet that is larger than a chunk?',
        options: [
          { label: 'It leaves in pieces, before it is finished', holds: ({ now }) => now.value('event.flags') > 1 },
          { label: 'It is dropped', holds: ({ now }) => now.value('lost') > 0 },
          {
            label: 'It gets one larger chunk',
            holds: ({ now }) => now.value('event.sizeBytes') >= now.value('setting.interventions.0.sizeBytes'),
          },
        ],
      },
      explanation: ({ now }) =>
        `The first fragment is already in the ring, in **${now.chunk()}**, while the writer goes on in a new chunk. But a packet’s contents start with their length, which nobody knows yet. So the chunk left with a blank, to be filled in by a patch. The hollow diamond marks it.`,
      claim: ({ now }) => (now.value('event.flags') & NEEDS_PATCH) !== 0,
    },
    {
      title: 'A read comes too soon',
      setup,
      until: { event: 'sequence_blocked', writer: CAMERA },
      focus: { words: 'the chunk that needs a patch', at: eventChunk },
      intro: ({ before }) =>
        `The reader comes while the screenshot is half written. ${before.chunk()} also holds some small packets, all of them finished.`,
      prediction: {
        question: 'Whose packets does the reader get?',
        options: [
          { label: 'Both writers’', holds: ({ now }) => now.value(`delivered.${CAMERA}`) > 0 },
          {
            label: 'Only the other writer’s',
            holds: ({ now }) => now.value(`delivered.${CAMERA}`) === 0 && now.value('delivered.0') > 0,
          },
          { label: 'Nobody’s', holds: ({ now }) => now.value('delivered') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `It took ${now.count('delivered.0', 'packet')} of writer ${now.letter(0)}, and **none of ${now.letter()}**. Perfetto’s default buffer, V1, does not touch a chunk that awaits a patch, nor anything behind it from that writer. Nothing is lost: they wait.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'The missing length',
      setup,
      until: { event: 'patch_applied', writer: CAMERA },
      focus: { words: 'the first fragment', at: eventChunk, counters: ['patches_succeeded'] },
      intro: ({ before }) =>
        `When the writer finishes, it knows the length at last. But it gave ${before.chunk()} away long ago, and cannot reach into the ring.`,
      prediction: {
        question: 'How does the length get there?',
        options: [
          { label: 'The service writes in just those bytes', holds: (run) => run.rise('patches_succeeded') > 0 },
          { label: 'The whole chunk is sent again', holds: (run) => run.rise('chunks_rewritten') > 0 },
        ],
      },
      explanation: ({ now }) =>
        `The writer sent a **patch**: a chunk id, an offset and the bytes to put there. The service found ${now.chunk()} in the ring and filled in the blank. Had the chunk been overwritten meanwhile, \`patches_failed\` would have counted it.`,
      claim: ({ now }) => now.value('patches_failed') === 0,
    },
    {
      title: 'A readahead fails',
      setup,
      until: { event: 'readahead_failed', writer: CAMERA },
      focus: { words: 'the screenshot’s chunks', at: FRAGMENTS, counters: ['readaheads_failed'] },
      intro:
        'At the next read, the reader looks ahead through the writer’s chunks for the rest of the packet. That is a readahead. But the last fragment is in a chunk that the writer is still filling.',
      prediction: {
        question: 'The readahead will fail. What does that cost?',
        options: [
          { label: 'The screenshot is lost', holds: ({ now }) => now.value('lost') > 0 },
          { label: 'Nothing but a little more time', holds: ({ now }) => now.value('lost') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `The search began in ${now.chunk()} and found that **${now.chunk('lastChunkId')} has not arrived**. The reader takes no fragment, adds one to \`readaheads_failed\`, and will try again next time.`,
      claim: (run) => run.rise('readaheads_failed') > 0 && run.now.value('event.chunkId') === 0,
    },
    {
      title: 'A readahead succeeds',
      setup,
      until: { event: 'readahead_succeeded', writer: CAMERA },
      focus: { words: 'the arrows between the screenshot’s chunks', at: FRAGMENTS, counters: ['readaheads_succeeded'] },
      intro:
        'The last chunk fills and arrives. The fragments now lie scattered round the ring, among the other writer’s chunks.',
      prediction: {
        question: 'What does the trace file get?',
        options: [
          {
            label: 'One whole packet',
            holds: ({ now }) => now.value('event.packetBytes') >= now.value('setting.interventions.0.sizeBytes'),
          },
          {
            label: 'Fragments, for the viewer to join',
            holds: ({ now }) => now.value('event.packetBytes') <= now.value('event.sizeBytes'),
          },
        ],
      },
      explanation: ({ now }) =>
        `The reader followed the ids from ${now.chunk()} to ${now.chunk('lastChunkId')}, wherever they lay, and joined **${now.bytes('event.packetBytes')}**. A packet comes out whole or not at all, so all its fragments must be in the ring at once.`,
      claim: ({ now }) => now.value('lost') === 0,
    },
    {
      title: 'Should you worry?',
      setup,
      until: 'end',
      focus: { words: 'the readahead counters', counters: ['readaheads_succeeded', 'readaheads_failed'] },
      intro: ({ now }) =>
        `Another screenshot follows, and even small packets often cross the end of a chunk. By the end of this run \`readaheads_failed\` will be ${now.count('readaheads_failed')}.`,
      prediction: {
        question: 'How many packets will be lost?',
        options: [
          {
            label: ({ now }) => `${now.count('readaheads_failed')} or more`,
            holds: ({ now }) => now.value('lost') >= now.value('readaheads_failed'),
          },
          {
            label: 'Some, but fewer',
            holds: ({ now }) => now.value('lost') > 0 && now.value('lost') < now.value('readaheads_failed'),
          },
          { label: 'None', holds: ({ now }) => now.value('lost') === 0 },
        ],
      },
      explanation: ({ now }) =>
        `**All ${now.count('delivered')} arrived.** A read of a live trace often catches a packet with its end still in shared memory. So this counter counts retries. For loss, look at \`chunks_overwritten\` and \`patches_failed\`.`,
      claim: ({ now }) => now.value('readaheads_failed') > 2,
    },
  ],
  challenge: {
    title: 'The big one',
    scenario: perfetto(
      12_000,
      { read: { mode: 'periodic', periodMs: 6000 }, writeBytesPerSecond: 48 * KIB },
      { workload, interventions: [screenshot(3200, 120 * KIB)] },
    ),
    view: { counters: ['readaheads_failed', 'chunks_overwritten'] },
    brief: (end) =>
      `Now the screenshot is ${end.bytes('setting.interventions.0.sizeBytes')}. Get it through, in a ring that wastes little. Try reading more often first, and see whether that is enough.`,
    settings: [
      { path: READ_PERIOD, min: 100, max: 12_000 },
      { path: RING_SIZE, min: 32 * KIB, max: 512 * KIB },
    ],
    goals: [loseNothing(), fullAtItsFullest(0.85)],
    hint: 'No fragment can be read until the last has arrived. The ring must hold the whole packet, and all that others write until the read after that.',
    solution: { [RING_SIZE]: 144 * KIB, [READ_PERIOD]: 500 },
    moral: (end) =>
      `It came through, after ${end.count('readaheads_failed', 'failed readahead')} that cost nothing. However fast the reader, a ring must be larger than its largest packet.`,
  },
  recap: [
    'A packet that is larger than a chunk leaves in fragments, and its length follows as a patch.',
    'A readahead joins the fragments. One that fails is tried again, so it costs only time.',
    'A packet comes out whole or not at all, so a ring must be larger than its largest packet.',
  ],
};
