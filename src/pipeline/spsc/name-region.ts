import {
  BLOB_HEAD_OFFSET,
  BlobIdAllocator,
  type BlobSpan,
  indexEntryOffset,
} from '../../buffers/blob-ids/blob-id-allocator';
import { type BlobIterator, IterableView } from '../../buffers/blob-ids/iterable-view';
import type { Accounts } from './accounts';
import type { Corruption, RegionIntervention } from './settings';
import { Counter, REGION_ERRORS, type RegionError, SPSC_EVENTS, VIEW_MOVES } from './vocabulary';

const utf8 = new TextEncoder();

export function errorCode(error: RegionError | null): number {
  return error === null ? -1 : REGION_ERRORS.indexOf(error);
}

/** The blob-ID region, with the damage and the single calls that a scenario can aim at it. */
export class NameRegion {
  readonly allocator: BlobIdAllocator;
  /** The view and iterator that the user's calls act on. */
  view: IterableView;
  iterator: BlobIterator = null;
  /** Writers that are stuck between the two phases of Allocate, oldest first. */
  readonly unpublished: { claim: BlobSpan; blob: Uint8Array }[] = [];
  /** Why the latest Allocate failed, or null if it did not. */
  lastFailure: RegionError | null = null;

  constructor(
    sizeBytes: number,
    private readonly accounts: Accounts,
  ) {
    this.allocator = new BlobIdAllocator(new Uint8Array(sizeBytes));
    this.allocator.init();
    this.view = new IterableView(this.allocator);
    this.syncCounters();
  }

  allocate(text: string): number | RegionError {
    const result = this.allocator.allocate(utf8.encode(text));
    this.lastFailure = typeof result === 'string' ? result : null;
    this.syncCounters();
    return result;
  }

  reportFailure(error: RegionError, text: string): void {
    const remainingBytes = this.allocator.remainingBytes() ?? 0;
    this.accounts.report(SPSC_EVENTS.allocate_failed, errorCode(error), utf8.encode(text).length, remainingBytes);
  }

  intervene(intervention: RegionIntervention): void {
    try {
      this.perform(intervention);
    } catch (error) {
      this.accounts.reportMisuse(error);
    }
    this.syncCounters();
  }

  private perform(intervention: RegionIntervention): void {
    const { view, accounts } = this;
    switch (intervention.action) {
      case 'leave-unpublished':
        return this.claimAndPause();
      case 'publish-entry':
        return this.publishOldest();
      case 'corrupt-entry':
        return this.corrupt(intervention.id, intervention.damage);
      case 'call-allocate':
        return this.callAllocate(intervention.text);
      case 'call-begin':
        return this.moveTo(view.begin(), 'begin', 0);
      case 'call-find':
        return this.moveTo(view.find(intervention.id), 'find', intervention.id);
      case 'call-next':
        return this.moveTo(view.next(this.iterator), '++', (this.iterator?.id ?? 0) + 1);
      case 'call-take-error':
        return accounts.report(SPSC_EVENTS.call_take_error, errorCode(view.takeError()));
      case 'call-close-view':
        view.close();
        this.view = new IterableView(this.allocator);
        this.iterator = null;
        return accounts.report(SPSC_EVENTS.call_close_view);
    }
  }

  private callAllocate(text: string): void {
    const id = this.allocate(text);
    if (typeof id === 'string') return this.reportFailure(id, text);
    const { allocator } = this;
    this.accounts.report(SPSC_EVENTS.call_allocate, id, allocator.entrySizeBytes(id), allocator.entryOffset(id));
  }

  private moveTo(iterator: BlobIterator, move: (typeof VIEW_MOVES)[number], wantedId: number): void {
    this.iterator = iterator;
    const error = errorCode(this.view.error);
    this.accounts.report(SPSC_EVENTS.call_move, VIEW_MOVES.indexOf(move), wantedId, iterator?.id ?? -1, error);
  }

  private claimAndPause(): void {
    const text = `late:${this.allocator.nextId}`;
    const blob = utf8.encode(text);
    const claim = this.allocator.claim(blob.length);
    this.lastFailure = typeof claim === 'string' ? claim : null;
    if (typeof claim === 'string') return this.reportFailure(claim, text);
    this.unpublished.push({ claim, blob });
    this.accounts.report(SPSC_EVENTS.entry_claimed, claim.id);
  }

  private publishOldest(): void {
    const paused = this.unpublished.shift();
    if (paused === undefined) return this.accounts.reportNoEffect('nothing-unpublished');
    const id = this.allocator.publish(paused.claim, paused.blob);
    if (typeof id === 'number') this.accounts.report(SPSC_EVENTS.entry_published, id);
    else
      this.accounts.report(
        SPSC_EVENTS.allocate_failed,
        errorCode(id),
        paused.blob.length,
        this.allocator.remainingBytes() ?? 0,
      );
  }

  private corrupt(wantedId: number | undefined, damage: Corruption): void {
    const { allocator } = this;
    const id = wantedId ?? allocator.nextId >>> 1;
    const pastEnd = allocator.region.length + 1;
    if (damage === 'header') {
      allocator.store(BLOB_HEAD_OFFSET, pastEnd);
    } else if (id < allocator.nextId) {
      if (damage === 'zero') allocator.store(indexEntryOffset(id), 0);
      allocator.store(indexEntryOffset(id) + 4, damage === 'zero' ? 0 : pastEnd);
    } else {
      return this.accounts.reportNoEffect('no-such-entry');
    }
    this.accounts.report(SPSC_EVENTS.entry_corrupted, id, errorCode(allocator.blobError(id)));
  }

  private syncCounters(): void {
    const { counters } = this.accounts;
    counters[Counter.next_id] = this.allocator.nextId;
    counters[Counter.blob_head] = this.allocator.blobHead;
    counters[Counter.remaining_bytes] = this.allocator.remainingBytes() ?? 0;
  }
}
