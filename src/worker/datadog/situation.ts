import { Stat } from '../../buffers/buffer-stats';
import type { DatadogFacts, DatadogStory } from '../../content/datadog/headlines';
import type { Blame, Culprit } from '../../content/headlines/types';
import type { DatadogAdapter } from '../../pipeline/datadog/adapter';
import type { DatadogSettings } from '../../pipeline/datadog/settings';
import { DATADOG_EVENTS as EVENTS } from '../../pipeline/datadog/vocabulary';
import type { LossSpell } from '../../pipeline/run/loss-history';
import { msToNs } from '../../units';
import { slowLink, surge } from '../situation/culprits';
import { interventionsIn, latestEvent, newsNsOf, spanOf } from '../situation/look-back';
import type { SituationReader } from '../situation/reader';
import type { SimulationOf } from '../view';

type Run = SimulationOf<DatadogAdapter>;

/** The rate into the queue is told once this many traces have come. */
const TELLING_TRACES = 16;

function settingsOf({ scenario }: Run): DatadogSettings {
  return scenario.buffer as DatadogSettings;
}

function facts(run: Run, nowNs: number): DatadogFacts {
  const { agent, tracer, stats } = run.adapter;
  const { queues, blockedTraceCount, state } = tracer.writer;
  const queuedCount = stats[0][Stat.chunks_written] + stats[0][Stat.chunks_discarded];
  const closedNs = latestEvent(run, EVENTS.writer_closed)?.atNs ?? Infinity;
  const blockedNs = latestEvent(run, EVENTS.thread_blocked)?.atNs;
  // Threads that catch up after a fault block again.
  const blockedBy = blockedNs === undefined ? undefined : agentFault(run, blockedNs - newsNsOf(run), blockedNs);
  // With a healthy Agent, threads block for moments at a time.
  const keepsBlocking = blockedNs !== undefined && nowNs - blockedNs < newsNsOf(run) && blockedBy === undefined;
  return {
    capacity: Math.round(queues.capacity * run.scenario.scale),
    holdsNs:
      queuedCount < TELLING_TRACES
        ? undefined
        : (Math.min(nowNs, run.durationNs, closedNs) * queues.capacity) / queuedCount,
    agent: agent.state,
    slowResponseNs: agent.slowResponseNs,
    failureStatus: agent.failureStatus,
    blocking:
      state !== 'closed' && (blockedTraceCount > 0 || keepsBlocking)
        ? 'now'
        : blockedNs === undefined
          ? 'never'
          : 'past',
    blockedBy,
    isClosing: state !== 'open' && state !== 'closed' && nowNs < run.durationNs,
  };
}

/** A send that begins at the very end of a fault outlasts it. */
function agentFault(run: Run, fromNs: number, toNs: number): Culprit | undefined {
  const { timeoutNs, slowResponseNs } = run.adapter.agent;
  const overrunsNs: Record<string, number> = {
    'slow-agent': Math.min(slowResponseNs, timeoutNs),
    'hang-agent': timeoutNs,
    'stall-reader': 0,
  };
  return interventionsIn(run, Object.keys(overrunsNs), { fromNs: 0, toNs }).findLast(
    (fault) => fromNs <= spanOf(fault).toNs + overrunsNs[fault.action],
  );
}

function blame(run: Run, spell: LossSpell): Blame<DatadogStory> {
  const story = spell.cause as DatadogStory;
  const { firstNs, lastNs } = spell;
  const holdUp = agentFault(run, firstNs, lastNs) ?? slowLink(spell);
  if (story === 'abandoned_at_close' || story === 'send_timed_out') return { story, culprit: holdUp };
  if (story !== 'queue_overflow' && story !== 'secondary_overflow') return { story };
  const queue = { capacity: run.adapter.tracer.writer.queues.capacity, countsRecords: true, isPastAllShedding: true };
  const span = { fromNs: firstNs - msToNs(settingsOf(run).responseMs), toNs: lastNs };
  return { story, culprit: holdUp ?? surge(run, queue, span) };
}

export const situation: SituationReader<Run, DatadogFacts, DatadogStory> = {
  facts,
  blame,
  persists(run, { story, culprit, lastNs }, nowNs) {
    const { agent, tracer } = run.adapter;
    const { queues, state } = tracer.writer;
    switch (story) {
      case 'queue_overflow':
      case 'secondary_overflow': {
        const { responseMs, flushIntervalMs } = settingsOf(run);
        const queue = story === 'queue_overflow' ? queues.primary : queues.secondary;
        return {
          holds: queue.length >= queues.capacity && nowNs - lastNs < newsNsOf(run),
          cycleNs: state === 'open' ? msToNs(responseMs + flushIntervalMs) : undefined,
        };
      }
      case 'send_failed':
        return { holds: agent.state === 'failing' };
      case 'send_timed_out':
        return { holds: culprit === undefined };
      case 'dropped_by_policy':
        return { holds: queues.isDropping };
      case 'thread_blocked':
        return { holds: state === 'closed' || 'recently' };
      default:
        return { holds: story === 'writer_closed' };
    }
  },
};
