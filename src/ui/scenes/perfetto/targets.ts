import { formatBytes, formatCount } from '../../../content/words/format';
import { PROGRESS } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import { BAND_COUNT, PAGES, RecordLook, RECORDS, SERVICE } from '../../../worker/perfetto/tables';
import type { Box } from '../../canvas/geometry';
import type { Shape } from '../../canvas/shapes';
import { tapeTargets } from '../kit/draw-tape';
import { tallyTargets } from '../kit/losses';
import { recordName } from '../kit/records';
import type { Target } from '../kit/targets';
import { snapshotBox } from './draw-session';
import { type Input, type Layout, pageBox, type RingLayout } from './layout';
import { talliesOf } from './tallies';

function recordTarget(input: Input, { ring, track }: RingLayout, record: Row<typeof RECORDS>): Target {
  const { buffer, offset, look, sizeBytes, readBytes, writer, chunkId } = record;
  const shapes = track.shapesOf(offset, offset + sizeBytes);
  if (look === RecordLook.padding) {
    const label = `Padding, ${formatBytes(sizeBytes)}`;
    return { subject: { type: 'range', buffer, from: offset, to: offset + sizeBytes }, label, shapes };
  }
  const progress = readBytes === sizeBytes ? 'read' : readBytes > 0 ? 'partly read' : 'unread';
  const states =
    look === RecordLook.freed
      ? ['freed']
      : [progress, !record.isComplete && 'a scraped copy', record.needsPatch === 1 && 'needs a patch'];
  return {
    subject: { type: 'chunk', writer, chunkId },
    label: `Chunk ${recordName(input, writer, chunkId)} in the ring: ${states.filter(Boolean).join(', ')}`,
    shapes,
    holdsFollowed: record.isFollowed === 1,
    holdsSelection: offset === ring.selectedOffset && look === RecordLook.chunk,
  };
}

function bandTarget({ ring, track }: RingLayout, band: number): Target {
  const { buffer, windowStart, windowBytes, followedOffset, selectedOffset } = ring;
  const [from, to] = [band, band + 1].map((edge) => Math.round(windowStart + (edge * windowBytes) / BAND_COUNT));
  return {
    subject: { type: 'range', buffer, from, to },
    label: `${formatBytes(to - from)} of chunks from offset ${formatCount(from)}`,
    shapes: track.shapesOf(from, to),
    holdsFollowed: followedOffset >= from && followedOffset < to,
    holdsSelection: selectedOffset >= from && selectedOffset < to,
  };
}

function ringTargets(input: Input, layout: RingLayout): Target[] {
  if (layout.ring.isBanded) return Array.from({ length: BAND_COUNT }, (_, band) => bandTarget(layout, band));
  const records = input.tables.rows(RECORDS).filter(({ buffer }) => buffer === layout.ring.buffer);
  return records.map((record) => recordTarget(input, layout, record));
}

function pageTarget(input: Input, layout: Layout, row: Row<typeof PAGES>): Target {
  const { writer, chunkId, producer, page, isReturned, isFollowed } = row;
  const box = pageBox(layout, producer, page);
  const state = isReturned ? 'waiting for the service' : 'being written';
  return {
    subject: { type: 'chunk', writer, chunkId },
    label: `Chunk ${recordName(input, writer, chunkId)} in page ${page}: ${state}`,
    shapes: box === undefined ? [] : [box],
    holdsFollowed: isFollowed === 1,
  };
}

export function landmarks(_: Input, { memories, rings, tape, headingY }: Layout): Record<string, Shape[]> {
  const withCaption = (box: Box): Box => ({ x: box.x - 2, y: box.y, width: box.width + 4, height: box.height + 17 });
  return {
    memory: memories.map(({ box }) => withCaption(box)),
    cursor: rings.map(({ ring, track }) => ({ ...track.pointAt(ring.cursor, 1.1), radius: 15 })),
    output: tape
      ? [{ x: tape.x - 13, y: headingY - 9, width: tape.width + 26, height: tape.y + tape.height + 30 - headingY }]
      : [],
  };
}

export function targets(input: Input, layout: Layout): Target[] {
  const { tables, info } = input;
  const snapshot = tables.row(SERVICE).snapshotPackets >= 0 ? snapshotBox(layout) : undefined;
  return [
    ...layout.rings.flatMap((ring) => ringTargets(input, ring)),
    ...tables.rows(PAGES).map((page) => pageTarget(input, layout, page)),
    ...layout.pills.map(({ thread: { writer }, box }): Target => {
      const { letter, name } = info.roster.writers[writer];
      return { subject: { type: 'writer', writer }, label: `Writer ${letter} (${name})`, shapes: [box] };
    }),
    ...(snapshot ? [{ subject: { type: 'snapshot' } as const, label: 'The latest snapshot', shapes: [snapshot] }] : []),
    ...(tables.row(PROGRESS).isEnded ? [] : tallyTargets(talliesOf(input, layout))),
    ...(layout.tape && !input.hides.includes('output') ? tapeTargets(input, layout.tape) : []),
  ];
}
