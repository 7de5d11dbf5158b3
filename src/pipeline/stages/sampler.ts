import { DeterministicSampler } from '../../buffers/datadog/deterministic-sampler';
import { RateLimiter } from '../../buffers/datadog/rate-limiter';
import type { SamplerSettings } from '../scenario/stage-settings';
import { type Cause, CORE_CAUSES } from '../events/vocabulary';
import type { OfferedRecord } from './offered-record';
import { traceIdHalf } from './workload';

export class Sampler {
  private seenCount = 0;
  private readonly hash: DeterministicSampler;
  private readonly limiter: RateLimiter;

  constructor(
    private readonly settings: SamplerSettings,
    private readonly seed: number,
  ) {
    this.hash = new DeterministicSampler(settings.rate);
    this.limiter = new RateLimiter(settings.limitPerSecond);
  }

  /** Why a record is turned down, or undefined if it is kept. */
  verdict({ writer, number, atNs }: OfferedRecord): Cause | undefined {
    switch (this.settings.kind) {
      case 'all':
        return undefined;
      case 'one-in-n':
        return this.seenCount++ % this.settings.n === 0 ? undefined : CORE_CAUSES.sampled_out;
      case 'hash': {
        const high = traceIdHalf(this.seed, writer, number, 'high');
        const low = traceIdHalf(this.seed, writer, number, 'low');
        return this.hash.keeps(high, low) ? undefined : CORE_CAUSES.sampled_out;
      }
      case 'rate-limit':
        return this.limiter.tryAcquire(atNs) ? undefined : CORE_CAUSES.rate_limited;
    }
  }
}
