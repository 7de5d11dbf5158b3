import { Field, type Ring } from '../../buffers/sketch/ring';
import { formatRoom, formatWatermark } from '../../content/sketch/amounts';
import { formatBytes, formatCount, formatCountOf, formatNs } from '../../content/words/format';
import type { SketchAdapter } from '../../pipeline/sketch/adapter';
import type { SketchSettings } from '../../pipeline/sketch/settings';
import { SKETCH_EVENTS as Events } from '../../pipeline/sketch/vocabulary';
import type { Fact, Inspection, RecordId, Subject } from '../protocol';
import type { SimulationOf } from '../view';
import { findRecord } from './find-record';
import { ringAbout } from './write-frame';

type Run = SimulationOf<SketchAdapter>;

const RECORDS_LISTED = 12;
const ROUTINE = [Events.written, Events.admitted, Events.waits, Events.taken, Events.copied, Events.block_closed];

function designOf({ scenario }: Run): SketchSettings {
  return scenario.buffer as SketchSettings;
}

function titleOf(run: Run, { index }: Ring): string {
  return designOf(run).rings === 'shared' ? 'The ring' : `${run.roster.writers[index]?.letter}’s ring`;
}

function placeOf({ capacity, unit, blockSize }: SketchSettings, position: number): string {
  const offset = position % capacity;
  const block = blockSize > 0 ? `, in block ${formatCount(Math.floor(offset / blockSize))}` : '';
  return `${unit === 'slots' ? 'slot' : 'byte'} ${formatCount(offset)}${block}`;
}

function inspectRing(run: Run, ring: Ring): Inspection {
  const design = designOf(run);
  const { records, waiting, freeAt, readAt, writeAt, index } = ring;
  const lost = run.adapter.accounts.lostByRing[index];
  const facts: (Fact | false)[] = [
    { label: 'Size', value: formatRoom(design, design.capacity) },
    { label: 'Unread', value: `${formatCountOf(records.length, 'record')} in ${formatRoom(design, writeAt - readAt)}` },
    ring.isPinned && { label: 'Being read', value: formatRoom(design, readAt - freeAt) },
    { label: 'Free', value: formatRoom(design, design.capacity - ring.used) },
    design.blockSize > 0 && { label: 'Closed blocks', value: formatCount(ring.fill) },
    design.watermark > 0 && { label: 'Watermark', value: formatWatermark(design) },
    { label: 'Write cursor', value: placeOf(design, writeAt) },
    { label: 'Read cursor', value: placeOf(design, readAt) },
    { label: 'Ready to be read', value: ring.isReady ? 'yes' : 'no' },
    design.whenFull === 'wait' && { label: 'Waiting', value: formatCountOf(waiting.length, 'record') },
    { label: 'Lost by accident', value: formatCountOf(lost, 'record'), isLoss: lost > 0 },
  ];
  const rows = Array.from({ length: Math.min(RECORDS_LISTED, records.length) }, (_, age) => {
    const [writer, number, sizeBytes, atNs] = [Field.writer, Field.number, Field.sizeBytes, Field.atNs].map((field) =>
      records.get(records.head + age, field),
    );
    const cells = [`${run.roster.writers[writer].letter}·${number}`, formatBytes(sizeBytes), formatNs(atNs)];
    return { cells, opens: { type: 'record', writer, number } as const };
  });
  return {
    title: titleOf(run, ring),
    writer: design.rings === 'shared' || run.roster.writers.length === 0 ? undefined : index,
    sections: [
      { title: 'Now', facts: facts.filter((fact) => fact !== false) },
      ...(rows.length > 0 ? [{ title: 'Oldest unread', columns: ['Record', 'Size', 'Written at'], rows }] : []),
    ],
    history: { args: { ring: index }, omits: ROUTINE.map(({ name }) => name) },
  };
}

function inspectRecord(run: Run, ring: Ring, record: RecordId): Inspection | undefined {
  const { records, waiting } = ring;
  const [serial, placeInLine] = [findRecord(records, record), findRecord(waiting, record)];
  if (serial < 0 && placeInLine < 0) return undefined;
  const opens = { type: 'ring', ring: ring.index } as const;
  const facts: Fact[] =
    serial < 0
      ? [
          { label: 'Waiting for', value: titleOf(run, ring), opens },
          { label: 'Ahead of it', value: formatCountOf(placeInLine - waiting.head, 'record') },
        ]
      : [
          { label: 'In', value: titleOf(run, ring), opens },
          { label: 'At', value: placeOf(designOf(run), records.get(serial, Field.position)) },
          { label: 'Ahead of it', value: formatCountOf(serial - records.head, 'record') },
          ...(serial < ring.copiedUpTo ? [{ label: 'Copied by a snapshot', value: 'yes' }] : []),
        ];
  return { title: titleOf(run, ring), sections: [{ title: 'Where it is now', facts }] };
}

export function inspect(run: Run, subject: Subject): Inspection | undefined {
  const ring = ringAbout(run.adapter.sketch, subject);
  if (ring === undefined) return undefined;
  if (subject.type === 'ring') return inspectRing(run, ring);
  return subject.type === 'record' ? inspectRecord(run, ring, subject) : undefined;
}
