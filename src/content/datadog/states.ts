import type { AgentState } from '../../pipeline/datadog/agent';

export const AGENT_STATE_LABELS: Record<AgentState, string> = {
  healthy: 'healthy',
  slow: 'slow',
  stalled: 'stalled',
  failing: 'failing',
  hanging: 'hanging',
  backedUp: 'link full',
};

/** A send with no response has the status 0. */
export function formatStatus(status: number): string {
  return status === 0 ? 'timeout' : String(status);
}
