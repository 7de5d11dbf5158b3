import { type ByteCount, type Nanoseconds } from '../../units';
import type { Actor } from '../run/clock';
import { NONE } from '../events/vocabulary';
import { findBottleneck, type Verdict } from './bottleneck';
import { Costs } from './costs';
import { LINK_EVENTS } from './vocabulary';
import { Item, ItemQueue } from './items';
import { Batch, type Route } from './route';
import type { Link, LinkHost } from './link';
import { type LinkListener, LinkModel } from './link-model';
import { LinkReports } from './link-reports';
import { Activity, Doing, Meter, RecentWindow } from './meters';
import type { LinkSettings } from './settings';

/** "Lately" spans several round trips, and enough of the run that a viewer can read what it says. */
const ROUND_TRIPS_LATELY = 4;
const RUN_SHARE_LATELY = 1 / 8;

/**
 * Puts the cost model between the buffer's reader and the sink. A record's flow is its writer. One that the model
 * refuses stays in the reader's hands with all that the reader took after it, and the reader takes no more meanwhile.
 */
export class CostedLink implements Link, LinkListener, Actor {
  readonly model: LinkModel;
  readonly hands = new ItemQueue();
  readonly reader: Activity;
  private readonly takenCount: Meter;
  private readonly takenBytes: Meter;
  private readonly reports: LinkReports;
  private heldCount = 0;
  private waitingSinceNs = 0;
  private isRetryDue = false;

  constructor(
    settings: LinkSettings,
    private readonly host: LinkHost,
  ) {
    const costs = new Costs(settings);
    const latelyNs = Math.max(ROUND_TRIPS_LATELY * costs.roundTripNs(0), RUN_SHARE_LATELY * host.durationNs);
    const window = new RecentWindow(host.clock, latelyNs);
    this.model = new LinkModel(costs, window, this);
    this.reader = new Activity(window);
    this.takenCount = new Meter(window);
    this.takenBytes = new Meter(window);
    this.reports = new LinkReports(settings, host);
    // An `always` check that is never evaluated fails, and a link may be given nothing to carry.
    this.reports.check(this.model.routes[0]);
  }

  get hasRoom(): boolean {
    return this.hands.length === 0;
  }

  send(writer: number, number: number, sizeBytes: ByteCount, producedNs: Nanoseconds, isUsable: boolean): void {
    const { clock, reporter } = this.host;
    this.heldCount++;
    this.takenCount.add(1);
    this.takenBytes.add(sizeBytes);
    if (this.hasRoom) {
      if (this.model.offer(writer, sizeBytes, number, producedNs, isUsable)) return;
      this.waitingSinceNs = clock.nowNs;
      this.reader.turnTo(Doing.waiting);
      reporter.emit(LINK_EVENTS.room_awaited, writer, number, number, this.model.routeOf(writer).index);
    }
    this.hands.add(writer, sizeBytes, clock.nowNs, number, producedNs, isUsable);
  }

  verdict(atNs: number): Verdict {
    return findBottleneck(this.model, atNs, this.reader.times[Doing.waiting].shareLately(atNs));
  }

  /** Of the records taken lately or, failing that, ever. NaN before the first. */
  meanRecordBytes(atNs: number): number {
    const count = this.takenCount.lately(atNs);
    return count > 0 ? this.takenBytes.lately(atNs) / count : this.takenBytes.total(atNs) / this.takenCount.total(atNs);
  }

  /** A queue has shrunk, so the reader offers what it holds again. */
  wake(): void {
    const { hands, model, host } = this;
    for (; hands.length > 0 && model.hasRoomFor(hands.get(hands.head, Item.flow)); hands.head++) {
      model.offer(
        hands.get(hands.head, Item.flow),
        hands.get(hands.head, Item.sizeBytes),
        hands.get(hands.head, Item.number),
        hands.get(hands.head, Item.producedNs),
        hands.get(hands.head, Item.isUsable) === 1,
      );
    }
    this.isRetryDue = false;
    if (!this.hasRoom) return;
    this.reader.turnTo(Doing.idle);
    host.reporter.emit(LINK_EVENTS.room_returned, NONE, NONE, NONE, host.clock.nowNs - this.waitingSinceNs);
    host.onLinkRoom();
  }

  onBatchStarted(route: Route, batch: number): void {
    this.reports.batchStarted(route, batch);
    if (this.hasRoom || this.isRetryDue) return;
    this.isRetryDue = true;
    this.host.clock.after(0, this);
  }

  onBatchDelivered(route: Route, batch: number): void {
    const { sink } = this.host;
    const { items, batches } = route;
    const first = batches.get(batch, Batch.firstItem);
    const count = batches.get(batch, Batch.count);
    const receivedBefore = sink.receivedCount;
    sink.beginSend();
    for (let item = first; item < first + count; item++) {
      sink.receive(
        items.get(item, Item.flow),
        items.get(item, Item.number),
        items.get(item, Item.sizeBytes),
        items.get(item, Item.producedNs),
        items.get(item, Item.isUsable) === 1,
      );
    }
    batches.set(batch, Batch.hasFailed, Number(sink.receivedCount === receivedBefore));
    this.reports.batchEnded(route, batch);
    this.heldCount -= count;
    if (this.heldCount === 0) this.host.onLinkEmpty();
  }

  onCreditsAwaited(route: Route, count: number): void {
    this.reports.creditsAwaited(route, count);
  }

  onBatchCrossing(route: Route, batch: number): void {
    this.reports.batchCrossing(route, batch);
  }

  onBatchArrived(route: Route, batch: number): void {
    this.reports.batchArrived(route, batch);
  }

  onReturnSent(route: Route): void {
    this.reports.returnSent(route);
  }

  onReturnArrived(route: Route): void {
    this.reports.returnArrived(route);
  }
}
