import { NS_PER_SECOND } from '../time';
import type { Limit } from './costs';
import type { Lane } from './lane';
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
/** A link that holds records up for less of the time than this is keeping up. */
const BACKED_UP_SHARE = 0.75;

function mostOver(lanes: readonly Lane[], shareOf: (lane: Lane) => number): number {
  return Math.max(...lanes.map(shareOf));
}

/** A synchronous lane is never free for long under a short linger, yet has room to spare while its batches are small. */
function heldUpShare({ settings }: LinkModel, lane: Lane, atNs: number): number {
  const waiting = lane.sender.times[Doing.waiting].shareLately(atNs);
  if (waiting === 0) return 0;
  const batches = lane.startedBatches.lately(atNs);
  const fill =
    settings.mode === 'sync' && batches > 0 ? lane.startedItems.lately(atNs) / batches / settings.batchSize : 1;
  return (waiting + lane.sender.busyShareLately(atNs)) * fill;
}

/**
 * Names the bottleneck from how the parts spent their time lately, without the formulas. A slow receiver or wire also
 * leaves the sender without credits, so the window is blamed only when no part is busy enough to explain the wait.
 */
export function findBottleneck(model: LinkModel, atNs: number, readerWaitingShare = 0): Verdict {
  const { lanes, wire, settings } = model;
  const isSync = settings.mode === 'sync';
  const parts: Verdict[] = [
    { bottleneck: 'senders', share: mostOver(lanes, (lane) => lane.sender.busyShareLately(atNs)) },
    { bottleneck: 'wire', share: wire.busyShareLately(atNs) },
    { bottleneck: 'receivers', share: mostOver(lanes, (lane) => lane.receiver.busyShareLately(atNs)) },
  ];
  // The last saturated part sets the pace. The ends of a synchronous lane take turns: their work is the round trip.
  const saturated = parts.findLast(
    ({ bottleneck, share }) => share >= SATURATED_SHARE && (!isSync || bottleneck === 'wire'),
  );
  if (saturated !== undefined) return saturated;
  const busiest = parts.reduce((a, b) => (b.share > a.share ? b : a));
  const heldUp = mostOver(lanes, (lane) => heldUpShare(model, lane, atNs));
  const backedUp = Math.max(heldUp, readerWaitingShare);
  if (backedUp < BACKED_UP_SHARE) return { bottleneck: 'offered', share: busiest.share };
  if (!isSync && (heldUp === 0 || busiest.share >= SATURATED_SHARE * backedUp)) return busiest;
  const share = mostOver(lanes, (lane) => lane.sender.times[Doing.waiting].shareLately(atNs));
  return { bottleneck: isSync ? 'roundTrip' : 'window', share };
}

/**
 * A lane's items per second lately. Batches come in lumps, so the count runs from the last delivery before the window
 * to the last within it. Counting over the window alone would flicker above and below a steady rate.
 */
export function laneThroughput({ window }: LinkModel, lane: Lane, atNs: number): number {
  const lengthNs = window.lengthNs(atNs);
  const sinceNs = Math.max(lane.lastDeliveryNs.atWindowStart(atNs), atNs - lengthNs - window.sliceNs);
  const spanNs = Math.max(1, lengthNs, lane.lastDeliveryNs.total(atNs) - sinceNs);
  return (lane.deliveredItems.lately(atNs) * NS_PER_SECOND) / spanNs;
}

export function throughput(model: LinkModel, atNs: number): number {
  return model.lanes.reduce((sum, lane) => sum + laneThroughput(model, lane, atNs), 0);
}
