import type { LinkSettings } from '../../pipeline/link/settings';
import type { Comparison } from '../types';
import { SLOW_MOTION } from './presets';

interface Principle extends Pick<Comparison, 'name' | 'title' | 'watchFor'> {
  /** Of all the writers together. */
  recordsPerSecond: number;
  writers?: number;
  sizeBytes?: number;
  /** What the lanes share, beyond the default costs. */
  link?: Partial<LinkSettings>;
  lanes: readonly (readonly [title: string, link: Partial<LinkSettings>])[];
}

/** A short queue and a small window, so that a slow link backs up early in the run. */
const COMMON_LINK: Partial<LinkSettings> = { mode: 'async', queueSize: 128, credits: 384, lingerNs: 300_000 };
const RECORDS_IN_A_RING = 40;

const PRINCIPLES: readonly Principle[] = [
  {
    name: 'link-asynchrony',
    title: 'Do not wait for completion',
    watchFor: 'The synchronous sender waits out a round trip for each batch. The other keeps several in flight.',
    recordsPerSecond: 1e6,
    lanes: [
      ['Synchronous', { mode: 'sync' }],
      ['Asynchronous', {}],
    ],
  },
  {
    name: 'link-batching',
    title: 'Batch, and make few calls',
    watchFor: 'A call costs the same whatever it carries. With small batches, calls take most of the receiver’s time.',
    recordsPerSecond: 1e6,
    lanes: [
      ['One record a call', { batchSize: 1, creditsPerReturn: 1 }],
      ['Batches of 4', { batchSize: 4, creditsPerReturn: 4 }],
      ['Batches of 64', {}],
    ],
  },
  {
    name: 'link-copies',
    title: 'Do not copy',
    watchFor: 'Copied records of 2 KiB fill the wire. With a shared region only 16-byte descriptors cross it.',
    recordsPerSecond: 500_000,
    sizeBytes: 2048,
    link: { wireBytesPerNs: 0.5, batchSize: 32, creditsPerReturn: 32, queueSize: 64, credits: 192 },
    lanes: [
      ['Copied', {}],
      ['Shared region', { transfer: 'shared' }],
    ],
  },
  {
    name: 'link-allocation',
    title: 'Do not allocate',
    watchFor: 'An allocation for each record looks small, but it is enough to leave the receiver no time to spare.',
    recordsPerSecond: 1.5e6,
    link: { allocationNs: 300 },
    lanes: [
      ['Allocating', { allocates: true }],
      ['Reusing a pool', {}],
    ],
  },
  {
    name: 'link-credits',
    title: 'Bound outstanding work, but not too tightly',
    watchFor: 'Too few credits leave both ends idle. Once they cover a round trip, more of them gain nothing.',
    recordsPerSecond: 1.4e6,
    lanes: [
      ['128 credits', { credits: 128 }],
      ['384 credits', {}],
      ['4,096 credits', { credits: 4096 }],
    ],
  },
  {
    name: 'link-hold',
    title: 'Give credits back soon',
    watchFor: 'Credits that the receiver sits on lengthen the round trip, and the sender runs out.',
    recordsPerSecond: 1.2e6,
    lanes: [
      ['Held for 400 µs', { holdNs: 400_000 }],
      ['Returned at once', {}],
    ],
  },
  {
    name: 'link-returns',
    title: 'Give credits back in batches',
    watchFor: 'One at a time, returns keep the receiver busy. Too many at a time starve the sender.',
    recordsPerSecond: 1.4e6,
    lanes: [
      ['1 credit a return', { creditsPerReturn: 1 }],
      ['64 credits a return', {}],
      ['320 credits a return', { creditsPerReturn: 320 }],
    ],
  },
  {
    name: 'link-lanes',
    title: 'Relax ordering',
    watchFor: 'One slow receiver cannot keep up. Four can, though writers are hashed to them unevenly.',
    recordsPerSecond: 1.1e6,
    writers: 8,
    link: { receiveRecordNs: 2000 },
    lanes: [
      ['One route', {}],
      ['Four routes', { lanes: 4 }],
    ],
  },
];

function comparisonOf(principle: Principle): Comparison {
  const { name, title, watchFor, recordsPerSecond, writers = 4, sizeBytes = 200 } = principle;
  const shared = {
    durationMs: 2.5,
    workload: { groups: [{ name: 'cpu', writers, recordsPerSecond: recordsPerSecond / writers, sizeBytes }] },
    buffer: {
      kind: 'spsc',
      sizeBytes: writers * 2 ** Math.round(Math.log2(RECORDS_IN_A_RING * sizeBytes)),
      readEveryMs: 0.01,
    },
  };
  const lanes = principle.lanes.map(([laneTitle, link]) => ({
    title: laneTitle,
    scenario: { ...shared, link: { ...COMMON_LINK, ...principle.link, ...link } },
  }));
  return { name, title, watchFor, lanes, playback: SLOW_MOTION, stage: 'link' };
}

export const LINK_COMPARISONS: readonly Comparison[] = PRINCIPLES.map(comparisonOf);
