import type { BufferStats } from '../../buffers/buffer-stats';
import { formatCount, formatCountOf, formatMs, formatShare } from '../../content/words/format';
import {
  clearPeriodMs,
  DEFAULT_SHM_KB,
  isDrainedPeriodically,
  isV2,
  MAX_SHM_KB,
  writePeriodMs,
} from '../config/effective';
import type { Finding } from '../finding';
import type { DropReason } from '../trace/packet-fields';
import type { WriterSummary } from '../trace/summary';
import { list } from '../wording';
import type { Evidence } from './evidence';

const SHARED_MEMORY_GROWTH = 8;
const CLEAR_PERIODS_MS = [10_000, 5000, 2000, 1000, 500, 200, 100, 50, 20, 10];

const REASON_WORDS: Record<DropReason, string> = {
  read_gap: 'a gap in chunk ids',
  chunk_corrupted: 'a corrupt chunk',
  orphan_continuation: 'a fragment with no beginning',
  reassembly_gap: 'a gap inside a fragmented packet',
  reassembly_broken_chain: 'a broken chain of fragments',
  overwrite: 'overwriting',
  writer_abort: 'a packet that its writer abandoned',
  smb_full: 'full shared memory',
};

function total(buffers: readonly BufferStats[], field: keyof BufferStats): number {
  return buffers.reduce((sum, stats) => sum + (stats[field] ?? 0), 0);
}

function affected({ writers = [] }: Evidence, test: (writer: WriterSummary) => boolean): string {
  const names = writers.filter(test).map(({ name }) => name);
  return names.length > 0 ? ` This hit ${list(names, 3)}.` : '';
}

export function sharedMemoryFull(evidence: Evidence, buffers: readonly BufferStats[]): Finding | undefined {
  const episodes = total(buffers, 'trace_writer_packet_loss');
  const flagged = evidence.totals.writersByReason?.smb_full ?? 0;
  if (episodes + flagged === 0) return undefined;
  const signs = [
    episodes > 0 ? `trace_writer_packet_loss is ${formatCount(episodes)}` : [],
    flagged > 0 ? `packets are flagged as following a drop for lack of shared memory` : [],
  ].flat();
  const producers = evidence.config?.producers ?? [];
  const currentKb = producers.reduce((most, { shm_size_kb = 0 }) => Math.max(most, shm_size_kb), DEFAULT_SHM_KB);
  const sizeKb = Math.min(Math.ceil((currentKb * SHARED_MEMORY_GROWTH) / 32) * 32, MAX_SHM_KB);
  return {
    severity: 'loss',
    title: 'Shared memory was full, so a writer dropped packets',
    detail: `A producer wrote faster than the service took its chunks: ${list(signs)}. That counts episodes, and each may hide any number of packets.${affected(evidence, (writer) => writer.dropReasons.includes('smb_full'))}`,
    advice:
      'A larger central buffer does not help. Give the producer more shared memory, under its exact name, or have its data source stall instead of dropping (buffer_exhausted_policy).',
    setting: `producers {\n  producer_name: "YOUR_PRODUCER"\n  shm_size_kb: ${sizeKb}\n}`,
  };
}

/** The shortest time that a ring that overwrote held on to its data. */
function shortestHistoryMs(evidence: Evidence, buffers: readonly BufferStats[]): number | undefined {
  if (isDrainedPeriodically(evidence.config)) return writePeriodMs(evidence.config);
  const { durationNs } = evidence;
  const shares = buffers.flatMap(({ chunks_overwritten, buffer_size, bytes_written }) =>
    chunks_overwritten && buffer_size && bytes_written ? [buffer_size / bytes_written] : [],
  );
  return durationNs && shares.length > 0 ? (Math.min(...shares) * durationNs) / 1e6 : undefined;
}

export function unusablePackets(evidence: Evidence, buffers: readonly BufferStats[]): Finding | undefined {
  const { unusablePackets: unusable = 0, statefulPackets: stateful = 0, unusableWriters = 0 } = evidence.totals;
  if (unusable + unusableWriters === 0) return undefined;
  const currentMs = clearPeriodMs(evidence.config);
  const goalMs = Math.min((shortestHistoryMs(evidence, buffers) ?? 10_000) / 10, currentMs / 2 || Infinity);
  const periodMs = CLEAR_PERIODS_MS.find((candidate) => candidate <= goalMs) ?? Math.min(...CLEAR_PERIODS_MS);
  const share =
    stateful > 0 ? ` That is ${formatShare(unusable / stateful)} of the ${formatCount(stateful)} that need it.` : '';
  const wholly =
    unusableWriters > 0 ? ` Nothing at all can be used from ${formatCountOf(unusableWriters, 'writer')}.` : '';
  const unset = evidence.config ? ', which this config never asks for' : '';
  const clears = currentMs ? `, which this config asks for every ${formatMs(currentMs)}` : unset;
  return {
    severity: 'loss',
    title: `${unusable === 1 ? '1 packet is' : `${unusable ? formatCount(unusable) : 'Some'} packets are`} present but unusable: incremental state was lost`,
    detail: `They refer to interned names and descriptors in earlier packets that are gone, so Trace Processor skips them until the writer starts its state afresh${clears}.${share}${wholly}${affected(evidence, (writer) => writer.unusablePackets > 0)}`,
    advice: `Stop the loss that took the state, or have the state written afresh ${currentMs ? 'more often' : 'regularly'}.`,
    setting: `incremental_state_config { clear_period_ms: ${periodMs} }`,
  };
}

/** V1 also flags a packet once all of its writer's earlier chunks were read and their space reused. */
function mayFlagFalsely({ config }: Evidence, buffers: readonly BufferStats[]): boolean {
  return buffers.some(
    (stats, index) => stats.chunks_written && stats.write_wrap_count && !isV2(config?.buffers?.[index]),
  );
}

function adviceOnGaps({ totals }: Evidence, buffers: readonly BufferStats[]): string {
  if (totals.writersByReason?.overwrite) return 'Raise size_kb, or lower file_write_period_ms.';
  return buffers.length > 0 && buffers.every((stats) => stats.bytes_written && !stats.chunks_written)
    ? "These counters are not those of Perfetto's own buffers. Look at the drop counts of whatever wrote the file."
    : "The usual cause is a writer that found shared memory full between two packets. Raise the producer's shm_size_kb.";
}

export function gaps(evidence: Evidence, buffers: readonly BufferStats[]): Finding | undefined {
  const { gaps: gapCount = 0, writersByReason = {} } = evidence.totals;
  const reasons = (Object.keys(writersByReason) as DropReason[]).map((reason) => REASON_WORDS[reason]);
  const isExplained =
    Boolean(writersByReason.smb_full) ||
    (['chunks_overwritten', 'trace_writer_packet_loss', 'abi_violations'] as const).some((field) =>
      total(buffers, field),
    );
  if (gapCount === 0 && (reasons.length === 0 || isExplained)) return undefined;
  const title =
    gapCount > 0
      ? `${formatCountOf(gapCount, 'gap')} inside writers' sequences`
      : "The start of a writer's data is lost";
  const flags = `previous_packet_dropped marks where packets are missing${reasons.length > 0 ? `, and gives as reasons ${list(reasons, 8)}` : ''}.${affected(evidence, (writer) => writer.gapCount > 0)}`;
  if (isExplained) return { severity: 'info', title, detail: `${flags} The other findings give the cause.` };
  if (reasons.length === 0 && mayFlagFalsely(evidence, buffers)) {
    const detail = `${flags} No counter shows a loss, and a V1 ring also sets the flag on a quiet writer whose chunks were all read and then reused, so it may be that nothing is missing.`;
    return { severity: 'info', title: `${formatCountOf(gapCount, 'packet')} flagged, with no loss counted`, detail };
  }
  return {
    severity: 'loss',
    title,
    detail: `${flags} No buffer counter accounts for it.`,
    advice: adviceOnGaps(evidence, buffers),
  };
}
