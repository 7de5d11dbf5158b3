import { formatBytes } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { type Outline, outlineOfBinary } from '../config/outline';
import { readBinaryConfig } from '../config/read-binary';
import type { TraceConfig } from '../config/schema';
import { FieldScanner, scan, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import { decodeTraceStats, type ServiceStats, type StatsPoint } from '../stats/trace-stats';
import { StopReading } from '../stream/sink';
import { excerpt } from '../wording';

const ServiceEvent = { tracingStarted: 2, readCompleted: 4, tracingDisabled: 5, slowFlush: 8, cloneStarted: 10 };
const MOST_SLOW_SOURCES = 64;

/** A message of the service's own that cannot be decoded is damage to the file. */
function decodeEmbedded<Message>(name: string, bytes: Uint8Array, decode: (bytes: Uint8Array) => Message): Message {
  if (bytes.length > LIMITS.embeddedMessageBytes) {
    throw new StopReading('limit', `a ${name} packet is over ${formatBytes(LIMITS.embeddedMessageBytes)}`);
  }
  try {
    return decode(bytes);
  } catch (error) {
    throw error instanceof InputError ? new StopReading('damaged', `a ${name} packet is malformed`) : error;
  }
}

/** How one of several recordings that were joined into one file ended. */
export interface Recording {
  config?: TraceConfig;
  /** Only the last. */
  points: StatsPoint[];
}

/** What the tracing service says about the recording: its config, its statistics and its events. */
export class ServiceLog {
  config?: TraceConfig;
  outline?: Outline;
  /** It is a copy of a session that went on recording. */
  isSnapshot = false;
  /** Those that did not answer the last flush in time, each with its producer. */
  readonly slowSources = new Set<string>();
  /** Their times are on the boot clock here. */
  readonly points: StatsPoint[] = [];
  pointsLeftOut = 0;
  firstStats?: ServiceStats;
  lastStats: ServiceStats = {};
  readonly bufferBySequence = new Map<number, number>();
  startedNs = NaN;
  stoppedNs = NaN;
  readonly recordings: Recording[] = [{ points: [] }];
  private recording = this.recordings[0];
  private readNs = NaN;
  private entries = 0;
  private readonly fields = new FieldScanner();

  readConfig(bytes: Uint8Array): void {
    if (this.recording.points.length > 0 && this.config) this.startRecording();
    this.recording.config ??= decodeEmbedded('trace_config', bytes, readBinaryConfig);
    this.config ??= this.recording.config;
    this.outline ??= outlineOfBinary(bytes);
  }

  readStats(bytes: Uint8Array): void {
    const { buffers, service, bufferBySequence } = decodeEmbedded('trace_stats', bytes, decodeTraceStats);
    const before = this.recording.points.at(-1)?.buffers ?? [];
    // The counters are cumulative, so one that falls belongs to another recording.
    if (buffers.some(({ bytes_written = 0n }, index) => bytes_written < (before[index]?.bytes_written ?? 0n)))
      this.startRecording();
    this.recording.points = [{ buffers }];
    this.firstStats ??= service;
    this.lastStats = service;
    for (const [sequenceId, buffer] of bufferBySequence) {
      if (this.bufferBySequence.size < LIMITS.sequences) this.bufferBySequence.set(sequenceId, buffer);
    }
    if (this.entries < LIMITS.statsEntries) this.entries += Math.max(buffers.length, 1);
    else if (this.points.pop()) this.pointsLeftOut++;
    this.points.push({ atNs: this.readNs, buffers });
  }

  readEvent(bytes: Uint8Array, start: number, end: number, atNs: number): void {
    for (const fields = this.fields.reset(bytes, start, end); fields.next();) {
      if (fields.isVarint(ServiceEvent.readCompleted)) this.readNs = atNs;
      else if (fields.isVarint(ServiceEvent.tracingDisabled)) this.stoppedNs = atNs;
      else if (fields.isVarint(ServiceEvent.cloneStarted)) this.isSnapshot = true;
      else if (fields.isDelimited(ServiceEvent.slowFlush)) this.readSlowSources(fields.payload());
      else if (fields.isVarint(ServiceEvent.tracingStarted) && Number.isNaN(this.startedNs)) this.startedNs = atNs;
    }
  }

  private readSlowSources(bytes: Uint8Array): void {
    for (const sources = scan(bytes); sources.seek(1, WireType.delimited);) {
      const [producer, source] = [1, 2].map((field) => {
        const names = scan(sources.payload());
        return names.seek(field, WireType.delimited) ? excerpt(names.text(400), 100) : 'unnamed';
      });
      if (this.slowSources.size < MOST_SLOW_SOURCES) this.slowSources.add(`${producer} (${source})`);
    }
  }

  private startRecording(): void {
    if (this.recordings.length >= LIMITS.recordings) return;
    this.recordings.push((this.recording = { points: [] }));
  }
}
