import { Area, areaBytes, dataEndAt, isHeaderValid } from '../../buffers/fuchsia/layout';
import { EventReader, recordBytes } from '../../buffers/fxt/decode';
import { readWord } from '../../buffers/fxt/words';
import { formatBytes, formatCount } from '../../content/words/format';
import { AREA_NAMES, PROVIDER_STATE_NAMES, QUIRK_LABEL, QUIRKS, TRACE_STATE_NAMES } from '../../content/fuchsia/names';
import type { FuchsiaAdapter } from '../../pipeline/fuchsia/adapter';
import type { TracedProcess } from '../../pipeline/fuchsia/traced-process';
import { Counter } from '../../pipeline/fuchsia/vocabulary';
import type { Fact, Inspection, InspectionSection, Subject } from '../protocol';
import type { SimulationOf } from '../view';
import { findRecord, type Place, subjectAt } from './locate';
import { describeString, describeThread, headerFields, recordFields, recordKind, tablesOf } from './record-fields';

const RECORDS_LISTED = 60;

type Simulation = SimulationOf<FuchsiaAdapter>;

const fact = (label: string, value: string | number, opens?: Subject): Fact => ({
  label,
  value: typeof value === 'number' ? formatCount(value) : value,
  opens,
});

function fateOf({ contents, area, index }: Place): string {
  const records = contents.areas[area];
  if (index >= records.settledCount) return 'unsaved';
  return records.lostCount > 0 ? 'lost' : 'saved';
}

function inspectRecord({ roster }: Simulation, place: Place): Inspection {
  const { slot, contents, area, index } = place;
  const { view } = contents;
  const records = contents.areas[area];
  const at = records.offsetAt(index);
  const tables = tablesOf(contents);
  const event = new EventReader();
  const isEvent = event.read(view, at);
  const facts = [
    fact('Provider', contents.providerId, { type: 'provider', slot }),
    fact('Where', `${AREA_NAMES[area]}, byte ${formatCount(at - records.start)}`, { type: 'area', slot, area }),
    fact('Size', formatBytes(recordBytes(view, at))),
    fact('State', fateOf(place)),
  ];
  if (isEvent) {
    facts.push(
      fact('Category', describeString(view, tables, event.categoryRef, event.categoryAt)),
      fact('Name', describeString(view, tables, event.nameRef, event.nameAt)),
      fact('Thread', describeThread(tables, event)),
    );
  }
  const rows = recordFields(view, tables, at).map(({ offset, name, value }) => ({
    cells: [`+${offset - at}`, name, value],
  }));
  const sections = [
    { title: 'In the buffer', facts },
    { title: 'FXT record', columns: ['Byte', 'Field', 'Value'], rows },
  ];
  if (!isEvent) return { title: `Definition: ${recordKind(view, at)}`, sections };
  const writer = records.writerAt(index);
  return { title: `Event ${roster.writers[writer].letter}·${records.numberAt(index)}`, writer, sections };
}

function inspectArea(
  { roster }: Simulation,
  process: TracedProcess,
  slot: number,
  area: number,
): Inspection | undefined {
  const { contents, engine } = process;
  const records = contents?.areas[area];
  if (contents === undefined || engine === undefined || records === undefined) return undefined;
  const first = Math.max(0, records.count - RECORDS_LISTED);
  const rows = Array.from({ length: records.count - first }, (_, listed) => {
    const place = { slot, contents, area, index: first + listed };
    const at = records.offsetAt(place.index);
    const writer = records.writerAt(place.index);
    const name =
      writer < 0 ? recordKind(contents.view, at) : `${roster.writers[writer].letter}·${records.numberAt(place.index)}`;
    const cells = [formatCount(at - records.start), name, formatBytes(recordBytes(contents.view, at)), fateOf(place)];
    return { cells, opens: subjectAt(place), isLoss: fateOf(place) === 'lost' };
  });
  const facts = [
    fact('Starts at byte', records.start),
    fact('Size', formatBytes(areaBytes(contents.layout, area))),
    fact('Records end at', records.end - records.start),
    fact('Data end in the header', readWord(contents.view, dataEndAt(area)), { type: 'header', slot }),
    fact('Marked full', engine.buffer.marks[area] === 0 ? 'no' : `at ${formatCount(engine.buffer.marks[area])}`),
    fact('Records', records.count),
    fact('Unsaved', formatBytes(records.heldBytes)),
  ];
  if (records.discardedCount > 0)
    facts.push({ ...fact('Events lost at its last rewind', records.discardedCount), isLoss: true });
  return {
    title: `Provider ${contents.providerId}, ${AREA_NAMES[area]}`,
    sections: [
      { title: 'Area', facts },
      {
        title: first > 0 ? `Latest ${RECORDS_LISTED} records` : 'Records',
        columns: ['Byte', 'Record', 'Size', 'State'],
        rows,
      },
    ],
    history: area === Area.durable ? undefined : { args: { provider: contents.providerId, half: area } },
  };
}

function inspectHeader({ contents, engine }: TracedProcess): Inspection | undefined {
  if (contents === undefined || engine === undefined) return undefined;
  const { buffer } = engine;
  const live: Record<string, number | undefined> = {
    wrapped_count: buffer.wrappedCount,
    durable_data_end: buffer.liveEnd(Area.durable),
    'rolling_data_end[0]': buffer.liveEnd(Area.half0),
    'rolling_data_end[1]': buffer.liveEnd(Area.half1),
    num_records_dropped: buffer.droppedRecords,
  };
  const rows = headerFields(contents.view).map(({ name, value }) => ({
    cells: [name, value, live[name] === undefined ? '' : formatCount(live[name])],
  }));
  const text = 'A data end is stored when its area fills or is saved. The rest is stored only at a stop.';
  const sections: InspectionSection[] = [
    { title: 'Fields', columns: ['Field', 'Stored', 'Live'], rows },
    { title: 'Why they differ', text },
  ];
  if (!isHeaderValid(contents.view, contents.layout)) {
    sections.unshift({
      title: 'Invalid',
      text: 'A data end lies beyond its area, so a reader rejects the whole buffer.',
      isLoss: true,
    });
  }
  return { title: `Provider ${contents.providerId}’s header`, sections };
}

function inspectProvider(
  { id, name, provider, engine, contents, hasCrashed, writers }: TracedProcess,
  slot: number,
): Inspection {
  const facts = [
    fact('State', hasCrashed ? 'crashed' : PROVIDER_STATE_NAMES[provider.state]),
    fact('Process', `${name}, koid ${provider.process.koid}`),
    fact('Threads', writers.length),
    fact('Requests on their way', provider.channel.requests.length),
    fact('Writers in the middle of a write', provider.heldWriters),
  ];
  const sections: InspectionSection[] = [{ title: 'Provider', facts }];
  if (engine !== undefined) {
    const { buffer, stringIndices, threadIndices } = engine;
    const engineFacts = [
      fact('Cursor', `${formatCount(buffer.cursor)} in half ${buffer.currentHalf}`, {
        type: 'area',
        slot,
        area: buffer.currentHalf,
      }),
      fact('Drops counted', buffer.droppedRecords, { type: 'header', slot }),
      fact('String indices used', stringIndices),
      fact('Thread indices used', threadIndices),
      { ...fact('Halted', buffer.isHalted ? 'yes' : 'no'), isLoss: buffer.isHalted },
    ];
    sections.push({ title: 'Engine', facts: engineFacts });
  }
  if (contents?.quirk !== undefined) sections.push({ title: QUIRK_LABEL, text: `Here ${QUIRKS[contents.quirk]}.` });
  if (id === 0) return { title: 'Unregistered provider', sections };
  return { title: `Provider ${id}`, sections };
}

function inspectManager({ session: { manager }, counters, processes }: FuchsiaAdapter): Inspection {
  const facts = [
    fact('Trace', TRACE_STATE_NAMES[manager.state]),
    fact('Buffers held', manager.tracees.length),
    fact('Transfers waiting', manager.transfers.length),
    fact('Archive', formatBytes(counters[Counter.archive_bytes])),
  ];
  const rows = [...manager.registry.providers.values()].map(({ id, name, processKoid }) => {
    const slot = processes.findIndex((process) => process.id === id);
    return {
      cells: [String(id), name, String(processKoid)],
      opens: slot < 0 ? undefined : ({ type: 'provider', slot } as const),
    };
  });
  const sections = [
    { title: 'Manager', facts },
    { title: 'Registry', columns: ['Id', 'Name', 'Koid'], rows },
  ];
  return { title: 'Trace manager', sections };
}

export function inspect(simulation: Simulation, subject: Subject): Inspection | undefined {
  const { adapter } = simulation;
  if (subject.type === 'manager') return inspectManager(adapter);
  const place = findRecord(adapter, subject);
  if (place !== undefined) return inspectRecord(simulation, place);
  const slot = 'slot' in subject ? Number(subject.slot) : NaN;
  const process = adapter.processes[slot] as TracedProcess | undefined;
  if (process === undefined) return undefined;
  if (subject.type === 'area') return inspectArea(simulation, process, slot, Number(subject.area));
  if (subject.type === 'header') return inspectHeader(process);
  return subject.type === 'provider' ? inspectProvider(process, slot) : undefined;
}
