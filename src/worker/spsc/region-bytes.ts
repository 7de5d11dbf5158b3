import {
  BLOB_HEAD_OFFSET,
  type BlobIdAllocator,
  HEADER_BYTES,
  INDEX_ENTRY_BYTES,
  indexEntryOffset,
  NEXT_ID_OFFSET,
} from '../../buffers/blob-ids/blob-id-allocator';
import { formatCount } from '../../content/words/format';
import type { ByteSpan } from '../protocol';
import { textOf } from './inspect-region';

function entrySpan(allocator: BlobIdAllocator, id: number): ByteSpan {
  const error = allocator.blobError(id);
  const label = `ID ${id}: ${error ?? `${allocator.entrySizeBytes(id)} B at ${formatCount(allocator.entryOffset(id))}`}`;
  const role = error === null ? 'length' : error === 'UncommittedIndex' ? 'padding' : 'loss';
  return { offset: indexEntryOffset(id), length: INDEX_ENTRY_BYTES, label, role, opens: { type: 'entry', id } };
}

/** What the region's bytes from `start` to `end` mean. */
export function regionSpans(allocator: BlobIdAllocator, start: number, end: number): ByteSpan[] {
  const { nextId, blobHead } = allocator;
  const remainingBytes = allocator.remainingBytes();
  const spans: ByteSpan[] = [
    { offset: NEXT_ID_OFFSET, length: 4, label: `next_id ${formatCount(nextId)}`, role: 'header' },
    {
      offset: BLOB_HEAD_OFFSET,
      length: 4,
      label: `blob_head ${formatCount(blobHead)}`,
      role: remainingBytes === null ? 'loss' : 'header',
    },
  ];
  const firstId = Math.max(0, Math.floor((start - HEADER_BYTES) / INDEX_ENTRY_BYTES));
  for (let id = firstId; id < nextId && indexEntryOffset(id) < end; id++) spans.push(entrySpan(allocator, id));
  if (remainingBytes)
    spans.push({ offset: indexEntryOffset(nextId), length: remainingBytes, label: 'free', role: 'unused' });
  for (let id = nextId - 1; id >= 0 && end > blobHead; id--) {
    const blob = allocator.getBlob(id);
    if (typeof blob === 'string' || blob.sizeBytes === 0 || blob.offset + blob.sizeBytes <= start) continue;
    if (blob.offset >= end) break;
    const label = `${id} ${textOf(allocator, blob)}`;
    spans.push({ offset: blob.offset, length: blob.sizeBytes, label, role: 'payload', opens: { type: 'entry', id } });
  }
  return spans;
}
