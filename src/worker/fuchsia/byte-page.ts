import { Area, areaBytes, HEADER_BYTES } from '../../buffers/fuchsia/layout';
import type { ProviderTables } from '../../buffers/fxt/tables';
import { AREA_NAMES } from '../../content/fuchsia/names';
import type { FuchsiaAdapter } from '../../pipeline/fuchsia/adapter';
import type { BufferContents } from '../../pipeline/fuchsia/buffer-contents';
import type { Roster } from '../../pipeline/stages/roster';
import type { BytePage, ByteSpan, BytesRequest } from '../protocol';
import type { SimulationOf } from '../view';
import { findRecord, shownSlot, subjectAt } from './locate';
import { headerFields, recordFields, tablesOf } from './record-fields';

const LINE_BYTES = 16;

interface Window {
  slot: number;
  contents: BufferContents;
  roster: Roster;
  tables: ProviderTables;
  start: number;
  end: number;
}

function areaSpans({ slot, contents, roster, tables, start, end }: Window, area: number): ByteSpan[] {
  const records = contents.areas[area];
  const spans: ByteSpan[] = [];
  for (let index = records.indexAt(start); index < records.count && records.offsetAt(index) < end; index++) {
    const opens = subjectAt({ slot, contents, area, index });
    const writer = opens.type === 'record' ? records.writerAt(index) : undefined;
    const owner = writer === undefined ? '' : `${roster.writers[writer].letter}·${records.numberAt(index)} `;
    for (const { offset, length, name, value, role } of recordFields(contents.view, tables, records.offsetAt(index))) {
      spans.push({ offset, length, role, writer, opens, label: `${name === 'header' ? owner : ''}${name}: ${value}` });
    }
  }
  const opens = { type: 'area', slot, area };
  const freeAt = Math.max(records.end, records.discardedEnd);
  const freeBytes = records.start + areaBytes(contents.layout, area) - freeAt;
  const lostLabel = 'thrown away, and not yet written over';
  spans.push({ offset: records.end, length: freeAt - records.end, role: 'loss', label: lostLabel, opens });
  spans.push({ offset: freeAt, length: freeBytes, role: 'unused', label: `${AREA_NAMES[area]}: unused`, opens });
  return spans;
}

/** Where the selection starts or, without one, the latest record. */
function focusOf(adapter: FuchsiaAdapter, slot: number, contents: BufferContents, { selection }: BytesRequest): number {
  if (selection?.type === 'header') return 0;
  if (selection?.type === 'area') return contents.areas[Number(selection.area)]?.start ?? 0;
  const place = findRecord(adapter, selection);
  if (place !== undefined) return contents.areas[place.area].offsetAt(place.index);
  const records = contents.areas[adapter.processes[slot].engine?.buffer.currentHalf ?? Area.half0];
  return records.count > 0 ? records.offsetAt(records.count - 1) : 0;
}

export function bytePage({ adapter, roster }: SimulationOf<FuchsiaAdapter>, request: BytesRequest): BytePage {
  const slot = findRecord(adapter, request.selection)?.slot ?? shownSlot(adapter, request.options);
  const contents = adapter.processes.at(slot)?.contents;
  if (contents === undefined) {
    return { title: 'No buffer until Initialize', regionBytes: 0, offset: 0, bytes: new Uint8Array(0), spans: [] };
  }
  const regionBytes = contents.layout.totalBytes;
  const wanted = Math.min(request.offset ?? focusOf(adapter, slot, contents, request), regionBytes - LINE_BYTES);
  const start = Math.max(0, wanted - (wanted % LINE_BYTES));
  const end = Math.min(regionBytes, start + request.lengthBytes);
  const window = { slot, contents, roster, tables: tablesOf(contents), start, end };
  const header = start < HEADER_BYTES ? headerFields(contents.view) : [];
  const spans = [
    ...header.map(({ offset, length, name, value, role }) => {
      return { offset, length, role, label: `${name}: ${value}`, opens: { type: 'header', slot } };
    }),
    ...[Area.durable, Area.half0, Area.half1].flatMap((area) => areaSpans(window, area)),
  ];
  return {
    title: `Provider ${contents.providerId}’s buffer`,
    regionBytes,
    offset: start,
    bytes: new Uint8Array(contents.view.buffer).slice(start, end),
    spans: spans
      .map((span) => {
        const offset = Math.max(start, span.offset);
        return { ...span, offset, length: Math.min(end, span.offset + span.length) - offset };
      })
      .filter(({ length }) => length > 0),
  };
}
