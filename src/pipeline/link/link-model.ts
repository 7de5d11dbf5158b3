import { Deque } from '../../buffers/deque';
import type { Actor, Clock } from '../run/clock';
import type { Costs } from './costs';
import { Batch, Route, routeOfFlow, Return } from './route';
import { Activity, Doing, type RecentWindow } from './meters';
import type { LinkSettings } from './settings';

/** A batch is known by its route and its serial there. A listener must not offer items from within a call. */
export interface LinkListener {
  onBatchStarted(route: Route, batch: number): void;
  /** A batch of `count` items is due, and the route has too few credits. Reported once for each wait. */
  onCreditsAwaited(route: Route, count: number): void;
  onBatchCrossing(route: Route, batch: number): void;
  onBatchArrived(route: Route, batch: number): void;
  /** Its items can be read until this returns. */
  onBatchDelivered(route: Route, batch: number): void;
  /** Of credits or, on a synchronous link, a reply. */
  onReturnSent(route: Route): void;
  onReturnArrived(route: Route): void;
}

const Wake = { lingered: 0, sent: 1, crossed: 2, arrived: 3, received: 4, returnSent: 5, returnArrived: 6 } as const;

/**
 * The cost model. Each route has a queue, a sender, a receiver and credits of its own; the wire is common to all.
 *
 *     item -> queue -> sender -> wire -> delay -> receiver -> delivered
 *                        ^------- credits or reply ---'
 *
 * A full queue refuses an item, and nothing that was accepted is lost.
 */
export class LinkModel implements Actor {
  readonly settings: LinkSettings;
  readonly routes: readonly Route[];
  readonly wire: Activity;
  /** The route of each batch that is on the wire or waiting for it, in the order their senders finished. */
  private readonly wireQueue = new Deque<number>();
  private readonly clock: Clock;
  private readonly isSync: boolean;

  constructor(
    readonly costs: Costs,
    readonly window: RecentWindow,
    private readonly listener: LinkListener,
  ) {
    this.settings = costs.settings;
    this.clock = window.clock;
    this.isSync = this.settings.mode === 'sync';
    this.routes = Array.from({ length: this.settings.lanes }, (_, at) => new Route(at, this.settings.credits, window));
    this.wire = new Activity(window);
  }

  /** On the wire or waiting for it. */
  get batchesAtWire(): number {
    return this.wireQueue.length;
  }

  routeOf(flow: number): Route {
    return this.routes[routeOfFlow(flow, this.routes.length)];
  }

  hasRoomFor(flow: number): boolean {
    return this.routeOf(flow).waitingCount < this.settings.queueSize;
  }

  /** False if the item is refused. */
  offer(flow: number, sizeBytes: number, number = 0, producedNs = 0, isUsable = true): boolean {
    const route = this.routeOf(flow);
    route.offeredCount++;
    if (route.waitingCount >= this.settings.queueSize) {
      route.refusedCount++;
      return false;
    }
    route.items.add(flow, sizeBytes, this.clock.nowNs, number, producedNs, isUsable);
    this.trySending(route);
    return true;
  }

  wake(code: number, routeIndex: number): void {
    const route = this.routes[routeIndex];
    switch (code) {
      case Wake.lingered:
        route.hasLingerTimer = false;
        return this.trySending(route);
      case Wake.sent:
        return this.finishSending(route);
      case Wake.crossed:
        return this.finishCrossing(route);
      case Wake.arrived:
        this.listener.onBatchArrived(route, route.nextArrived++);
        if (route.receiver.doing === Doing.idle) this.giveReceiverWork(route);
        return;
      case Wake.received:
        return this.deliver(route);
      case Wake.returnSent:
        return this.sendReturn(route);
      case Wake.returnArrived:
        return this.takeReturn(route);
    }
  }

  private trySending(route: Route): void {
    const { doing } = route.sender;
    if (doing === Doing.working || (this.isSync && doing === Doing.waiting) || route.waitingCount === 0) return;
    const { batchSize, lingerNs } = this.settings;
    const count = Math.min(route.waitingCount, batchSize);
    const dueNs = route.oldestArrivedNs + lingerNs;
    if (count < batchSize && this.clock.nowNs < dueNs) {
      // A timer for an earlier item goes off sooner, and is then set again.
      if (!route.hasLingerTimer) this.clock.at(dueNs, this, Wake.lingered, route.index);
      route.hasLingerTimer = true;
    } else if (this.isSync || route.creditsAtSender >= count) {
      this.startBatch(route, count);
    } else if (doing !== Doing.waiting) {
      route.sender.turnTo(Doing.waiting);
      this.listener.onCreditsAwaited(route, count);
    }
  }

  private startBatch(route: Route, count: number): void {
    const batch = route.takeBatch(count, this.clock.nowNs);
    if (!this.isSync) {
      route.creditsAtSender -= count;
      route.creditsInBatches += count;
    }
    route.sender.turnTo(Doing.working);
    const senderNs = this.costs.senderNs(count, route.batches.get(batch, Batch.sizeBytes));
    this.schedule(route, batch, Batch.sentNs, senderNs, Wake.sent);
    this.listener.onBatchStarted(route, batch);
  }

  private finishSending(route: Route): void {
    route.sender.turnTo(this.isSync ? Doing.waiting : Doing.idle);
    this.wireQueue.push(route.index);
    if (this.wire.doing === Doing.idle) this.startCrossing(route);
    this.trySending(route);
  }

  private startCrossing(route: Route): void {
    const { batches, nextCrossed: batch } = route;
    this.wire.turnTo(Doing.working);
    batches.set(batch, Batch.crossingNs, this.clock.nowNs);
    const wireNs = this.costs.wireNs(batches.get(batch, Batch.count), batches.get(batch, Batch.sizeBytes));
    this.schedule(route, batch, Batch.crossedNs, wireNs, Wake.crossed);
    this.listener.onBatchCrossing(route, batch);
  }

  private finishCrossing(route: Route): void {
    this.schedule(route, route.nextCrossed++, Batch.arrivedNs, this.settings.delayNs, Wake.arrived);
    this.wireQueue.shift();
    if (this.wireQueue.length > 0) this.startCrossing(this.routes[this.wireQueue.at(0)]);
    else this.wire.turnTo(Doing.idle);
  }

  /** Credits go back before the next batch is taken. */
  private giveReceiverWork(route: Route): void {
    const { batches, nextDelivered: batch } = route;
    if (route.creditsOwed >= this.settings.creditsPerReturn) return this.startReturn(route);
    if (batch === route.nextArrived) return route.receiver.turnTo(Doing.idle);
    route.receiver.turnTo(Doing.working);
    batches.set(batch, Batch.receivingNs, this.clock.nowNs);
    const receiverNs = this.costs.receiverNs(batches.get(batch, Batch.count), batches.get(batch, Batch.sizeBytes));
    this.schedule(route, batch, Batch.deliveredNs, receiverNs, Wake.received);
  }

  private deliver(route: Route): void {
    const count = route.batches.get(route.nextDelivered, Batch.count);
    this.listener.onBatchDelivered(route, route.nextDelivered);
    route.retireBatch(this.clock.nowNs);
    if (this.isSync) return this.startReturn(route);
    route.creditsInBatches -= count;
    route.creditsOwed += count;
    this.giveReceiverWork(route);
  }

  private startReturn(route: Route): void {
    route.receiver.turnTo(Doing.returning);
    this.clock.after(this.settings.callNs, this, Wake.returnSent, route.index);
  }

  private sendReturn(route: Route): void {
    const { creditsPerReturn, holdNs, delayNs } = this.settings;
    if (!this.isSync) {
      route.creditsOwed -= creditsPerReturn;
      route.creditsReturning += creditsPerReturn;
    }
    route.returns.set(route.returns.push(), Return.sentNs, this.clock.nowNs);
    this.clock.after(holdNs + delayNs, this, Wake.returnArrived, route.index);
    this.listener.onReturnSent(route);
    this.giveReceiverWork(route);
  }

  private takeReturn(route: Route): void {
    route.returns.head++;
    if (this.isSync) {
      route.sender.turnTo(Doing.idle);
    } else {
      route.creditsReturning -= this.settings.creditsPerReturn;
      route.creditsAtSender += this.settings.creditsPerReturn;
    }
    this.listener.onReturnArrived(route);
    this.trySending(route);
  }

  /** Sets a batch's next step going, and notes in `timeField` when it will end. */
  private schedule(route: Route, batch: number, timeField: number, afterNs: number, code: number): void {
    route.batches.set(batch, timeField, this.clock.nowNs + afterNs);
    this.clock.after(afterNs, this, code, route.index);
  }
}
