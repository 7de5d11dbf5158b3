import { settingsLike } from '../../content/sketch/systems';
import { formatBytes, formatCount, formatMs } from '../../content/words/format';
import { KIB } from '../../units';
import { dataSources, DEFAULT_DRAIN_PERIOD_MS, DEFAULT_KERNEL_BUFFER_KB } from '../config/effective';
import type { LabLead } from '../inspection';
import { clamp } from '../logs/log-reader';
import type { Evidence } from './evidence';

const MOST_CPUS = 4;
const PERIODS = 20;
const BURST_PERIOD = 8;
const EVENTS_PER_PAGE = 63;
const PAGE_KB = 4;
const LARGEST_KB = 16 * 1024;

/** The kernel's rings, drained as the config says, with one burst on each CPU that overran. */
export function kernelLab({ kernel, config }: Evidence): LabLead | undefined {
  if (kernel.length === 0) return undefined;
  const ftrace = dataSources(config ?? {}).find(({ ftrace_config }) => ftrace_config)?.ftrace_config;
  const sizeKb = clamp(ftrace?.buffer_size_kb || DEFAULT_KERNEL_BUFFER_KB, 2 * PAGE_KB, LARGEST_KB);
  const pages = Math.ceil(sizeKb / PAGE_KB);
  const drainMs = clamp(ftrace?.drain_period_ms || DEFAULT_DRAIN_PERIOD_MS, 1, 60_000);
  const held = pages * EVENTS_PER_PAGE;
  const rateOf = (events: number): number => Math.min(Math.round((events * 1000) / drainMs), 20e6);
  const groups = kernel.slice(0, MOST_CPUS).map(({ cpu, lostEvents }) => ({
    name: `CPU ${cpu}`.slice(0, 40),
    recordsPerSecond: rateOf(held / 10),
    sizeBytes: 64,
    changes: [
      { atMs: BURST_PERIOD * drainMs, recordsPerSecond: rateOf(held + Math.min(lostEvents || held / 2, 500_000)) },
      { atMs: (BURST_PERIOD + 1) * drainMs, recordsPerSecond: rateOf(held / 10) },
    ],
  }));
  return {
    title: 'The kernel’s ftrace buffer',
    scenario: {
      durationMs: PERIODS * drainMs,
      workload: { groups },
      buffer: settingsLike('traced-probes', { capacity: pages * PAGE_KB * KIB, timerMs: drainMs }),
    },
    estimates: [
      `Each CPU has ${formatBytes(pages * PAGE_KB * KIB)}, drained every ${formatMs(drainMs)}.`,
      `When the events were lost is not known. Here ${kernel.length > MOST_CPUS ? `each of the first ${formatCount(MOST_CPUS)} CPUs` : 'each CPU'} that overran has one burst of 64-byte events.`,
    ],
  };
}
