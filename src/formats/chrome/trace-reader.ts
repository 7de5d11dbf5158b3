import { formatBytes } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { type Breakdown, processLabel, sharesOf } from '../breakdown';
import { emptyEvidence, type Evidence } from '../diagnosis/evidence';
import type { Finding } from '../finding';
import { LIMITS } from '../limits';
import { readPastedStats } from '../stats/pasted-stats';
import { StopReading } from '../stream/sink';
import { CpuProfiles } from '../trace/cpu-profiles';
import { excerpt } from '../wording';
import { type JsonListener, JsonSplitter } from './json-splitter';

/** Older versions of Chrome give TraceStats, and newer ones Trace Processor's table. */
const STATS_KEYS = ['trace_processor_stats', 'perfetto_trace_stats'];
const NO_STATS =
  'Chrome puts the statistics at the very end, in metadata.trace_processor_stats, and this file has none. It was cut short, saved from DevTools, or written by another tool.';

export interface ChromeSummary {
  events: number;
  durationNs?: number;
  /** By the length of the events' JSON, which is not what they took in the buffer, but goes with it. */
  breakdown: Breakdown;
  /** Set by old versions of Chrome, which have no statistics. */
  hasOverflowMark: boolean;
}

type TraceEvent = Partial<Record<'name' | 'cat' | 'ph' | 'pid' | 'ts' | 'id', unknown>> & {
  args?: { name?: unknown } | null;
};

function add<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  const total = totals.get(key);
  if (total !== undefined || totals.size < LIMITS.names) totals.set(key, (total ?? 0) + amount);
}

/** Gathers what a Chrome JSON trace says of loss and of who filled it, in one pass, keeping totals and no events. */
export class ChromeTraceReader implements JsonListener {
  readonly splitter = new JsonSplitter(this);
  events = 0;
  private totalLength = 0;
  private firstUs = Infinity;
  private lastUs = -Infinity;
  private hasOverflowMark = false;
  private stats?: Evidence;
  private readonly byCategory = new Map<string, number>();
  private readonly byProcess = new Map<number, number>();
  private readonly processNames = new Map<number, string>();
  private readonly profiles = new CpuProfiles();

  item(section: string, key: string, text: string | undefined, length: number): void {
    if (section === '' || section === 'traceEvents') this.readEvent(text, length);
    else if (section === 'metadata' && STATS_KEYS.includes(key)) this.readStats(text);
  }

  summarise(): { chrome: ChromeSummary; evidence: Evidence } {
    const { events, totalLength, hasOverflowMark } = this;
    const processes = Array.from(
      this.byProcess,
      ([pid, length]) => [processLabel(pid, this.processNames.get(pid)), length] as const,
    );
    const breakdown = {
      sources: [],
      processes: sharesOf(processes, totalLength),
      categories: sharesOf(this.byCategory, totalLength),
    };
    const durationNs = this.lastUs > this.firstUs ? (this.lastUs - this.firstUs) * 1000 : undefined;
    const lostProfiles = this.profiles.summarise((pid) => pid);
    const stats = this.stats ?? { ...emptyEvidence(), blindSpots: [NO_STATS] };
    const evidence = { ...stats, isPasted: false, isChromeJson: true, breakdown, lostProfiles };
    return { chrome: { events, durationNs, breakdown, hasOverflowMark }, evidence };
  }

  private readEvent(text: string | undefined, length: number): void {
    const { name, cat, ph, pid, ts, id, args } = this.parse(text);
    const process = typeof pid === 'number' ? pid : 0;
    this.events++;
    if (ph === 'M') {
      if (name === 'process_name' && typeof args?.name === 'string' && this.processNames.size < LIMITS.names)
        this.processNames.set(process, excerpt(args.name, 40));
      this.hasOverflowMark ||= name === 'trace_buffer_overflowed';
      return;
    }
    this.totalLength += length;
    const category = typeof cat === 'string' && cat !== '' ? cat : '(no category)';
    add(this.byCategory, this.byCategory.has(category) ? category : excerpt(category, 80), length);
    add(this.byProcess, process, length);
    if (typeof ts === 'number' && ts > 0 && Number.isFinite(ts)) {
      this.firstUs = Math.min(this.firstUs, ts);
      this.lastUs = Math.max(this.lastUs, ts);
    }
    if (name === 'Profile' || name === 'ProfileChunk')
      this.profiles.note(
        process,
        typeof id === 'string' ? id.slice(0, 40) : Number(typeof id === 'number' && id),
        name === 'Profile' ? 'start' : 'chunk',
      );
  }

  /** An event that is too long to hold is counted, and no more. */
  private parse(text = '{}'): TraceEvent {
    try {
      return JSON.parse(text) as TraceEvent;
    } catch {
      // Python writes these, and viewers put up with them.
      const lenient = text.replace(/(?<=[:,[]\s?)(?:NaN|-?Infinity)\b/g, 'null');
      if (lenient !== text) return this.parse(lenient);
      throw new StopReading('damaged', 'the event after it is not valid JSON');
    }
  }

  private readStats(text: string | undefined): void {
    if (text === undefined)
      throw new StopReading('limit', `the statistics are over ${formatBytes(LIMITS.documentBytes)}`);
    try {
      if (text.includes(':')) this.stats = readPastedStats(text).evidence;
    } catch (error) {
      throw error instanceof InputError ? new StopReading('damaged', 'the statistics after it cannot be read') : error;
    }
  }
}

export const OVERFLOW_MARK: Finding = {
  code: 'discarded',
  severity: 'loss',
  title: 'The buffer filled up, so the end of the recording is missing',
  detail: 'Chrome left a trace_buffer_overflowed event, which does not say how much was lost.',
  advice: 'Raise traceBufferSizeInKb, or record fewer categories.',
};
