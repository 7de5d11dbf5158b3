import { formatBytes, formatCount, formatCountOf } from '../../content/words/format';
import type { Finding } from '../finding';
import type { FxtProvider, FxtSummary } from './fxt-reader';

const MOST_OF_A_KIND = 16;
/** The trace manager clamps a requested size to this. */
export const MOST_BUFFER_MIB = 64;

function label({ id, name }: FxtProvider): string {
  return name ? `Provider ${id} ("${name}")` : `Provider ${id}`;
}

function kernelDrops({ kernelDroppedRecords, kernelDroppedBytes }: FxtProvider): Finding {
  return {
    code: 'ktrace-drops',
    severity: 'loss',
    title: `The kernel's own trace buffer dropped ${formatCountOf(kernelDroppedRecords, 'record')}`,
    detail: `Zircon says so in kernel:meta drop_stats events${kernelDroppedBytes > 0 ? `, which add up to ${formatBytes(kernelDroppedBytes)}` : ''}. That happens before the data reaches a provider, so --buffer-size plays no part.`,
    advice: 'Enable fewer kernel categories, or raise the boot option ktrace.bufsize.',
  };
}

function overflow(provider: FxtProvider): Finding {
  const sizeMib = Math.max(Math.ceil((2 * provider.sizeBytes) / 2 ** 20), 4);
  return {
    code: 'provider-overflow',
    severity: 'loss',
    title: `${label(provider)} dropped records: its buffer overflowed`,
    detail: `The trace manager wrote ${formatCountOf(provider.overflowMarks, 'overflow mark')} for it, and saved ${formatCountOf(provider.events, 'event')} in ${formatBytes(provider.sizeBytes)}. A mark holds neither a count nor a time. In oneshot mode the end is missing; in streaming mode, whatever came while the manager was late; in circular mode, everything after the durable area filled.`,
    advice: `${sizeMib <= MOST_BUFFER_MIB ? `Give each provider a buffer of ${sizeMib} MiB or more, enable` : 'Enable'} fewer categories, or use streaming in place of oneshot.`,
  };
}

function unusable(provider: FxtProvider): Finding {
  return {
    code: 'unusable-packets',
    severity: 'loss',
    title: `${label(provider)} has events that readers skip`,
    detail: `${formatCount(provider.unusableEvents)} of its ${formatCountOf(provider.events, 'event')} are malformed, or refer to a string or thread that the file never defines. A restart with CLEAR_ENTIRE does this: it erases the definitions, but the provider goes on using them.`,
    advice: 'Restart with CLEAR_NONDURABLE or RETAIN, or start a new trace.',
  };
}

export function fxtFindings({ providers }: FxtSummary, isWhole: boolean): Finding[] {
  const findings = [
    ...providers
      .filter(({ kernelDroppedRecords }) => kernelDroppedRecords > 0)
      .slice(0, MOST_OF_A_KIND)
      .map(kernelDrops),
    ...providers
      .filter(({ overflowMarks }) => overflowMarks > 0)
      .slice(0, MOST_OF_A_KIND)
      .map(overflow),
    ...providers
      .filter(({ unusableEvents }) => unusableEvents > 0)
      .slice(0, MOST_OF_A_KIND)
      .map(unusable),
  ];
  if (findings.length > 0 || !isWhole) return findings;
  const detail =
    'No provider reported a dropped record. A circular buffer throws away its oldest half without leaving a mark, so if this trace was circular, its start may still be missing.';
  return [{ code: 'no-loss', severity: 'info', title: 'No overflow was recorded', detail }];
}
