import type { PerfettoSettingsInput } from '../../pipeline/perfetto/settings';
import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import type { Playback, Preset } from '../types';

const BY_EVENTS: Playback = { pace: 'events', speed: 1 };

const UI = { name: 'ui', pattern: 'steady', recordsPerSecond: 18, sizeBytes: 380, maxSizeBytes: 620 } as const;
const GPU = { name: 'gpu', pattern: 'random', recordsPerSecond: 7, sizeBytes: 600, maxSizeBytes: 1300 } as const;
const NET = { name: 'net', pattern: 'random', recordsPerSecond: 11, sizeBytes: 300, maxSizeBytes: 700 } as const;
const DISK = { name: 'disk', pattern: 'steady', recordsPerSecond: 5, sizeBytes: 500, maxSizeBytes: 900 } as const;
/** About 24 KiB a second, or six chunks. */
const FOUR_WRITERS = { groups: [UI, GPU, NET, DISK] };

/** 24 chunks, and 2 KiB too little for another. */
const RING_BYTES = 98 * KIB;
const TWELVE_PAGES = { sharedMemoryBytes: 48 * KIB };

function scenario(
  durationMs: number,
  buffer: Omit<PerfettoSettingsInput, 'kind'>,
  rest: Omit<ScenarioInput, 'buffer'> = {},
): ScenarioInput {
  return {
    durationMs,
    workload: FOUR_WRITERS,
    // The delay is long enough to see a returned chunk wait for the service.
    buffer: {
      kind: 'perfetto',
      buffers: [{ sizeBytes: RING_BYTES }],
      producers: [TWELVE_PAGES],
      serviceDelayMs: 60,
      ...buffer,
    },
    ...rest,
  };
}

export const presets: Preset[] = [
  {
    name: 'ring',
    title: 'A ring buffer',
    watchFor: 'The cursor wraps and overwrites a few unread chunks, because the reader comes a little too late.',
    playback: BY_EVENTS,
    scenario: scenario(13_000, { read: { mode: 'periodic', periodMs: 4500 } }),
  },
  {
    name: 'discard',
    title: 'A discard buffer',
    watchFor: 'The buffer fills, seals itself and turns every later chunk away. Only the start survives.',
    playback: BY_EVENTS,
    controls: ['buffer.read.mode'],
    scenario: scenario(9000, { buffers: [{ sizeBytes: RING_BYTES, policy: 'discard' }], read: { mode: 'end' } }),
  },
  {
    name: 'long-trace',
    title: 'A long trace',
    watchFor: 'Periodic file writes keep a small ring drained, until a burst outruns them and leaves a hole.',
    playback: BY_EVENTS,
    controls: ['buffer.read.mode'],
    scenario: scenario(
      16_000,
      { read: { mode: 'file', periodMs: 2000 } },
      { interventions: [{ atMs: 8200, action: 'burst', factor: 4, durationMs: 1600 }] },
    ),
  },
  {
    name: 'big-packets',
    title: 'Big packets',
    watchFor: 'Packets span chunks. Readaheads fail until the patch lands, and one packet outgrows the ring.',
    playback: BY_EVENTS,
    scenario: scenario(
      12_000,
      { read: { mode: 'periodic', periodMs: 2000 }, writeBytesPerSecond: 48 * KIB },
      {
        workload: {
          groups: [
            { ...UI, recordsPerSecond: 10 },
            { name: 'screenshot', recordsPerSecond: 0.6, sizeBytes: 10 * KIB, maxSizeBytes: 22 * KIB },
          ],
        },
        interventions: [{ atMs: 6200, action: 'huge-record', writer: 1, sizeBytes: 120 * KIB }],
      },
    ),
  },
  {
    name: 'shared-memory-full',
    title: 'Shared memory full',
    watchFor: 'The service pauses and writers run out of pages. The counters show far less than was lost.',
    playback: BY_EVENTS,
    controls: ['buffer.producers.0.sharedMemoryBytes', 'stall-service'],
    scenario: scenario(
      10_000,
      { producers: [{ sharedMemoryBytes: 32 * KIB }], read: { mode: 'periodic', periodMs: 2000 } },
      {
        interventions: [
          { atMs: 1200, action: 'stall-service', durationMs: 2500 },
          { atMs: 6200, action: 'stall-service', durationMs: 1600 },
          { atMs: 6210, action: 'flush' },
        ],
      },
    ),
  },
  {
    name: 'misbehaving-writer',
    title: 'A misbehaving writer',
    watchFor: 'A corrupt chunk, a lost patch and a dead thread. Each harms its own writer and no other.',
    playback: BY_EVENTS,
    controls: ['lose-patch', 'corrupt-chunk', 'kill-writer'],
    scenario: scenario(
      12_000,
      { read: { mode: 'periodic', periodMs: 2000 } },
      {
        interventions: [
          { atMs: 800, action: 'corrupt-chunk', writer: 0 },
          { atMs: 3000, action: 'lose-patch' },
          { atMs: 8500, action: 'kill-writer', writer: 3 },
        ],
      },
    ),
  },
  {
    name: 'flush-and-scrape',
    title: 'Flushes and scraping',
    watchFor: 'Each flush copies unfinished chunks, which are rewritten later. Some arrive out of order.',
    playback: BY_EVENTS,
    controls: ['buffer.flushPeriodMs', 'flush'],
    scenario: scenario(8000, { read: { mode: 'periodic', periodMs: 2100 }, flushPeriodMs: 1000, serviceDelayMs: 300 }),
  },
  {
    name: 'incremental-state',
    title: 'Lost incremental state',
    watchFor: 'The wrap takes the interned names, so a full ring gives an empty trace. Clearing state mends it.',
    playback: BY_EVENTS,
    controls: ['buffer.clearPeriodMs'],
    scenario: scenario(9000, { read: { mode: 'end' }, incrementalState: true }),
  },
  {
    name: 'two-buffers',
    title: 'Two buffers',
    watchFor: 'Busy writers wrap their own ring, while the rare process list is safe in a buffer of its own.',
    playback: BY_EVENTS,
    scenario: scenario(
      10_000,
      {
        buffers: [{ sizeBytes: 66 * KIB }, { sizeBytes: 34 * KIB }],
        targetBuffers: [0, 0, 1],
        producers: [
          { sharedMemoryBytes: 32 * KIB },
          {
            sharedMemoryBytes: 16 * KIB,
            whenFull: 'stall',
            scraping: false,
            onFlush: 'writers',
            writesOnIpcThread: true,
          },
        ],
        read: { mode: 'end' },
      },
      { workload: { groups: [UI, GPU, { name: 'processes', process: 1, recordsPerSecond: 3, sizeBytes: 700 }] } },
    ),
  },
  {
    name: 'many-threads',
    title: '250 threads in 256 KiB',
    watchFor: 'Each thread holds a whole page and there are only 64, so most get none, however fast the service is.',
    playback: { pace: 'clock', speed: 0.5 },
    controls: ['buffer.producers.0.sharedMemoryBytes'],
    scenario: scenario(
      6000,
      {
        buffers: [{ sizeBytes: 4096 * KIB }],
        producers: [{ sharedMemoryBytes: 256 * KIB }],
        read: { mode: 'periodic', periodMs: 1000 },
        serviceDelayMs: 0.1,
      },
      {
        workload: {
          groups: [
            { name: 'worker', writers: 250, pattern: 'random', recordsPerSecond: 8, sizeBytes: 120, maxSizeBytes: 280 },
          ],
        },
      },
    ),
  },
  {
    name: 'v2-ring',
    title: 'The experimental V2 ring',
    watchFor: 'V2 frees chunks as it reads, moves finished ones past their scraped copies, and names each loss.',
    playback: BY_EVENTS,
    scenario: scenario(14_000, {
      buffers: [{ sizeBytes: 96 * KIB, version: 2 }],
      read: { mode: 'periodic', periodMs: 5000 },
      flushPeriodMs: 5000,
    }),
  },
];
