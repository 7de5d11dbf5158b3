import { settingsLike } from '../../content/sketch/systems';
import { formatBytes, formatCount, formatCountOf, formatMs, formatShare } from '../../content/words/format';
import { KIB } from '../../units';
import { roomySizeKb } from '../config/remedies';
import { fact } from '../facts';
import type { Finding } from '../finding';
import type { LabLead, Reading } from '../inspection';
import { LIMITS } from '../limits';
import { list } from '../wording';
import { clamp, countIn, type LogReader } from './log-reader';

const HEADER = /entries-in-buffer\/entries-written: *(\d+)\/(\d+)(?: +#P:(\d+))?/;
/** The tracers of latency say the same in another way. */
const LATENCY_HEADER = /^# latency: \d+ us, #(\d+)\/(\d+),.* #P:(\d+)/;
const EVENT = /-\d+ +(?:\( *[\d-]+\) +)?\[\d{3,4}\] +(?:[\w.]{4,6} +)?(\d+\.\d+): /;
/** From `trace_pipe`, and from `trace-cmd report`. */
const LOST = /CPU:(\d+) \[(?:LOST (\d+ )?EVENTS|(\d+ )?EVENTS DROPPED)\]/;
const LATE_START = /^##### CPU (\d+) buffer started ####/;
/** The lines of `per_cpu/cpuN/stats`. */
const CPU_COUNTER = /^(?:\S*stats:)?\s*(entries|overrun|commit overrun|dropped events): (\d+)\s*$/;
const DEFAULT_BUFFER_KB = 1408;
const PAGE_BYTES = 4096;
const EVENT_BYTES = 64;
const EVENTS_PER_PAGE = 63;
const MOST_SIMULATED_EVENTS = 2e6;
const MOST_SIMULATED_CPUS = 64;

export const FTRACE_MARK = new RegExp(`^# tracer: \\w+$|^TRACE:$|^cpus=\\d|${HEADER.source}|${EVENT.source}`, 'm');

/** The kernel's own text: `trace`, `trace_pipe`, atrace, `trace-cmd report`, or a CPU's statistics. */
export class FtraceTextReader implements LogReader {
  private isSeen = false;
  private header?: { kept: number; written: number; cpus?: number };
  private events = 0;
  private firstSeconds = NaN;
  private lastSeconds = NaN;
  private markedEvents = 0;
  private readonly markedCpus = new Set<number>();
  private readonly counters = { entries: 0, lost: 0, cpus: 0 };

  get hasMessages(): boolean {
    return this.header !== undefined || this.markedCpus.size + this.counters.cpus > 0;
  }

  line(line: string): void {
    const event = EVENT.exec(line.length > 120 ? line.slice(0, 120) : line);
    if (event) {
      this.lastSeconds = Number(event[1]);
      if (this.events++ === 0) this.firstSeconds = this.lastSeconds;
      return;
    }
    this.isSeen ||= FTRACE_MARK.test(line);
    const [header, mark, counter] = [
      HEADER.exec(line) ?? LATENCY_HEADER.exec(line),
      LOST.exec(line) ?? LATE_START.exec(line),
      CPU_COUNTER.exec(line),
    ];
    if (header) {
      const { kept = 0, written = 0 } = this.header ?? {};
      const cpus = header.at(3) === undefined ? undefined : clamp(countIn(header[3]), 1, LIMITS.cpus);
      this.header = { kept: kept + countIn(header[1]), written: written + countIn(header[2]), cpus };
    } else if (mark) {
      if (this.markedCpus.size < LIMITS.cpus) this.markedCpus.add(countIn(mark[1]));
      this.markedEvents += countIn(mark.at(2) ?? mark.at(3) ?? '');
    } else if (counter) {
      this.counters[counter[1] === 'entries' ? 'entries' : 'lost'] += countIn(counter[2]);
      if (counter[1] === 'overrun') this.counters.cpus++;
    }
  }

  finish(): Reading | undefined {
    if (!this.isSeen && !this.hasMessages && this.events === 0) return undefined;
    const { header, counters, markedEvents } = this;
    const kept = header?.kept ?? (this.events || counters.entries);
    const lost = Math.max(header ? header.written - header.kept : 0, counters.lost, markedEvents);
    const cpus = header?.cpus ?? (counters.cpus || undefined);
    const isWhole = this.events >= kept / 2 && this.lastSeconds > this.firstSeconds;
    const keptMs = isWhole ? (this.lastSeconds - this.firstSeconds) * 1000 : undefined;
    const facts = [
      fact('events_kept', 'Events kept', kept),
      fact('events_lost', 'Events lost', this.hasMessages ? lost : undefined),
      fact('cpus', 'CPUs', cpus),
      fact('span_ms', 'Span of the events', keptMs, formatMs),
    ].flat();
    const lab = kept > 0 ? labOf(kept, lost, cpus ?? 1, keptMs) : undefined;
    return { format: 'ftrace-text', title: 'ftrace text', facts, findings: [this.finding(kept, lost, cpus)], lab };
  }

  private finding(kept: number, lost: number, cpus = 1): Finding {
    const { header, markedCpus } = this;
    if (!this.hasMessages) {
      const detail = 'This text has no entries-in-buffer/entries-written header, and no line that marks a loss.';
      const advice = 'Bring the first lines of the trace file too, or per_cpu/cpuN/stats.';
      return {
        code: 'incomplete',
        severity: 'warning',
        title: 'Too little is here to say that nothing was lost',
        detail,
        advice,
      };
    }
    if (lost + markedCpus.size === 0) {
      const detail = `The kernel kept all ${formatCountOf(kept, 'event')} that it counted.${header ? ' With the overwrite option off, dropped events show only in per_cpu/cpuN/stats.' : ''}`;
      return { code: 'no-loss', severity: 'info', title: 'No loss was recorded', detail };
    }
    const where =
      markedCpus.size > 0
        ? ` The text marks ${markedCpus.size > 1 ? 'CPUs' : 'CPU'} ${list([...markedCpus].sort((a, b) => a - b).map(String), 8)}.`
        : '';
    const finding = {
      code: 'kernel-overrun',
      severity: 'loss',
      title: `Kernel overrun: ftrace's buffer lost ${lost > 0 ? formatCountOf(lost, 'event') : 'events'}`,
    } as const;
    if (!header || header.written <= header.kept || kept === 0) {
      const advice = 'Raise buffer_size_kb in tracefs (-b for atrace and trace-cmd), or enable fewer events.';
      return { ...finding, detail: `A CPU wrote more than its buffer holds before it was read.${where}`, advice };
    }
    // The size is not in the text. It is at least what the kept events take, and is taken to be no less than the default.
    const nowBytes = Math.max(
      (kept * EVENT_BYTES) / cpus,
      Math.min(DEFAULT_BUFFER_KB * KIB, (kept * 4 * EVENT_BYTES) / cpus),
    );
    const growth = (kept + lost) / kept;
    const sizeKb = roomySizeKb(nowBytes * growth);
    const fits = sizeKb * cpus <= 2 ** 21;
    return {
      ...finding,
      detail: `The header gives ${formatCount(lost)} of ${formatCountOf(kept + lost, 'event')} (${formatShare(lost / (kept + lost))}) as overwritten. Each CPU has a ring of its own, so the busiest keeps the shortest history.${where}`,
      advice: fits
        ? `Make each CPU's buffer at least ${formatCount(Math.ceil(growth))} times as large, or enable fewer events. The text does not give its size, so ${formatBytes(sizeKb * KIB)} is an estimate. For atrace and trace-cmd, the option is -b.`
        : 'That is too much to hold in memory. Enable fewer events, or read trace_pipe while recording.',
      setting: fits ? `echo ${sizeKb} > /sys/kernel/tracing/buffer_size_kb` : undefined,
    };
  }
}

function labOf(kept: number, lost: number, allCpus: number, keptMs: number | undefined): LabLead {
  const cpus = Math.min(allCpus, MOST_SIMULATED_CPUS);
  const shrink = Math.ceil((kept + lost) / MOST_SIMULATED_EVENTS);
  const durationMs = Math.round(clamp(keptMs ? (keptMs * (kept + lost)) / kept : 10_000, 200, 3_600_000));
  const pages = Math.max(Math.round(kept / shrink / cpus / EVENTS_PER_PAGE), 2) + (lost > 0 ? 0 : 2);
  const capacity = Math.max(pages * PAGE_BYTES, lost > 0 ? 0 : DEFAULT_BUFFER_KB * KIB);
  const recordsPerSecond = Number((((kept + lost) * 1000) / shrink / cpus / durationMs).toPrecision(4));
  return {
    title: 'The kernel’s ftrace buffer',
    scenario: {
      durationMs,
      workload: { groups: [{ name: 'cpu', writers: cpus, recordsPerSecond, sizeBytes: EVENT_BYTES }] },
      buffer: settingsLike('ftrace', { capacity }),
    },
    estimates: [
      `Every CPU writes ${EVENT_BYTES}-byte events at the same steady rate, into a ring that holds its share of those kept.`,
      keptMs === undefined && 'The length of the recording is unknown, and taken to be 10 s.',
      shrink > 1 && `The rings and the events are ${formatCount(shrink)} times fewer than the real ones.`,
    ].filter((sentence) => sentence !== false),
  };
}
