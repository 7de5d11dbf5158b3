import { type BlobIdAllocator, type BlobSpan, indexEntryOffset } from '../../buffers/blob-ids/blob-id-allocator';
import { listBlobs } from '../../buffers/blob-ids/iterable-view';
import { formatBytes, formatCount, formatCountOf } from '../../content/words/format';
import { REGION_ERROR_TEXTS } from '../../content/spsc/codes';
import { errorCode, type NameRegion } from '../../pipeline/spsc/name-region';
import type { RegionError } from '../../pipeline/spsc/vocabulary';
import type { Fact, Inspection, InspectionSection } from '../protocol';

const PAGE_LENGTH = 50;

const utf8 = new TextDecoder();

export function textOf(allocator: BlobIdAllocator, blob: BlobSpan): string {
  return `“${utf8.decode(allocator.bytesOf(blob))}”`;
}

function explain(error: RegionError): string {
  return REGION_ERROR_TEXTS[errorCode(error)].join(': ');
}

/** What GetBlob gives for an ID now. */
export function nameFact(label: string, allocator: BlobIdAllocator, id: number): Fact {
  const blob = allocator.getBlob(id);
  return typeof blob === 'string'
    ? { label, value: explain(blob), isLoss: true }
    : { label, value: textOf(allocator, blob) };
}

function walkSections(allocator: BlobIdAllocator, fromId: number): InspectionSection[] {
  const { blobs, error } = listBlobs(allocator, fromId, PAGE_LENGTH);
  const stopId = fromId + blobs.length;
  const start = fromId === 0 ? 'begin()' : `find(${fromId})`;
  const resumeId = error === null ? stopId : stopId + 1;
  const ending = error === null ? 'at the end' : `early, at ID ${formatCount(stopId)}`;
  const isPaused = error === null && stopId < allocator.nextId;
  const facts: Fact[] = [
    {
      label: `${start}, ++`,
      value: `${formatCountOf(blobs.length, 'name')}; ${isPaused ? 'stops for the page' : `stops ${ending}`}`,
    },
    { label: 'take_error()', value: error === null ? 'ok' : explain(error), isLoss: error !== null },
  ];
  if (resumeId < allocator.nextId && error !== 'InvalidHeader') {
    const label = `${formatCountOf(allocator.nextId - resumeId, 'ID')} not seen`;
    facts.push({ label, value: `Go on with find(${resumeId})`, opens: { type: 'region', fromId: resumeId } as const });
  }
  if (fromId > 0) facts.push({ label: 'Earlier IDs', value: 'Start at begin()', opens: { type: 'region' } as const });
  const rows = blobs.map((blob) => ({
    cells: [formatCount(blob.id), textOf(allocator, blob), formatCount(blob.offset)],
    opens: { type: 'entry', id: blob.id } as const,
  }));
  const failed =
    error === null
      ? []
      : [{ cells: [formatCount(stopId), error, '–'], opens: { type: 'entry', id: stopId } as const, isLoss: true }];
  return [
    { title: 'A walk with IterableView', facts },
    { title: 'Names', columns: ['ID', 'Name', 'Offset'], rows: [...rows, ...failed] },
  ];
}

export function inspectRegion({ allocator }: NameRegion, fromId: number): Inspection {
  const remainingBytes = allocator.remainingBytes();
  const facts = [
    { label: 'Size', value: formatBytes(allocator.region.length) },
    { label: 'next_id', value: formatCount(allocator.nextId) },
    { label: 'blob_head', value: `offset ${formatCount(allocator.blobHead)}` },
    remainingBytes === null
      ? { label: 'Remaining', value: explain('InvalidHeader'), isLoss: true }
      : { label: 'Remaining', value: formatBytes(remainingBytes) },
  ];
  return { title: 'Name region', sections: [{ title: 'Header', facts }, ...walkSections(allocator, fromId)] };
}

export function inspectEntry({ allocator }: NameRegion, id: number): Inspection | undefined {
  if (!(id >= 0 && id < allocator.nextId)) return undefined;
  const facts = [
    nameFact('GetBlob', allocator, id),
    { label: 'Entry is at', value: `offset ${formatCount(indexEntryOffset(id))}` },
    { label: 'Blob size', value: formatBytes(allocator.entrySizeBytes(id)) },
    { label: 'Blob offset', value: formatCount(allocator.entryOffset(id)) },
    { label: 'Part of', value: 'the name region', opens: { type: 'region' } as const },
  ];
  return {
    title: `Blob ID ${formatCount(id)}`,
    sections: [{ title: 'Index entry', facts }],
    history: { args: { id } },
  };
}
