import { DeterministicSampler } from './deterministic-sampler';
import { Priority } from './priority';
import { RateLimiter } from './rate-limiter';

/** RateByServiceTraceSampler, for one service. It decides when no rule does, at the rate that the Agent last sent. */
export class AgentRateSampler {
  private sampler = new DeterministicSampler(1);

  get rate(): number {
    return this.sampler.rate;
  }

  /** Takes the `rate_by_service` figure of a successful response. */
  setRate(rate: number): void {
    const usableRate = rate >= 0 && rate <= 1 ? rate : 1;
    if (usableRate !== this.rate) this.sampler = new DeterministicSampler(usableRate);
  }

  priorityOf(idHigh32: number, idLow32: number): number {
    return this.sampler.keeps(idHigh32, idLow32) ? Priority.SAMPLER_KEEP : Priority.SAMPLER_DROP;
  }
}

/** RuleBasedTraceSampler: it turns a rule's verdict into a priority. Only a trace that the rule keeps spends a token. */
export class RuleSampler {
  private readonly limiter: RateLimiter;

  constructor(limitPerSecond: number) {
    this.limiter = new RateLimiter(limitPerSecond);
  }

  priorityOf(isKeptByRule: boolean, nowNs: number): number {
    return isKeptByRule && this.limiter.tryAcquire(nowNs) ? Priority.USER_KEEP : Priority.USER_DROP;
  }
}

/**
 * What a sampler's "no" does. Upstream's loss-tracking document describes `gate`: the trace is discarded there and then.
 * Every sampler that upstream's configuration can select does `priority`: it marks the trace and lets it through.
 */
export type SamplingEffect = 'gate' | 'priority';

/** The last step of CoreTracer.write: whether the trace is handed to the writer. */
export function passesGate(effect: SamplingEffect, isKept: boolean, forceKeep: boolean): boolean {
  return forceKeep || isKept || effect === 'priority';
}
