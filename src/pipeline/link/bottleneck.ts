import { NS_PER_SECOND } from '../../units';
import type { Limit } from './costs';
import type { Route } from './route';
import type { LinkModel } from './link-model';
import { Doing } from './meters';

/** `offered` means that the link has kept up: it would carry more if it were given more. */
export type Bottleneck = Limit | 'offered';

export interface Verdict {
  bottleneck: Bottleneck;
  /** The evidence: how much of the time that part was busy or held up. For `offered`, it is the busiest part's. */
  share: number;
}

/** A part this busy is the limit, whatever else is going on. */
const SATURATED_SHARE = 0.95;
/** One this busy is the limit if batches are piling up before it. */
const PRESSED_SHARE = 0.75;
const PILE_OF_BATCHES = 3;
/** A link that keeps a sender or the reader waiting for less of the time than this is keeping up. */
const HELD_UP_SHARE = 0.5;

function mostOver(routes: readonly Route[], valueOf: (route: Route) => number): number {
  return Math.max(...routes.map(valueOf));
}

function isLimiting({ share }: Verdict, batchesAtIt: number): boolean {
  return share >= (batchesAtIt >= PILE_OF_BATCHES ? PRESSED_SHARE : SATURATED_SHARE);
}

/** Under a short linger a synchronous route is never free for long, yet it has room to spare while batches are small. */
function syncLoad(route: Route, batchSize: number, atNs: number): number {
  const batches = route.startedBatches.lately(atNs);
  const fill = batches > 0 ? route.startedItems.lately(atNs) / batches / batchSize : 1;
  return (1 - route.sender.times[Doing.idle].shareLately(atNs)) * fill;
}

/**
 * Names the bottleneck from how the parts spent their time lately, without the formulas. A slow receiver or wire also
 * leaves the sender without credits, so the window is blamed only when no part is busy enough to explain the wait.
 */
export function findBottleneck(model: LinkModel, atNs: number, readerWaitingShare = 0): Verdict {
  const { routes, settings } = model;
  const senders: Verdict = {
    bottleneck: 'senders',
    share: mostOver(routes, (route) => route.sender.busyShareLately(atNs)),
  };
  const wire: Verdict = { bottleneck: 'wire', share: model.wire.busyShareLately(atNs) };
  const receivers: Verdict = {
    bottleneck: 'receivers',
    share: mostOver(routes, (route) => route.receiver.busyShareLately(atNs)),
  };
  const busiest = [senders, wire, receivers].reduce((a, b) => (b.share > a.share ? b : a));
  const keepingUp: Verdict = { bottleneck: 'offered', share: busiest.share };
  const waiting = mostOver(routes, (route) => route.sender.times[Doing.waiting].shareLately(atNs));
  const isReaderHeldUp = readerWaitingShare >= HELD_UP_SHARE;

  // The ends of a synchronous route take turns, so their work is part of the round trip.
  if (settings.mode === 'sync') {
    if (wire.share >= SATURATED_SHARE) return wire;
    const isPressed = mostOver(routes, (route) => syncLoad(route, settings.batchSize, atNs)) >= PRESSED_SHARE;
    return isPressed || isReaderHeldUp ? { bottleneck: 'roundTrip', share: waiting } : keepingUp;
  }
  // Of several parts at their limit, the last sets the pace of delivery.
  if (
    isLimiting(
      receivers,
      mostOver(routes, (route) => route.nextArrived - route.nextDelivered),
    )
  )
    return receivers;
  if (isLimiting(wire, model.batchesAtWire)) return wire;
  if (isLimiting(senders, 0)) return senders;
  if (waiting < HELD_UP_SHARE && !isReaderHeldUp) return keepingUp;
  const isExplained = busiest.share >= SATURATED_SHARE * (waiting + senders.share);
  return isExplained ? busiest : { bottleneck: 'window', share: waiting };
}

/**
 * A route's items per second lately. Batches come in lumps, so the count runs from the last delivery before the window
 * to the last within it. Counting over the window alone would flicker above and below a steady rate.
 */
export function routeThroughput({ window }: LinkModel, route: Route, atNs: number): number {
  const lengthNs = window.lengthNs(atNs);
  const beforeNs = route.lastDeliveryNs.atWindowStart(atNs);
  const wasQuiet = beforeNs < atNs - 2 * lengthNs;
  const spanNs = Math.max(1, lengthNs, wasQuiet ? 0 : route.lastDeliveryNs.total(atNs) - beforeNs);
  return (route.deliveredItems.lately(atNs) * NS_PER_SECOND) / spanNs;
}

export function throughput(model: LinkModel, atNs: number): number {
  return model.routes.reduce((sum, route) => sum + routeThroughput(model, route, atNs), 0);
}
