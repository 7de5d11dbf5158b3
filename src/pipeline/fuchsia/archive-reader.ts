import { Stat } from '../../buffers/buffer-stats';
import type { ArchiveSink } from '../../buffers/fuchsia/tracee';
import { EventReader, recordBytes } from '../../buffers/fxt/decode';
import { WORD_BYTES } from '../../buffers/fxt/format';
import { ArchiveTables } from '../../buffers/fxt/tables';
import type { BufferHost } from '../adapters/buffer-adapter';
import { PIECE_BYTES } from '../run/clock';
import { type AreaContents, DEFINITION, type WriterRange } from './area-contents';
import type { BufferContents } from './buffer-contents';
import { isFillerIntact, numberIn } from './event-codec';
import type { FuchsiaSettings } from './settings';
import { writerOfKoid } from './traced-process';
import { Counter, FUCHSIA_EVENTS } from './vocabulary';

export interface TransferTotals {
  events: number;
  unusable: number;
  sizeBytes: number;
  staleBytes: number;
}

/** What the manager took from one area, and how far it has been decoded. */
interface Stretch {
  readonly contents: BufferContents;
  readonly areaIndex: number;
  readonly start: number;
  readonly end: number;
  at: number;
  index: number;
  readonly archived: Map<number, WriterRange>;
}

const noTotals = (): TransferTotals => ({ events: 0, unusable: 0, sizeBytes: 0, staleBytes: 0 });

/**
 * Decodes the archive a piece at a time, and delivers the events it finds. The archive is not kept.
 *
 * A transfer can run past an area's live records into zeroes, or into what an earlier lap left. Those bytes are
 * counted and skipped: a record that was thrown away stays lost, even if its bytes happen to survive.
 */
export class ArchiveReader implements ArchiveSink {
  private readonly tables = new ArchiveTables();
  private readonly event = new EventReader();
  private readonly unread: Stretch[] = [];
  private totals = noTotals();

  constructor(
    private readonly host: BufferHost<FuchsiaSettings>,
    private readonly buffers: Map<DataView, BufferContents>,
    private readonly counters: Float64Array,
  ) {}

  /** What has been read since the last call. */
  takeTotals(): TransferTotals {
    const { totals } = this;
    this.totals = noTotals();
    return totals;
  }

  writeMetadata(view: DataView): void {
    this.tables.apply(view, 0);
    this.counters[Counter.archive_bytes] += WORD_BYTES;
  }

  writeArea(view: DataView, areaIndex: number, start: number, end: number): void {
    const contents = this.buffers.get(view);
    if (contents === undefined) throw new Error('The manager saved a buffer that no provider had mapped');
    const index = contents.areas[areaIndex].indexAt(start);
    this.unread.push({ contents, areaIndex, start, end, at: start, index, archived: new Map() });
  }

  /** Decodes more of what the manager has written, and says whether that was the last of it. */
  readPiece(): boolean {
    while (this.unread.length > 0) {
      if (!this.readPieceOf(this.unread[0])) return false;
      this.account(this.unread[0]);
      this.unread.shift();
    }
    return true;
  }

  private readPieceOf(stretch: Stretch): boolean {
    const { contents, areaIndex, end, archived } = stretch;
    const { view } = contents;
    const area = contents.areas[areaIndex];
    let { at, index } = stretch;
    const pieceEnd = at + PIECE_BYTES;
    while (at < pieceEnd && index < area.count && at === area.offsetAt(index) && area.offsetAt(index + 1) <= end) {
      if (area.writerAt(index) === DEFINITION) this.tables.apply(view, at);
      else this.readEvent(view, at, area, index);
      at += recordBytes(view, at);
      index++;
    }
    area.writerRanges(area.settledCount, index, archived);
    area.settledCount = Math.max(area.settledCount, index);
    stretch.at = at;
    stretch.index = index;
    return at < pieceEnd;
  }

  private account({ contents, areaIndex, start, end, at, archived }: Stretch): void {
    for (const [writer, { first, last }] of archived) {
      this.host.reporter.emit(FUCHSIA_EVENTS.events_archived, writer, first, last, contents.providerId, areaIndex);
    }
    this.totals.sizeBytes += end - start;
    this.totals.staleBytes += end - at;
    this.counters[Counter.archive_bytes] += end - start;
    this.counters[Counter.stale_bytes_read] += end - at;
    contents.stats[Stat.bytes_read] += end - start;
  }

  private readEvent(view: DataView, at: number, area: AreaContents, index: number): void {
    const { event, host } = this;
    const isSettled = index < area.settledCount;
    if (isSettled && area.lostCount > 0) return;
    if (!event.read(view, at)) return host.verified(false);
    const tables = this.tables.current;
    const threadKoid = tables.threadKoid(event);
    // Without its thread's definition, only the simulation knows whose event this is.
    const writer = threadKoid === undefined ? area.writerAt(index) : writerOfKoid(threadKoid);
    const number = numberIn(view, event);
    const isIntact = writer === area.writerAt(index) && number === area.numberAt(index) && isFillerIntact(view, event);
    host.verified(isIntact);
    if (!isIntact) return;
    const isUsable = tables.resolves(view, event);
    host.deliver(writer, number, recordBytes(view, at), event.timestamp, isUsable);
    if (isSettled) return;
    this.totals.events++;
    if (!isUsable) this.totals.unusable++;
  }
}
