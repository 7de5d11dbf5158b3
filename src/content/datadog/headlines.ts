import type { AgentState } from '../../pipeline/datadog/agent';
import type { DatadogSettings } from '../../pipeline/datadog/settings';
import type { DATADOG_CAUSES } from '../../pipeline/datadog/vocabulary';
import { formatRoughNs, itWas, overflowWords, stallFigures } from '../headlines/overflow';
import type { BlamedLoss, Culprit, Headline, HeadlineWords, LossWords, Setting } from '../headlines/types';
import { capitalise, formatBytes, formatCountOf, formatMs, formatNs } from '../words/format';

export type DatadogStory = keyof typeof DATADOG_CAUSES;

export interface DatadogFacts {
  capacity: number;
  /** How long the primary queue takes to fill at the average rate so far, with the worker away. */
  holdsNs: number | undefined;
  agent: AgentState;
  slowResponseNs: number;
  failureStatus: number;
  /** Whether application threads wait for room: now or a short while ago, only before that, or never. */
  blocking: 'now' | 'past' | 'never';
  /** What the Agent was doing when they last began to. */
  blockedBy: Culprit | undefined;
  isClosing: boolean;
}

type Datadog = Setting<DatadogFacts, DatadogSettings>;

/** What the Agent did, by the intervention that made it. */
const AGENT_FAULTS: Record<string, string> = {
  'slow-agent': 'the Agent was slow',
  'stall-reader': 'the Agent stalled',
  'hang-agent': 'the Agent hung',
};

const AGENT_STATES: Partial<Record<AgentState, string>> = {
  slow: 'slow',
  stalled: 'stalled',
  hanging: 'not answering',
};

function queueHolds({ facts: { capacity, holdsNs } }: Datadog): string {
  return `It holds ${formatCountOf(capacity, 'trace')}${holdsNs === undefined ? '' : `, or ${formatRoughNs(holdsNs)}`}`;
}

function figures(setting: Datadog, sendTakes = formatMs(setting.scenario.buffer.responseMs)): string {
  return `${queueHolds(setting)}, and a send takes ${sendTakes}.`;
}

function faultFigures(fault: Culprit, setting: Datadog): string {
  if (fault.action === 'stall-reader') return stallFigures(fault);
  const timeout = formatMs(setting.scenario.buffer.timeoutMs);
  if (fault.action === 'hang-agent') return `${queueHolds(setting)}, and a send gives up after ${timeout}.`;
  return `${queueHolds(setting)}, and a slow send takes ${formatNs(setting.facts.slowResponseNs)}.`;
}

function blocks({ scenario }: Datadog): boolean {
  return scenario.buffer.strategy === 'ENSURE_TRACE';
}

function whenFull(setting: Datadog): string {
  if (setting.facts.blocking !== 'never') return 'The queue filled, and the application waited instead of dropping.';
  return blocks(setting) ? 'When the queue is full, the application waits.' : 'When full, a queue drops new traces.';
}

function whyBlocked({ facts: { blockedBy } }: Datadog): string {
  return blockedBy === undefined ? 'the queue filled' : `${AGENT_FAULTS[blockedBy.action]} and the queue filled`;
}

function calm(setting: Datadog): Headline {
  const detail = figures(setting);
  if (setting.facts.blocking === 'past')
    return { text: `Earlier, ${whyBlocked(setting)}, so the application had to wait.`, detail };
  const effect = blocks(setting) ? 'the application would wait' : 'new traces would be dropped';
  return { text: `The worker keeps up. If the queue filled during a send, ${effect}.`, detail };
}

function alert(setting: Datadog): Headline | undefined {
  const { agent, blocking, isClosing, slowResponseNs, failureStatus } = setting.facts;
  if (isClosing)
    return {
      text: 'The tracer is closing, and what it does not send in time will be abandoned.',
      detail: figures(setting),
    };
  const trouble = AGENT_STATES[agent];
  const detail =
    trouble === undefined || agent === 'slow'
      ? figures(setting, agent === 'slow' ? formatNs(slowResponseNs) : undefined)
      : `${queueHolds(setting)}.`;
  if (blocking === 'now')
    return { text: `${capitalise(whyBlocked(setting))}, so the application waits instead of dropping.`, detail };
  if (agent === 'failing') {
    return {
      text: 'The Agent is refusing payloads, so any that is sent now will be lost.',
      detail: `It answers ${failureStatus}, and no payload is sent twice.`,
    };
  }
  if (trouble === undefined) return undefined;
  return {
    text: `The Agent is ${trouble}, so traces pile up in the queue while the worker waits.`,
    detail: `${detail} ${whenFull(setting)}`,
  };
}

function overflow(loss: BlamedLoss, setting: Datadog, place: string, fate = 'dropped'): LossWords {
  const byFault = Object.entries(AGENT_FAULTS).map(
    ([action, fault]) =>
      [
        action,
        (culprit: Culprit) => ({ because: `${fault} and ${place} filled`, figures: faultFigures(culprit, setting) }),
      ] as const,
  );
  return overflowWords(loss, setting, {
    place,
    fate,
    effect: `new traces are ${fate}`,
    because: `${place} filled while the worker was busy`,
    full: `${place} fills while the worker is busy`,
    figures: figures(setting),
    culprits: Object.fromEntries(byFault),
  });
}

function agentRoot(culprit: Culprit | undefined): string | undefined {
  return culprit?.action === 'slow-link' ? 'the slow link held up the Agent' : AGENT_FAULTS[culprit?.action ?? ''];
}

export const headlines: HeadlineWords<DatadogFacts, DatadogStory, DatadogSettings> = {
  calm,
  whenFull,
  alert,
  losses: {
    queue_overflow: (loss, setting) => overflow(loss, setting, 'the queue'),
    secondary_overflow: (loss, setting) => ({
      ...overflow(loss, setting, 'the secondary queue'),
      figures: `It holds ${formatCountOf(setting.facts.capacity, 'unsampled trace')}, and is emptied last.`,
    }),
    thread_blocked: () => ({
      fate: 'never written',
      because: 'a thread was stuck on a full queue',
      now: 'A thread is stuck waiting on a full queue, so its traces are never written.',
      figures: 'ENSURE_TRACE waits with no timeout, even after a close.',
    }),
    writer_closed: () => ({
      fate: 'dropped',
      because: 'the tracer had been closed',
      now: 'The tracer was closed while the application runs on, so every new trace is dropped.',
      figures: 'A closed tracer never opens again.',
    }),
    oversize: (loss, { scenario }) => ({
      fate: 'dropped',
      because: `${itWas(loss)} larger than a whole payload`,
      figures: `A trace is never split, and a payload holds ${formatBytes(scenario.buffer.payloadBytes)}.`,
    }),
    abandoned_at_close: ({ culprit }) => ({
      fate: 'abandoned',
      because:
        culprit === undefined ? 'the tracer closed with traces unsent' : `${agentRoot(culprit)} as the tracer closed`,
      figures: 'Close flushes only the primary queue, and waits 1 s at most.',
    }),
    send_failed: (_, { facts }) => ({
      fate: 'lost',
      because: 'the Agent refused a payload',
      now: 'The Agent is refusing payloads, so every trace in them is lost.',
      figures: `Its answer is ${facts.failureStatus}, and no payload is sent twice.`,
    }),
    send_timed_out: ({ culprit }, { scenario }) => ({
      fate: 'lost',
      because: `${agentRoot(culprit) ?? 'the Agent was slow'} and a send timed out`,
      now: culprit === undefined ? 'The Agent takes longer than the timeout, so every payload is lost.' : undefined,
      figures: `A send gives up after ${formatMs(scenario.buffer.timeoutMs)}, and is not tried again.`,
    }),
    dropped_by_policy: () => ({
      fate: 'dropped',
      because: 'the sampler picks only some',
      now: 'The sampler picks only some traces, and the rest are dropped on purpose.',
    }),
  },
};
