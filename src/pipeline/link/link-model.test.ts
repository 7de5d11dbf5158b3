import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as z from 'zod/mini';
import { fmix32, Random } from '../run/random';
import { Batch, routeOfFlow } from './route';
import { linkSettings } from './settings';
import { arbitraryLink } from './testing/arbitrary-link';
import { LinkBench } from './testing/link-bench';

const offerMany = (bench, count) => Array.from({ length: count }, () => bench.model.offer(0, 200));

describe('the link model', () => {
  it('hashes flows to routes', () => {
    expect(fmix32(1)).toBe(1364076727);
    expect([0, 1, 2, 3, 4, 5, 6, 7].map((flow) => routeOfFlow(flow, 4))).toEqual([0, 3, 2, 3, 1, 1, 0, 0]);
  });

  it('gains nothing from routes with a single flow', () => {
    const finishNs = (routes) => new LinkBench({ lanes: routes }).feedPoisson(2000, 5e6, 200).run().deliveries.at(-2);
    expect(finishNs(4)).toBe(finishNs(1));
  });

  it('refuses an item only when the queue is full, not counting the batch being sent', () => {
    const bench = new LinkBench({ batchSize: 2, queueSize: 3 });
    expect(offerMany(bench, 6)).toEqual([true, true, true, true, true, false]);
    expect(bench.run().deliveredCount).toBe(5);
  });

  it('keeps a remainder of credits owed', () => {
    const bench = new LinkBench({ batchSize: 10, creditsPerReturn: 4, credits: 20 });
    offerMany(bench, 10);
    expect(bench.run().model.routes[0]).toMatchObject({ creditsAtSender: 18, creditsOwed: 2 });
  });

  it('sizes a batch afresh after waiting for credits', () => {
    const bench = new LinkBench({ batchSize: 4, creditsPerReturn: 1, credits: 4, lingerNs: 10, callNs: 0 });
    const sizes = [4, 1, 2];
    bench
      .feed(
        3,
        () => 20_000,
        (index) => offerMany(bench, sizes[index]),
      )
      .run();
    const { batches } = bench.model.routes[0];
    expect([batches.tail, batches.get(1, Batch.count), bench.creditWaits]).toEqual([2, 3, 1]);
  });

  it('keeps its invariants, and delivers all that it accepts, whatever the settings', () => {
    const property = fc.property(arbitraryLink(), fc.integer({ min: 10, max: 20_000 }), (link, meanGapNs) => {
      const bench = new LinkBench(link);
      const random = new Random(meanGapNs, 0);
      const [accepted, delivered] = [0, 1].map(() => Array.from({ length: 6 }, () => []));
      bench.onItem = (flow, number) => delivered[flow].push(number);
      const arrive = (number) => {
        const flow = random.integer(0, 5);
        if (bench.model.offer(flow, random.integer(0, 900), number)) accepted[flow].push(number);
      };
      const holds = (route) =>
        route.accountsForItems(bench.clock.nowNs) &&
        route.creditTotal === link.credits &&
        route.creditsAtSender >= 0 &&
        route.waitingCount <= link.queueSize &&
        (link.mode === 'async' || route.batches.tail - route.nextDelivered <= 1);
      let faults = 0;
      bench.feed(300, () => random.exponential(meanGapNs), arrive);
      bench.run(() => (faults += Number(!bench.model.routes.every(holds))));
      expect(faults).toBe(0);
      expect(delivered).toEqual(accepted);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('link settings', () => {
  const problemsOf = (link) =>
    (z.safeParse(linkSettings, link).error?.issues ?? []).map(({ path, message }) => `${path} ${message}`);

  it('are free unless a mode is given', () => {
    expect(z.parse(linkSettings, {}).mode).toBe('free');
  });

  it.each([
    [{ mode: 'async', credits: 126 }, /^credits must be at least 127,/],
    [{ mode: 'sync', queueSize: 63 }, /^queueSize must be at least 64,/],
    [{ mode: 'async', batchSize: 1e9 }, /^batchSize must be from 1 to 65,536/],
    [{ mode: 'async', lanes: 1.5 }, /^lanes must be a whole number/],
    [{ mode: 'async', wireBytesPerNs: 0 }, /^wireBytesPerNs must be from 0.000001/],
    [{ mode: 'fast' }, /^mode must be one of free, sync, async/],
  ])('refuse %j', (link, message) => {
    expect(problemsOf(link)).toEqual([expect.stringMatching(message)]);
  });

  it.each([{ mode: 'async', credits: 127 }, { mode: 'sync', credits: 1 }, { queueSize: 1 }])('accept %j', (link) => {
    expect(problemsOf(link)).toEqual([]);
  });
});
