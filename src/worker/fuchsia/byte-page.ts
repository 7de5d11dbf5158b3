import { Area, areaBytes } from '../../buffers/fuchsia/layout';
import type { ProviderTables } from '../../buffers/fxt/tables';
import { AREA_NAMES } from '../../content/fuchsia/names';
import type { FuchsiaAdapter } from '../../pipeline/fuchsia/adapter';
import type { BufferContents } from '../../pipeline/fuchsia/buffer-contents';
import type { Roster } from '../../pipeline/stages/roster';
import { type ByteSource } from '../frame/windows';
import type { ByteSpan, BytesRequest, Subject } from '../protocol';
import type { SimulationOf } from '../view';
import { findRecord, shownSlot, subjectAt } from './locate';
import { headerFields, recordFields, tablesOf } from './record-fields';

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
  const opens: Subject = { type: 'area', slot, area };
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

export function annotateBytes({ adapter, roster }: SimulationOf<FuchsiaAdapter>, request: BytesRequest): ByteSource {
  const slot = findRecord(adapter, request.selection)?.slot ?? shownSlot(adapter, request.options);
  const contents = adapter.processes.at(slot)?.contents;
  if (contents === undefined) {
    return { title: 'No buffer until Initialize', bytes: new Uint8Array(0), focus: 0, spansIn: () => [] };
  }
  return {
    title: `Provider ${contents.providerId}’s buffer`,
    bytes: new Uint8Array(contents.view.buffer, 0, contents.layout.totalBytes),
    focus: focusOf(adapter, slot, contents, request),
    spansIn(start, end) {
      const window = { slot, contents, roster, tables: tablesOf(contents), start, end };
      const header = headerFields(contents.view).map(({ offset, length, name, value, role }): ByteSpan => {
        return { offset, length, role, label: `${name}: ${value}`, opens: { type: 'header', slot } };
      });
      return [...header, ...[Area.durable, Area.half0, Area.half1].flatMap((area) => areaSpans(window, area))];
    },
  };
}
