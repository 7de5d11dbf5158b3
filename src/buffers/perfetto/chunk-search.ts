import type { Arbiter } from './arbiter';
import type { WhenFull } from './session-config';

const MAX_FAILED_SEARCHES = 300;
const MAX_SLEEP_US = 100_000;

/** What `ChunkSearch.find` returns in place of a page. */
export const NoPage = { DROP: -1, STALL: -2 } as const;

/** A writer's search for a free chunk, and what its policy makes of finding none. */
export class ChunkSearch {
  /** Above 0 while the writer is stalled. */
  failedSearches = 0;
  /** How long a stalled thread sleeps before it searches again. */
  sleepUs = 0;
  private nextSleepUs = 0;

  constructor(
    private readonly producer: Arbiter,
    private readonly writerIndex: number,
    private readonly writerId: number,
    private readonly whenFull: WhenFull,
  ) {}

  /** The stall has gone on so long that Perfetto aborts the process. */
  get isFatal(): boolean {
    return this.failedSearches >= MAX_FAILED_SEARCHES;
  }

  /** One search. A writer that has given up and is `dropping` does not stall again until it has had a chunk. */
  find(chunkId: number, dropping: boolean): number {
    const { producer } = this;
    const mayStall = this.whenFull !== 'drop' && !dropping;
    const page = producer.memory.take(this.writerId, chunkId);
    if (page < 0) return mayStall ? this.stall() : NoPage.DROP;
    if (this.failedSearches > 0) this.endStall();
    // This thread cannot count on its event loop running before memory fills up.
    if (mayStall && producer.config.writesOnIpcThread && producer.pendingIsHalfOfMemory) producer.send();
    return page;
  }

  private stall(): number {
    if (++this.failedSearches === 1) this.producer.listener.stallStarted?.(this.writerIndex);
    if (this.isFatal && this.whenFull === 'stall-then-drop') {
      this.endStall();
      return NoPage.DROP;
    }
    if (this.producer.config.writesOnIpcThread && this.failedSearches % 2 === 0) {
      this.sleepUs = 0;
      this.producer.send();
    } else {
      this.sleepUs = this.nextSleepUs;
      this.nextSleepUs = Math.min((this.nextSleepUs + 1) * 8, MAX_SLEEP_US);
    }
    return NoPage.STALL;
  }

  private endStall(): void {
    this.producer.listener.stallEnded?.(this.writerIndex, this.failedSearches);
    this.failedSearches = 0;
    this.nextSleepUs = 0;
  }
}
