import { group as groupBy, min, range, sum } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { formatBytes, formatCountOf, formatMs, formatNs } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { MAX_GROUPS, MAX_PROCESSES } from '../../pipeline/scenario/limits';
import { clearPeriodMs, isV2, PAGE_SIZES_KB, writePeriodMs } from '../config/effective';
import type { TraceConfig } from '../config/schema';
import { type Evidence, finalStats, hasSealed, meanChunkBytes } from '../diagnosis/evidence';
import { ACTIVITY_SLOTS, type SizeClass, type WriterSummary } from '../trace/summary';
import { ASSUMED_STATE, withoutClears } from './clear-costs';
import { MOST_BUFFERS, type PacketSizes, type Plan, type PlannedWriters, SMALLEST_PACKET_BYTES } from './plan';
import { plannedProducer } from './plan-from-config';
import { reconstructSlots, type TimedWriter, toPhases } from './reconstruct-rates';
import { addServiceStalls } from './service-stalls';
import { bytesIn, packetsIn, statelessRuns, withStatelessRuns } from './stateless-runs';

const UNKNOWN_DURATION_NS = 10e9;
const UNKNOWN_PACKET_BYTES = 100;
const MOST_SINGLE_WRITERS = MAX_GROUPS - MOST_BUFFERS;
const SMALLEST_HUGE_BYTES = 1024;
const HUGE_RATIO = 8;

/** One writer of the trace, or several that are simulated alike. */
export type Member = TimedWriter &
  Pick<WriterSummary, 'name' | 'source' | 'pid' | 'sizeClasses' | 'statefulPackets' | 'stateUse'> & {
    buffer: number;
    writers: number;
  };

/** When the first writer that had lost its state got it back, which is when a clear came. */
function regainedNs({ writers = [] }: Evidence): number | undefined {
  return min(writers, ({ isStartMissing, unusablePackets, firstNs }) =>
    isStartMissing && unusablePackets > 0 ? firstNs : undefined,
  );
}

function firstClearMs(evidence: Evidence): number | undefined {
  const atNs = regainedNs(evidence);
  return atNs ? Math.ceil(atNs / 1e6) : undefined;
}

/** A writer that never got its state back, in a ring read once, must have stopped before the others got theirs. */
function withInferredTime(writer: WriterSummary, evidence: Evidence): WriterSummary {
  const { config } = evidence;
  const isUntimed = writer.firstNs === undefined && writer.unusablePackets > 0 && writer.gaps.length === 0;
  return isUntimed && clearPeriodMs(config) > 0 && !writePeriodMs(config)
    ? { ...writer, firstNs: regainedNs(evidence) }
    : writer;
}

/** BufferStats give away a buffer's size and, once it has filled, its policy. Only V2 trims its chunks. */
function configFromStats(evidence: Evidence, buffers: readonly BufferStats[]): TraceConfig {
  return {
    buffers: buffers.map((stats, index) => ({
      size_kb: Math.ceil((stats.buffer_size ?? 0) / 1024),
      fill_policy: hasSealed(evidence, index, stats) ? 'DISCARD' : 'RING_BUFFER',
      experimental_mode: stats.chunks_relocated || (stats.bytes_written ?? 0) % 4096 ? 'TRACE_BUFFER_V2' : undefined,
    })),
    write_into_file:
      evidence.points.length > 1 || buffers.some(({ bytes_read = 0, buffer_size = 0 }) => bytes_read > buffer_size),
    incremental_state_config: { clear_period_ms: firstClearMs(evidence) },
  };
}

function pooled(writers: readonly Member[], buffer: number, unseenBytes: number): Member {
  return {
    name: writers.length > 0 ? 'other writers' : `writer to buffer ${buffer}`,
    source: writers[0]?.source,
    buffer,
    writers: Math.max(writers.length, 1),
    sizeBytes: writers.length > 0 ? sum(writers, ({ sizeBytes }) => sizeBytes) : unseenBytes,
    sizeClasses: writers.flatMap(({ sizeClasses }) => sizeClasses),
    activity: range(ACTIVITY_SLOTS).map((slot) => sum(writers, ({ activity }) => activity[slot])),
    statefulPackets: writers.length > 0 ? sum(writers, ({ statefulPackets }) => statefulPackets) : 1,
    stateUse: writers[writers.length >> 1]?.stateUse,
    isStartMissing: true,
    gaps: [],
    runs: [],
  };
}

function membersOf(
  evidence: Evidence,
  buffers: readonly BufferStats[],
  config: TraceConfig,
  startMs: number,
): Member[] {
  const bufferCount = Math.min(config.buffers?.length ?? 0, MOST_BUFFERS);
  const kept = buffers.map(({ bytes_written = 0, bytes_overwritten = 0 }) =>
    Math.max(bytes_written - bytes_overwritten, 0),
  );
  const busiest = Math.max(kept.indexOf(Math.max(...kept)), 0);
  const placed = (evidence.writers ?? [])
    .map((writer) => withInferredTime(writer, evidence))
    .map((writer): Member => ({
      ...writer,
      writers: 1,
      buffer: writer.buffer ?? busiest,
      runs: statelessRuns(writer, clearPeriodMs(config) * 1e6, startMs * 1e6),
    }))
    .filter(({ buffer }) => buffer >= 0 && buffer < bufferCount);
  const singles = placed.slice(0, MOST_SINGLE_WRITERS);
  const rest = groupBy(placed.slice(MOST_SINGLE_WRITERS), ({ buffer }) => buffer);
  const pools = range(bufferCount)
    .filter(
      (index) => rest.has(index) || (buffers[index]?.bytes_written && !singles.some(({ buffer }) => buffer === index)),
    )
    .map((index) => pooled(rest.get(index) ?? [], index, kept[index]));
  return [...singles, ...pools];
}

function sizesOf({ sizeClasses, runs }: Member): PacketSizes {
  const classes = sizeClasses.filter(({ isUnusable }) => !isUnusable || runs.length === 0);
  const meanOf = (some: readonly SizeClass[]): number => bytesIn(some) / packetsIn(some);
  if (classes.length === 0) return { usualBytes: UNKNOWN_PACKET_BYTES, hugeShare: 0, hugeBytes: 0 };
  const commonest = classes.reduce((best, next) => (next.packets > best.packets ? next : best));
  const hugeFromBytes = Math.max(SMALLEST_HUGE_BYTES, HUGE_RATIO * commonest.meanBytes);
  const large = classes.filter(({ meanBytes }) => meanBytes >= hugeFromBytes);
  // A writer's share of huge packets holds for a whole run, and would swell unusable packets that had none among them.
  const leastMeanBytes = SMALLEST_PACKET_BYTES + bytesIn(large) / packetsIn(classes);
  const huge = runs.some(({ packetBytes }) => packetBytes < leastMeanBytes) ? [] : large;
  return {
    usualBytes: Math.max(meanOf(classes.filter((sizes) => !huge.includes(sizes))), SMALLEST_PACKET_BYTES),
    hugeShare: packetsIn(huge) / packetsIn(classes),
    hugeBytes: huge.length > 0 ? meanOf(huge) : 0,
  };
}

/** A writer that is never seen to start afresh is taken to be like the busiest one that is. */
function stateOf(
  member: Member,
  members: readonly Member[],
  isSealed: boolean,
): Pick<PlannedWriters, 'state' | 'isStateless'> {
  const { statefulPackets, stateUse, isStartMissing, gaps } = member;
  if (statefulPackets === 0 && !stateUse) return { isStateless: true };
  const state = stateUse ?? members.find((other) => other.stateUse)?.stateUse ?? ASSUMED_STATE;
  const isWhole = state === stateUse && state.isWhole && !isStartMissing && gaps.length === 0 && !isSealed;
  return { state: { ...state, isWhole } };
}

function clearEstimatesFor(members: readonly Member[]): string[] {
  const unseen = members.filter(({ statefulPackets, stateUse }) => statefulPackets > 0 && !stateUse).length;
  if (!members.some(({ stateUse }) => stateUse)) {
    const size = formatBytes(ASSUMED_STATE.openingBytes);
    return [`No writer is seen to start its state afresh, so a clear is taken to cost each ${size}.`];
  }
  return [
    'What a clear costs each writer is learnt from the packets that start its state, and from how soon it reuses names and tracks.',
    ...(unseen > 0
      ? [`The trace does not show that for ${formatCountOf(unseen, 'writer')}, so another’s cost stands in.`]
      : []),
  ];
}

/** One producer for each process. A V1 buffer stores whole pages, so its mean chunk may give their size. */
function assignProducers(plan: Plan, members: readonly Member[], buffers: readonly BufferStats[]): number[] {
  const indexByKey = new Map<string, number>();
  const indices = members.map(({ pid, source, buffer }) => {
    const producer = plannedProducer(plan.config, source);
    const chunkKb = meanChunkBytes(buffers[buffer] ?? {}) / 1024;
    const isPage =
      buffers[buffer]?.chunks_written && !isV2(plan.config.buffers?.[buffer]) && PAGE_SIZES_KB.includes(chunkKb);
    if (isPage) producer.pageKb = chunkKb;
    // Split packets that were joined with next to no patches were patched by their producer, as Chromium's are.
    const { patches_succeeded = 0, readaheads_succeeded = 0 } = buffers[buffer] ?? {};
    if (patches_succeeded < readaheads_succeeded / 10)
      Object.assign(producer, { directPatching: true, batchCommitsMs: 1 });
    const key = `${pid} ${producer.pageKb} ${producer.whenFull}`;
    if (!indexByKey.has(key) && plan.producers.length < MAX_PROCESSES)
      indexByKey.set(key, plan.producers.push(producer) - 1);
    return indexByKey.get(key) ?? MAX_PROCESSES - 1;
  });
  // Every writer holds a page. Writers that really were in different processes must not starve one another here.
  plan.producers.forEach((producer, index) => {
    const writers = sum(members, (member, at) => (indices[at] === index ? member.writers : 0));
    producer.shmKb = Math.max(Math.ceil(producer.shmKb / producer.pageKb), 2 * writers) * producer.pageKb;
  });
  return indices;
}

/** The service's timers fire on multiples of their period by its own clock, and a simulation's clock starts at 0. */
function leadMs({ points, config, startNs = 0 }: Evidence, durationNs: number): number {
  const periodMs = writePeriodMs(config);
  const clearMs = clearPeriodMs(config);
  if (!periodMs && clearMs > 0 && clearMs * 1e6 < durationNs) return Math.round(startNs / 1e6) % clearMs;
  const readNs = points[points.length > 2 ? 1 : 0]?.atNs;
  if (!periodMs || periodMs * 1e6 > durationNs || readNs === undefined || points.length < 2) return 0;
  return Math.round(periodMs - ((readNs / 1e6) % periodMs)) % periodMs;
}

function estimatesFor(evidence: Evidence, members: readonly Member[], startMs: number): string[] {
  const hasLoss = finalStats(evidence).some(
    (stats) => stats.chunks_overwritten || stats.bytes_overwritten || stats.chunks_discarded,
  );
  const pooledWriters = sum(members.slice(MOST_SINGLE_WRITERS), ({ writers }) => writers);
  return [
    !evidence.config &&
      'There is no config, so sizes and policies come from BufferStats, and periods are the defaults.',
    !evidence.durationNs && `The length of the recording is unknown, and taken to be ${formatNs(UNKNOWN_DURATION_NS)}.`,
    members.some(({ sizeClasses }) => sizeClasses.length === 0) &&
      `Where no writer's packets are known, one steady writer of ${UNKNOWN_PACKET_BYTES}-byte packets stands in.`,
    hasLoss &&
      'Lost data is taken to be like what survived. It is shared among the writers, at the times that the trace lacks.',
    members.some(({ runs }) => runs.length > 0) &&
      'Unusable packets have no readable time. They are placed just before the clear that gave their writer its state back.',
    !evidence.config &&
      firstClearMs(evidence) !== undefined &&
      'The clear period is taken to be the time at which a writer first got its state back. The real one may be shorter.',
    pooledWriters > 1 && `The smallest ${formatCountOf(pooledWriters, 'writer')} are given one rate.`,
    "A trace does not record shared memory sizes or what a writer does when it is full. The config's values are used, or else the defaults of the SDK and traced_probes.",
    startMs > 0 && `The writers start ${formatMs(startMs)} in, so that the service's timers fire when they really did.`,
  ].filter((sentence) => sentence !== false);
}

export function planFromTrace(evidence: Evidence): Plan {
  const buffers = finalStats(evidence);
  if (!evidence.config && !buffers.some(({ buffer_size }) => buffer_size)) {
    throw new InputError("There is neither a config nor a buffer_size here, so the buffers' sizes are unknown.");
  }
  const config = evidence.config ?? configFromStats(evidence, buffers);
  const durationNs = Math.max(evidence.durationNs ?? UNKNOWN_DURATION_NS, 1e6);
  const startMs = leadMs(evidence, durationNs);
  const members = membersOf(evidence, buffers, config, startMs);
  const plan: Plan = {
    config,
    startMs,
    durationMs: startMs + durationNs / 1e6,
    groups: [],
    producers: [],
    hasIncrementalState: Boolean(evidence.totals.statefulPackets),
    interventions: [],
    estimates: estimatesFor(evidence, members, startMs),
  };
  if (plan.hasIncrementalState) plan.clearEstimates = clearEstimatesFor(members);
  const producers = assignProducers(plan, members, buffers);
  const slotsOf = new Map<Member, number[]>();
  for (const [buffer, own] of groupBy(members, (member) => member.buffer)) {
    reconstructSlots(evidence, buffer, own, durationNs).forEach((slots, index) => slotsOf.set(own[index], slots));
  }
  plan.groups = members.map((member, index) => {
    const { name, source, writers, buffer, runs } = member;
    const recorded: PlannedWriters = {
      ...{ name, source, writers, buffer, producer: producers[index], sizes: sizesOf(member) },
      ...(plan.hasIncrementalState && stateOf(member, members, hasSealed(evidence, buffer, buffers[buffer] ?? {}))),
      phases: toPhases(slotsOf.get(member) ?? [], durationNs / 1e6),
    };
    const group = withoutClears(recorded, durationNs / 1e6, clearPeriodMs(config));
    const phases = withStatelessRuns(group.phases, runs).map((phase) => ({ ...phase, atMs: phase.atMs + startMs }));
    if (startMs > 0) phases.unshift({ atMs: 0, bytesPerSecond: 0 });
    return { ...group, phases };
  });
  addServiceStalls(plan, members, buffers, startMs);
  return plan;
}
