import { greatest, group, rollup } from 'd3-array';
import { type Breakdown, type ByteShare, processLabel, sharesOf } from '../breakdown';
import { type Outline, valuesIn } from '../config/outline';
import type { TraceConfig } from '../config/schema';
import { dataSources, targetBuffer } from '../config/effective';
import { LIMITS } from '../limits';
import type { LossRow } from '../stats/row-names';
import type { ServiceStats, StatsPoint } from '../stats/trace-stats';
import type { Codec } from '../stream/decompressor';
import { excerpt } from '../wording';
import type { LostProfiles } from './cpu-profiles';
import type { CpuLoss } from './kernel-losses';
import { type DropReason, dropReasons, SERVICE_SEQUENCE_ID } from './packet-fields';
import { type Sequence, SIZE_CLASSES } from './sequence';
import type { Recording } from './service-log';
import type { StateUse } from './state-use';
import type { TraceReader } from './trace-reader';

export const ACTIVITY_SLOTS = 100;

export interface Gap {
  /** The packet after the gap, counted from 1 through the whole file. */
  packetNumber: number;
  reasons: DropReason[];
  fromNs?: number;
  toNs?: number;
}

/** Packets whose sizes are within a factor of two of each other. */
export interface SizeClass {
  packets: number;
  meanBytes: number;
  isUnusable: boolean;
}

/** Times are from the start of the recording, and absent where the trace does not tell. */
export interface WriterSummary {
  sequenceId: number;
  name: string;
  source?: string;
  pid?: number;
  processName?: string;
  buffer?: number;
  packets: number;
  sizeBytes: number;
  /** Of all the writers' bytes, from 0 to 1. */
  share: number;
  sizeClasses: SizeClass[];
  firstNs?: number;
  lastNs?: number;
  /** Over the span of its packets that have a time. */
  bytesPerSecond?: number;
  /** Bytes in each of `ACTIVITY_SLOTS` equal parts of the recording. Packets with no time are left out. */
  activity: number[];
  isStartMissing: boolean;
  gapCount: number;
  gaps: Gap[];
  dropReasons: DropReason[];
  statefulPackets: number;
  unusablePackets: number;
  /** Absent unless the trace shows it starting its state afresh. */
  stateUse?: StateUse;
}

/** Totals over all the writers, listed or not. */
export interface WriterTotals {
  writers: number;
  sizeBytes: number;
  gaps: number;
  /** The number of writers on which each reason was flagged. */
  writersByReason: Partial<Record<DropReason, number>>;
  statefulPackets: number;
  unusablePackets: number;
  /** Writers of which every packet that needs incremental state is unusable. */
  unusableWriters: number;
}

export interface CrowdedProcess {
  pid: number;
  name?: string;
  writers: number;
}

export interface TraceSummary {
  /** Without any gzip or zstd around the file. */
  fileBytes: number;
  packets: number;
  sequences: number;
  flaggedPackets: number;
  packetCodecs: Codec[];
  config?: TraceConfig;
  outline?: Outline;
  points: StatsPoint[];
  pointsLeftOut: number;
  /** Empty unless the file holds several. */
  recordings: Recording[];
  service: ServiceStats;
  serviceAtFirstPoint: ServiceStats;
  /** The boot time at which the recording started. The service's timers fire on multiples of their periods. */
  startNs?: number;
  durationNs?: number;
  /** The largest writers, largest first. */
  writers: WriterSummary[];
  totals: WriterTotals;
  breakdown: Breakdown;
  crowdedProcess?: CrowdedProcess;
  kernel: CpuLoss[];
  /** What profilers lost, under Trace Processor's names. */
  rows: LossRow[];
  lostProfiles?: LostProfiles;
  /** Those that did not answer the last flush in time. */
  slowSources: string[];
  /** Whether the service marked the end of the recording. Absent if it did not mark the start either. */
  hasEnded?: boolean;
  isSnapshot: boolean;
}

type Span = { startNs: number; endNs: number };

function known(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

/** From the service's events; failing those, from its other packets; failing those, from the writers'. */
function recordingSpan(reader: TraceReader, writers: readonly Sequence[]): Span {
  const service = reader.sequences.get(SERVICE_SEQUENCE_ID);
  let firstNs = service?.firstNs ?? NaN;
  let lastNs = service?.lastNs ?? NaN;
  if (!(lastNs > firstNs)) {
    for (const writer of writers) {
      if (writer.firstNs < firstNs || Number.isNaN(firstNs)) firstNs = writer.firstNs;
      if (writer.lastNs > lastNs || Number.isNaN(lastNs)) lastNs = writer.lastNs;
    }
  }
  return { startNs: known(reader.service.startedNs) ?? firstNs, endNs: known(reader.service.stoppedNs) ?? lastNs };
}

function processNameOf({ names }: TraceReader, pid: number): string | undefined {
  return names.processNames.get(pid);
}

/** Gives each writer its pid, and returns their names. Threads that share a name are told apart by their ids. */
function identifyWriters(reader: TraceReader, writers: readonly Sequence[]): string[] {
  const parts = writers.map((writer, index) => {
    const owner = index < LIMITS.detailedSequences ? reader.names.ownerOf(writer.identity) : writer.identity.described;
    if (owner) writer.source ??= 'track_event';
    writer.pid ||= owner?.pid ?? 0;
    const process = processNameOf(reader, writer.pid) ?? processNameOf(reader, owner?.pid ?? 0);
    const kind = writer.events.hasProfileChunks ? 'V8 CPU profiler' : (writer.source ?? 'Writer');
    const unnamed = owner?.tid ? `Thread ${owner.tid}` : `${kind} ${writer.id}`;
    const suffix = process ?? (writer.pid > 0 ? `pid ${writer.pid}` : undefined);
    return { thread: owner?.threadName ?? unnamed, suffix: suffix ? ` (${suffix})` : '', id: owner?.tid || writer.id };
  });
  const numbered = (labels: string[], numberAt: (index: number) => string): string[] => {
    const counts = rollup(
      labels.keys(),
      ({ length }) => length,
      (index) => labels[index] + parts[index].suffix,
    );
    return labels.map((label, index) =>
      counts.get(label + parts[index].suffix) === 1 ? label : label + numberAt(index),
    );
  };
  const threads = numbered(
    parts.map(({ thread }) => thread),
    (index) => ` ${parts[index].id}`,
  );
  // A thread has a writer for each buffer that it writes to.
  return numbered(threads, (index) => `, writer ${writers[index].id}`).map(
    (label, index) => label + parts[index].suffix,
  );
}

/** If a config enables one category alone, every event has it, whether or not its name survived. */
function onlyCategoryOf(outline: Outline): string | undefined {
  const [enabled, disabled, tags] = ['enabled_categories', 'disabled_categories', 'enabled_tags'].map((name) =>
    valuesIn(outline, name),
  );
  const isAlone = enabled.length === 1 && tags.length === 0 && !enabled[0].includes('*') && disabled.includes('"*"');
  return isAlone ? excerpt(enabled[0].slice(1, -1), 80) : undefined;
}

function breakdownOf(reader: TraceReader, writers: readonly Sequence[], totalBytes: number): Breakdown {
  const by = (nameOf: (writer: Sequence) => string): ByteShare[] =>
    sharesOf(
      writers.map((writer) => [nameOf(writer), writer.sizeBytes] as const),
      totalBytes,
    );
  return {
    sources: by(({ source }) => source ?? '(unknown source)'),
    processes: by(({ pid }) => processLabel(pid, processNameOf(reader, pid))),
    categories: sharesOf(reader.events.categories(onlyCategoryOf(reader.service.outline ?? [])), totalBytes),
  };
}

/** The process with the most writers. Those of an unknown process are counted together, under a pid of 0. */
function crowdedProcess(reader: TraceReader, writers: readonly Sequence[]): CrowdedProcess | undefined {
  const [pid, own] =
    greatest(
      group(writers, (writer) => writer.pid),
      ([, { length }]) => length,
    ) ?? [];
  return pid === undefined || !own ? undefined : { pid, name: processNameOf(reader, pid), writers: own.length };
}

/** A trace without `writer_stats` still tells a writer's buffer if there is only one, or one for its data source. */
function bufferOf({ service }: TraceReader, sequence: Sequence): number | undefined {
  const { config, points, bufferBySequence } = service;
  if (bufferBySequence.has(sequence.id)) return bufferBySequence.get(sequence.id);
  if ((config?.buffers ?? points.at(-1)?.buffers)?.length === 1) return 0;
  const sources = config ? dataSources(config).filter(({ name }) => name && name === sequence.source) : [];
  return config && sources.length === 1 ? targetBuffer(config, sources[0]) : undefined;
}

function summariseWriter(
  reader: TraceReader,
  sequence: Sequence,
  name: string,
  span: Span,
  totalBytes: number,
): WriterSummary {
  const { detail } = sequence;
  const sinceStart = (atNs: number): number | undefined => known(Math.max(atNs - span.startNs, 0));
  const activity =
    detail && span.endNs > span.startNs ? detail.activity.over(span.startNs, span.endNs, ACTIVITY_SLOTS) : [];
  const timedBytes = activity.reduce((sum, sizeBytes) => sum + sizeBytes, 0);
  const activeNs = sequence.lastNs - sequence.firstNs;
  return {
    sequenceId: sequence.id,
    name,
    source: sequence.source,
    pid: sequence.pid || undefined,
    processName: processNameOf(reader, sequence.pid),
    buffer: bufferOf(reader, sequence),
    packets: sequence.packets,
    sizeBytes: sequence.sizeBytes,
    share: sequence.sizeBytes / Math.max(totalBytes, 1),
    sizeClasses: Array.from(detail?.packetsBySize ?? [], (packets, index) => ({
      packets,
      meanBytes: (detail?.bytesBySize[index] ?? 0) / packets,
      isUnusable: index >= SIZE_CLASSES,
    })).filter(({ packets }) => packets > 0),
    firstNs: sinceStart(sequence.firstNs),
    lastNs: sinceStart(sequence.lastNs),
    bytesPerSecond: activeNs >= 1e6 && timedBytes > 0 ? (timedBytes * 1e9) / activeNs : undefined,
    activity,
    isStartMissing: sequence.isStartMissing,
    gapCount: sequence.gapCount,
    gaps: (detail?.gaps ?? []).map(({ packetNumber, bits, fromNs, toNs }) => ({
      packetNumber,
      reasons: dropReasons(bits),
      fromNs: sinceStart(fromNs),
      toNs: sinceStart(toNs),
    })),
    dropReasons: dropReasons(sequence.dropBits),
    statefulPackets: sequence.statefulPackets,
    unusablePackets: sequence.unusablePackets,
    stateUse: detail?.state?.summarise(),
  };
}

function totalsOf(writers: readonly Sequence[]): WriterTotals {
  const sum = (measure: (writer: Sequence) => number): number => writers.reduce((all, one) => all + measure(one), 0);
  const writersByReason: WriterTotals['writersByReason'] = {};
  for (const { dropBits } of writers) {
    for (const reason of dropReasons(dropBits)) writersByReason[reason] = (writersByReason[reason] ?? 0) + 1;
  }
  return {
    writers: writers.length,
    sizeBytes: sum((writer) => writer.sizeBytes),
    gaps: sum((writer) => writer.gapCount),
    writersByReason,
    statefulPackets: sum((writer) => writer.statefulPackets),
    unusablePackets: sum((writer) => writer.unusablePackets),
    unusableWriters: sum((one) => Number(one.unusablePackets > 0 && one.unusablePackets === one.statefulPackets)),
  };
}

export function summariseTrace(reader: TraceReader): TraceSummary {
  const { service } = reader;
  // In a trace that the service did not write, sequence 1 is a writer like any other.
  const isServiceWritten = Boolean(service.config) || service.points.length > 0 || !Number.isNaN(service.startedNs);
  const writers = [...reader.sequences.values(), reader.unsequenced]
    .filter(({ id, packets }) => packets > 0 && !(id === SERVICE_SEQUENCE_ID && isServiceWritten))
    .sort((a, b) => b.sizeBytes - a.sizeBytes);
  const span = recordingSpan(reader, writers);
  const totals = totalsOf(writers);
  const names = identifyWriters(reader, writers);
  return {
    fileBytes: reader.input.offsetBytes,
    packets: reader.packets,
    sequences: reader.sequences.size,
    flaggedPackets: reader.flaggedPackets,
    packetCodecs: [...reader.packetCodecs],
    config: service.config,
    outline: service.outline,
    points: service.points.map(({ atNs = NaN, buffers }) => ({ atNs: known(atNs - span.startNs), buffers })),
    pointsLeftOut: service.pointsLeftOut,
    recordings: service.recordings.length > 1 ? service.recordings : [],
    service: service.lastStats,
    serviceAtFirstPoint: service.firstStats ?? {},
    startNs: known(span.startNs),
    durationNs: span.endNs > span.startNs ? span.endNs - span.startNs : undefined,
    writers: writers
      .slice(0, LIMITS.listedWriters)
      .map((one, index) => summariseWriter(reader, one, names[index], span, totals.sizeBytes)),
    totals,
    breakdown: breakdownOf(reader, writers, totals.sizeBytes),
    crowdedProcess: crowdedProcess(reader, writers),
    kernel: reader.kernel.summarise(),
    rows: reader.profilers.summarise(),
    lostProfiles: reader.events.profiles.summarise((id) => reader.sequences.get(id)?.pid ?? 0),
    slowSources: [...service.slowSources],
    hasEnded: Number.isNaN(service.stoppedNs) ? (Number.isNaN(service.startedNs) ? undefined : false) : true,
    isSnapshot: service.isSnapshot,
  };
}
