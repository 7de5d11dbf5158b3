import { Stat } from '../../buffers/buffer-stats';
import type { ArchiveSink } from '../../buffers/fuchsia/tracee';
import { EventReader, recordBytes } from '../../buffers/fxt/decode';
import { WORD_BYTES } from '../../buffers/fxt/format';
import { ArchiveTables } from '../../buffers/fxt/tables';
import type { BufferHost } from '../buffer-adapter';
import { type AreaContents, DEFINITION } from './area-contents';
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

const noTotals = (): TransferTotals => ({ events: 0, unusable: 0, sizeBytes: 0, staleBytes: 0 });

/**
 * Decodes the archive as the manager writes it, and delivers the events it finds. The archive is not kept.
 *
 * A transfer can run past an area's live records into zeroes, or into what an earlier lap left. Those bytes are
 * counted and skipped: a record that was thrown away stays lost, even if its bytes happen to survive.
 */
export class ArchiveReader implements ArchiveSink {
  private readonly tables = new ArchiveTables();
  private readonly event = new EventReader();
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
    const area = contents.areas[areaIndex];
    const firstHeld = area.settledCount;
    let at = start;
    let index = area.indexAt(start);
    for (; index < area.count && at === area.offsetAt(index) && area.offsetAt(index + 1) <= end; index++) {
      if (area.writerAt(index) === DEFINITION) this.tables.apply(view, at);
      else this.readEvent(view, at, area, index);
      at += recordBytes(view, at);
    }
    area.settledCount = Math.max(firstHeld, index);
    for (const [writer, { first, last }] of area.writerRanges(firstHeld, index)) {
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
