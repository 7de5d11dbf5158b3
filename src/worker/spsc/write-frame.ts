import { listBlobs } from '../../buffers/blob-ids/iterable-view';
import type { Cpu } from '../../pipeline/spsc/cpu';
import { KtraceAdapter } from '../../pipeline/spsc/ktrace-adapter';
import type { ManualRing } from '../../pipeline/spsc/manual-ring';
import { errorCode, type NameRegion } from '../../pipeline/spsc/name-region';
import type { WatchedRing } from '../../pipeline/spsc/watched-ring';
import type { FrameWriter } from '../frame/frame-writer';
import type { SceneRequest } from '../protocol';
import type { SimulationOf } from '../view';
import { type EitherAdapter, RecordPeeker, reservedBytesOf, ringIndexOf, ringsOf, visitRecords } from './ring-contents';
import * as tables from './tables';

const MAX_PIECES = 120;
const MAX_ENTRIES = 64;
const MAX_NAME_BYTES = 32;
const MAX_BYTES_SHOWN = 64;
/** A frame's walk gives up here. The inspector can go on, a page at a time. */
const MAX_WALKED = 2000;

function writeRing(frame: FrameWriter, ring: WatchedRing, tally = 0, lostRecords = 0): void {
  const { buffer, reservation, wasDrained, failedCopy, failedBytes } = ring;
  const { readPointer, writePointer, usedBytes } = buffer;
  const reservedBytes = reservedBytesOf(reservation);
  frame.add(tables.RINGS, {
    ring: buffer.ring,
    readPointer,
    writePointer,
    readOffset: buffer.offsetOf(readPointer),
    writeOffset: buffer.offsetOf(writePointer),
    usedBytes,
    reservedBytes,
    writtenBytes: Math.min(reservedBytes, reservation.writtenBytes),
    takenBytes: Math.min(ring.takenBytes, buffer.freeBytes - reservedBytes),
    wasDrained,
    failedCopy,
    failedBytes,
    tally,
    lostRecords,
  });
}

function writePieces(frame: FrameWriter, cpu: Cpu, peeker: RecordPeeker): void {
  if (cpu.unreadRecords > MAX_PIECES) return;
  visitRecords(cpu, (place) => {
    const record = peeker.peek(cpu.buffer, place);
    const number = { record: record.number, summary: record.droppedRecords, metadata: 0 }[record.kind];
    frame.add(tables.PIECES, {
      ...place,
      ring: cpu.buffer.ring,
      kind: tables.PIECE_KINDS.indexOf(record.kind),
      number,
    });
    return true;
  });
}

function writeKtrace(frame: FrameWriter, { cpus }: KtraceAdapter, focus: number): void {
  const peeker = new RecordPeeker();
  for (const cpu of cpus) writeRing(frame, cpu, cpu.ktrace.droppedRecords, cpu.lostRecords);
  for (const cpu of cpus.length <= tables.MAX_DETAILED_RINGS ? cpus : [cpus[focus]]) writePieces(frame, cpu, peeker);
}

function writeManual(frame: FrameWriter, ring: ManualRing): void {
  writeRing(frame, ring);
  if (ring.buffer.capacityBytes <= MAX_BYTES_SHOWN) frame.addNumbers(tables.STORAGE, ring.buffer.storage);
  ring.output.forEach((piece, index) => {
    for (const value of piece.slice(0, MAX_BYTES_SHOWN)) frame.add(tables.OUTPUT, { copy: index + 1, value });
  });
}

function writeEntries(frame: FrameWriter, { allocator, unpublished }: NameRegion): void {
  const nameBytes: number[] = [];
  for (let id = 0; id < allocator.nextId; id++) {
    const found = allocator.getBlob(id);
    const claim = unpublished.find((paused) => paused.claim.id === id)?.claim;
    const { offset, sizeBytes } = typeof found === 'string' ? (claim ?? { offset: -1, sizeBytes: 0 }) : found;
    const text = typeof found === 'string' ? [] : allocator.bytesOf(found).subarray(0, MAX_NAME_BYTES);
    const error = errorCode(typeof found === 'string' ? found : null);
    const isPending = claim !== undefined && found === 'UncommittedIndex';
    frame.add(tables.ENTRIES, {
      id,
      offset,
      sizeBytes,
      error,
      isPending,
      textAt: nameBytes.length,
      textBytes: text.length,
    });
    nameBytes.push(...text);
  }
  frame.addNumbers(tables.NAME_BYTES, nameBytes);
}

function writeRegion(frame: FrameWriter, region: NameRegion): void {
  const { allocator } = region;
  const walk = listBlobs(allocator, 0, MAX_WALKED);
  frame.add(tables.REGION, {
    sizeBytes: allocator.region.length,
    nextId: allocator.nextId,
    blobHead: allocator.blobHead,
    isValid: allocator.remainingBytes() !== null,
    isOutOfMemory: region.lastFailure === 'OutOfMemory',
    walked: walk.blobs.length,
    walkError: errorCode(walk.error),
    viewState: tables.VIEW_STATES.indexOf(region.view.state),
    iteratorId: region.iterator?.id ?? -1,
  });
  if (allocator.nextId <= MAX_ENTRIES) writeEntries(frame, region);
}

export function writeFrame(frame: FrameWriter, { adapter }: SimulationOf<EitherAdapter>, request: SceneRequest): void {
  const followed = request.followed && ({ type: 'record', ...request.followed } as const);
  const focus = ringIndexOf(adapter, request.selection) ?? ringIndexOf(adapter, followed) ?? 0;
  const schedule = adapter instanceof KtraceAdapter ? adapter.schedule : undefined;
  frame.add(tables.RING_SET, {
    capacityBytes: ringsOf(adapter)[0].buffer.capacityBytes,
    focus,
    nextReadNs: schedule?.nextTickNs ?? Infinity,
    stalledUntilNs: schedule?.isStalled ? schedule.stalledUntilNs : 0,
    isBlocked: schedule?.isBlocked ?? false,
    isCopyDoomed: schedule?.isCopyDoomed ?? false,
  });
  if (adapter instanceof KtraceAdapter) writeKtrace(frame, adapter, focus);
  else writeManual(frame, adapter.ring);
  writeRegion(frame, adapter.region);
}
