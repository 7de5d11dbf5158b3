import type { DatadogSettings } from '../../pipeline/datadog/settings';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { SettingField } from '../types';

const MAIN_FIELDS: SettingField[] = [
  {
    type: 'choice',
    path: 'buffer.sampling',
    label: 'An unsampled trace is',
    help: "Upstream's loss-tracking document has the gate drop it. Upstream's code only marks it with a priority, and leaves the rest to the dropping policy.",
    options: [
      { value: 'gate', label: 'Dropped' },
      { value: 'priority', label: 'Marked' },
    ],
  },
  {
    type: 'choice',
    path: 'buffer.strategy',
    label: 'When primary is full',
    help: 'FAST_LANE drops the new trace. ENSURE_TRACE blocks the application thread until there is room.',
    options: [
      { value: 'FAST_LANE', label: 'Drop' },
      { value: 'ENSURE_TRACE', label: 'Block' },
    ],
  },
  {
    type: 'number',
    path: 'buffer.responseMs',
    label: 'Agent answers in',
    help: 'How long a send takes when all is well. The worker drains no queue meanwhile.',
    unit: 'ms',
    min: 1,
    max: 20_000,
    safer: 'smaller',
  },
  {
    type: 'toggle',
    path: 'buffer.droppingPolicy',
    label: 'Dropping policy',
    help: 'With FAST_LANE, discard unsampled traces instead of sending them through the secondary queue.',
  },
];

const MORE_FIELDS: SettingField[] = [
  { type: 'heading', label: 'Worker' },
  {
    type: 'number',
    path: 'buffer.payloadBytes',
    label: 'Payload buffer',
    help: 'A trace that does not fit starts a send, and one larger than this is discarded. Upstream has 5 MiB.',
    unit: 'bytes',
    min: 1024,
    max: 16 * 2 ** 20,
    safer: 'larger',
  },
  {
    type: 'number',
    path: 'buffer.flushIntervalMs',
    label: 'Flush every',
    help: 'The worker sends at the end of the first cycle after this much time. Upstream has 1 s.',
    unit: 'ms',
    min: 10,
    max: 10_000,
    zeroLabel: 'never',
  },
  {
    type: 'number',
    path: 'buffer.timeoutMs',
    label: 'Send timeout',
    help: 'How long the worker waits for an answer before it gives the payload up. Upstream has 10 s.',
    unit: 'ms',
    min: 100,
    max: 30_000,
  },
  {
    type: 'number',
    path: 'buffer.encodeMs',
    label: 'Encoding a trace',
    help: 'How long the worker spends on each trace.',
    unit: 'ms',
    min: 0.001,
    max: 100,
    zeroLabel: 'no time',
  },
  { type: 'heading', label: 'A constant in the real tracer' },
  {
    type: 'number',
    path: 'buffer.queueCapacity',
    label: 'Queue size',
    help: 'Upstream’s queues hold a constant 1,024 traces, which users cannot set. Here it can be changed, to make a queue small enough to watch. It is rounded up to a power of two.',
    unit: 'count',
    min: 1,
    max: 65_536,
    step: 'power-of-two',
    safer: 'larger',
    isConstant: true,
  },
  { type: 'heading', label: 'Priority' },
  {
    type: 'number',
    path: 'buffer.forceKeepShare',
    label: 'Force-kept',
    help: 'The share of traces with a new kind of error. They are kept whatever the sampler says, while the dropping policy is active.',
    unit: 'share',
    min: 0,
    max: 1,
  },
];

const AGENT_RATE: SettingField = {
  type: 'number',
  path: 'buffer.agentRate',
  label: "Agent's sample rate",
  help: 'With no sampler chosen, the tracer keeps all until its first successful send, and then the share that the Agent asks for.',
  unit: 'share',
  min: 0,
  max: 1,
};

const RULE_LIMIT: SettingField = {
  type: 'number',
  path: 'buffer.ruleLimitPerSecond',
  label: 'Rule rate limit',
  help: 'Of the traces that the sampler keeps, only this many in each second stay sampled. Upstream has 100.',
  unit: 'per-second',
  min: 1,
  max: 10_000,
  step: 1,
  zeroLabel: 'no limit',
};

export function settings({ sampler }: Scenario<DatadogSettings>): SettingField[] {
  const more = [...MORE_FIELDS, sampler.kind === 'all' ? AGENT_RATE : RULE_LIMIT];
  return [...MAIN_FIELDS, ...more.map((field) => ({ ...field, advanced: true }))];
}
