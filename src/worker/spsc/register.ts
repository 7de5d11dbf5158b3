import { indexEntryOffset } from '../../buffers/blob-ids/blob-id-allocator';
import { formatBytes } from '../../content/words/format';
import { Cpu } from '../../pipeline/spsc/cpu';
import { type ByteSource, paged } from '../frame/windows';
import type { BytesRequest, Inspection, Subject } from '../protocol';
import type { BufferView, SimulationOf } from '../view';
import { inspectEntry, inspectRegion } from './inspect-region';
import { inspectRecord, inspectRing, ringTitle } from './inspect-ring';
import { regionSpans } from './region-bytes';
import { ringSpans } from './ring-bytes';
import { type EitherAdapter, RecordPeeker, ringIndexOf, ringsOf } from './ring-contents';
import { writeFrame } from './write-frame';
import { situation } from './situation';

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

/** The region if it or an entry is selected. Otherwise the selection's ring, or the first. */
function byteSourceOf({ adapter, roster }: SimulationOf<EitherAdapter>, { selection }: BytesRequest): ByteSource {
  if (selection?.type === 'region' || selection?.type === 'entry') {
    const { allocator } = adapter.region;
    const focus = selection.type === 'entry' ? indexEntryOffset(wholeNumberOf(selection.id)) : 0;
    return {
      title: `Name region · ${formatBytes(allocator.region.length)}`,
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
    title: `${ringTitle(ring.buffer, roster, isKtrace)} · ${formatBytes(ring.buffer.capacityBytes)}`,
    bytes: ring.buffer.storage,
    focus: (place ?? ring.reservation).offset,
    spansIn: (...range) => ringSpans(ring, ...range),
  };
}

export const view: BufferView<EitherAdapter> = {
  kind: 'spsc',
  situation,
  writeFrame,
  inspect,
  bytes: paged(byteSourceOf),
};
