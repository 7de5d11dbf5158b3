import { Deque } from '../../buffers/deque';
import type { Actor, Clock } from '../clock';
import type { Costs } from './costs';
import { Batch, Lane, laneOfFlow, Return } from './lane';
import { Activity, Doing, type RecentWindow } from './meters';
import type { LinkSettings } from './settings';

/** A batch is known by its lane and its serial there. A listener must not offer items from within a call. */
export interface LinkListener {
  onBatchStarted(lane: Lane, batch: number): void;
  /** A batch of `count` items is due, and the lane has too few credits. Reported once for each wait. */
  onCreditsAwaited(lane: Lane, count: number): void;
  onBatchCrossing(lane: Lane, batch: number): void;
  onBatchArrived(lane: Lane, batch: number): void;
  /** Its items can be read until this returns. */
  onBatchDelivered(lane: Lane, batch: number): void;
  /** Of credits or, on a synchronous link, a reply. */
  onReturnSent(lane: Lane): void;
  onReturnArrived(lane: Lane): void;
}

const Wake = { lingered: 0, sent: 1, crossed: 2, arrived: 3, received: 4, returnSent: 5, returnArrived: 6 } as const;

/**
 * The cost model. Each lane has a queue, a sender, a receiver and credits of its own; the wire is common to all.
 *
 *     item -> queue -> sender -> wire -> delay -> receiver -> delivered
 *                        ^------- credits or reply ---'
 *
 * A full queue refuses an item, and nothing that was accepted is lost.
 */
export class LinkModel implements Actor {
  readonly settings: LinkSettings;
  readonly lanes: readonly Lane[];
  readonly wire: Activity;
  /** The lane of each batch that is on the wire or waiting for it, in the order their senders finished. */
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
    this.lanes = Array.from({ length: this.settings.lanes }, (_, at) => new Lane(at, this.settings.credits, window));
    this.wire = new Activity(window);
  }

  /** On the wire or waiting for it. */
  get batchesAtWire(): number {
    return this.wireQueue.length;
  }

  laneOf(flow: number): Lane {
    return this.lanes[laneOfFlow(flow, this.lanes.length)];
  }

  hasRoomFor(flow: number): boolean {
    return this.laneOf(flow).waitingCount < this.settings.queueSize;
  }

  /** False if the item is refused. */
  offer(flow: number, sizeBytes: number, number = 0, producedNs = 0, isUsable = true): boolean {
    const lane = this.laneOf(flow);
    lane.offeredCount++;
    if (lane.waitingCount >= this.settings.queueSize) {
      lane.refusedCount++;
      return false;
    }
    lane.items.add(flow, sizeBytes, this.clock.nowNs, number, producedNs, isUsable);
    this.trySending(lane);
    return true;
  }

  wake(code: number, laneIndex: number): void {
    const lane = this.lanes[laneIndex];
    switch (code) {
      case Wake.lingered:
        lane.hasLingerTimer = false;
        return this.trySending(lane);
      case Wake.sent:
        return this.finishSending(lane);
      case Wake.crossed:
        return this.finishCrossing(lane);
      case Wake.arrived:
        this.listener.onBatchArrived(lane, lane.nextArrived++);
        if (lane.receiver.doing === Doing.idle) this.giveReceiverWork(lane);
        return;
      case Wake.received:
        return this.deliver(lane);
      case Wake.returnSent:
        return this.sendReturn(lane);
      case Wake.returnArrived:
        return this.takeReturn(lane);
    }
  }

  private trySending(lane: Lane): void {
    const { doing } = lane.sender;
    if (doing === Doing.working || (this.isSync && doing === Doing.waiting) || lane.waitingCount === 0) return;
    const { batchSize, lingerNs } = this.settings;
    const count = Math.min(lane.waitingCount, batchSize);
    const dueNs = lane.oldestArrivedNs + lingerNs;
    if (count < batchSize && this.clock.nowNs < dueNs) {
      // A timer for an earlier item goes off sooner, and is then set again.
      if (!lane.hasLingerTimer) this.clock.at(dueNs, this, Wake.lingered, lane.index);
      lane.hasLingerTimer = true;
    } else if (this.isSync || lane.creditsAtSender >= count) {
      this.startBatch(lane, count);
    } else if (doing !== Doing.waiting) {
      lane.sender.turnTo(Doing.waiting);
      this.listener.onCreditsAwaited(lane, count);
    }
  }

  private startBatch(lane: Lane, count: number): void {
    const batch = lane.takeBatch(count, this.clock.nowNs);
    if (!this.isSync) {
      lane.creditsAtSender -= count;
      lane.creditsInBatches += count;
    }
    lane.sender.turnTo(Doing.working);
    const senderNs = this.costs.senderNs(count, lane.batches.get(batch, Batch.sizeBytes));
    this.schedule(lane, batch, Batch.sentNs, senderNs, Wake.sent);
    this.listener.onBatchStarted(lane, batch);
  }

  private finishSending(lane: Lane): void {
    lane.sender.turnTo(this.isSync ? Doing.waiting : Doing.idle);
    this.wireQueue.push(lane.index);
    if (this.wire.doing === Doing.idle) this.startCrossing(lane);
    this.trySending(lane);
  }

  private startCrossing(lane: Lane): void {
    const { batches, nextCrossed: batch } = lane;
    this.wire.turnTo(Doing.working);
    batches.set(batch, Batch.crossingNs, this.clock.nowNs);
    const wireNs = this.costs.wireNs(batches.get(batch, Batch.count), batches.get(batch, Batch.sizeBytes));
    this.schedule(lane, batch, Batch.crossedNs, wireNs, Wake.crossed);
    this.listener.onBatchCrossing(lane, batch);
  }

  private finishCrossing(lane: Lane): void {
    this.schedule(lane, lane.nextCrossed++, Batch.arrivedNs, this.settings.delayNs, Wake.arrived);
    this.wireQueue.shift();
    if (this.wireQueue.length > 0) this.startCrossing(this.lanes[this.wireQueue.at(0)]);
    else this.wire.turnTo(Doing.idle);
  }

  /** Credits go back before the next batch is taken. */
  private giveReceiverWork(lane: Lane): void {
    const { batches, nextDelivered: batch } = lane;
    if (lane.creditsOwed >= this.settings.creditsPerReturn) return this.startReturn(lane);
    if (batch === lane.nextArrived) return lane.receiver.turnTo(Doing.idle);
    lane.receiver.turnTo(Doing.working);
    batches.set(batch, Batch.receivingNs, this.clock.nowNs);
    const receiverNs = this.costs.receiverNs(batches.get(batch, Batch.count), batches.get(batch, Batch.sizeBytes));
    this.schedule(lane, batch, Batch.deliveredNs, receiverNs, Wake.received);
  }

  private deliver(lane: Lane): void {
    const count = lane.batches.get(lane.nextDelivered, Batch.count);
    this.listener.onBatchDelivered(lane, lane.nextDelivered);
    lane.retireBatch(this.clock.nowNs);
    if (this.isSync) return this.startReturn(lane);
    lane.creditsInBatches -= count;
    lane.creditsOwed += count;
    this.giveReceiverWork(lane);
  }

  private startReturn(lane: Lane): void {
    lane.receiver.turnTo(Doing.returning);
    this.clock.after(this.settings.callNs, this, Wake.returnSent, lane.index);
  }

  private sendReturn(lane: Lane): void {
    const { creditsPerReturn, holdNs, delayNs } = this.settings;
    if (!this.isSync) {
      lane.creditsOwed -= creditsPerReturn;
      lane.creditsReturning += creditsPerReturn;
    }
    lane.returns.set(lane.returns.push(), Return.sentNs, this.clock.nowNs);
    this.clock.after(holdNs + delayNs, this, Wake.returnArrived, lane.index);
    this.listener.onReturnSent(lane);
    this.giveReceiverWork(lane);
  }

  private takeReturn(lane: Lane): void {
    lane.returns.head++;
    if (this.isSync) {
      lane.sender.turnTo(Doing.idle);
    } else {
      lane.creditsReturning -= this.settings.creditsPerReturn;
      lane.creditsAtSender += this.settings.creditsPerReturn;
    }
    this.listener.onReturnArrived(lane);
    this.trySending(lane);
  }

  /** Sets a batch's next step going, and notes in `timeField` when it will end. */
  private schedule(lane: Lane, batch: number, timeField: number, afterNs: number, code: number): void {
    lane.batches.set(batch, timeField, this.clock.nowNs + afterNs);
    this.clock.after(afterNs, this, code, lane.index);
  }
}
