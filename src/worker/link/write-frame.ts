import { throughput } from '../../pipeline/link/bottleneck';
import type { CostedLink } from '../../pipeline/link/costed-link';
import { Item } from '../../pipeline/link/items';
import { Batch, type Route, Return } from '../../pipeline/link/route';
import { type Activity, Doing, Spell } from '../../pipeline/link/meters';
import type { Simulation } from '../../pipeline/run/simulation';
import type { FrameWriter } from '../frame/frame-writer';
import type { SceneRequest } from '../protocol';
import { locateRecord, type Place, writersByRoute } from './locate';
import * as tables from './tables';

/** The height that a route needs at least, and what the rest of the scene takes. */
const ROUTE_PX = 42;
const SURROUNDS_PX = 80;
/** A few routes may have less, so that a small scene still shows them all. */
const SQUEEZED_ROUTE_PX = 32;
const MOST_SQUEEZED_ROUTES = 4;
const MOST_ROUTES = 12;
const MOST_WRITERS = 8;
const MOST_MOVING = 32;
const MOST_STRIPES = 8;
/** Of the batches that queue for the wire or the receiver, the one being served included. */
const MOST_QUEUING = 4;
const TRACE_ROUND_TRIPS = 3;

/** Serials from `from` up to `to`, evenly thinned. Each stays in the selection from frame to frame. */
function thinned(from: number, to: number): number[] {
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2((to - from) / MOST_MOVING)));
  const serials = [];
  for (let serial = Math.ceil(from / stride) * stride; serial < to; serial += stride) serials.push(serial);
  return serials;
}

function routesThatFit(heightPx: number): number {
  const squeezed = Math.min(MOST_SQUEEZED_ROUTES, (heightPx - SURROUNDS_PX) / SQUEEZED_ROUTE_PX);
  const roomy = Math.min(MOST_ROUTES, (heightPx - SURROUNDS_PX) / ROUTE_PX);
  return Math.floor(Math.max(1, squeezed, roomy));
}

function firstFew(from: number, to: number): number[] {
  return Array.from({ length: Math.min(MOST_QUEUING, to - from) }, (_, index) => from + index);
}

function writeBatches(frame: FrameWriter, route: Route, followed: number | undefined, stripes: number[]): void {
  const { batches, items, nextDelivered, nextArrived, nextCrossed } = route;
  const shown = new Set([
    ...firstFew(Math.max(0, nextDelivered - 1), nextDelivered),
    ...firstFew(nextDelivered, nextArrived),
    ...thinned(nextArrived, nextCrossed),
    ...firstFew(nextCrossed, batches.tail),
    ...firstFew(Math.max(nextCrossed, batches.tail - 1), batches.tail),
    ...(followed === undefined ? [] : [followed]),
  ]);
  for (const batch of shown) {
    const field = (name: keyof typeof Batch): number => batches.get(batch, Batch[name]);
    const isDelivered = batch < nextDelivered;
    const stripeCount = isDelivered ? 0 : Math.min(MOST_STRIPES, field('count'));
    frame.add(tables.BATCHES, {
      route: route.index,
      batch,
      count: field('count'),
      startedNs: field('startedNs'),
      sentNs: field('sentNs'),
      crossingNs: field('crossingNs'),
      crossedNs: field('crossedNs'),
      arrivedNs: field('arrivedNs'),
      receivingNs: field('receivingNs'),
      deliveredNs: field('deliveredNs'),
      isDelivered,
      hasFailed: field('hasFailed'),
      isFollowed: batch === followed,
      firstStripe: stripes.length,
      stripeCount,
    });
    for (let stripe = 0; stripe < stripeCount; stripe++) {
      stripes.push(items.get(field('firstItem') + sampleOf(stripe, field('count') / stripeCount), Item.flow));
    }
  }
}

/** A record of the `index`th stretch of `length`. A fixed stride would show only one of several alternating writers. */
function sampleOf(index: number, length: number): number {
  return Math.floor(index * length + ((index * 0.618 * length) % Math.floor(length)));
}

function writeRoute(frame: FrameWriter, link: CostedLink, route: Route, writers: number[], place?: Place): void {
  const { sender, receiver, waitingCount, returns } = route;
  const atNs = link.model.window.clock.nowNs;
  frame.add(tables.ROUTES, {
    route: route.index,
    writerCount: writers.length,
    waiting: waitingCount,
    oldestArrivedNs: waitingCount > 0 ? route.oldestArrivedNs : NaN,
    followed: place?.in === 'queue' ? place.ahead : -1,
    credits: route.creditsAtSender,
    owed: route.creditsOwed,
    senderDoing: sender.doing,
    senderWorking: sender.times[Doing.working].shareLately(atNs),
    senderWaiting: sender.times[Doing.waiting].shareLately(atNs),
    receiverDoing: receiver.doing,
    receiverWorking: receiver.times[Doing.working].shareLately(atNs),
    receiverReturning: receiver.times[Doing.returning].shareLately(atNs),
    beforeWire: route.batches.tail - route.nextCrossed - Number(sender.doing === Doing.working),
    beforeReceiver: route.nextArrived - route.nextDelivered - Number(receiver.doing === Doing.working),
    delivered: route.deliveredItems.total(atNs),
  });
  for (const writer of writers.slice(0, MOST_WRITERS)) frame.add(tables.ROUTE_WRITERS, { route: route.index, writer });
  const perCell = Math.ceil(link.model.settings.queueSize / tables.QUEUE_CELLS);
  for (let cell = 0; cell * perCell < waitingCount; cell++) {
    const item = route.nextWaiting + Math.min(waitingCount - 1, sampleOf(cell, perCell));
    frame.add(tables.QUEUED, { route: route.index, writer: route.items.get(item, Item.flow) });
  }
  for (const serial of thinned(returns.head, returns.tail)) {
    frame.add(tables.RETURNS, { route: route.index, sentNs: returns.get(serial, Return.sentNs) });
  }
}

function writeSpells(frame: FrameWriter, { spells }: Activity, route: number, part: number, sinceNs: number): void {
  let toNs = Infinity;
  for (let spell = spells.tail - 1; spell >= spells.head && toNs > sinceNs; spell--) {
    const fromNs = spells.get(spell, Spell.fromNs);
    frame.add(tables.SPELLS, { route, part, doing: spells.get(spell, Spell.doing), fromNs, toNs });
    toNs = fromNs;
  }
}

/** A few round trips, or less if the busiest part's spells are not kept that long. */
function traceLengthNs(link: CostedLink, route: Route, atNs: number): number {
  const { costs, wire } = link.model;
  const keptNs = [route.sender, wire, route.receiver].map(({ spells }) =>
    spells.head === 0 ? Infinity : 2 ** Math.floor(Math.log2(atNs - spells.get(spells.head, Spell.fromNs))),
  );
  const wantedNs = TRACE_ROUND_TRIPS * costs.roundTripNs(link.meanRecordBytes(atNs) || 0);
  // Rounded, so that the scale holds still while record sizes vary.
  return Math.max(1, Math.min(Number(wantedNs.toPrecision(1)), ...keptNs));
}

function writeCeilings(frame: FrameWriter, link: CostedLink, atNs: number, scale: number): void {
  const recordBytes = link.meanRecordBytes(atNs);
  if (Number.isNaN(recordBytes)) return;
  const ceilings = link.model.costs.ceilings(recordBytes).toSorted((a, b) => a.perSecond - b.perSecond || 0);
  for (const { limit, perSecond } of ceilings) {
    frame.add(tables.CEILINGS, { limit: tables.BOTTLENECKS.indexOf(limit), perSecond: perSecond * scale });
  }
}

export function writeLinkFrame(
  frame: FrameWriter,
  simulation: Simulation,
  link: CostedLink,
  request: SceneRequest,
): void {
  const { model, hands } = link;
  const { scale } = simulation.scenario;
  const atNs = simulation.clock.nowNs;
  const writers = writersByRoute(simulation, link);
  const room = routesThatFit(request.heightPx);
  const busiest = model.routes.toSorted((a, b) => writers[b.index].length - writers[a.index].length).slice(0, room);
  const shown = busiest.toSorted((a, b) => a.index - b.index);
  const { selection } = request;
  const traced = shown.find(({ index }) => selection && 'lane' in selection && index === selection.lane) ?? busiest[0];
  const traceNs = traceLengthNs(link, traced, atNs);
  const { bottleneck, share } = link.verdict(atNs);
  frame.add(tables.LINK, {
    bottleneck: tables.BOTTLENECKS.indexOf(bottleneck),
    share,
    perSecond: throughput(model, atNs) * scale,
    latelyNs: model.window.lengthNs(atNs),
    traceNs,
    inHands: hands.length,
    wireBusy: model.wire.busyShareLately(atNs),
    hiddenRoutes: model.routes.length - shown.length,
  });
  writeCeilings(frame, link, atNs, scale);
  for (let item = hands.head; item < Math.min(hands.tail, hands.head + tables.QUEUE_CELLS); item++) {
    frame.add(tables.QUEUED, { route: tables.NO_ROUTE, writer: hands.get(item, Item.flow) });
  }
  const followed = request.followed && locateRecord(simulation, link, request.followed);
  const stripes: number[] = [];
  for (const route of shown) {
    const place = followed?.route === route ? followed : undefined;
    writeRoute(frame, link, route, writers[route.index], place);
    writeBatches(frame, route, place?.in === 'batch' ? place.batch : undefined, stripes);
  }
  frame.addNumbers(tables.STRIPES, stripes);
  [traced.sender, model.wire, traced.receiver].forEach((activity, part) =>
    writeSpells(frame, activity, traced.index, part, atNs - traceNs),
  );
}
