import { scan, WireType } from '../../buffers/field-scanner';
import {
  type CentralBuffer,
  ChunkFlag,
  type FragmentInfo,
  RecordKind,
  type RecordView,
} from '../../buffers/perfetto/central/central-buffer';
import { HEADER_BYTES, HEADER_LAYOUT, readHeaderPart } from '../../buffers/perfetto/central/record-header';
import { CHUNK_HEADER_BYTES, PAGE_HEADER_BYTES } from '../../buffers/perfetto/shared-memory';
import type { TraceWriter } from '../../buffers/perfetto/trace-writer';
import { varintBytes } from '../../buffers/perfetto/varint';
import { formatBytes, formatCount } from '../../content/words/format';
import type { ChunkInfo } from '../../pipeline/perfetto/chunk-table';
import { NONE } from '../../pipeline/events/vocabulary';
import { type ByteSource } from '../frame/windows';
import type { BytesRequest, ByteSpan } from '../protocol';
import { fragmentsOf, pieceOf } from './inspect-chunk';
import { bufferIndexOf, chunkName, chunkOf, chunkSubject, isLost, type PerfettoRun } from './lookups';
import { recordsIn } from './ring-walk';

const HEADER_PARTS_NAMED = ['count', 'flags', 'taken', 'used'];

const PACKET_FIELDS: Record<number, string | undefined> = {
  8: 'timestamp',
  12: 'interned_data',
  13: 'sequence_flags',
  42: 'previous_packet_dropped',
  87: 'first_packet_on_sequence',
  900: 'for_testing',
};

/** The top-level fields of a packet that starts in this fragment. Its last may run on into the next chunk. */
function fieldSpans(
  bytes: Uint8Array,
  start: number,
  end: number,
  isUnpatched: boolean,
): Omit<ByteSpan, 'writer' | 'opens'>[] {
  const spans: Omit<ByteSpan, 'writer' | 'opens'>[] = [];
  const reader = scan(bytes).reset(bytes, start, end);
  for (let offset = start; offset < end; offset = reader.at) {
    const isWhole = reader.next();
    const isValueCut = !isWhole && reader.value < 0;
    const name = PACKET_FIELDS[reader.field];
    if (name === undefined) return [...spans, { offset, length: end - offset, label: 'payload', role: 'payload' }];
    if (reader.wireType === WireType.varint) {
      spans.push({
        offset,
        length: (isWhole ? reader.at : end) - offset,
        label: isWhole ? `${name} ${formatCount(reader.value)}` : name,
        role: 'payload',
      });
      if (isWhole) continue;
      break;
    }
    const lengthAt = Math.min(end, offset + varintBytes(reader.tag));
    // A length that awaits its patch holds whatever the page held before.
    const isOpen = isUnpatched && reader.field === 900;
    const bodyAt = isOpen ? Math.min(end, lengthAt + 4) : isValueCut ? end : reader.start;
    const bodyEnd = isWhole && !isOpen ? reader.at : end;
    spans.push(
      { offset, length: lengthAt - offset, label: name, role: 'payload' },
      {
        offset: lengthAt,
        length: bodyAt - lengthAt,
        label: isOpen ? 'its length, to be patched' : `its length${isValueCut ? '' : `, ${formatCount(reader.value)}`}`,
        role: 'length',
      },
      { offset: bodyAt, length: bodyEnd - bodyAt, label: 'its content', role: 'payload' },
    );
    if (bodyEnd === end) break;
  }
  return spans;
}

function fragmentSpans(
  run: PerfettoRun,
  bytes: Uint8Array,
  writer: number,
  chunkId: number,
  fragments: FragmentInfo[],
  flags: number,
): ByteSpan[] {
  const records = run.adapter.chunks.describe(writer, chunkId)?.records ?? [];
  return fragments.flatMap((fragment, index): ByteSpan[] => {
    const { offset, headerBytes, lengthBytes, kind } = fragment;
    const number = records.at(index);
    const common: Pick<ByteSpan, 'writer' | 'opens'> = {
      writer,
      opens: number === undefined ? chunkSubject(writer, chunkId) : { type: 'record', writer, number },
    };
    const piece = pieceOf(fragment, index, fragments.length, flags);
    if (kind !== 'data') return [{ ...common, offset, length: headerBytes, label: piece, role: 'loss' }];
    const packet = number === undefined ? 'a packet' : `packet ${formatCount(number)}`;
    const label =
      piece === 'empty'
        ? 'empty fragment'
        : `fragment of ${formatBytes(lengthBytes)}: ${piece === 'whole' ? '' : `${piece} of `}${packet}`;
    const start = offset + headerBytes;
    const rest = { offset: start, length: lengthBytes, label: `more of ${packet}` };
    const isUnpatched = piece === 'start' && (flags & ChunkFlag.NEEDS_PATCH) !== 0;
    let body =
      piece === 'whole' || piece === 'start'
        ? fieldSpans(bytes, start, start + lengthBytes, isUnpatched)
        : [{ ...rest, role: 'payload' as const }];
    if (isLost(run, writer, number)) body = [{ ...rest, label: 'lost', role: 'loss' }];
    return [{ offset, length: headerBytes, label, role: 'length' as const }, ...body].map((span) => ({
      ...span,
      ...common,
    }));
  });
}

function recordSpans(run: PerfettoRun, ring: CentralBuffer, record: RecordView): ByteSpan[] {
  const { offset, sizeBytes, kind, chunkId, flags } = record;
  if (kind === RecordKind.PADDING) {
    return [
      { offset, length: HEADER_BYTES, label: `header of ${formatBytes(sizeBytes)} of padding`, role: 'header' },
      {
        offset: offset + HEADER_BYTES,
        length: sizeBytes - HEADER_BYTES,
        label: 'padding, with stale bytes',
        role: 'padding',
      },
    ];
  }
  const writer = run.adapter.writerOf(record.sequence);
  const name = `${chunkName(run, writer, chunkId)}${kind === RecordKind.FREED ? ', freed' : ''}`;
  const header = HEADER_LAYOUT[ring.version].map((field, index): ByteSpan => {
    const parts = field.parts.filter((part) => field.parts.length === 1 || HEADER_PARTS_NAMED.includes(part.name));
    const label = parts.map((part) => `${part.name} ${readHeaderPart(ring.bytes, offset, field, part)}`).join(', ');
    const opens = chunkSubject(writer, chunkId);
    return {
      offset: offset + field.offset,
      length: field.sizeBytes,
      label: index === 0 ? `${name}: ${label}` : label,
      role: 'header',
      writer,
      opens,
    };
  });
  return [...header, ...fragmentSpans(run, ring.bytes, writer, chunkId, ring.listFragments(offset), flags)];
}

function pageSpans(run: PerfettoRun, writer: TraceWriter, chunk: ChunkInfo): ByteSpan[] {
  const { memory } = writer;
  const { page, chunkId } = chunk;
  const offset = page * memory.pageBytes;
  const label = `chunk ${chunkId}, writer ${writer.id}, count ${memory.countOf(page)}, flags ${memory.flagsOf(page)}`;
  return [
    { offset, length: PAGE_HEADER_BYTES, label: `page ${page}: layout and state`, role: 'header' },
    { offset: offset + PAGE_HEADER_BYTES, length: CHUNK_HEADER_BYTES, label, role: 'header', writer: writer.index },
    ...fragmentSpans(
      run,
      memory.bytes,
      writer.index,
      chunkId,
      fragmentsOf(run, writer, chunk, false),
      memory.flagsOf(page),
    ),
  ];
}

/** Where the selection starts: a chunk's header, or a packet's first fragment. */
function startOf(run: PerfettoRun, writer: TraceWriter, chunk: ChunkInfo, number: unknown): number {
  const isInRing = chunk.offset !== NONE;
  const fragment = fragmentsOf(run, writer, chunk, isInRing)[chunk.records.indexOf(Number(number))] as
    FragmentInfo | undefined;
  return fragment?.offset ?? (isInRing ? chunk.offset : chunk.page * writer.memory.pageBytes);
}

/** The ring's bytes or, for a chunk that is only in shared memory so far, those. */
export function annotateBytes(run: PerfettoRun, { options, selection }: BytesRequest): ByteSource {
  const { service } = run.adapter;
  const chunk = chunkOf(run, selection);
  const writer = chunk && service.writers[chunk.writer];
  const selectedAt = chunk && writer && startOf(run, writer, chunk, selection?.type === 'record' && selection.number);
  if (chunk?.offset === NONE && writer !== undefined) {
    const title = `Shared memory of producer ${writer.producer.index + 1}`;
    return { title, bytes: writer.memory.bytes, focus: selectedAt ?? 0, spansIn: () => pageSpans(run, writer, chunk) };
  }
  const buffer = writer?.config.buffer ?? bufferIndexOf(run, options);
  const ring = service.buffers[buffer];
  const newestEnd = ring.cursor || ring.recordsEnd;
  const newest = recordsIn(run, buffer, Math.max(0, newestEnd - 1), newestEnd, 1)?.[0]?.offset ?? 0;
  return {
    title: `Buffer ${buffer}. Headers have Perfetto’s size, and fields of Ringscope’s own`,
    bytes: ring.bytes,
    focus: selectedAt ?? (selection?.type === 'range' ? selection.from : newest),
    spansIn: (from, to) =>
      (recordsIn(run, buffer, from, to, to - from) ?? []).flatMap((record) => recordSpans(run, ring, record)),
  };
}
