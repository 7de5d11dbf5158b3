import { type ArgumentsOf, defineCheck, type EventKind, NONE } from '../events/vocabulary';
import type { Tally } from '../run/checks';
import { LINK_EVENTS } from './vocabulary';
import { Item } from './items';
import { Batch, type Route } from './route';
import type { LinkHost } from './link';
import type { LinkSettings } from './settings';

export const LINK_BALANCES = defineCheck(
  'always',
  'What the link was offered is refused, waiting, in transit or delivered',
);
// Scripts know a check by its name, so these still call a route a lane.
export const CREDITS_BALANCE = defineCheck('always', 'Each lane’s credits add up to its window');
export const ROUTES_KEEP_ORDER = defineCheck('alwaysOrUnreachable', 'Each lane delivers in the order of arrival');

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
    this.keepsOrder = host.checks.declare(ROUTES_KEEP_ORDER);
  }

  check(route: Route): void {
    this.balances.evaluate(route.accountsForItems(this.host.clock.nowNs));
    this.creditsBalance?.evaluate(route.creditTotal === this.settings.credits);
  }

  batchStarted(route: Route, batch: number): void {
    const { batches } = route;
    const count = batches.get(batch, Batch.count);
    const waitedNs = this.sinceNs(route, batch, Batch.oldestArrivedNs);
    this.emitOfBatch(LINK_EVENTS.batch_started, route, batch, count, batches.get(batch, Batch.sizeBytes), waitedNs);
  }

  batchCrossing(route: Route, batch: number): void {
    const wireNs = route.batches.get(batch, Batch.crossedNs) - this.host.clock.nowNs;
    this.emitOfBatch(LINK_EVENTS.batch_crossing, route, batch, wireNs, this.sinceNs(route, batch, Batch.sentNs));
  }

  batchArrived(route: Route, batch: number): void {
    this.emitOfBatch(LINK_EVENTS.batch_arrived, route, batch, batch - route.nextDelivered);
  }

  batchEnded(route: Route, batch: number): void {
    const { batches } = route;
    this.keepsOrder.evaluate(batches.get(batch, Batch.firstItem) === route.items.head);
    const kind = batches.get(batch, Batch.hasFailed) ? LINK_EVENTS.batch_failed : LINK_EVENTS.batch_delivered;
    this.emitOfBatch(kind, route, batch, batches.get(batch, Batch.count), this.sinceNs(route, batch, Batch.startedNs));
  }

  creditsAwaited(route: Route, count: number): void {
    this.emitOfRoute(LINK_EVENTS.credits_awaited, route, count, route.creditsAtSender);
  }

  returnSent(route: Route): void {
    if (this.settings.mode === 'sync') this.emitOfRoute(LINK_EVENTS.reply_sent, route);
    else this.emitOfRoute(LINK_EVENTS.credits_sent, route, this.settings.creditsPerReturn, route.creditsOwed);
  }

  returnArrived(route: Route): void {
    if (this.settings.mode === 'sync') {
      this.emitOfRoute(LINK_EVENTS.reply_returned, route, this.sinceNs(route, route.batches.tail - 1, Batch.sentNs));
    } else {
      this.emitOfRoute(LINK_EVENTS.credits_returned, route, this.settings.creditsPerReturn, route.creditsAtSender);
    }
  }

  private sinceNs(route: Route, batch: number, timeField: number): number {
    return this.host.clock.nowNs - route.batches.get(batch, timeField);
  }

  private emitOfRoute<Kind extends EventKind>(kind: Kind, route: Route, ...args: ArgumentsOf<Kind, ['route']>): void;
  private emitOfRoute(kind: EventKind, route: Route, a = 0, b = 0): void {
    this.host.reporter.emit(kind, NONE, NONE, NONE, route.index, a, b);
    this.check(route);
  }

  private emitOfBatch<Kind extends EventKind>(
    kind: Kind,
    route: Route,
    batch: number,
    ...args: ArgumentsOf<Kind, ['route', 'batch']>
  ): void;
  private emitOfBatch(kind: EventKind, route: Route, batch: number, a = 0, b = 0, c = 0): void {
    const { items, batches } = route;
    const first = batches.get(batch, Batch.firstItem);
    const last = first + batches.get(batch, Batch.count) - 1;
    let writer = items.get(first, Item.flow);
    for (let item = last; item > first && writer !== NONE; item--) {
      if (items.get(item, Item.flow) !== writer) writer = NONE;
    }
    const firstRecord = writer === NONE ? NONE : items.get(first, Item.number);
    const lastRecord = writer === NONE ? NONE : items.get(last, Item.number);
    this.host.reporter.emit(kind, writer, firstRecord, lastRecord, route.index, batch, a, b, c);
    this.check(route);
  }
}
