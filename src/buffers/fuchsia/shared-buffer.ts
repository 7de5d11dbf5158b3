import { writeWord } from '../fxt/words';
import { Area, areaOffset, BufferingMode, dataEndAt, HeaderAt, type Layout, resetHeader } from './layout';
import { Disposition, WRAPPED_COUNT_MASK } from './protocol';

export const NO_SPACE = -1;
const MAX_ROLLING_RECORD_BYTES = 256 * 1024;

/** Why a record got no space. */
export const Miss = Object.freeze({
  oneshotFull: 0,
  halfUnsaved: 1,
  halted: 2,
  // The engine does not count these three as drops.
  largerThanHalf: 3,
  overLimit: 4,
  durableFull: 5,
});

export interface BufferListener {
  /** `offset` counts from the start of the whole buffer. The record's bytes are written next. */
  placed(area: number, offset: number, sizeBytes: number): void;
  missed(reason: number, sizeBytes: number): void;
  /** Writing moves to half `wrappedCount` mod 2, whatever that held. */
  switched(wrappedCount: number): void;
  halted(): void;
  released(half: number): void;
  cleared(disposition: number): void;
}

export interface SaveRequester {
  requestSave(wrappedCount: number, durableEnd: number): void;
}

/**
 * Hands out space in the buffer that a provider shares with the trace manager.
 *
 *     | header | durable area |     rolling half 0      |     rolling half 1      |   circular and streaming
 *     | header |                     rolling half 0                               |   oneshot
 *                             |#######.......           |
 *                                     ^ cursor          a half's mark is where its data ends, once it is full
 *
 * The real engine takes space with one atomic add and no lock, and its rules follow from that. The cursor moves
 * whether or not the record fits, so one miss closes a half. No writer waits, so a record with nowhere to go is
 * dropped. And the header is written only at rare moments, so it lags the fields of this class.
 */
export class SharedBuffer {
  wrappedCount = 0;
  cursor = 0;
  durableCursor = 0;
  /** Indexed by area. 0 means "not full". */
  readonly marks = [0, 0, 0];
  droppedRecords = 0;
  isHalted = false;

  constructor(
    readonly view: DataView,
    readonly layout: Layout,
    private readonly requester: SaveRequester,
    private readonly listener: BufferListener,
  ) {
    resetHeader(view, layout);
  }

  get currentHalf(): number {
    return this.wrappedCount & 1;
  }

  /** Where an area's data ends by the engine's own state. */
  liveEnd(area: number): number {
    if (this.marks[area] !== 0) return this.marks[area];
    if (area === Area.durable) return this.durableCursor;
    return area === this.currentHalf ? this.cursor : 0;
  }

  /** The offset of `sizeBytes` of rolling space, or NO_SPACE. */
  allocate(sizeBytes: number): number {
    if (sizeBytes > MAX_ROLLING_RECORD_BYTES) return this.lose(Miss.overLimit, sizeBytes);
    const { mode, rollingBytes } = this.layout;
    for (let isRetry = false; ; isRetry = true) {
      const half = this.currentHalf;
      const position = this.cursor;
      this.cursor += sizeBytes;
      if (this.cursor <= rollingBytes) return this.place(half, position, sizeBytes);

      if (this.marks[half] === 0) this.setMark(half, position);
      if (mode === BufferingMode.oneshot) {
        this.cursor = rollingBytes;
        return this.drop(Miss.oneshotFull, sizeBytes);
      }
      if (mode === BufferingMode.streaming && this.marks[1 - half] !== 0) {
        // Saving the other half would not help a halted engine, nor a record that misses an empty half.
        const reason = isRetry ? Miss.largerThanHalf : this.isHalted ? Miss.halted : Miss.halfUnsaved;
        return this.drop(reason, sizeBytes);
      }
      if (isRetry) return this.lose(Miss.largerThanHalf, sizeBytes);
      if (this.isHalted) return this.drop(Miss.halted, sizeBytes);
      this.switchHalves();
    }
  }

  /** The same for a record that later ones refer to, and which must therefore outlive a switch. */
  allocateDurable(sizeBytes: number): number {
    const { mode, durableBytes, rollingBytes } = this.layout;
    if (mode === BufferingMode.oneshot) return this.allocate(sizeBytes);
    const position = this.durableCursor;
    this.durableCursor = Math.min(position + sizeBytes, durableBytes);
    if (position + sizeBytes <= durableBytes) return this.place(Area.durable, position, sizeBytes);

    if (this.marks[Area.durable] === 0) {
      this.setMark(Area.durable, position);
      this.isHalted = true;
      // Quirk: the half's data end will be its full size, which takes in bytes that this lap never wrote.
      this.cursor = rollingBytes;
      this.listener.halted();
    }
    return this.lose(Miss.durableFull, sizeBytes);
  }

  /** Acts on BUFFER_SAVED. Only the parity matters, and the next write does any switch that is due. */
  release(wrappedCount: number): void {
    this.setMark(wrappedCount & 1, 0);
    this.listener.released(wrappedCount & 1);
  }

  /** Applies a clearing disposition. Quirk: the drop count and the halt survive both. */
  clear(disposition: number): void {
    this.wrappedCount = 0;
    this.cursor = 0;
    this.marks[Area.half0] = 0;
    this.marks[Area.half1] = 0;
    if (disposition === Disposition.CLEAR_ENTIRE) {
      this.durableCursor = 0;
      this.marks[Area.durable] = 0;
      resetHeader(this.view, this.layout);
    }
    this.listener.cleared(disposition);
  }

  /** Brings the header up to date, as happens only at a stop. */
  publishHeader(): void {
    this.view.setUint32(HeaderAt.wrappedCount, this.wrappedCount, true);
    writeWord(this.view, HeaderAt.droppedRecords, this.droppedRecords);
    writeWord(this.view, dataEndAt(Area.durable), this.liveEnd(Area.durable));
    writeWord(this.view, dataEndAt(this.currentHalf), this.liveEnd(this.currentHalf));
  }

  private switchHalves(): void {
    const fullCount = this.wrappedCount;
    this.wrappedCount = (fullCount + 1) & WRAPPED_COUNT_MASK;
    this.cursor = 0;
    this.setMark(this.currentHalf, 0);
    this.listener.switched(this.wrappedCount);
    if (this.layout.mode === BufferingMode.streaming) this.requester.requestSave(fullCount, this.liveEnd(Area.durable));
  }

  private setMark(area: number, endBytes: number): void {
    this.marks[area] = endBytes;
    writeWord(this.view, dataEndAt(area), endBytes);
  }

  private place(area: number, position: number, sizeBytes: number): number {
    const offset = areaOffset(this.layout, area) + position;
    this.listener.placed(area, offset, sizeBytes);
    return offset;
  }

  private drop(reason: number, sizeBytes: number): number {
    this.droppedRecords++;
    return this.lose(reason, sizeBytes);
  }

  private lose(reason: number, sizeBytes: number): number {
    this.listener.missed(reason, sizeBytes);
    return NO_SPACE;
  }
}
