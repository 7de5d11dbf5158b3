import type { CORE_CAUSES } from '../../pipeline/events/vocabulary';
import { linkFigures } from '../link/headlines';
import { formatCount, formatRate, formatShare } from '../words/format';
import { stallFigures } from './overflow';
import type { HeadlineWords, LossWords, Setting } from './types';

function samplerWords({ noun }: Setting, rule: string): LossWords {
  return {
    fate: 'left out',
    because: `the sampler keeps ${rule}`,
    now: `The sampler keeps ${rule}, and drops the other ${noun.many} on purpose.`,
  };
}

/** Loss at the sampler, in the link and at the sink, which is the same for every buffer. */
export const COMMON_LOSSES: HeadlineWords<unknown, keyof typeof CORE_CAUSES>['losses'] = {
  sampled_out: (_, setting) => {
    const { kind, n, rate } = setting.scenario.sampler;
    if (kind === 'one-in-n') return samplerWords(setting, `1 in ${formatCount(n)}`);
    return samplerWords(setting, kind === 'hash' ? formatShare(rate) : 'only a share');
  },
  rate_limited: (_, setting) => {
    const { sampler, scale } = setting.scenario;
    const isOwnLimit = sampler.kind === 'rate-limit';
    return samplerWords(
      setting,
      isOwnLimit ? `at most ${formatRate(sampler.limitPerSecond * scale)}` : 'to a rate limit',
    );
  },
  sink_failed: ({ culprit }, { noun, scenario }) => {
    if (culprit === undefined) {
      return {
        fate: 'lost',
        because: 'some sends to the sink failed',
        now: `Some sends to the sink fail, so the ${noun.many} in them are lost after leaving the buffer.`,
        figures: `${formatShare(scenario.sink.failureShare)} of sends fail, and none is tried again.`,
      };
    }
    return {
      fate: 'lost',
      because: 'the sink was down',
      now: `The sink is down, so ${noun.many} that leave the buffer are lost.`,
      figures: `${stallFigures(culprit, 'outage')} No send is tried again.`,
    };
  },
  undrained: (_, setting) => ({
    fate: 'left on the way',
    because: setting.link === undefined ? 'the reader never got to them' : 'the link was too slow to carry them',
    figures:
      setting.link === undefined
        ? 'The simulation stopped waiting long after the workload ended.'
        : linkFigures(setting),
  }),
};
