import type { PERFETTO_CAUSES, PerfettoCounter, PERFETTO_EVENTS } from '../../pipeline/perfetto/vocabulary';
import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import { KIB, MIB } from '../../units';
import { type Demand, partOfRunMs, roomFor } from '../settings/demand';
import { formatBytes } from '../words/format';
import type { BufferContent } from '../types';
import { causes, counters, glossary } from './explanations';
import { design } from './design';
import { interventions } from './interventions';
import { presets } from './presets';
import { sentences } from './sentences';
import { settings } from './settings-form';
import { headlines } from './headlines';

function summary({ buffers }: PerfettoSettings): string {
  const size = formatBytes(buffers.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0));
  if (buffers.length > 1) return `Perfetto ×${buffers.length} · ${size}`;
  const [{ version, policy }] = buffers;
  return `Perfetto ${version === 2 ? 'V2 ' : ''}${policy === 'overwrite' ? 'ring' : 'discard'} · ${size}`;
}

function settingsFor(demand: Demand): Record<string, unknown> {
  const { bytes, writers, processes, largestRecordBytes } = demand;
  return {
    buffers: [{ sizeBytes: roomFor([32 * KIB, bytes / 4, writers * 8 * KIB], 128 * MIB) }],
    producers: [
      {
        sharedMemoryBytes: roomFor(
          [32 * KIB, writers * 12 * KIB, largestRecordBytes * 4],
          Math.min(32, 128 / processes) * MIB,
        ),
      },
    ],
    read: { mode: 'periodic', periodMs: Math.max(1, partOfRunMs(demand, 5)) },
    serviceDelayMs: partOfRunMs(demand, 1000, 0.1),
  };
}

export const content: BufferContent<
  PerfettoSettings,
  typeof PERFETTO_EVENTS,
  keyof typeof PERFETTO_CAUSES,
  PerfettoCounter
> = {
  kind: 'perfetto',
  order: 1,
  title: 'Perfetto central buffer',
  recordNoun: { one: 'packet', many: 'packets' },
  sinkNoun: 'trace file',
  modelled: 'Perfetto v58.2: writers, shared memory, the service, and TraceBufferV1 and the experimental V2.',
  leftOut: [
    'The service’s own packets, such as the config and clock snapshots',
    'Startup tracing, relayed producers, triggers that start a trace, filters and compression',
    'transfer_on_clone and clear_before_clone',
    'The kernel’s ftrace buffers',
    'Races between threads: a run is one schedule that a real system could follow',
  ],
  summary,
  headlines,
  sentences,
  causes,
  counters,
  counterCauses: {
    chunks_overwritten: ['overwritten'],
    bytes_overwritten: ['overwritten'],
    chunks_discarded: ['discarded', 'out_of_order'],
    trace_writer_packet_loss: ['dropped_mid_packet', 'shared_memory_full'],
    patches_failed: ['overwritten', 'discarded', 'corrupted'],
    abi_violations: ['corrupted', 'chunk_rejected'],
    invalid_packets: ['corrupted', 'out_of_order'],
    flushes_failed: ['left_in_shared_memory'],
    shared_memory_used: ['shared_memory_full', 'dropped_mid_packet'],
    writer_stalls: ['backlog_full', 'process_aborted'],
  },
  gauges: {
    fill: 'unread in the buffer',
    mainLoss: ({ buffers }, index) =>
      buffers[index].policy === 'overwrite' ? 'bytes_overwritten' : 'chunks_discarded',
    gaps: [
      { counter: 'chunks_overwritten', causes: ['overwritten'], why: 'this counts whole chunks' },
      { counter: 'chunks_discarded', causes: ['discarded', 'out_of_order'], why: 'this counts whole chunks' },
      {
        counter: 'trace_writer_packet_loss',
        causes: ['dropped_mid_packet', 'shared_memory_full'],
        why: 'this counts episodes, and only those that began in mid-packet, once the buffer sees them',
      },
      { counter: 'abi_violations', causes: ['corrupted', 'chunk_rejected'], why: 'this counts faults, once found' },
    ],
  },
  settingsFor,
  design,
  settings,
  interventions,
  glossary,
  presets,
};
