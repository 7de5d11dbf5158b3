import { describe, expect, it } from 'vitest';
import { findBottleneck, throughput } from './bottleneck';
import { Costs } from './costs';
import { Doing } from './meters';
import { LinkBench, settingsOf } from './testing/link-bench';

// prettier-ignore
const TABLE = [
  // changes, item bytes, sender, wire, receiver and round trip in ns, limit, items a second
  [{ mode: 'sync', batchSize: 1 }, 200, 2120, 100, 2520, 106_740, 'roundTrip', 9369],
  [{ mode: 'sync' }, 200, 9680, 6400, 35_280, 153_360, 'roundTrip', 417_319],
  [{ batchSize: 1, creditsPerReturn: 1 }, 200, 2120, 100, 2520, 106_740, 'receivers', 221_239],
  [{}, 200, 9680, 6400, 35_280, 153_360, 'receivers', 1_716_738],
  [{ creditsPerReturn: 1 }, 200, 9680, 6400, 35_280, 153_360, 'receivers', 391_965],
  [{ credits: 128 }, 200, 9680, 6400, 35_280, 153_360, 'window', 834_637],
  [{ holdNs: 1e6 }, 200, 9680, 6400, 35_280, 1_153_360, 'window', 887_841],
  [{ allocates: true }, 200, 16_080, 6400, 41_680, 166_160, 'receivers', 1_465_201],
  [{ lanes: 4 }, 200, 9680, 6400, 35_280, 153_360, 'receivers', 6_866_953],
  [{ lanes: 8 }, 200, 9680, 6400, 35_280, 153_360, 'wire', 10_000_000],
  [{}, 64_000, 418_000, 2_048_000, 443_600, 3_011_600, 'wire', 31_250],
  [{ transfer: 'shared' }, 64_000, 8400, 512, 34_000, 144_912, 'receivers', 1_777_778],
];

describe.each(TABLE)('a saturated link with %j and items of %i bytes', (changes, itemBytes, ...expected) => {
  const [senderNs, wireNs, receiverNs, roundTripNs, limit, perSecond] = expected;

  it('has the costs and ceiling of the table', () => {
    const costs = new Costs(settingsOf(changes));
    const batch = [costs.settings.batchSize, costs.settings.batchSize * itemBytes];
    const times = [costs.senderNs(...batch), costs.wireNs(...batch), costs.receiverNs(...batch)];
    expect([...times, costs.roundTripNs(itemBytes)]).toEqual([senderNs, wireNs, receiverNs, roundTripNs]);
    const ceiling = costs.lowestCeiling(itemBytes);
    expect([ceiling.limit, Math.round(ceiling.perSecond)]).toEqual([limit, perSecond]);
  });

  it('reaches that rate to the digit', () => {
    expect(Math.round(new LinkBench(changes).saturate(itemBytes, 2000).steadyRate())).toBe(perSecond);
  });

  it('measures that rate, and names that limit', () => {
    const { model, clock } = new LinkBench(changes, { latelyNs: 10 * roundTripNs }).saturate(
      itemBytes,
      Infinity,
      30 * roundTripNs,
    );
    expect(findBottleneck(model, clock.nowNs).bottleneck).toBe(limit);
    expect(throughput(model, clock.nowNs) / perSecond).toBeCloseTo(1, 0.7);
  });
});

describe('throughput', () => {
  it('falls short of the ceiling when too many credits go back at once', () => {
    const bench = new LinkBench({ credits: 192, creditsPerReturn: 128 }).saturate(200, 2000);
    expect(Math.round(bench.costs.lowestCeiling(200).perSecond)).toBe(1_251_956);
    expect(Math.round(bench.steadyRate())).toBe(834_637);
  });

  it('is set by the senders when they are the slowest', () => {
    const bench = new LinkBench({ sendRecordNs: 2000 }, { latelyNs: 2e6 }).saturate(200, Infinity, 10e6);
    expect(bench.steadyRate()).toBeCloseTo(64e9 / (2000 + 64 * 2000 + 1280));
    expect(findBottleneck(bench.model, bench.clock.nowNs).bottleneck).toBe('senders');
  });

  it.each([{}, { mode: 'sync', lingerNs: 0 }])('is the offered rate on a link that keeps up: %j', (changes) => {
    const { model, clock } = new LinkBench(changes, { latelyNs: 20e6 }).feedPoisson(5000, 100_000, 200).run();
    expect(findBottleneck(model, clock.nowNs).bottleneck).toBe('offered');
    expect(throughput(model, clock.nowNs) / 100_000).toBeCloseTo(1, 0.7);
  });

  it('forgets a bottleneck once the link has been quiet for a while', () => {
    const { model, clock } = new LinkBench({}, { latelyNs: 1e6 }).saturate(200, 100);
    expect(findBottleneck(model, clock.nowNs + 2e6)).toEqual({ bottleneck: 'offered', share: 0 });
    expect(throughput(model, clock.nowNs + 2e6)).toBe(0);
  });

  it('accounts for every nanosecond of each part', () => {
    const { model, clock } = new LinkBench({ mode: 'sync' }).saturate(200, 10);
    const timesOf = ({ times }) => Object.values(Doing).map((doing) => times[doing].total(clock.nowNs) / 10);
    expect(timesOf(model.routes[0].sender)).toEqual([0, 9680, 153_360 - 9680, 0]);
    expect(timesOf(model.wire)).toEqual([153_360 - 6400, 6400, 0, 0]);
    expect(timesOf(model.routes[0].receiver)).toEqual([153_360 - 37_280, 35_280, 0, 2000]);
  });

  it('does not round a cost up for an error of division', () => {
    expect(new Costs(settingsOf({ wireBytesPerNs: 0.7 })).wireNs(1, 21)).toBe(30);
  });
});
