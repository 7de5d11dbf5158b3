import type { CORE_CAUSES } from '../../pipeline/events/vocabulary';
import type { CauseText } from '../types';

export const CORE_CAUSE_TEXTS: Record<keyof typeof CORE_CAUSES, CauseText> = {
  sampled_out: {
    label: 'sampled out',
    explanation: 'The sampler turned it down, as it was set to.',
    remedy: 'Keep a larger share if you need more of them.',
  },
  rate_limited: {
    label: 'over the rate limit',
    explanation: 'The sampler had already kept as many as it allows in that second.',
    remedy: 'Raise the limit. Bursts suffer most, as each second keeps only its first records.',
  },
  sink_failed: {
    label: 'in failed sends',
    explanation: 'It reached the sink in a send that failed, and nothing sends it again.',
    remedy: 'Mend the sink. Smaller batches lose less with each failure.',
  },
  undrained: {
    label: 'never drained',
    explanation: 'It was still on its way long after the workload ended, when the simulation stopped waiting.',
    remedy: 'Make the link or the reader faster.',
  },
};
