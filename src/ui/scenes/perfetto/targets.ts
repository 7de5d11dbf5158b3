import { formatBytes, formatCount } from '../../../content/words/format';
import type { Row } from '../../../worker/frame/table';
import { BAND_COUNT, PAGES, RecordLook, RECORDS, type RINGS, SERVICE, THREADS } from '../../../worker/perfetto/tables';
import type { Subject } from '../../../worker/protocol';
import { contains, type Point } from '../../canvas/geometry';
import { hitTestTape } from '../kit/draw-tape';
import type { Target } from '../kit/scene';
import { snapshotBox } from './draw-session';
import { chunkName, type Input, layOut, pageBox } from './layout';

const LISTED_RECORDS = 64;
const LISTED_PAGES = 24;
const LISTED_BANDS = 12;

const SNAPSHOT: Target = { subject: { type: 'snapshot' }, label: 'The latest snapshot' };

export function subjectOfRecord({ look, buffer, offset, sizeBytes, writer, chunkId }: Row<typeof RECORDS>): Subject {
  return look === RecordLook.padding
    ? { type: 'range', buffer, from: offset, to: offset + sizeBytes }
    : { type: 'chunk', writer, chunkId };
}

function recordTarget(input: Input, record: Row<typeof RECORDS>): Target {
  const { look, sizeBytes, readBytes } = record;
  const subject = subjectOfRecord(record);
  if (look === RecordLook.padding) return { subject, label: `Padding, ${formatBytes(sizeBytes)}` };
  const progress = readBytes === sizeBytes ? 'read' : readBytes > 0 ? 'partly read' : 'unread';
  const states =
    look === RecordLook.freed
      ? ['freed']
      : [progress, !record.isComplete && 'a scraped copy', record.needsPatch === 1 && 'needs a patch'];
  return {
    subject,
    label: `Chunk ${chunkName(input, record.writer, record.chunkId)} in the ring: ${states.filter(Boolean).join(', ')}`,
  };
}

function bandTarget({ buffer, windowStart, windowBytes }: Row<typeof RINGS>, band: number, bandCount: number): Target {
  const [from, to] = [band, band + 1].map((edge) => Math.round(windowStart + (edge * windowBytes) / bandCount));
  return {
    subject: { type: 'range', buffer, from, to },
    label: `${formatBytes(to - from)} of chunks from offset ${formatCount(from)}`,
  };
}

function pageTarget(input: Input, { writer, chunkId, page, isReturned }: Row<typeof PAGES>): Target {
  const state = isReturned ? 'waiting for the service' : 'being written';
  return {
    subject: { type: 'chunk', writer, chunkId },
    label: `Chunk ${chunkName(input, writer, chunkId)} in page ${page}: ${state}`,
  };
}

function writerTarget({ info }: Input, { writer }: Row<typeof THREADS>): Target {
  const { letter, name } = info.roster.writers[writer];
  return { subject: { type: 'writer', writer }, label: `Writer ${letter} (${name})` };
}

export function hitTest(input: Input, point: Point): Target | undefined {
  const layout = layOut(input);
  for (const { ring, track } of layout.rings) {
    const at = track.offsetAt(point);
    if (at === undefined) continue;
    if (ring.isBanded)
      return bandTarget(ring, Math.floor(((at - ring.windowStart) / ring.windowBytes) * BAND_COUNT), BAND_COUNT);
    const record = input.tables
      .rows(RECORDS)
      .find(({ buffer, offset, sizeBytes }) => buffer === ring.buffer && at >= offset && at < offset + sizeBytes);
    return record && recordTarget(input, record);
  }
  const isUnder = (box: ReturnType<typeof pageBox>): boolean => box !== undefined && contains(box, point);
  const page = input.tables.rows(PAGES).find((each) => isUnder(pageBox(layout, each.producer, each.page)));
  if (page !== undefined) return pageTarget(input, page);
  const pill = layout.pills.find(({ box }) => isUnder(box));
  if (pill !== undefined) return writerTarget(input, pill.thread);
  if (input.tables.row(SERVICE).snapshotPackets >= 0 && isUnder(snapshotBox(layout))) return SNAPSHOT;
  return layout.tape && hitTestTape(input, layout.tape, point);
}

export function targets(input: Input): Target[] {
  const { rings } = layOut(input);
  const banded = rings.filter(({ ring }) => ring.isBanded);
  return [
    ...input.tables
      .rows(RECORDS)
      .slice(0, LISTED_RECORDS)
      .map((record) => recordTarget(input, record)),
    ...banded.flatMap(({ ring }) =>
      Array.from({ length: LISTED_BANDS }, (_, band) => bandTarget(ring, band, LISTED_BANDS)),
    ),
    ...input.tables
      .rows(PAGES)
      .slice(0, LISTED_PAGES)
      .map((page) => pageTarget(input, page)),
    ...input.tables.rows(THREADS).map((thread) => writerTarget(input, thread)),
    ...(input.tables.row(SERVICE).snapshotPackets >= 0 ? [SNAPSHOT] : []),
  ];
}
