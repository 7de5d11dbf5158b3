import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DeterministicSampler } from './deterministic-sampler';

describe('DeterministicSampler', () => {
  it('agrees with the hash worked out in BigInt', () => {
    const ids = fc.bigInt(0n, 2n ** 64n - 1n);
    const rates = fc.integer({ min: 0, max: 1000 }).map((perMille) => perMille / 1000);
    fc.assert(
      fc.property(ids, rates, (id, rate) => {
        const sampler = new DeterministicSampler(rate);
        const hash = BigInt.asUintN(64, id * 1111111111111111111n);
        expect(sampler.keeps(Number(id >> 32n), Number(id & 0xffffffffn))).toBe(hash <= sampler.threshold);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('takes its threshold from the double, not the decimal', () => {
    expect(new DeterministicSampler(0.1).threshold).toBe(1844674407370955264n);
  });

  it('keeps id 0 even at rate 0', () => {
    expect([0, 1].map((id) => new DeterministicSampler(0).keeps(0, id))).toEqual([true, false]);
  });

  it.each([-0.1, 1.1, NaN])('refuses the rate %d', (rate) => {
    expect(() => new DeterministicSampler(rate)).toThrow('from 0 to 1');
  });
});
