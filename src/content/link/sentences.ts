import type { LINK_EVENTS } from '../../pipeline/link/vocabulary';
import { formatBytes, formatCount, formatCountOf, formatNs } from '../words/format';
import type { Sentences, Telling } from '../types';

/** People count routes and batches from 1. */
export function routeName(route: number): string {
  return `route ${route + 1}`;
}

export function batchName(batch: number): string {
  return `Batch ${formatCount(batch + 1)}`;
}

function ofRoute(route: number, { scenario }: Telling): string {
  return scenario.link.lanes > 1 ? ` of ${routeName(route)}` : '';
}

function batchOf({ route, batch }: { route: number; batch: number }, telling: Telling): string {
  return `${batchName(batch)}${ofRoute(route, telling)}`;
}

export const LINK_SENTENCES: Sentences<typeof LINK_EVENTS> = {
  batch_started: ({ args }, telling) => {
    const { batchSize } = telling.scenario.link;
    const load = `${telling.records(args.count)} (${formatBytes(args.sizeBytes)})`;
    if (batchSize === 1) return `${batchOf(args, telling)} sets off with just ${load}: every one pays for a call.`;
    return args.count === batchSize
      ? `${batchOf(args, telling)} is full: the sender takes ${load} in one call.`
      : `${batchOf(args, telling)} sets off part full with ${load}: the oldest has waited ${formatNs(args.waitedNs)}.`;
  },
  batch_crossing: ({ args }, telling) => {
    const after = args.waitedNs > 0 ? `, after waiting ${formatNs(args.waitedNs)} for its turn` : '';
    return `${batchOf(args, telling)} has the wire for ${formatNs(args.wireNs)}${after}.`;
  },
  batch_arrived: ({ args }, telling) => {
    const behind = formatCountOf(args.batchesAhead, 'other');
    return `${batchOf(args, telling)} reaches the receiver${args.batchesAhead > 0 ? `, and waits behind ${behind}` : ''}.`;
  },
  batch_delivered: ({ args }, telling) =>
    `${batchOf(args, telling)} delivers ${telling.records(args.count)}, ${formatNs(args.tookNs)} after it set off.`,
  batch_failed: ({ args }, telling) =>
    `${batchOf(args, telling)} fails at the sink, and loses ${telling.records(args.count)}.`,
  credits_awaited: ({ args }, telling) =>
    `The sender${ofRoute(args.route, telling)} must wait: its next batch needs ${formatCountOf(args.needed, 'credit')}, and it has ${formatCount(args.credits)}.`,
  credits_sent: ({ args }, telling) => {
    const owed = args.stillOwed > 0 ? `, and still owes ${formatCount(args.stillOwed)}` : '';
    return `The receiver${ofRoute(args.route, telling)} spends a call to return ${formatCountOf(args.count, 'credit')}${owed}.`;
  },
  credits_returned: ({ args }, telling) =>
    `The sender${ofRoute(args.route, telling)} gets ${formatCountOf(args.count, 'credit')} back, and now has ${formatCount(args.credits)}.`,
  reply_sent: ({ args }, telling) => `The receiver${ofRoute(args.route, telling)} replies that the batch is done.`,
  reply_returned: ({ args }, telling) =>
    `The reply is back. The sender${ofRoute(args.route, telling)} did nothing for ${formatNs(args.waitedNs)} but wait for it.`,
  room_awaited: ({ args }, telling) =>
    `The link’s queue${ofRoute(args.route, telling)} is full, so the reader stops and the buffer has to hold the rest.`,
  room_returned: ({ args }) => `The link has room again after ${formatNs(args.waitedNs)}, and the reader goes on.`,
};
