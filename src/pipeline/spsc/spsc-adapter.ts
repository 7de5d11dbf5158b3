import { Stat, type StatCounters } from '../../buffers/buffer-stats';
import type { BufferAdapter, BufferHost } from '../adapters/buffer-adapter';
import type { Intervention } from '../scenario/scenario';
import type { OfferedRecord } from '../stages/offered-record';
import { Accounts } from './accounts';
import { NameRegion } from './name-region';
import { isForRegion, type RingIntervention, type SpscIntervention, type SpscSettings } from './settings';

/** What the two modes share: the figures, and the name region. The rings count as one buffer in BufferStats. */
export abstract class SpscAdapter implements BufferAdapter {
  readonly accounts: Accounts;
  readonly region: NameRegion;
  readonly stats: readonly StatCounters[];
  readonly counters: Float64Array;

  constructor(protected readonly host: BufferHost<SpscSettings>) {
    this.accounts = new Accounts(host.reporter);
    this.region = new NameRegion(host.scenario.buffer.regionBytes, this.accounts);
    this.stats = [this.accounts.stats];
    this.counters = this.accounts.counters;
  }

  get memoryBytes(): number {
    return this.accounts.stats[Stat.buffer_size] + this.region.allocator.region.length;
  }

  utilisation(): number {
    return this.accounts.unreadBytes / Math.max(1, this.accounts.stats[Stat.buffer_size]);
  }

  intervene(given: Intervention): void {
    const intervention = given as SpscIntervention;
    if (isForRegion(intervention)) this.region.intervene(intervention);
    else this.interveneInRings(intervention);
  }

  abstract offer(record: OfferedRecord): void;
  abstract onLinkRoom(): void;
  abstract stop(): void;
  protected abstract interveneInRings(intervention: RingIntervention): void;
}
