import { describe, expect, it } from 'vitest';
import { ExponentialCosts, LinkBench } from './testing/link-bench';

const FLOOR_NS = 101_360;

/** Nothing but a sender that takes 10 µs over each item. */
const SINGLE_SERVER = {
  batchSize: 1,
  creditsPerReturn: 1,
  callNs: 0,
  receiveRecordNs: 0,
  delayNs: 0,
  sendRecordNs: 10_000,
  credits: 1e6,
  queueSize: 1e6,
};

const expectWithin = (share, actual, expected) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

describe('latency', () => {
  it('has a floor of sender, wire, delay and receiver', () => {
    expect(new LinkBench({}).saturate(200, 1).meanLatencyNs).toBe(FLOOR_NS);
  });

  it('adds (B − 1) / 2λ when batches fill by size', () => {
    const bench = new LinkBench({ lingerNs: 1e9 }).feedPoisson(64 * 2000, 100_000, 200).run();
    expectWithin(0.02, bench.meanLatencyNs, 315_000 + FLOOR_NS);
  });

  it('adds L(1 + λL/2) / (1 + λL) when batches of 1 + λL leave by linger', () => {
    const bench = new LinkBench({}).feedPoisson(100_000, 10_000, 200).run();
    expectWithin(0.02, bench.deliveredCount / bench.model.routes[0].batches.tail, 11);
    expectWithin(0.02, bench.waitSumNs / bench.deliveredCount, 545_455);
  });

  it('obeys Little’s law exactly, refusals aside', () => {
    const bench = new LinkBench({ credits: 128, queueSize: 100 }).feedPoisson(20_000, 900_000, 200);
    let [integral, inside, lastNs] = [0, 0, 0];
    bench.run(() => {
      integral += inside * (bench.clock.nowNs - lastNs);
      [inside, lastNs] = [bench.model.routes[0].items.length, bench.clock.nowNs];
    });
    expect(bench.refusedCount).toBeGreaterThan(0);
    expect(integral).toBe(bench.latencySumNs);
  });

  it('is that of an M/D/1 queue', () => {
    expectWithin(0.05, new LinkBench(SINGLE_SERVER).feedPoisson(200_000, 80_000, 0).run().meanLatencyNs, 30_000);
  });
});

describe('refusals', () => {
  const refusedShare = (perSecond, count, options) =>
    new LinkBench({ ...SINGLE_SERVER, queueSize: 9 }, options).feedPoisson(count, perSecond, 0).run().refusedCount /
    count;

  it('are those of an M/M/1/K queue', () => {
    const options = { CostsClass: ExponentialCosts };
    expectWithin(0.1, refusedShare(80_000, 150_000, options), (0.2 * 0.8 ** 10) / (1 - 0.8 ** 11));
    expectWithin(0.1, refusedShare(100_000, 50_000, options), 1 / 11);
  });

  it('are far fewer with constant service', () => {
    expectWithin(0.3, refusedShare(80_000, 80_000), 0.0036);
  });

  it.each([1024, 4096])('begin after Q / (λ − μ) and settle at 1 − μ/λ in overload, with Q = %i', (queueSize) => {
    const [offered, limit, count] = [500_000, 417_319, 400_000];
    const bench = new LinkBench({ mode: 'sync', queueSize });
    let first;
    const arrive = (index) => {
      if (!bench.model.offer(0, 200)) first ??= { index, atNs: bench.clock.nowNs };
    };
    bench.feed(count, () => 1e9 / offered, arrive).run();
    expectWithin(0.08, first.atNs, (queueSize * 1e9) / (offered - limit));
    expectWithin(0.01, bench.refusedCount / (count - first.index), 1 - limit / offered);
  });
});
