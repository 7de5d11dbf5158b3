import { formatCountOf, formatMs } from '../../content/words/format';
import { bufferLabel, clearPeriodMs, dataSources, targetBuffer } from '../config/effective';
import type { TraceConfig } from '../config/schema';
import { MOST_BUFFERS, type Plan, type PlannedProducer, type PlannedWriters } from './plan';
import { plannedProducer, whenFullOf } from './plan-from-config';

const MOST_SHARED_KB = 32 * 1024;

function targetsOf(config: TraceConfig, source: string | undefined): number[] {
  return dataSources(config)
    .filter(({ name }) => name === source)
    .map((each) => targetBuffer(config, each));
}

/** A source may be listed several times, and then the first stands for the first, and so on. */
function bufferUnder(config: TraceConfig, recorded: TraceConfig, { source, buffer }: PlannedWriters): number {
  // A writer that does not show its source is taken to belong to the first that wrote to its buffer.
  const name = source ?? dataSources(recorded).find((each) => targetBuffer(recorded, each) === buffer)?.name;
  const targets = targetsOf(config, name);
  const wanted = [targets[targetsOf(recorded, name).indexOf(buffer)], targets[0], buffer];
  return wanted.find((index) => index >= 0 && index < Math.min(config.buffers?.length ?? 0, MOST_BUFFERS)) ?? 0;
}

/** The plan's own sizes may have been learnt from the trace, so they change only as the two configs differ. */
function producerUnder(config: TraceConfig, plan: Plan, index: number): PlannedProducer {
  const producer = plan.producers[index];
  const source = plan.groups.find((group) => group.producer === index)?.source;
  const [before, after] = [plan.config, config].map((each) => ({
    ...plannedProducer(each, source),
    policy: whenFullOf(dataSources(each).find(({ name }) => name === source)),
  }));
  const pageKb = after.pageKb === before.pageKb ? producer.pageKb : after.pageKb;
  const shmKb = Math.min((producer.shmKb * after.shmKb) / before.shmKb, MOST_SHARED_KB);
  return {
    ...producer,
    pageKb,
    shmKb: Math.ceil(shmKb / pageKb) * pageKb,
    whenFull: after.policy === before.policy ? producer.whenFull : (after.policy ?? after.whenFull),
  };
}

function sourceNames(config: TraceConfig): string {
  return [...new Set(dataSources(config).map(({ name }) => name))].sort().join();
}

function estimatesFor(plan: Plan, config: TraceConfig, groups: readonly PlannedWriters[]): string[] {
  const [recordedMs, clearMs] = [clearPeriodMs(plan.config), clearPeriodMs(config)];
  const moved = groups.filter(({ buffer }, index) => buffer !== plan.groups[index].buffer);
  const hasOtherSources = [config, plan.config].every(sourceNames) && sourceNames(config) !== sourceNames(plan.config);
  return [
    hasOtherSources &&
      'The config has other data sources than the recording. The work stays the recorded one: no writer is added or left out.',
    moved.length > 0 &&
      `${formatCountOf(moved.length, 'writer')} would write to another buffer, the busiest to ${bufferLabel(config, moved[0].buffer)}.`,
    recordedMs > 0 &&
      clearMs === 0 &&
      `The recording cleared state every ${formatMs(recordedMs)}, and this config never does. Chromium may set a period of its own where a config has none.`,
  ].filter((sentence) => sentence !== false);
}

/** The same work under another config's buffers, timers and shared memory. */
export function underConfig(plan: Plan, config: TraceConfig): Plan {
  const groups = plan.groups.map((group) => ({ ...group, buffer: bufferUnder(config, plan.config, group) }));
  const estimates = [...estimatesFor(plan, config, groups), ...plan.estimates];
  const recordedMs = plan.durationMs - plan.startMs;
  const askedMs = (config.duration_ms !== plan.config.duration_ms && config.duration_ms) || recordedMs;
  if (askedMs < recordedMs) estimates.unshift(`The config stops after ${formatMs(askedMs)}, and so does the work.`);
  if (askedMs > recordedMs) {
    estimates.unshift(
      `The config runs for ${formatMs(askedMs)}, but only the ${formatMs(recordedMs)} that was recorded is simulated.`,
    );
  }
  return {
    ...plan,
    config,
    groups,
    estimates,
    stopsAtMs: plan.startMs + Math.min(askedMs, recordedMs),
    producers: plan.producers.map((_, index) => producerUnder(config, plan, index)),
  };
}
