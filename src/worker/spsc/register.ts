import { indexEntryOffset } from '../../buffers/blob-ids/blob-id-allocator';
import { formatBytes } from '../../content/words/format';
import { Cpu } from '../../pipeline/spsc/cpu';
import type { BytePage, BytesRequest, ByteSpan, Inspection, Subject } from '../protocol';
import type { BufferView, SimulationOf } from '../view';
import { inspectEntry, inspectRegion } from './inspect-region';
import { inspectRecord, inspectRing, ringTitle } from './inspect-ring';
import { regionSpans } from './region-bytes';
import { ringSpans } from './ring-bytes';
import { type EitherAdapter, RecordPeeker, ringIndexOf, ringsOf } from './ring-contents';
import { writeFrame } from './write-frame';

const ROW_BYTES = 16;

/** Subjects can come from a URL, so their numbers may be anything. */
function wholeNumberOf(value: number | string | undefined): number {
  return Number(value) >>> 0;
}

function inspect({ adapter, roster }: SimulationOf<EitherAdapter>, subject: Subject): Inspection | undefined {
  if (subject.type === 'region') return inspectRegion(adapter.region, wholeNumberOf(subject.fromId));
  if (subject.type === 'entry') return inspectEntry(adapter.region, wholeNumberOf(subject.id));
  const index = ringIndexOf(adapter, subject);
  if (index === undefined) return undefined;
  const ring = ringsOf(adapter)[index];
  if (subject.type === 'ring') return inspectRing(ring, roster);
  const isRecord = subject.type === 'record' && ring instanceof Cpu;
  return isRecord ? inspectRecord(ring, wholeNumberOf(subject.number), adapter.region.allocator) : undefined;
}

interface ByteSource {
  title: string;
  bytes: Uint8Array;
  /** Where to open, unless the viewer has said. */
  focus: number;
  spansIn(start: number, end: number): ByteSpan[];
}

/** The region if it or an entry is selected. Otherwise the selection's ring, or the first. */
function byteSourceOf({ adapter, roster }: SimulationOf<EitherAdapter>, selection: Subject | undefined): ByteSource {
  if (selection?.type === 'region' || selection?.type === 'entry') {
    const { allocator } = adapter.region;
    const focus = selection.type === 'entry' ? indexEntryOffset(wholeNumberOf(selection.id)) : 0;
    return {
      title: 'Name region',
      bytes: allocator.region,
      focus,
      spansIn: (...range) => regionSpans(allocator, ...range),
    };
  }
  const ring = ringsOf(adapter)[ringIndexOf(adapter, selection) ?? 0];
  const isKtrace = ring instanceof Cpu;
  const place =
    isKtrace && selection?.type === 'record' ? new RecordPeeker().find(ring, Number(selection.number)) : undefined;
  return {
    title: ringTitle(ring.buffer, roster, isKtrace),
    bytes: ring.buffer.storage,
    focus: (place ?? ring.reservation).offset,
    spansIn: (...range) => ringSpans(ring, ...range),
  };
}

function bytes(simulation: SimulationOf<EitherAdapter>, request: BytesRequest): BytePage {
  const source = byteSourceOf(simulation, request.selection);
  const regionBytes = source.bytes.length;
  const lastPage = Math.max(0, Math.ceil((regionBytes - request.lengthBytes) / ROW_BYTES) * ROW_BYTES);
  const wanted = wholeNumberOf(request.offset ?? source.focus);
  const offset = Math.min(lastPage, wanted - (wanted % ROW_BYTES));
  const end = Math.min(regionBytes, offset + request.lengthBytes);
  return {
    title: `${source.title} · ${formatBytes(regionBytes)}`,
    regionBytes,
    offset,
    bytes: source.bytes.slice(offset, end),
    spans: source.spansIn(offset, end).filter((span) => span.offset < end && span.offset + span.length > offset),
  };
}

export const view: BufferView<EitherAdapter> = { kind: 'spsc', writeFrame, inspect, bytes };
