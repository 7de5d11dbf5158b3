import { sum } from 'd3-array';
import { formatBytes, formatCount, formatMs } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { INTERNED_NAME_BYTES } from '../../pipeline/perfetto/record-packet';
import { type PerfettoSettings, type PerfettoSettingsInput, timerWorkOf } from '../../pipeline/perfetto/settings';
import { MAX_TIMER_WORK } from '../../pipeline/perfetto/timer-work';
import { buildRoster } from '../../pipeline/stages/roster';
import { MAX_BUFFER_BYTES, MAX_DURATION_MS, MAX_RECORD_BYTES } from '../../pipeline/scenario/limits';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { WriterGroup } from '../../pipeline/scenario/workload-settings';
import { KIB, MIB } from '../../units';
import { bufferLabel, clearPeriodMs, isDiscard, isV2, triggerModeOf, writePeriodMs } from '../config/effective';
import type { TraceConfig } from '../config/schema';
import { clearCostOf } from './clear-costs';
import {
  meanPacketBytes,
  MOST_BUFFERS,
  type PacketSizes,
  type Phase,
  type Plan,
  plannedBytes,
  type PlannedWriters,
  SMALLEST_PACKET_BYTES,
} from './plan';
import { triggerFor } from './triggers';

/** What takes a few seconds to simulate. */
const MOST_RECORDS = 4e6;
const MOST_BYTES = 2048 * MIB;
const MOST_TIMER_FIRINGS = 100_000;
/** A buffer of fewer pages than this no longer behaves like its larger self. */
const FEWEST_PAGES = 16;
const MOST_SHARED_KB = 8 * 1024;
const MOST_WAIT_MS = 60_000;
/** The cost of a clear is listed for these periods too, so that the period can be changed in the lab. */
const LISTED_PERIODS_MS = [1, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 20_000];
const FLUSH_MODES: Record<string, 'disabled' | 'enabled'> = {
  WRITE_FLUSH_DISABLED: 'disabled',
  WRITE_FLUSH_ENABLED: 'enabled',
};

export interface BuiltScenario {
  scenario: Scenario;
  estimates: string[];
}

export function bufferSizes({ buffers = [] }: TraceConfig): number[] {
  if (buffers.length === 0) throw new InputError('There is no buffer to simulate.');
  return buffers.slice(0, MOST_BUFFERS).map(({ size_kb = 0 }, index) => {
    if (size_kb > 0 && size_kb * KIB < 2 ** 32) return size_kb * KIB;
    throw new InputError(`The size of buffer ${index} must be above 0 and below 4 GiB before it can be simulated.`);
  });
}

/** How many times too much work the plan is, at full size. */
function overload({ groups }: Plan, durationMs: number): number {
  const records = sum(groups, (group) => plannedBytes(group, durationMs) / meanPacketBytes(group.sizes));
  return Math.max(records / MOST_RECORDS, sum(groups, (group) => plannedBytes(group, durationMs)) / MOST_BYTES);
}

function pagesIn(plan: Plan, sizes: readonly number[], { buffer, producer }: PlannedWriters): number {
  return sizes[buffer] / (plan.producers[producer].pageKb * KIB);
}

/** Large buffers force a scale. A heavy workload asks for one, and gets it as far as the buffers in use can shrink. */
export function chooseScale(plan: Plan): number {
  const sizes = bufferSizes(plan.config);
  const forced = Math.ceil(Math.log2(sum(sizes) / MAX_BUFFER_BYTES));
  const wanted = Math.ceil(Math.log2(overload(plan, plan.durationMs)));
  const fewestPages = Math.min(...plan.groups.map((group) => pagesIn(plan, sizes, group) / group.writers));
  const allowed = Math.floor(Math.log2(fewestPages / FEWEST_PAGES));
  return 2 ** Math.max(0, forced, Math.min(wanted, allowed));
}

/** A buffer in use keeps room for a few chunks, taken from the largest if the total would be too much. */
function scaleBuffers(plan: Plan, sizes: readonly number[], scale: number, estimates: string[]): number[] {
  const scaled = sizes.map((sizeBytes, index) => {
    const pages = plan.groups
      .filter(({ buffer }) => buffer === index)
      .map(({ producer }) => plan.producers[producer].pageKb);
    const floorBytes = Math.min(sizeBytes, Math.max(1, 2 * Math.max(0, ...pages)) * KIB);
    if (pages.length > 0 && sizeBytes / scale < floorBytes) {
      estimates.push(
        `At this scale ${bufferLabel(plan.config, index)} would hold no chunk, so it stands for ${formatBytes(floorBytes * scale)}.`,
      );
    }
    return Math.max(Math.floor(sizeBytes / scale / KIB) * KIB, floorBytes);
  });
  scaled[scaled.indexOf(Math.max(...scaled))] -= Math.max(sum(scaled) - MAX_BUFFER_BYTES, 0);
  return scaled;
}

function chooseDurationMs(plan: Plan, scale: number, timerWorkPerMs: number): number {
  const periodsMs = [writePeriodMs(plan.config), plan.config.flush_period_ms, clearPeriodMs(plan.config)];
  let durationMs = Math.min(
    plan.stopsAtMs ?? plan.durationMs,
    MAX_DURATION_MS,
    Math.floor(MAX_TIMER_WORK / timerWorkPerMs),
    ...periodsMs.map((ms) => (ms || Infinity) * MOST_TIMER_FIRINGS),
  );
  // Some slack, so that a workload is not cut short for being slightly too heavy.
  while (overload(plan, durationMs) > 2 * scale && durationMs > 1) durationMs /= 2;
  return Math.max(Math.round(durationMs), 1);
}

function wholeBytes(sizeBytes: number): number {
  return Math.min(Math.max(Math.round(sizeBytes), 1), MAX_RECORD_BYTES);
}

function sizeRange({ usualBytes }: PacketSizes): Pick<WriterGroup, 'sizeBytes' | 'maxSizeBytes'> {
  const spreadBytes = usualBytes >= 64 ? Math.round(usualBytes / 4) : 0;
  return { sizeBytes: wholeBytes(usualBytes - spreadBytes), maxSizeBytes: wholeBytes(usualBytes + spreadBytes) };
}

/** Only the usual size can change during a run, so it alone makes up a phase's own mean. */
function sizesIn({ packetBytes }: Phase, sizes: PacketSizes): PacketSizes {
  if (packetBytes === undefined) return sizes;
  const usualBytes = (packetBytes - sizes.hugeShare * sizes.hugeBytes) / (1 - sizes.hugeShare);
  return { ...sizes, usualBytes: Math.max(usualBytes, SMALLEST_PACKET_BYTES) };
}

/** A simulated writer also interns a name of its own after each clear, which counts towards the cost. */
function stateOf(plan: Plan, group: PlannedWriters, scale: number): Partial<WriterGroup> {
  if (group.isStateless) return { stateless: true };
  if (group.state === undefined) return {};
  const ownMs = (plan.clearPeriodsMs ?? [clearPeriodMs(plan.config)]).map((ms) => Math.min(ms || 1, MAX_DURATION_MS));
  const clearCosts = [...new Set([...LISTED_PERIODS_MS.filter((ms) => ms < plan.durationMs), ...ownMs])]
    .sort((a, b) => a - b)
    .map((periodMs) => ({
      periodMs,
      sizeBytes: wholeBytes(clearCostOf(group, plan.durationMs, periodMs, scale).sizeBytes - INTERNED_NAME_BYTES),
    }));
  return { names: 1, clearCosts };
}

function toGroup(group: PlannedWriters, scale: number): Partial<WriterGroup> {
  const { hugeShare, hugeBytes } = group.sizes;
  const [first, ...changes] = group.phases.map((phase, index) => {
    const sizes = sizesIn(phase, group.sizes);
    const recordsPerSecond = phase.bytesPerSecond / meanPacketBytes(sizes) / group.writers / scale;
    return {
      atMs: Math.min(Math.round(phase.atMs), MAX_DURATION_MS),
      recordsPerSecond: Math.min(Number(recordsPerSecond.toPrecision(4)), 20e6),
      ...(phase.packetBytes !== group.phases[index - 1]?.packetBytes && sizeRange(sizes)),
    };
  });
  return {
    name: group.name.slice(0, 40),
    writers: group.writers,
    process: group.producer,
    recordsPerSecond: first.recordsPerSecond,
    ...sizeRange(sizesIn(group.phases[0], group.sizes)),
    ...(hugeShare > 0 && { hugeShare: Number(hugeShare.toPrecision(3)), hugeSizeBytes: wholeBytes(hugeBytes) }),
    changes,
  };
}

function toSettings(plan: Plan, sizes: readonly number[], scale: number): PerfettoSettingsInput {
  const { config } = plan;
  const periodMs = writePeriodMs(config);
  const period = (ms = 0): number => Math.min(ms, MAX_DURATION_MS);
  const maxFileBytes = Math.min(Math.ceil(Number(config.max_file_size_bytes ?? 0) / scale), Number.MAX_SAFE_INTEGER);
  const flushMode = FLUSH_MODES[config.write_flush_mode ?? ''] ?? 'auto';
  const mostSharedKb = plan.producers.length > 4 ? MOST_SHARED_KB : Infinity;
  return {
    kind: 'perfetto',
    buffers: sizes.map((sizeBytes, index) => ({
      sizeBytes,
      policy: isDiscard(config.buffers?.[index]) ? 'discard' : 'overwrite',
      version: isV2(config.buffers?.[index]) ? 2 : 1,
    })),
    targetBuffers: plan.groups.map(({ buffer }) => buffer),
    producers: plan.producers.map(({ shmKb, pageKb, ...behaviour }) => ({
      ...behaviour,
      sharedMemoryBytes: Math.min(shmKb, mostSharedKb) * KIB,
      pageBytes: pageKb * KIB,
    })),
    read: periodMs ? { mode: 'file', periodMs: period(periodMs), flushMode, maxFileBytes } : { mode: 'end' },
    flushPeriodMs: period(config.flush_period_ms),
    flushTimeoutMs: Math.min(config.flush_timeout_ms || 5000, MOST_WAIT_MS),
    incrementalState: plan.hasIncrementalState,
    clearPeriodMs: period(clearPeriodMs(config)),
    onTrigger: triggerModeOf(config) === 'CLONE_SNAPSHOT' ? 'clone' : 'stop',
  };
}

/** Fits a plan to a scenario's limits, and adds what that took to its estimates. */
export function buildScenario(plan: Plan, scale = chooseScale(plan)): BuiltScenario {
  const estimates = [...plan.estimates, ...(clearPeriodMs(plan.config) > 0 ? (plan.clearEstimates ?? []) : [])];
  const realSizes = bufferSizes(plan.config);
  if (plan.groups.length === 0)
    throw new InputError('Nothing writes to these buffers, so there is nothing to simulate.');
  if (scale > 1) {
    const reason =
      scale > chooseScale(plan)
        ? 'the config beside it needs one'
        : sum(realSizes) > MAX_BUFFER_BYTES
          ? `the buffers total over ${formatBytes(MAX_BUFFER_BYTES)}`
          : 'the run is long';
    estimates.push(
      `This is a 1:${formatCount(scale)} scale model, because ${reason}. Buffers and rates shrink together, and results are in real units. Shared memory and chunks keep their size, so part-filled chunks count for more than they would.`,
    );
  }
  const sizes = scaleBuffers(plan, realSizes, scale, estimates);
  const workload = {
    groups: plan.groups.map((group) => ({ ...toGroup(group, scale), ...stateOf(plan, group, scale) })),
  };
  const buffer = toSettings(plan, sizes, scale);
  const moment = parseScenario({ durationMs: 1, workload, buffer }) as Scenario<PerfettoSettings>;
  const timerWork = Object.values(timerWorkOf(moment.buffer, buildRoster(moment.workload.groups)));
  const durationMs = chooseDurationMs(plan, scale, Math.max(...timerWork.map(({ perMs }) => perMs)));
  if (durationMs < (plan.stopsAtMs ?? plan.durationMs) - 1) {
    estimates.push(`Only the first ${formatMs(durationMs)} of ${formatMs(plan.durationMs)} is simulated.`);
  }
  if ((plan.config.buffers?.length ?? 0) > MOST_BUFFERS)
    estimates.push(`Only the first ${MOST_BUFFERS} buffers are simulated.`);
  const flight = triggerFor(plan.config, durationMs);
  if (flight !== undefined) estimates.push(flight.estimate);
  const scenario = parseScenario({
    durationMs,
    scale,
    workload,
    buffer,
    interventions: [...plan.interventions.filter(({ atMs }) => atMs < durationMs), ...(flight ? [flight.trigger] : [])],
  });
  return { scenario, estimates };
}
