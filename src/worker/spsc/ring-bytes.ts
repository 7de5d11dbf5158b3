import { LARGE_BLOB_EVENT } from '../../buffers/fxt/decode';
import { inlineBytes, WORD_BYTES } from '../../buffers/fxt/format';
import { formatBytes, formatCount, formatNs } from '../../content/words/format';
import { Cpu } from '../../pipeline/spsc/cpu';
import { NO_BLOB_ID, type RecordDecoder } from '../../pipeline/spsc/record-codec';
import type { WatchedRing } from '../../pipeline/spsc/watched-ring';
import type { ByteSpan } from '../protocol';
import { recordLabel } from './inspect-ring';
import { type Place, RecordPeeker, reservedBytesOf, visitRecords } from './ring-contents';

type Field = [at: number, length: number, label: string, role: ByteSpan['role']];

function argumentFields({ kind, event, ...record }: RecordDecoder): Field[] {
  const [first, second] = event.argumentAt;
  if (kind === 'summary') {
    return [
      [first, WORD_BYTES, `num_records ${formatCount(record.droppedRecords)}`, 'loss'],
      [second, WORD_BYTES, `num_bytes ${formatCount(record.droppedBytes)}`, 'loss'],
      [event.trailerAt, WORD_BYTES, `last drop at ${formatNs(event.trailer)}`, 'payload'],
    ];
  }
  const isBlob = event.type === LARGE_BLOB_EVENT;
  return [
    [first, WORD_BYTES, `number ${formatCount(record.number)}`, 'payload'],
    [second, WORD_BYTES, record.nameId === NO_BLOB_ID ? 'no blob ID' : `blob ID ${record.nameId}`, 'payload'],
    [
      event.trailerAt,
      WORD_BYTES,
      isBlob ? `length ${formatCount(event.trailer)}` : 'scope',
      isBlob ? 'length' : 'payload',
    ],
    [event.trailerAt + WORD_BYTES, isBlob ? event.trailer : 0, 'payload', 'payload'],
  ];
}

function fieldsOf(record: RecordDecoder, { sizeBytes, isReserved }: Place): Field[] {
  const { kind, event } = record;
  const title = `${recordLabel(record)}, ${formatBytes(sizeBytes)}${isReserved ? ', not committed' : ''}`;
  if (kind === 'metadata') return [[0, sizeBytes, title, 'header']];
  return [
    [0, (event.type === LARGE_BLOB_EVENT ? 2 : 1) * WORD_BYTES, title, 'header'],
    [event.nameAt, inlineBytes(event.nameRef), 'inline name', 'payload'],
    [event.timestampAt, WORD_BYTES, `at ${formatNs(event.timestamp)}`, 'payload'],
    [event.timestampAt + WORD_BYTES, 2 * WORD_BYTES, `thread ${event.threadKoid}`, 'payload'],
    ...argumentFields(record),
  ];
}

/** What a ring's bytes from `start` to `end` mean. */
export function ringSpans(ring: WatchedRing, start: number, end: number): ByteSpan[] {
  const { buffer, reservation } = ring;
  const spans: ByteSpan[] = [];
  const add = (from: number, length: number, rest: Omit<ByteSpan, 'offset' | 'length'>): void => {
    const offset = buffer.offsetOf(from);
    const firstLength = Math.min(length, buffer.capacityBytes - offset);
    if (firstLength > 0) spans.push({ ...rest, offset, length: firstLength });
    if (firstLength < length)
      spans.push({ ...rest, offset: 0, length: length - firstLength, label: `${rest.label}, continued` });
  };
  const reservedBytes = reservedBytesOf(reservation);
  add(buffer.writePointer + reservedBytes, buffer.freeBytes - reservedBytes, {
    label: 'free, never erased',
    role: 'unused',
  });

  if (ring instanceof Cpu) {
    const peeker = new RecordPeeker();
    visitRecords(ring, (place) => {
      const placeEnd = place.offset + place.sizeBytes;
      if ((place.offset >= end || placeEnd <= start) && placeEnd - buffer.capacityBytes <= start) return true;
      const record = peeker.peek(buffer, place);
      const writer = record.kind === 'metadata' ? undefined : record.writer;
      const opens =
        record.kind === 'record'
          ? ({ type: 'record', writer: record.writer, number: record.number } as const)
          : undefined;
      for (const [at, length, label, role] of fieldsOf(record, place))
        add(place.offset + at, length, { label, role, writer, opens });
      return true;
    });
  } else {
    const writtenBytes = Math.min(reservedBytes, reservation.writtenBytes);
    add(buffer.readPointer, buffer.usedBytes, { label: 'committed', role: 'header' });
    add(buffer.writePointer, writtenBytes, { label: 'written, not committed', role: 'payload' });
    add(buffer.writePointer + writtenBytes, reservedBytes - writtenBytes, { label: 'reserved', role: 'padding' });
  }
  return spans.sort((a, b) => a.offset - b.offset);
}
