import type { BlobIdAllocator } from '../../buffers/blob-ids/blob-id-allocator';
import { inlineLength } from '../../buffers/fxt/format';
import { readText } from '../../buffers/fxt/words';
import type { SpscBuffer } from '../../buffers/spsc/spsc-buffer';
import { formatBytes, formatCount, formatCountOf, formatNs } from '../../content/words/format';
import type { Roster } from '../../pipeline/stages/roster';
import { Cpu } from '../../pipeline/spsc/cpu';
import { NO_BLOB_ID, type RecordDecoder } from '../../pipeline/spsc/record-codec';
import type { WatchedRing } from '../../pipeline/spsc/watched-ring';
import type { Fact, Inspection, InspectionSection } from '../protocol';
import { nameFact } from './inspect-region';
import { RecordPeeker, visitRecords } from './ring-contents';

const MAX_ROWS = 40;

export function ringTitle({ ring }: SpscBuffer, { writers }: Roster, isKtrace: boolean): string {
  return isKtrace && ring < writers.length ? `Ring of ${writers[ring].letter} ${writers[ring].name}` : 'The ring';
}

export function recordLabel({ kind, number, droppedRecords }: RecordDecoder): string {
  if (kind === 'summary') return `drop summary of ${formatCountOf(droppedRecords, 'record')}`;
  return kind === 'record' ? `record ${formatCount(number)}` : 'metadata';
}

function whereText({ capacityBytes }: SpscBuffer, offset: number, sizeBytes: number): string {
  const firstBytes = Math.min(sizeBytes, capacityBytes - offset);
  const first = `${formatBytes(firstBytes)} at offset ${formatCount(offset)}`;
  return firstBytes < sizeBytes ? `${first}, then ${formatBytes(sizeBytes - firstBytes)} at offset 0` : first;
}

function pointerSection({ buffer, reservation, failedCopy }: WatchedRing): InspectionSection {
  const pointer = (value: number): string => `${formatCount(value)} (offset ${formatCount(buffer.offsetOf(value))})`;
  const facts: Fact[] = [
    { label: 'Capacity', value: buffer.capacityBytes === 0 ? 'none before Init' : formatBytes(buffer.capacityBytes) },
    { label: 'write', value: pointer(buffer.writePointer) },
    { label: 'read', value: pointer(buffer.readPointer) },
    { label: 'As one word', value: `0x${buffer.combinedPointers.toString(16).padStart(16, '0')}` },
    { label: 'Unread', value: formatBytes(buffer.usedBytes) },
    { label: 'Free', value: formatBytes(buffer.freeBytes) },
    {
      label: 'Reserved',
      value: reservation.isOpen ? whereText(buffer, reservation.offset, reservation.sizeBytes) : 'nothing',
    },
  ];
  if (failedCopy > 0) facts.push({ label: 'Latest Read', value: `copy ${failedCopy} failed; nothing consumed` });
  return { title: 'Pointers', facts };
}

function tallySection({ ktrace }: Cpu): InspectionSection {
  const title = 'Drops not yet in a summary';
  if (ktrace.droppedRecords === 0) return { title, text: 'None.' };
  const facts = [
    { label: 'num_records', value: formatCountOf(ktrace.droppedRecords, 'record'), isLoss: true },
    { label: 'num_bytes', value: formatBytes(ktrace.droppedBytes), isLoss: true },
    { label: 'When', value: `${formatNs(ktrace.firstDropNs)} to ${formatNs(ktrace.lastDropNs)}` },
  ];
  return { title, facts };
}

function contentsSection(cpu: Cpu): InspectionSection {
  const peeker = new RecordPeeker();
  const rows: Extract<InspectionSection, { rows: unknown }>['rows'] = [];
  visitRecords(cpu, (place) => {
    const record = peeker.peek(cpu.buffer, place);
    const label = `${recordLabel(record)}${place.isReserved ? ', reserved' : ''}`;
    const opens =
      record.kind === 'record'
        ? ({ type: 'record', writer: record.writer, number: record.number } as const)
        : undefined;
    return rows.push({ cells: [label, formatCount(place.offset), formatBytes(place.sizeBytes)], opens }) < MAX_ROWS;
  });
  const title = rows.length < MAX_ROWS ? 'Contents' : `The oldest of ${formatCountOf(cpu.unreadRecords, 'record')}`;
  return rows.length === 0 ? { title, text: 'Empty.' } : { title, columns: ['What', 'Offset', 'Size'], rows };
}

export function inspectRing(ring: WatchedRing, roster: Roster): Inspection {
  const isKtrace = ring instanceof Cpu;
  return {
    title: ringTitle(ring.buffer, roster, isKtrace),
    writer: isKtrace && roster.writers.length > 0 ? ring.buffer.ring : undefined,
    sections: [pointerSection(ring), ...(isKtrace ? [tallySection(ring), contentsSection(ring)] : [])],
  };
}

function nameFacts({ decoder: { nameId, event }, view }: RecordPeeker, allocator: BlobIdAllocator): Fact[] {
  if (nameId === NO_BLOB_ID) {
    return [{ label: 'Name', value: `“${readText(view, event.nameAt, inlineLength(event.nameRef))}”, inline` }];
  }
  const id = { label: 'Blob ID', value: formatCount(nameId), opens: { type: 'entry', id: nameId } as const };
  return [id, nameFact('Name', allocator, nameId)];
}

/** Undefined unless the record is in its ring now. */
export function inspectRecord(cpu: Cpu, number: number, allocator: BlobIdAllocator): Inspection | undefined {
  const peeker = new RecordPeeker();
  const place = peeker.find(cpu, number);
  if (place === undefined) return undefined;
  const { ring } = cpu.buffer;
  const facts = [
    { label: 'State', value: place.isReserved ? 'reserved, and hidden from the reader' : 'committed and unread' },
    {
      label: 'Bytes',
      value: whereText(cpu.buffer, place.offset, place.sizeBytes),
      opens: { type: 'ring', ring } as const,
    },
    ...nameFacts(peeker, allocator),
  ];
  return { title: recordLabel(peeker.decoder), writer: ring, sections: [{ title: 'In its ring', facts }] };
}
