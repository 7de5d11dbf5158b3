import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import type { EventName } from './input';

export type ExitName = 'blocked' | 'sampled' | 'closed' | 'policy' | 'overflow' | 'abandoned' | 'oversize' | 'failed';

/** A place where traces leave the flow. Its name is its label in a small scene. */
export interface Exit {
  name: ExitName;
  label: string;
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
    causes: ['thread_blocked'],
    events: ['trace_never_written'],
    isPossible: ({ strategy }) => strategy === 'ENSURE_TRACE',
  },
  {
    name: 'sampled',
    label: 'sampled out',
    causes: ['sampled_out', 'rate_limited'],
    events: ['trace_sampled_out'],
    isIntended: true,
    point: 'trace_dropped_by_sampling',
    isPossible: ({ sampling }) => sampling === 'gate',
  },
  {
    name: 'closed',
    label: 'writer closed',
    causes: ['writer_closed'],
    events: ['trace_refused_closed'],
    point: 'trace_dropped_writer_closed',
  },
  {
    name: 'policy',
    label: 'dropping policy',
    causes: ['dropped_by_policy'],
    events: ['trace_dropped_by_policy'],
    isIntended: true,
    point: 'trace_dropped_by_policy',
    isPossible: ({ sampling, strategy }) => sampling === 'priority' && strategy === 'FAST_LANE',
  },
  {
    name: 'overflow',
    label: 'queue overflow',
    causes: ['queue_overflow', 'secondary_overflow'],
    events: ['trace_overflowed'],
    point: 'trace_dropped_buffer_overflow',
  },
  { name: 'abandoned', label: 'left at close', causes: ['abandoned_at_close'], events: ['traces_abandoned'] },
  { name: 'oversize', label: 'oversize', causes: ['oversize'], events: ['trace_oversize'] },
  {
    name: 'failed',
    label: 'send failed',
    causes: ['send_failed', 'send_timed_out'],
    events: ['payload_refused', 'payload_timed_out'],
    point: 'traces_failed_to_send',
  },
];

export function exitsOf(settings: DatadogSettings): Exit[] {
  return EXITS.filter((exit) => exit.isPossible?.(settings) ?? true);
}
