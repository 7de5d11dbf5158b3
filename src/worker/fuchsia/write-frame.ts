import { Area, areaBytes, areaOffset, dataEndAt, readHeader } from '../../buffers/fuchsia/layout';
import { FINAL_TRANSFER } from '../../buffers/fuchsia/manager';
import { readWord } from '../../buffers/fxt/words';
import type { FuchsiaAdapter } from '../../pipeline/fuchsia/adapter';
import { AreaContents } from '../../pipeline/fuchsia/area-contents';
import type { TracedProcess } from '../../pipeline/fuchsia/traced-process';
import { Counter } from '../../pipeline/fuchsia/vocabulary';
import type { FrameWriter } from '../frame/frame-writer';
import { type ZoomWindow, zoomWindowOf } from '../frame/windows';
import type { SceneRequest } from '../protocol';
import type { SimulationOf } from '../view';
import { findEvent, findRecord, type Place, shownSlot } from './locate';
import * as tables from './tables';

const MESSAGES_SENT = 48;
/** A block needs about this much of the scene to be told from its neighbours. */
const PIXELS_PER_BLOCK = 420;
const MIN_BLOCKS = 256;
const MAX_BLOCKS = 1024;

type Simulation = SimulationOf<FuchsiaAdapter>;

function writeManager(frame: FrameWriter, { session: { manager, schedule }, counters }: FuchsiaAdapter): void {
  const transfer = manager.transfers.length > 0 ? manager.transfers.at(0) : undefined;
  const wrappedCount = transfer?.wrappedCount ?? FINAL_TRANSFER;
  frame.add(tables.MANAGER, {
    traceState: manager.state,
    savingProvider: transfer?.tracee.providerId ?? 0,
    savingHalf: wrappedCount === FINAL_TRANSFER ? -1 : wrappedCount & 1,
    beganNs: schedule.beganNs,
    dueNs: schedule.dueNs,
    stalledUntilNs: schedule.stalledUntilNs,
    isWaitingForLink: schedule.isWaitingForLink,
    archiveBytes: counters[Counter.archive_bytes],
  });
}

/** A power of two of cells if the window's records are too small to draw one by one, and otherwise 0. */
function cellCountFor(records: AreaContents, { windowStart, windowBytes }: ZoomWindow, maxBlocks: number): number {
  const meanBytes = (records.end - records.start) / records.count;
  const from = records.start + windowStart;
  const shownCount = records.indexAt(from + windowBytes) - records.indexAt(from);
  // The first few records are mostly small definitions, which say little about the rest.
  const isTooFine = shownCount > maxBlocks || (records.count > 32 && windowBytes / meanBytes > 2 * maxBlocks);
  return isTooFine ? 2 ** Math.floor(Math.log2(maxBlocks / 2)) : 0;
}

function writeBlocks(
  frame: FrameWriter,
  area: number,
  records: AreaContents,
  window: ZoomWindow,
  cellBytes: number,
): void {
  const settledFate = records.lostCount > 0 ? tables.BlockFate.lost : tables.BlockFate.saved;
  const from = records.start + window.windowStart;
  const to = Math.min(records.end, from + window.windowBytes);
  let index = records.indexAt(from);
  for (let at = cellBytes > 0 ? from : records.offsetAt(index); at < to - 0.5;) {
    const end = cellBytes > 0 ? Math.min(at + cellBytes, records.end) : records.offsetAt(index + 1);
    frame.add(tables.BLOCKS, {
      area,
      start: at - records.start,
      end: end - records.start,
      writer: records.writerAt(index),
      number: records.numberAt(index),
      fate: index < records.settledCount ? settledFate : tables.BlockFate.held,
    });
    at = end;
    index = cellBytes > 0 ? records.indexAt(at) : index + 1;
  }
}

function writeAreas(frame: FrameWriter, adapter: FuchsiaAdapter, process: TracedProcess, request: SceneRequest): void {
  const { layout } = adapter.session.manager;
  const buffer = process.engine?.buffer;
  const fitting = (request.widthPx * request.heightPx) / PIXELS_PER_BLOCK;
  const maxBlocks = Math.min(MAX_BLOCKS, Math.max(MIN_BLOCKS, fitting));
  for (const area of Object.values(Area)) {
    const sizeBytes = areaBytes(layout, area);
    if (sizeBytes === 0) continue;
    const records = process.contents?.areas[area] ?? new AreaContents(areaOffset(layout, area));
    const window = zoomWindowOf(sizeBytes, records.end - records.start, area === Area.durable ? {} : request.options);
    const cellCount = cellCountFor(records, window, area === Area.durable ? MIN_BLOCKS / 2 : maxBlocks);
    const cellBytes = cellCount > 0 ? window.windowBytes / cellCount : 0;
    frame.add(tables.AREAS, {
      area,
      offset: records.start,
      sizeBytes,
      ...window,
      usedBytes: records.end - records.start,
      heldBytes: records.heldBytes,
      liveEnd: buffer?.liveEnd(area) ?? 0,
      storedEnd: buffer === undefined ? 0 : readWord(buffer.view, dataEndAt(area)),
      recordCount: records.count,
      eventCount: records.eventCount,
      lostCount: records.lostCount,
      discardedCount: records.discardedCount,
      discardedEnd: Math.max(0, records.discardedEnd - records.start),
      isCurrent: buffer?.currentHalf === area,
      isMarked: (buffer?.marks[area] ?? 0) !== 0,
      cellBytes,
    });
    writeBlocks(frame, area, records, window, cellBytes);
  }
}

function writeEngine(frame: FrameWriter, { engine, contents, dropReason }: TracedProcess): void {
  if (engine === undefined || contents === undefined) return;
  const stored = readHeader(contents.view);
  frame.add(tables.ENGINE, {
    wrappedCount: engine.buffer.wrappedCount,
    storedWrappedCount: stored.wrappedCount,
    droppedRecords: engine.buffer.droppedRecords,
    storedDroppedRecords: stored.droppedRecords,
    discardedEvents: contents.discardedEvents,
    isHalted: engine.buffer.isHalted,
    dropReason,
    quirk: contents.quirk ?? -1,
    isReleased: contents.isReleased,
  });
}

function writeHighlight(frame: FrameWriter, { contents, area, index }: Place, isFollowed: boolean): void {
  const records = contents.areas[area];
  const [start, end] = [records.offsetAt(index) - records.start, records.offsetAt(index + 1) - records.start];
  frame.add(tables.HIGHLIGHTS, { area, start, end, isFollowed });
}

function writeMessages(frame: FrameWriter, { reporter }: Simulation): void {
  const kinds: readonly string[] = tables.MESSAGE_KINDS;
  const events = reporter.journal.latest(MESSAGES_SENT, ({ name }) => kinds.includes(name));
  for (const { name, serial, atNs, args } of events.reverse()) {
    const { provider = 0, ...rest } = args;
    const [a = 0, b = 0] = Object.values(rest);
    frame.add(tables.MESSAGES, { kind: kinds.indexOf(name), serial, atNs, provider, a, b });
  }
}

export function writeFrame(frame: FrameWriter, simulation: Simulation, request: SceneRequest): void {
  const { adapter, clock } = simulation;
  const shown = shownSlot(adapter, request.options);
  writeManager(frame, adapter);
  writeMessages(frame, simulation);
  adapter.processes.forEach(({ id, provider: { state, heldWriters }, hasCrashed, hungUntilNs }, slot) => {
    const [isShown, isHung, utilisation] = [slot === shown, hungUntilNs > clock.nowNs, adapter.utilisation(slot)];
    frame.add(tables.PROVIDERS, { slot, id, state, isShown, hasCrashed, isHung, heldWriters, utilisation });
  });
  const process = adapter.processes.at(shown);
  if (process === undefined) return;
  frame.addNumbers(tables.THREADS, process.writers);
  writeEngine(frame, process);
  writeAreas(frame, adapter, process, request);
  const selected = findRecord(adapter, request.selection);
  const followed = request.followed && findEvent(adapter, request.followed.writer, request.followed.number);
  if (selected?.slot === shown) writeHighlight(frame, selected, false);
  if (followed?.slot === shown) writeHighlight(frame, followed, true);
}
