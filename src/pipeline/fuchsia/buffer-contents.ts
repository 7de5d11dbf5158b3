import type { StatCounters } from '../../buffers/buffer-stats';
import { Area, areaOffset, type Layout } from '../../buffers/fuchsia/layout';
import type { BufferHost } from '../adapters/buffer-adapter';
import type { Cause } from '../events/vocabulary';
import { AreaContents } from './area-contents';

/** The truth about one shared buffer, kept from Initialize until the manager lets go of it. */
export class BufferContents {
  /** Indexed by area. */
  readonly areas: AreaContents[];
  /** Events thrown away with their half, which the engine does not count. */
  discardedEvents = 0;
  hasCrashed = false;
  wasRejected = false;
  /** The manager has let go, so nothing written here can come out. */
  isReleased = false;
  /** For each half: it was saved, but the provider was stopped and ignored BUFFER_SAVED. */
  readonly wasSaveIgnored = [false, false];
  /** The halt left the current half's data end at its full size. */
  exposesStaleBytes = false;
  /** The latest quirk to have shown in this buffer. */
  quirk: number | undefined = undefined;

  constructor(
    readonly providerId: number,
    readonly view: DataView,
    readonly layout: Layout,
    readonly stats: StatCounters,
    private readonly ledger: BufferHost['ledger'],
  ) {
    this.areas = Object.values(Area).map((area) => new AreaContents(areaOffset(layout, area)));
  }

  get heldBytes(): number {
    return this.areas[Area.half0].heldBytes + this.areas[Area.half1].heldBytes;
  }

  /** Loses the events that a half still holds, and returns how many. */
  loseHalf(half: number, cause: Cause): number {
    const area = this.areas[half];
    let count = 0;
    for (const [writer, { first, last }] of area.writerRanges(area.settledCount, area.count)) {
      count += this.ledger.lose(writer, first, last, cause);
    }
    area.settledCount = area.count;
    area.lostCount += count;
    return count;
  }

  loseAll(cause: Cause): number {
    return this.loseHalf(Area.half0, cause) + this.loseHalf(Area.half1, cause);
  }
}
