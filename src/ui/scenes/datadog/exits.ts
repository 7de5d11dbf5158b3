import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import type { EventName } from './input';

export type ExitName = 'blocked' | 'sampled' | 'closed' | 'policy' | 'overflow' | 'abandoned' | 'oversize' | 'failed';

/** A place where traces leave the flow. */
export interface Exit {
  name: ExitName;
  label: string;
  shortLabel: string;
  causes: readonly string[];
  events: EventName[];
  isIntended?: boolean;
  /** The tracking point that sees it, if any does. */
  point?: string;
  isPossible?(settings: DatadogSettings): boolean;
}

/** In the order of the flow. */
const EXITS: readonly Exit[] = [
  {
    name: 'blocked',
    label: 'never written',
    shortLabel: 'blocked',
    causes: ['thread_blocked'],
    events: ['trace_never_written'],
    isPossible: ({ strategy }) => strategy === 'ENSURE_TRACE',
  },
  {
    name: 'sampled',
    label: 'sampled out',
    shortLabel: 'sampler',
    causes: ['sampled_out', 'rate_limited'],
    events: ['trace_sampled_out'],
    isIntended: true,
    point: 'trace_dropped_by_sampling',
    isPossible: ({ sampling }) => sampling === 'gate',
  },
  {
    name: 'closed',
    label: 'tracer closed',
    shortLabel: 'closed',
    causes: ['writer_closed'],
    events: ['trace_refused_closed'],
    point: 'trace_dropped_writer_closed',
  },
  {
    name: 'policy',
    label: 'dropping policy',
    shortLabel: 'policy',
    causes: ['dropped_by_policy'],
    events: ['trace_dropped_by_policy'],
    isIntended: true,
    point: 'trace_dropped_by_policy',
    isPossible: ({ sampling, strategy }) => sampling === 'priority' && strategy === 'FAST_LANE',
  },
  {
    name: 'overflow',
    label: 'queue overflow',
    shortLabel: 'overflow',
    causes: ['queue_overflow', 'secondary_overflow'],
    events: ['trace_overflowed'],
    point: 'trace_dropped_buffer_overflow',
  },
  {
    name: 'abandoned',
    label: 'left at close',
    shortLabel: 'at close',
    causes: ['abandoned_at_close'],
    events: ['traces_abandoned'],
  },
  { name: 'oversize', label: 'oversize', shortLabel: 'oversize', causes: ['oversize'], events: ['trace_oversize'] },
  {
    name: 'failed',
    label: 'send failed',
    shortLabel: 'failed',
    causes: ['send_failed', 'send_timed_out'],
    events: ['payload_refused', 'payload_timed_out'],
    point: 'traces_failed_to_send',
  },
];

export function exitsOf(settings: DatadogSettings): Exit[] {
  return EXITS.filter((exit) => exit.isPossible?.(settings) ?? true);
}
