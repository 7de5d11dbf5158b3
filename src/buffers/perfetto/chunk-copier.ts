import type { Deque } from '../deque';
import type { CentralBuffer } from './central/central-buffer';
import type { Patch } from './commit-request';
import type { Producer } from './producer';
import type { ServiceListener } from './session-listener';
import { PageState } from './shared-memory';
import { paddedVarint } from './varint';

/** The part of the service that moves chunks and patches from shared memory into the central buffers. */
export class ChunkCopier {
  /** A fault to inject: this many of the next patch groups vanish on their way. */
  patchGroupsToLose = 0;
  /** One patch call's offsets and values. */
  private readonly replacements: number[] = [];

  constructor(
    private readonly buffers: readonly CentralBuffer[],
    private readonly listener: ServiceListener,
  ) {}

  commit(producer: Producer, page: number): void {
    const { memory } = producer;
    memory.setState(page, PageState.BEING_READ);
    this.copy(producer, page, true, false);
    memory.free(page);
    this.listener.pageFreed?.(producer.writerOfPage(page).index, memory.chunkIdOf(page), page);
  }

  /** Applies and removes the group at the front of a request's patches. */
  applyPatchGroup(producer: Producer, patches: Deque<Patch>): void {
    const { writerId, chunkId } = patches.at(0);
    const writer = producer.writers[writerId - 1];
    let count = 0;
    for (let ended = false; !ended; count++) {
      const patch = patches.shift();
      this.replacements[2 * count] = patch.offset;
      this.replacements[2 * count + 1] = paddedVarint(patch.lengthBytes);
      ended = patch.endsGroup;
      producer.inbox.retirePatch(patch);
    }
    if (this.patchGroupsToLose > 0) {
      this.patchGroupsToLose--;
      this.listener.patchLost?.(writer.index, chunkId);
    } else {
      this.buffers[writer.config.buffer].patch(writer.sequence, chunkId, this.replacements, count, false);
    }
  }

  /** Copies what it can in page order, which need not be id order, and changes nothing in shared memory. */
  scrape(producer: Producer): void {
    if (!producer.config.scraping) return;
    const { memory } = producer;
    let chunkCount = 0;
    for (let page = 0; page < memory.pageCount; page++) {
      const state = memory.stateOf(page);
      const complete = state === PageState.COMPLETE;
      if (!complete && (state !== PageState.BEING_WRITTEN || memory.countOf(page) < 2)) continue;
      this.copy(producer, page, complete, true);
      chunkCount++;
    }
    this.listener.scrapeFinished?.(producer.index, chunkCount);
  }

  private copy(producer: Producer, page: number, complete: boolean, scraped: boolean): void {
    const { memory } = producer;
    const writer = producer.writerOfPage(page);
    const chunkId = memory.chunkIdOf(page);
    this.listener.copyStarting?.(writer.index, chunkId, page, scraped);
    this.buffers[writer.config.buffer].commit(
      writer.sequence,
      chunkId,
      memory.countOf(page),
      memory.flagsOf(page),
      complete,
      memory.payloadOf(page),
      0,
      memory.payloadBytes,
    );
  }
}
