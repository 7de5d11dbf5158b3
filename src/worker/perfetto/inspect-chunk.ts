import { ChunkFlag, DROP_MARKER, type FragmentInfo, Obstacle } from '../../buffers/perfetto/central/central-buffer';
import type { TraceWriter } from '../../buffers/perfetto/trace-writer';
import { CORE_CAUSE_TEXTS } from '../../content/words/core-causes';
import { formatBytes, formatCount } from '../../content/words/format';
import { causes } from '../../content/perfetto/explanations';
import { BLOCKAGES, FLAG_NAMES } from '../../content/perfetto/phrases';
import type { CauseText } from '../../content/types';
import type { ChunkInfo } from '../../pipeline/perfetto/chunk-table';
import { NONE } from '../../pipeline/events/vocabulary';
import type { Fact, Inspection, InspectionSection } from '../protocol';
import { lossReasonsSection } from './inspect-session';
import { chunkName, isLost, type PerfettoRun, recordAt } from './lookups';
import { filledBytes } from './write-session';

const CAUSE_TEXTS: Record<string, CauseText> = { ...CORE_CAUSE_TEXTS, ...causes };
const FRAGMENTS_LISTED = 60;
const FATE_WORDS = { unknown: 'settled', inBuffer: 'held', inLink: 'in the link', delivered: 'delivered' };

function flagNames(flags: number): string {
  const names = Object.entries(FLAG_NAMES).filter(([bit]) => (flags & Number(bit)) !== 0);
  return names.map(([, name]) => name).join(', ') || 'none';
}

function fateWords(run: PerfettoRun, writer: number, record: number): string {
  const fate = run.ledger.fateOf(writer, record);
  return typeof fate === 'object' ? CAUSE_TEXTS[fate.name].label : FATE_WORDS[fate];
}

/** A chunk's fragments, from its copy in the ring if it has one and else from its page. */
export function fragmentsOf(
  { adapter }: PerfettoRun,
  writer: TraceWriter,
  chunk: ChunkInfo,
  isInRing: boolean,
): FragmentInfo[] {
  if (isInRing) return adapter.service.buffers[writer.config.buffer].listFragments(chunk.offset);
  const { memory } = writer;
  const pageEnd = (chunk.page + 1) * memory.pageBytes;
  return memory
    .listFragments(chunk.page)
    .slice(0, chunk.records.length)
    .map((fragment, index) => {
      const start = fragment.offset + fragment.headerBytes;
      // The length of a packet that is still open has not been written yet.
      if (writer.page === chunk.page && writer.packetIsOpen && index === chunk.records.length - 1) {
        return {
          offset: fragment.offset,
          headerBytes: 4,
          lengthBytes: writer.position - fragment.offset - 4,
          taken: false,
          kind: 'data',
        };
      }
      if (start + fragment.lengthBytes <= pageEnd) return { ...fragment, taken: false, kind: 'data' };
      return {
        ...fragment,
        lengthBytes: 0,
        taken: false,
        kind: fragment.lengthBytes === DROP_MARKER ? 'marker' : 'corrupt',
      };
    });
}

/** Which part of its packet a fragment is. */
export function pieceOf({ kind, lengthBytes }: FragmentInfo, index: number, count: number, flags: number): string {
  if (kind !== 'data') return kind === 'marker' ? 'drop marker' : 'corrupt';
  const continues = index === 0 && (flags & ChunkFlag.FROM_PREV) !== 0;
  const goesOn = index === count - 1 && (flags & ChunkFlag.TO_NEXT) !== 0;
  if (continues) return goesOn ? 'middle' : 'end';
  if (goesOn) return 'start';
  return lengthBytes === 0 ? 'empty' : 'whole';
}

function fragmentsSection(
  run: PerfettoRun,
  chunk: ChunkInfo,
  fragments: FragmentInfo[],
  flags: number,
): InspectionSection {
  const { writer, records } = chunk;
  const rows = fragments.slice(0, FRAGMENTS_LISTED).map((fragment, index) => {
    const record = records.at(index);
    const about = [pieceOf(fragment, index, fragments.length, flags), formatBytes(fragment.lengthBytes)];
    if (record === undefined) return { cells: ['–', ...about, ''] };
    return {
      cells: [formatCount(record), ...about, fateWords(run, writer, record)],
      opens: { type: 'record', writer, number: record } as const,
      isLoss: isLost(run, writer, record),
    };
  });
  const title =
    fragments.length > rows.length ? `The first ${rows.length} of ${fragments.length} fragments` : 'Fragments';
  return { title, columns: ['Packet', 'Piece', 'Size', 'Fate'], rows };
}

function inRing(run: PerfettoRun, writer: TraceWriter, chunk: ChunkInfo): InspectionSection[] {
  const ring = run.adapter.service.buffers[writer.config.buffer];
  const record = recordAt(ring, chunk.offset);
  if (record === undefined) return [];
  const obstacle = record.unread ? ring.obstacleOf(writer.sequence) : Obstacle.NONE;
  const facts: Fact[] = [
    {
      label: 'Record',
      value: `${formatBytes(record.sizeBytes)} at offset ${formatCount(record.offset)} of buffer ${writer.config.buffer}`,
    },
    { label: 'Flags', value: flagNames(record.flags) },
    { label: 'Complete', value: record.complete ? 'yes' : 'no: a scraped copy' },
    { label: 'Read', value: `${record.taken} of ${record.count} fragments` },
    ...(obstacle === Obstacle.NONE ? [] : [{ label: 'Reading waits', value: BLOCKAGES[obstacle] }]),
  ];
  return [
    { title: 'Header in the ring', facts },
    fragmentsSection(run, chunk, fragmentsOf(run, writer, chunk, true), record.flags),
  ];
}

function inSharedMemory(run: PerfettoRun, writer: TraceWriter, chunk: ChunkInfo): InspectionSection[] {
  const { memory } = writer;
  const { page } = chunk;
  if (page === NONE) return [];
  const facts = [
    { label: 'Page', value: `${page} of ${memory.pageCount}` },
    { label: 'State', value: writer.page === page ? 'BeingWritten' : 'Complete: it waits for the service' },
    { label: 'Flags', value: flagNames(memory.flagsOf(page)) },
    {
      label: 'Filled',
      value: `${formatCount(filledBytes(writer, page))} of ${formatCount(memory.payloadBytes)} bytes`,
    },
  ];
  const fragments =
    chunk.offset === NONE
      ? [fragmentsSection(run, chunk, fragmentsOf(run, writer, chunk, false), memory.flagsOf(page))]
      : [];
  return [{ title: 'Header in shared memory', facts }, ...fragments];
}

export function inspectChunk(run: PerfettoRun, writer: TraceWriter, chunkId: number): Inspection {
  const chunk = run.adapter.chunks.describe(writer.index, chunkId);
  const { letter, name } = run.roster.writers[writer.index];
  const identity: InspectionSection = {
    title: 'Sequence',
    facts: [
      { label: 'Writer', value: `${letter} (${name})`, opens: { type: 'writer', writer: writer.index } as const },
      { label: 'Ids', value: `producer ${writer.producer.index + 1}, writer ${writer.id}, chunk ${chunkId}` },
    ],
  };
  const absence =
    chunkId > writer.chunkId
      ? 'Its writer has not taken it yet.'
      : 'It is in neither shared memory nor the ring any more.';
  const places = chunk
    ? [...inRing(run, writer, chunk), ...inSharedMemory(run, writer, chunk)]
    : [{ title: 'Now', text: absence }];
  return {
    title: `Chunk ${chunkName(run, writer.index, chunkId)}`,
    writer: writer.index,
    sections: [identity, ...places, ...lossReasonsSection(run, writer, chunkId)],
    history: {
      writer: writer.index,
      args: { chunkId },
      omits: ['packet_written', 'packet_growing'],
      firstRecord: chunk?.records.at(0),
    },
  };
}

/** Where a packet's fragments are now. */
export function inspectPacket(run: PerfettoRun, writer: TraceWriter, number: number): Inspection {
  const rows = run.adapter.chunks
    .chunksOfRecord(writer.index, number)
    .slice(0, FRAGMENTS_LISTED)
    .map((chunk) => {
      const isInRing = chunk.offset !== NONE;
      const ring = run.adapter.service.buffers[writer.config.buffer];
      const flags = isInRing ? (recordAt(ring, chunk.offset)?.flags ?? 0) : writer.memory.flagsOf(chunk.page);
      const fragments = fragmentsOf(run, writer, chunk, isInRing);
      const index = chunk.records.indexOf(number);
      const fragment = fragments.at(index);
      const about = fragment
        ? [pieceOf(fragment, index, fragments.length, flags), formatBytes(fragment.lengthBytes)]
        : ['–', '–'];
      return {
        cells: [chunkName(run, writer.index, chunk.chunkId), ...about, isInRing && fragment ? 'ring' : 'shared memory'],
        opens: { type: 'chunk', writer: writer.index, chunkId: chunk.chunkId } as const,
      };
    });
  const sections =
    rows.length === 0 ? [] : [{ title: 'Its fragments now', columns: ['Chunk', 'Piece', 'Size', 'Place'], rows }];
  return { title: `Packet ${number}`, writer: writer.index, sections };
}
