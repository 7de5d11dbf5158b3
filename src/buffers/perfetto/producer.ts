import type { Deque } from '../deque';
import type { Arbiter } from './arbiter';
import { ChunkFlag } from './central/central-buffer';
import { Acknowledges, type CommitRequest, type Inbox, type Patch } from './commit-request';
import type { ProducerConfig } from './session-config';
import type { ProducerListener } from './session-listener';
import { PAGE_HEADER_BYTES, PageState, SharedMemory } from './shared-memory';
import type { TraceWriter } from './trace-writer';
import { paddedVarint } from './varint';

/**
 * A traced process, in the role of Perfetto's `SharedMemoryArbiter`. It gathers what its writers return into one
 * pending request. Its event loop is whoever calls `send`.
 */
export class Producer implements Arbiter {
  readonly memory: SharedMemory;
  /** A writer's id is its index here plus one. */
  readonly writers: TraceWriter[] = [];
  pending: CommitRequest;
  /** A process that has died sends nothing more. It stays connected until the service notices. */
  alive = true;
  connected = true;

  constructor(
    readonly index: number,
    readonly config: ProducerConfig,
    readonly inbox: Inbox,
    readonly listener: ProducerListener,
  ) {
    this.memory = new SharedMemory(config.sharedMemoryBytes, config.pageBytes);
    this.pending = inbox.newRequest(index);
  }

  get pendingIsHalfOfMemory(): boolean {
    const { pageBytes, sizeBytes } = this.memory;
    return this.pending.pages.length * (pageBytes - PAGE_HEADER_BYTES) >= sizeBytes / 2;
  }

  writerOfPage(page: number): TraceWriter {
    return this.writers[this.memory.writerIdOf(page) - 1];
  }

  returnChunk(page: number): void {
    // A chunk that may yet be patched in place must not be scraped as complete.
    const staysOpen = this.config.directPatching && (this.memory.flagsOf(page) & ChunkFlag.NEEDS_PATCH) !== 0;
    if (!staysOpen) this.memory.setState(page, PageState.COMPLETE);
    this.pending.pages.push(page);
    this.listener.requestGrew?.(this.index, this.pendingIsHalfOfMemory);
  }

  /** Takes patches from the front of a writer's list for as long as they are ready. */
  takeReadyPatches(patches: Deque<Patch>): void {
    while (patches.length > 0 && patches.at(0).lengthBytes >= 0) {
      const patch = patches.shift();
      patch.endsGroup = patches.length === 0 || patches.at(0).chunkId !== patch.chunkId;
      if (this.config.directPatching && this.patchDirectly(patch)) continue;
      this.pending.patches.push(patch);
      this.listener.requestGrew?.(this.index, true);
    }
  }

  /** Sends the pending request, unless it is empty. No page is freed until the service handles it. */
  send(): void {
    const request = this.pending;
    if (request.isEmpty || !this.alive) return;
    for (let index = 0; index < request.pages.length; index++) {
      this.memory.setState(request.pages.at(index), PageState.COMPLETE);
    }
    this.inbox.requests.push(request);
    this.pending = this.inbox.newRequest(this.index);
    this.listener.requestSent?.(this.index, request.pages.length, request.patches.length);
  }

  /** Reacts to a flush or stop request. The acknowledgement queues behind everything returned so far. */
  answer(request: Acknowledges, flushId: number): void {
    if (this.config.onFlush === 'hang' || !this.alive) return;
    if (this.config.onFlush === 'writers') {
      for (const writer of this.writers) if (writer.isBetweenPackets) writer.flush();
    }
    this.send();
    this.pending.acknowledges = request;
    this.pending.flushId = flushId;
    this.send();
  }

  isAskedFor(request: Acknowledges): boolean {
    return this.connected && (request === Acknowledges.STOP || this.config.onFlush !== 'none');
  }

  private patchDirectly(patch: Patch): boolean {
    const { memory } = this;
    const { pages } = this.pending;
    for (let index = pages.length - 1; index >= 0; index--) {
      const page = pages.at(index);
      if (memory.writerIdOf(page) !== patch.writerId || memory.chunkIdOf(page) !== patch.chunkId) continue;
      memory.view.setUint32(memory.payloadStart(page) + patch.offset, paddedVarint(patch.lengthBytes), true);
      if (patch.endsGroup) {
        memory.setCountAndFlags(page, memory.countOf(page), memory.flagsOf(page) & ~ChunkFlag.NEEDS_PATCH);
        memory.setState(page, PageState.COMPLETE);
        this.listener.patchedDirectly?.(this.writerOfPage(page).index, patch.chunkId, page);
      }
      this.inbox.retirePatch(patch);
      return true;
    }
    return false;
  }
}
