import { min } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { formatCount, formatCountOf, formatMs, formatShare } from '../../content/words/format';
import { clearPeriodMs, isV2 } from '../config/effective';
import { CHEAP_CLEAR_PERIOD_MS, clearChange, roundDownMs } from '../config/remedies';
import type { Finding, Remedy } from '../finding';
import { STATS_QUERY } from '../stats/row-names';
import type { DropReason } from '../trace/packet-fields';
import type { WriterSummary } from '../trace/summary';
import { list } from '../wording';
import { heldNs } from './buffer-findings';
import { type Evidence, isMeantToWrap, overwrittenBytes } from './evidence';
import { gainsClearPeriod } from './sizing';

/** Shorter periods cost more history than they save. */
const SHORTEST_CLEAR_PERIOD_MS = 100;
const CLEARS_PER_HISTORY = 10;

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

export function total(buffers: readonly BufferStats[], field: keyof BufferStats): number {
  return buffers.reduce((sum, stats) => sum + (stats[field] ?? 0), 0);
}

export function affected({ writers = [] }: Evidence, test: (writer: WriterSummary) => boolean): string {
  const names = writers.filter(test).map(({ name }) => name);
  return names.length > 0 ? ` This hit ${list(names, 3)}.` : '';
}

/** A flight recorder always loses its oldest state, so there the clears must come often enough for its history. */
function remedyForState(evidence: Evidence, buffers: readonly BufferStats[]): Remedy & { isExpected?: boolean } {
  if (evidence.isChromeJson)
    return { advice: 'Stop the loss that took the state. Chrome’s settings have no clear period.' };
  if (!isMeantToWrap(evidence)) {
    if (!gainsClearPeriod(evidence))
      return { advice: 'Stop the loss that took the state. More frequent clears would only take more room.' };
    return {
      advice: `Stop the loss that took the state. As a safeguard${evidence.config ? '' : ', if the config has no clear period'}, have the state written afresh once a second. The sizes offered here allow for that, and a much shorter period can double the data.`,
      changes: [clearChange(CHEAP_CLEAR_PERIOD_MS)],
    };
  }
  const historyMs = (min(buffers, (stats) => heldNs(evidence, stats)) ?? 10e9) / 1e6;
  const periodMs = Math.max(roundDownMs(historyMs / CLEARS_PER_HISTORY), SHORTEST_CLEAR_PERIOD_MS);
  const currentMs = clearPeriodMs(evidence.config);
  if (currentMs > 0 && currentMs <= 2.5 * periodMs)
    return { isExpected: true, advice: 'A flight recorder always has some, before its oldest surviving clear.' };
  return {
    advice: 'Have the state written afresh about ten times in the span that the ring holds.',
    changes: [clearChange(periodMs)],
  };
}

export function unusablePackets(evidence: Evidence, buffers: readonly BufferStats[]): Finding | undefined {
  const { unusablePackets: unusable = 0, statefulPackets: stateful = 0, unusableWriters = 0 } = evidence.totals;
  if (unusable + unusableWriters === 0) return undefined;
  const currentMs = clearPeriodMs(evidence.config);
  const share =
    stateful > 0 ? ` That is ${formatShare(unusable / stateful)} of the ${formatCount(stateful)} that need it.` : '';
  const wholly =
    unusableWriters > 0 ? ` Nothing at all can be used from ${formatCountOf(unusableWriters, 'writer')}.` : '';
  const unset = evidence.config ? ', which this config never asks for' : '';
  const clears = currentMs ? `, which this config asks for every ${formatMs(currentMs)}` : unset;
  const { isExpected, ...remedy } = remedyForState(evidence, buffers);
  return {
    code: 'unusable-packets',
    severity: isExpected ? 'info' : 'loss',
    title: `${unusable === 1 ? '1 packet is' : `${unusable ? formatCount(unusable) : 'Some'} packets are`} present but unusable: incremental state was lost`,
    detail: `They refer to interned names and descriptors in earlier packets that are gone, so Trace Processor skips them until the writer starts its state afresh${clears}.${share}${wholly}${affected(evidence, (writer) => writer.unusablePackets > 0)}`,
    ...remedy,
  };
}

/** V1 also flags a packet once all of its writer's earlier chunks were read and their space reused. */
function mayFlagFalsely({ config, blindSpots }: Evidence, buffers: readonly BufferStats[]): boolean {
  return (
    !blindSpots?.length &&
    buffers.some((stats, index) => stats.chunks_written && stats.write_wrap_count && !isV2(config?.buffers?.[index]))
  );
}

function adviceOnGaps({ totals, blindSpots }: Evidence, buffers: readonly BufferStats[]): string {
  if (totals.writersByReason?.overwrite) return 'Raise size_kb, or lower file_write_period_ms.';
  if (blindSpots?.length)
    return `The cause is overwriting or full shared memory. To tell which, bring the trace, or the rows of: ${STATS_QUERY}`;
  return buffers.length > 0 && buffers.every((stats) => stats.bytes_written && !stats.chunks_written)
    ? "These counters are not those of Perfetto's own buffers. Look at the drop counts of whatever wrote the file."
    : "The usual cause is a writer that found shared memory full between two packets. Raise the producer's shm_size_kb.";
}

export function gaps(evidence: Evidence, buffers: readonly BufferStats[]): Finding | undefined {
  const { gaps: gapCount = 0, writersByReason = {} } = evidence.totals;
  const reasons = (Object.keys(writersByReason) as DropReason[]).map((reason) => REASON_WORDS[reason]);
  const isExplained =
    Boolean(writersByReason.smb_full) ||
    buffers.some(overwrittenBytes) ||
    (['trace_writer_packet_loss', 'abi_violations'] as const).some((field) => total(buffers, field));
  if (gapCount === 0 && (reasons.length === 0 || isExplained)) return undefined;
  const title =
    gapCount > 0
      ? `${formatCountOf(gapCount, 'gap')} inside writers' sequences`
      : "The start of a writer's data is lost";
  const flags = `previous_packet_dropped marks where packets are missing${reasons.length > 0 ? `, and gives as reasons ${list(reasons, 8)}` : ''}.${affected(evidence, (writer) => writer.gapCount > 0)}`;
  const code = 'sequence-gaps';
  if (isExplained) return { code, severity: 'info', title, detail: `${flags} The other findings give the cause.` };
  if (reasons.length === 0 && mayFlagFalsely(evidence, buffers)) {
    const detail = `${flags} No counter shows a loss, and a V1 ring also sets the flag on a quiet writer whose chunks were all read and then reused, so it may be that nothing is missing.`;
    return {
      code,
      // Pasted rows do not show which writer was flagged, and Trace Processor calls it a loss.
      severity: evidence.isPasted ? 'warning' : 'info',
      title: `${formatCountOf(gapCount, 'packet')} flagged, with no loss counted`,
      detail,
    };
  }
  return {
    code,
    severity: 'loss',
    title,
    detail: `${flags} No buffer counter ${evidence.isPasted ? 'here ' : ''}accounts for it.`,
    advice: adviceOnGaps(evidence, buffers),
  };
}
