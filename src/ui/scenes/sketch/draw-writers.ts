import { WAITING_BY_WRITER } from '../../../worker/sketch/tables';
import { type Box, centreOf, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { writeFirstThatFits } from '../kit/labels';
import { countWordings } from '../kit/losses';
import { curve, type Path, pointAlong } from '../kit/path';
import { hueOf, realCount, rowOf } from '../kit/records';
import { RingTrack } from '../kit/track';
import { drawWriterPill, rowNames } from '../kit/writer-pill';
import type { Input, Layout, Pill, RingPlace } from './layout';
import { isWideLine, waitingTiles } from './pieces';

const FLIGHT_MS = 380;
const MAX_IN_FLIGHT = 12;

/** From a writer to where its records enter their ring. All the ways to a circle meet first. */
function wayOf({ box }: Pill, { track }: RingPlace): Path {
  const from = { x: box.x + box.width, y: centreOf(box).y };
  if (!(track instanceof RingTrack)) return [from, track.pointAt(0)];
  const { centre, radius } = track;
  return [...curve(from, { x: from.x + 32, y: centre.y }, 'x'), { x: centre.x - radius - 2, y: centre.y }];
}

function placeOf({ places }: Layout, { writer }: Pill): RingPlace {
  return places.find(({ index }) => index === writer) ?? places[0];
}

/** Drawn first, so that everything else lies over them. */
export function drawWays(painter: Painter, layout: Layout): void {
  for (const pill of layout.pills)
    painter.line(wayOf(pill, placeOf(layout, pill)), { stroke: painter.palette.line, lineWidth: 1.5 });
}

function countPlace(line: Box, tileCount: number): { at: Point; roomPx: number; align: CanvasTextAlign } {
  const { y } = centreOf(line);
  if (isWideLine(line)) return { at: { x: line.x, y }, roomPx: 88, align: 'left' };
  if (line.height > 20)
    return { at: { x: line.x + line.width - 2, y: line.y - 9 }, roomPx: line.width + 20, align: 'right' };
  return {
    at: { x: line.x + line.width - tileCount * 11 - 3, y },
    roomPx: line.width - tileCount * 11 - 2,
    align: 'right',
  };
}

function drawLine(painter: Painter, input: Input, place: RingPlace): void {
  const { line, ring } = place;
  if (line === undefined || ring.waiting === 0) return;
  const tiles = waitingTiles(input, place);
  for (const { box, writer } of tiles) painter.box(box, { fill: hueOf(painter, input, writer) }, 2);
  const counts = countWordings(realCount(input, ring.waiting));
  const { at, roomPx, align } = countPlace(line, tiles.length);
  const texts =
    line.height <= 20 && line.width < 100 ? counts : [...counts.map((count) => `${count} waiting`), ...counts];
  writeFirstThatFits(painter, texts, at, roomPx, {
    size: line.height > 20 ? 13 : 11.5,
    weight: 700,
    align,
    hasHalo: true,
  });
}

function drawArrivals(painter: Painter, input: Input, layout: Layout): void {
  const arrivals = input.moving(['written', 'dropped', 'dropping_began', 'waits', 'waiting_began'], FLIGHT_MS);
  for (const { event, progress } of arrivals.slice(-MAX_IN_FLIGHT)) {
    const pill = layout.pills.find(({ writer, row }) =>
      writer === undefined ? row === rowOf(input, event.writer) : writer === event.writer,
    );
    if (pill === undefined) continue;
    painter.circle(pointAlong(wayOf(pill, placeOf(layout, pill)), progress), 4.5, {
      fill: hueOf(painter, input, event.writer),
    });
  }
}

export function drawWriters(painter: Painter, input: Input, layout: Layout): void {
  const { writers, rows } = input.info.roster;
  const waiting = input.tables.numbers(WAITING_BY_WRITER);
  drawArrivals(painter, input, layout);
  for (const { box, writer, row } of layout.pills) {
    const isHeldUp = writers.some(
      (each, index) => waiting[index] > 0 && (writer === undefined ? each.row === row : writer === index),
    );
    const one = writer === undefined ? undefined : writers[writer];
    if (one === undefined && rows[row] === undefined) continue;
    drawWriterPill(painter, box, row, rowNames(one ? { label: one.letter, name: one.name } : rows[row]), isHeldUp);
  }
  for (const place of layout.places) drawLine(painter, input, place);
}
