import type { Tally } from '../checks';
import { defineCheck, type EventKind, NONE } from '../vocabulary';
import { LINK_EVENTS } from './events';
import { Item } from './items';
import { Batch, type Lane } from './lane';
import type { LinkHost } from './link';
import type { LinkSettings } from './settings';

export const LINK_BALANCES = defineCheck(
  'always',
  'What the link was offered is refused, waiting, in transit or delivered',
);
export const CREDITS_BALANCE = defineCheck('always', 'Each lane’s credits add up to its window');
export const LANES_KEEP_ORDER = defineCheck('alwaysOrUnreachable', 'Each lane delivers in the order of arrival');

/** Turns what the model does into the run's events, and checks the model's invariants as it goes. */
export class LinkReports {
  private readonly balances: Tally;
  private readonly creditsBalance: Tally | undefined;
  private readonly keepsOrder: Tally;

  constructor(
    private readonly settings: LinkSettings,
    private readonly host: LinkHost,
  ) {
    this.balances = host.checks.declare(LINK_BALANCES);
    this.creditsBalance = settings.mode === 'async' ? host.checks.declare(CREDITS_BALANCE) : undefined;
    this.keepsOrder = host.checks.declare(LANES_KEEP_ORDER);
  }

  check(lane: Lane): void {
    this.balances.evaluate(lane.accountsForItems(this.host.clock.nowNs));
    this.creditsBalance?.evaluate(lane.creditTotal === this.settings.credits);
  }

  batchStarted(lane: Lane, batch: number): void {
    const { batches } = lane;
    const count = batches.get(batch, Batch.count);
    const waitedNs = this.sinceNs(lane, batch, Batch.oldestArrivedNs);
    this.emitOfBatch(LINK_EVENTS.batch_started, lane, batch, count, batches.get(batch, Batch.sizeBytes), waitedNs);
  }

  batchCrossing(lane: Lane, batch: number): void {
    const wireNs = lane.batches.get(batch, Batch.crossedNs) - this.host.clock.nowNs;
    this.emitOfBatch(LINK_EVENTS.batch_crossing, lane, batch, wireNs, this.sinceNs(lane, batch, Batch.sentNs));
  }

  batchArrived(lane: Lane, batch: number): void {
    this.emitOfBatch(LINK_EVENTS.batch_arrived, lane, batch, batch - lane.nextDelivered);
  }

  batchEnded(lane: Lane, batch: number): void {
    const { batches } = lane;
    this.keepsOrder.evaluate(batches.get(batch, Batch.firstItem) === lane.items.head);
    const kind = batches.get(batch, Batch.hasFailed) ? LINK_EVENTS.batch_failed : LINK_EVENTS.batch_delivered;
    this.emitOfBatch(kind, lane, batch, batches.get(batch, Batch.count), this.sinceNs(lane, batch, Batch.startedNs));
  }

  creditsAwaited(lane: Lane, count: number): void {
    this.emitOfLane(LINK_EVENTS.credits_awaited, lane, count, lane.creditsAtSender);
  }

  returnSent(lane: Lane): void {
    if (this.settings.mode === 'sync') this.emitOfLane(LINK_EVENTS.reply_sent, lane);
    else this.emitOfLane(LINK_EVENTS.credits_sent, lane, this.settings.creditsPerReturn, lane.creditsOwed);
  }

  returnArrived(lane: Lane): void {
    if (this.settings.mode === 'sync') {
      this.emitOfLane(LINK_EVENTS.reply_returned, lane, this.sinceNs(lane, lane.batches.tail - 1, Batch.sentNs));
    } else {
      this.emitOfLane(LINK_EVENTS.credits_returned, lane, this.settings.creditsPerReturn, lane.creditsAtSender);
    }
  }

  private sinceNs(lane: Lane, batch: number, timeField: number): number {
    return this.host.clock.nowNs - lane.batches.get(batch, timeField);
  }

  private emitOfLane(kind: EventKind, lane: Lane, a = 0, b = 0): void {
    this.host.reporter.emit(kind, NONE, NONE, NONE, lane.index, a, b);
    this.check(lane);
  }

  private emitOfBatch(kind: EventKind, lane: Lane, batch: number, a: number, b = 0, c = 0): void {
    const { items, batches } = lane;
    const first = batches.get(batch, Batch.firstItem);
    const last = first + batches.get(batch, Batch.count) - 1;
    let writer = items.get(first, Item.flow);
    for (let item = last; item > first && writer !== NONE; item--) {
      if (items.get(item, Item.flow) !== writer) writer = NONE;
    }
    const firstRecord = writer === NONE ? NONE : items.get(first, Item.number);
    const lastRecord = writer === NONE ? NONE : items.get(last, Item.number);
    this.host.reporter.emit(kind, writer, firstRecord, lastRecord, lane.index, batch, a, b, c);
    this.check(lane);
  }
}
