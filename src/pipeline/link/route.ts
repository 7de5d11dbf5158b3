import { fmix32 } from '../run/random';
import { Item, ItemQueue } from './items';
import { Activity, Meter, type RecentWindow } from './meters';
import { RowQueue } from '../../buffers/row-queue';

/** A batch's fields. Each time is set as soon as it is known, which may be ahead of the clock, and is Infinity before. */
export const Batch = {
  firstItem: 0,
  count: 1,
  sizeBytes: 2,
  oldestArrivedNs: 3,
  startedNs: 4,
  sentNs: 5,
  crossingNs: 6,
  crossedNs: 7,
  arrivedNs: 8,
  receivingNs: 9,
  deliveredNs: 10,
  /** 1 if the sink failed it. The model leaves this to its listener. */
  hasFailed: 11,
} as const;

/** The fields of a message that returns credits or replies. */
export const Return = { sentNs: 0 } as const;

const DELIVERED_BATCHES_KEPT = 64;

export function routeOfFlow(flow: number, routeCount: number): number {
  return fmix32(flow) % routeCount;
}

/**
 * One route's state. Nothing overtakes within a route, so an item stays in one queue from arrival to delivery, and a
 * batch is a stretch of it:
 *
 *     items    | batch 7 | batch 8 | batch 9 | waiting ... |
 *              ^ head                        ^ nextWaiting ^ tail
 *
 *     batches  | delivered, kept to inspect | at the receiver | in flight | up to the wire |
 *              ^ head                       ^ nextDelivered   ^ nextArrived ^ nextCrossed  ^ tail
 */
export class Route {
  readonly items = new ItemQueue();
  nextWaiting = 0;
  readonly batches = new RowQueue(Object.keys(Batch).length);
  nextCrossed = 0;
  nextArrived = 0;
  nextDelivered = 0;
  readonly returns = new RowQueue(Object.keys(Return).length);
  hasLingerTimer = false;

  offeredCount = 0;
  refusedCount = 0;
  inTransitCount = 0;
  creditsInBatches = 0;
  creditsOwed = 0;
  creditsReturning = 0;

  readonly sender: Activity;
  readonly receiver: Activity;
  readonly startedBatches: Meter;
  readonly startedItems: Meter;
  readonly deliveredItems: Meter;
  readonly lastDeliveryNs: Meter;

  constructor(
    readonly index: number,
    public creditsAtSender: number,
    window: RecentWindow,
  ) {
    this.sender = new Activity(window);
    this.receiver = new Activity(window);
    this.startedBatches = new Meter(window);
    this.startedItems = new Meter(window);
    this.deliveredItems = new Meter(window);
    this.lastDeliveryNs = new Meter(window);
  }

  get waitingCount(): number {
    return this.items.tail - this.nextWaiting;
  }

  /** Something must be waiting. */
  get oldestArrivedNs(): number {
    return this.items.get(this.nextWaiting, Item.arrivedNs);
  }

  get creditTotal(): number {
    return this.creditsAtSender + this.creditsInBatches + this.creditsOwed + this.creditsReturning;
  }

  accountsForItems(atNs: number): boolean {
    const acceptedCount = this.waitingCount + this.inTransitCount + this.deliveredItems.total(atNs);
    return this.offeredCount === this.refusedCount + acceptedCount;
  }

  /** Makes a batch of the oldest waiting items, and returns its serial. */
  takeBatch(count: number, nowNs: number): number {
    const { items, batches, nextWaiting } = this;
    let sizeBytes = 0;
    for (let item = nextWaiting; item < nextWaiting + count; item++) sizeBytes += items.get(item, Item.sizeBytes);
    const batch = batches.push();
    batches.set(batch, Batch.firstItem, nextWaiting);
    batches.set(batch, Batch.count, count);
    batches.set(batch, Batch.sizeBytes, sizeBytes);
    batches.set(batch, Batch.oldestArrivedNs, this.oldestArrivedNs);
    batches.set(batch, Batch.startedNs, nowNs);
    for (let time: number = Batch.sentNs; time <= Batch.deliveredNs; time++) batches.set(batch, time, Infinity);
    batches.set(batch, Batch.hasFailed, 0);
    this.nextWaiting += count;
    this.inTransitCount += count;
    this.startedBatches.add(1);
    this.startedItems.add(count);
    return batch;
  }

  /** Lets go of the items of the oldest undelivered batch. */
  retireBatch(nowNs: number): void {
    const count = this.batches.get(this.nextDelivered++, Batch.count);
    this.items.head += count;
    this.inTransitCount -= count;
    this.deliveredItems.add(count);
    this.lastDeliveryNs.set(nowNs);
    this.batches.head = Math.max(0, this.nextDelivered - DELIVERED_BATCHES_KEPT);
  }
}
