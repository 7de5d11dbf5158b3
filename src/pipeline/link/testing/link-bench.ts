import * as z from 'zod/mini';
import { Clock } from '../../run/clock';
import { Random } from '../../run/random';
import { Costs } from '../costs';
import { Item } from '../items';
import { Batch, routeOfFlow } from '../route';
import { LinkModel } from '../link-model';
import { RecentWindow } from '../meters';
import { linkSettings } from '../settings';

export const settingsOf = (changes) => z.parse(linkSettings, { mode: 'async', ...changes });

/** Draws each send from an exponential distribution, which the M/M/1/K formula assumes. */
export class ExponentialCosts extends Costs {
  random = new Random(7, 1);

  senderNs() {
    return Math.round(this.random.exponential(this.settings.sendRecordNs));
  }
}

/** Drives the model on a bare clock, and listens to it. */
export class LinkBench {
  clock = new Clock();
  deliveries = [];
  deliveredCount = 0;
  latencySumNs = 0;
  waitSumNs = 0;
  creditWaits = 0;
  onItem = undefined;

  constructor(changes, { CostsClass = Costs, latelyNs = 1e9 } = {}) {
    this.costs = new CostsClass(settingsOf(changes));
    this.model = new LinkModel(this.costs, new RecentWindow(this.clock, latelyNs), this);
  }

  get refusedCount() {
    return this.model.routes.reduce((sum, route) => sum + route.refusedCount, 0);
  }

  get meanLatencyNs() {
    return this.latencySumNs / this.deliveredCount;
  }

  run(afterTask = () => {}) {
    while (this.clock.nextDueNs < Infinity) {
      this.clock.runNextTask();
      afterTask();
    }
    return this;
  }

  /** Keeps every route's queue full until each has been given `batchCount` batches, or the clock passes `untilNs`. */
  saturate(itemBytes, batchCount, untilNs = Infinity) {
    const { routes, settings } = this.model;
    const flows = routes.map(({ index }) =>
      [...Array(1000).keys()].find((f) => routeOfFlow(f, routes.length) === index),
    );
    do {
      for (const route of routes) {
        while (route.offeredCount < batchCount * settings.batchSize && route.waitingCount < settings.queueSize) {
          this.model.offer(flows[route.index], itemBytes);
        }
      }
      this.clock.runNextTask();
    } while (this.clock.nextDueNs < untilNs);
    return this;
  }

  /** Schedules `count` arrivals, each `nextGapNs()` after the last. `arrive` makes the offer. */
  feed(count, nextGapNs, arrive) {
    let atNs = 0;
    const source = {
      wake: (index) => {
        if (index + 1 < count) this.clock.at((atNs += nextGapNs()), source, index + 1);
        arrive(index);
      },
    };
    this.clock.at(0, source, 0);
    return this;
  }

  feedPoisson(count, perSecond, itemBytes) {
    const random = new Random(1, 0);
    return this.feed(
      count,
      () => random.exponential(1e9 / perSecond),
      () => this.model.offer(0, itemBytes),
    );
  }

  /** Items per second between 20% and 80% of the deliveries. */
  steadyRate() {
    const { deliveries } = this;
    const [from, to] = [0.2, 0.8].map((share) => 2 * Math.floor((deliveries.length / 2) * share));
    return ((deliveries[to + 1] - deliveries[from + 1]) * 1e9) / (deliveries[to] - deliveries[from]);
  }

  onBatchDelivered({ items, batches }, batch) {
    const first = batches.get(batch, Batch.firstItem);
    const count = batches.get(batch, Batch.count);
    for (let item = first; item < first + count; item++) {
      this.latencySumNs += this.clock.nowNs - items.get(item, Item.arrivedNs);
      this.waitSumNs += batches.get(batch, Batch.startedNs) - items.get(item, Item.arrivedNs);
      this.onItem?.(items.get(item, Item.flow), items.get(item, Item.number));
    }
    this.deliveredCount += count;
    this.deliveries.push(this.clock.nowNs, this.deliveredCount);
  }

  onCreditsAwaited() {
    this.creditWaits++;
  }

  onBatchStarted() {}
  onBatchCrossing() {}
  onBatchArrived() {}
  onReturnSent() {}
  onReturnArrived() {}
}
