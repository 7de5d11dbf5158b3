import type { SpscSettings } from '../../pipeline/spsc/settings';
import type { SPSC_CAUSES, SPSC_EVENTS, SpscCounter } from '../../pipeline/spsc/vocabulary';
import { KIB, MIB } from '../../units';
import { type Demand, partOfRunMs, roomFor } from '../settings/demand';
import { formatBytes } from '../words/format';
import type { BufferContent } from '../types';
import { design } from './design';
import { interventions } from './interventions';
import { settings } from './settings-form';
import { causes, counters, glossary } from './explanations';
import { presets } from './presets';
import { sentences } from './sentences';
import { headlines } from './headlines';

const DROPS = ['ring_full', 'no_room_for_summary', 'larger_than_ring'] as const;

function settingsFor(demand: Demand): Record<string, unknown> {
  const writers = Math.max(1, demand.writers);
  const ringBytes = roomFor([KIB, demand.busiestWriterBytes / 6, demand.largestRecordBytes * 2], (128 * MIB) / writers);
  const recordsEach = Math.max(70, (2 * demand.records) / writers);
  return {
    sizeBytes: writers * ringBytes,
    readEveryMs: partOfRunMs(demand, 8),
    commitAfterMs: partOfRunMs(demand, recordsEach * 2),
  };
}

export const content: BufferContent<SpscSettings, typeof SPSC_EVENTS, keyof typeof SPSC_CAUSES, SpscCounter> = {
  kind: 'spsc',
  order: 3,
  title: 'SPSC rings (ktrace)',
  recordNoun: { one: 'record', many: 'records' },
  sinkNoun: 'trace file',
  modelled:
    'Zircon’s SpscBuffer (c8b7ee2) and Fuchsia’s BlobIdAllocator (e9875f6), with debug assertions on, used as ktrace ' +
    '(4467908) uses its per-CPU buffers.',
  leftOut: [
    'Threads and memory ordering: each call happens at one instant.',
    'ktrace’s own way of naming events. Keeping names in a blob-ID region is Ringscope’s pairing of the two classes.',
    'The IOBuffer around the region, with its endpoints and access rights.',
  ],
  summary: ({ mode, sizeBytes }) =>
    mode === 'manual' ? 'SPSC ring · manual' : `SPSC rings · ${formatBytes(sizeBytes)}`,
  headlines,
  sentences,
  causes,
  counters,
  statMeanings: {
    buffer_size: 'The capacity of all the rings together, after each is rounded down to a power of two.',
    bytes_written: 'Bytes committed, drop summaries and metadata included. Reserved bytes do not count until Commit.',
    bytes_read: 'Bytes consumed by Read. A Read whose copy fails consumes none.',
    write_wrap_count: 'Commits that reached or passed the end of storage, in all the rings together.',
  },
  counterCauses: {
    records_dropped: DROPS,
    bytes_dropped: DROPS,
    'drop_stats.num_records': DROPS,
    'drop_stats.num_bytes': DROPS,
    bytes_drained: ['drained'],
  },
  gauges: {
    fill: 'unread in all the rings',
    mainLoss: () => 'records_dropped',
    gaps: [
      {
        counter: 'drop_stats.num_records',
        causes: DROPS,
        why: 'this counts only the drop summaries that have been read',
      },
      { counter: 'bytes_drained', causes: ['drained'], why: 'this counts bytes, and no drop counter sees a Drain' },
    ],
  },
  settingsFor,
  design,
  settings,
  interventions,
  glossary,
  presets,
};
