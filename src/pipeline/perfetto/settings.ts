import * as z from 'zod/mini';
import type { SessionConfig } from '../../buffers/perfetto/session-config';
import { grantedSizes } from '../../buffers/perfetto/shared-memory';
import { KIB, MIB } from '../../units';
import type { Problem } from '../scenario/input-error';
import { buildRoster, type Roster } from '../stages/roster';
import { choice, flag, integer, integerIn, listOf, milliseconds, number, writerIndex } from '../scenario/fields';
import { MAX_BUFFER_BYTES, MAX_GROUPS, MAX_PROCESSES, MAX_RUN_BYTES } from '../scenario/limits';
import { fullLoad } from '../scenario/offered-load';
import type { Scenario } from '../scenario/scenario';
import { clearCostBytes } from './clear-cost';
import { MAX_TIMER_WORK, timerWorkPerMs } from './timer-work';

const MAX_BUFFERS = 16;
const MAX_SHARED_BYTES = 128 * MIB;
/** A trace config gives periods in whole milliseconds. */
const MIN_PERIOD_MS = 1;
const MAX_WAIT_MS = 60_000;
/** Timers that fire more often than this would make a run slow without writing anything. */
const MAX_TIMER_FIRINGS = 2e6;
/** For all threads together. Each takes 32 bytes while it waits. */
const MAX_BACKLOG_RECORDS = 2 ** 22;

const centralBuffer = z.strictObject({
  /** Rounded down to whole KiB, which is all that a trace config can express. */
  sizeBytes: integer(KIB, MAX_BUFFER_BYTES, 98 * KIB, 'bytes'),
  policy: choice(['overwrite', 'discard'], 'overwrite'),
  version: choice([1, 2], 1),
});

const producer = z.strictObject({
  /** Wishes, as in a trace config: the service caps them, and replaces an unusable pair by the default. */
  sharedMemoryBytes: integer(0, 4096 * MIB, 256 * KIB, 'bytes'),
  pageBytes: integer(0, 4096 * MIB, 4 * KIB, 'bytes'),
  whenFull: choice(['drop', 'stall', 'stall-then-drop'], 'drop'),
  scraping: flag(true),
  onFlush: choice(['none', 'ack', 'writers', 'hang'], 'none'),
  directPatching: flag(false),
  batchCommitsMs: milliseconds(0, 0, MAX_WAIT_MS),
  writesOnIpcThread: flag(false),
});

const read = z.strictObject({
  /** One read after the stop; a consumer that also reads periodically; or `write_into_file`. */
  mode: choice(['end', 'periodic', 'file'], 'periodic'),
  periodMs: milliseconds(5000, MIN_PERIOD_MS),
  /** These two apply to a file only. A size of 0 is no limit. */
  flushMode: choice(['auto', 'enabled', 'disabled'], 'auto'),
  maxFileBytes: integer(0, Number.MAX_SAFE_INTEGER, 0, 'bytes'),
});

function atLeastOne<Item extends z.ZodMiniType>(item: Item, max: number): z.ZodMiniArray<Item> {
  return listOf(item, max).check(z.minLength(1, 'must have at least one entry'));
}

export const perfettoSettings = z.strictObject({
  kind: z.literal('perfetto'),
  buffers: z.prefault(atLeastOne(centralBuffer, MAX_BUFFERS), [{}]),
  /** By writer group. Groups beyond the list write to buffer 0. */
  targetBuffers: z._default(listOf(integerIn(0, MAX_BUFFERS - 1), MAX_GROUPS), []),
  /** By the workload's process number. Processes beyond the list are like its last entry. */
  producers: z.prefault(atLeastOne(producer, MAX_PROCESSES), [{}]),
  read: z.prefault(read, {}),
  /** 0 is never. */
  flushPeriodMs: milliseconds(0),
  flushTimeoutMs: milliseconds(5000, 0, MAX_WAIT_MS),
  stopTimeoutMs: milliseconds(5000, 0, MAX_WAIT_MS),
  /** From a message being sent to the service taking it up. */
  serviceDelayMs: milliseconds(0.1, 0, MAX_WAIT_MS),
  /** The service's time for copying or reading one chunk. */
  chunkCostNs: integer(0, 1e9, 2000, 'ns'),
  writeBytesPerSecond: number(KIB, 1e12, 1024 * MIB, 'bytes a second'),
  /** How many records may wait for a thread that is stalled or busy. */
  backlogRecords: integer(0, 100_000, 256),
  incrementalState: flag(false),
  /** 0 is never. */
  clearPeriodMs: milliseconds(0),
  /** STOP_TRACING or CLONE_SNAPSHOT. It matters only in a scenario that has a trigger. */
  onTrigger: choice(['stop', 'clone'], 'stop'),
});

export type PerfettoSettings = z.output<typeof perfettoSettings>;
export type PerfettoSettingsInput = z.input<typeof perfettoSettings>;
export type ProducerSettings = z.output<typeof producer>;

export const PERFETTO_INTERVENTIONS = {
  'stall-reader': z.strictObject({ durationMs: milliseconds(3000) }),
  'stall-service': z.strictObject({ durationMs: milliseconds(2000) }),
  flush: z.strictObject({}),
  'read-now': z.strictObject({}),
  snapshot: z.strictObject({}),
  /** The next patch group to reach the service. */
  'lose-patch': z.strictObject({}),
  /** The next chunk to be committed: any writer's, unless one is named. */
  'corrupt-chunk': z.strictObject({ writer: z.optional(writerIndex) }),
  'kill-writer': z.strictObject({ writer: z._default(writerIndex, 0) }),
  stop: z.strictObject({}),
};

export function producerSettingsOf({ producers }: PerfettoSettings, process: number): ProducerSettings {
  return producers[Math.min(process, producers.length - 1)];
}

export function sessionConfigOf(settings: PerfettoSettings, roster: Roster): SessionConfig {
  const { mode, periodMs, maxFileBytes, flushMode } = settings.read;
  return Object.freeze({
    buffers: settings.buffers.map(({ sizeBytes, policy, version }) => ({
      sizeBytes: sizeBytes - (sizeBytes % KIB),
      policy,
      version: `v${version}` as const,
    })),
    producers: Array.from({ length: roster.processCount }, (_, process) => producerSettingsOf(settings, process)),
    writers: roster.writers.map(({ process, group }) =>
      Object.freeze({
        producer: process,
        buffer: settings.targetBuffers[group] ?? 0,
        whenFull: producerSettingsOf(settings, process).whenFull,
      }),
    ),
    file: mode === 'file' ? { periodMs, maxBytes: maxFileBytes, flushMode } : undefined,
    flushPeriodMs: settings.flushPeriodMs,
    clearPeriodMs: settings.incrementalState ? settings.clearPeriodMs : 0,
    flushTimeoutMs: settings.flushTimeoutMs,
    stopTimeoutMs: settings.stopTimeoutMs,
  });
}

export function validateScenario(scenario: Scenario<PerfettoSettings>): Problem[] {
  const { buffer, workload } = scenario;
  const { processCount, writers } = buildRoster(workload.groups);
  const problems: Problem[] = [];
  const require = (holds: boolean, path: string, message: string): void => {
    if (!holds) problems.push({ path: `buffer.${path}`, message });
  };
  const count = buffer.buffers.length;
  buffer.targetBuffers.forEach((target, group) =>
    require(target < count, `targetBuffers.${group}`, `must be from 0 to ${count - 1}: there is no buffer ${target}`),
  );
  require(buffer.buffers.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0) <=
    MAX_BUFFER_BYTES, `buffers.${count - 1}.sizeBytes`, `brings the buffers to more than ${MAX_BUFFER_BYTES / MIB} MiB together`);
  let sharedBytes = 0;
  for (let process = processCount - 1; process >= 0; process--) {
    const { sharedMemoryBytes, pageBytes } = producerSettingsOf(buffer, process);
    sharedBytes += grantedSizes(sharedMemoryBytes, pageBytes).sizeBytes;
  }
  require(sharedBytes <=
    MAX_SHARED_BYTES, `producers.${buffer.producers.length - 1}.sharedMemoryBytes`, `brings all processes' shared memory to more than ${MAX_SHARED_BYTES / MIB} MiB`);
  const maxBacklog = Math.floor(MAX_BACKLOG_RECORDS / writers.length);
  require(buffer.backlogRecords <= maxBacklog ||
    fullLoad(scenario).records <=
      MAX_BACKLOG_RECORDS, 'backlogRecords', `must be at most ${maxBacklog} with this many writers and records`);
  problems.push(...timerProblems(scenario));
  require(resentBytes(scenario) <=
    MAX_RUN_BYTES, 'clearPeriodMs', 'must be longer, as clears cost these writers so much');
  return problems;
}

/** The work that each timer causes in a millisecond of the run. */
export function timerWorkOf(settings: PerfettoSettings, roster: Roster): ReturnType<typeof timerWorkPerMs> {
  const { mode, periodMs } = settings.read;
  return timerWorkPerMs(sessionConfigOf(settings, roster), mode === 'periodic' ? periodMs : 0);
}

function timerProblems(scenario: Scenario<PerfettoSettings>): Problem[] {
  const { buffer, workload, durationMs } = scenario;
  const { read, flushPeriodMs, clearPeriodMs } = buffer;
  const roster = buildRoster(workload.groups);
  const work = timerWorkOf(buffer, roster);
  // Timers go on while the last flush waits for an answer.
  const timedMs = durationMs + (buffer.producers.some(({ onFlush }) => onFlush === 'hang') ? buffer.flushTimeoutMs : 0);
  const budget = MAX_TIMER_WORK + fullLoad(scenario).records;
  const leastMs = Math.max(MIN_PERIOD_MS, Math.ceil(durationMs / MAX_TIMER_FIRINGS));
  const periods = { 'read.periodMs': read.mode === 'end' ? 0 : read.periodMs, flushPeriodMs, clearPeriodMs };
  return (Object.keys(periods) as (keyof typeof periods)[]).flatMap((key) => {
    const [path, periodMs] = [`buffer.${key}`, periods[key]];
    const { perMs, everyMs } = work[key];
    const overload = (perMs * timedMs) / budget;
    if (overload > 1) {
      const reason = `each time, the service visits ${roster.writers.length} writers and their shared memory`;
      return { path, message: `must be at least ${Math.ceil(everyMs * overload)} ms in a run this long: ${reason}` };
    }
    return periodMs > 0 && periodMs < leastMs
      ? { path, message: `must be at least ${leastMs} ms in a run this long` }
      : [];
  });
}

function resentBytes(scenario: Scenario<PerfettoSettings>): number {
  const { buffer, workload, durationMs } = scenario;
  if (!buffer.incrementalState || buffer.clearPeriodMs === 0) return 0;
  return workload.groups.reduce((sum, group) => {
    const { records } = fullLoad({ ...scenario, workload: { groups: [group] } });
    const starts = Math.min(records, (group.writers * durationMs) / buffer.clearPeriodMs);
    return sum + starts * clearCostBytes(group, buffer.clearPeriodMs);
  }, 0);
}
