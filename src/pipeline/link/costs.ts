import { NS_PER_SECOND } from '../../units';
import type { LinkSettings } from './settings';

/** What can cap a link's throughput. A synchronous link has a round trip where an asynchronous one has a window. */
export type Limit = 'senders' | 'wire' | 'receivers' | 'window' | 'roundTrip';

export interface Ceiling {
  limit: Limit;
  perSecond: number;
}

/** Rounds up, but not for the error in dividing by a speed such as 0.1. */
function timeToMoveNs(sizeBytes: number, bytesPerNs: number): number {
  return Math.ceil((sizeBytes / bytesPerNs) * (1 - 2 * Number.EPSILON));
}

/** How long each part of the link takes over a batch of `count` items and `sizeBytes` in all. */
export class Costs {
  constructor(readonly settings: LinkSettings) {}

  copyNs(sizeBytes: number): number {
    return this.settings.transfer === 'shared' ? 0 : timeToMoveNs(sizeBytes, this.settings.copyBytesPerNs);
  }

  allocationNs(count: number): number {
    return this.settings.allocates ? count * this.settings.allocationNs : 0;
  }

  senderNs(count: number, sizeBytes: number): number {
    const { callNs, sendRecordNs } = this.settings;
    return callNs + count * sendRecordNs + this.allocationNs(count) + this.copyNs(sizeBytes);
  }

  wireNs(count: number, sizeBytes: number): number {
    const { transfer, descriptorBytes, wireBytesPerNs } = this.settings;
    return timeToMoveNs(transfer === 'shared' ? count * descriptorBytes : sizeBytes, wireBytesPerNs);
  }

  receiverNs(count: number, sizeBytes: number): number {
    const { callNs, receiveRecordNs } = this.settings;
    return callNs + count * receiveRecordNs + this.allocationNs(count) + this.copyNs(sizeBytes);
  }

  /** From the start of a full batch until its credits or reply are back, if it never queues. */
  roundTripNs(itemBytes: number): number {
    const { batchSize, callNs, holdNs, delayNs } = this.settings;
    const sizeBytes = batchSize * itemBytes;
    const outNs = this.senderNs(batchSize, sizeBytes) + this.wireNs(batchSize, sizeBytes) + delayNs;
    return outNs + this.receiverNs(batchSize, sizeBytes) + callNs + holdNs + delayNs;
  }

  /** The most that each limit lets through, with full batches of equal items spread evenly over the routes. */
  ceilings(itemBytes: number): Ceiling[] {
    const { mode, batchSize, lanes: routes, credits, creditsPerReturn, callNs } = this.settings;
    const sizeBytes = batchSize * itemBytes;
    const ceiling = (limit: Limit, items: number, everyNs: number): Ceiling => ({
      limit,
      perSecond: (items * NS_PER_SECOND) / everyNs,
    });
    const wire = ceiling('wire', batchSize, this.wireNs(batchSize, sizeBytes));
    if (mode === 'sync') return [wire, ceiling('roundTrip', routes * batchSize, this.roundTripNs(itemBytes))];
    const returnsNs = (callNs * batchSize) / creditsPerReturn;
    return [
      ceiling('senders', routes * batchSize, this.senderNs(batchSize, sizeBytes)),
      wire,
      ceiling('receivers', routes * batchSize, this.receiverNs(batchSize, sizeBytes) + returnsNs),
      ceiling('window', routes * credits, this.roundTripNs(itemBytes)),
    ];
  }

  lowestCeiling(itemBytes: number): Ceiling {
    return this.ceilings(itemBytes).reduce((lowest, each) => (each.perSecond < lowest.perSecond ? each : lowest));
  }
}
