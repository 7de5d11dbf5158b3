import { easeCubicInOut } from 'd3-ease';
import { type Box, boxAround, centreOf, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { pointAlong } from '../kit/path';
import { drawDial } from '../kit/timers';
import { type Input, tonesOf } from './input';
import type { Layout } from './layout';
import { readerStatus } from './wording';

const READER_RADIUS_PX = 11;
const TRAVEL_MS = 550;

/** From a ring, or from the crowd that holds it, to the reader. */
function wayOf({ cells, crowd, rings }: Layout, reader: Point, ring: number, isRows: boolean): Point[] {
  const end = { x: reader.x - READER_RADIUS_PX - 2, y: reader.y };
  const underCrowd = { x: centreOf(crowd?.box ?? rings).x, y: rings.y + rings.height + 2 };
  const start = cells.find((cell) => cell.ring.ring === ring)?.exit ?? underCrowd;
  const x = isRows && start !== underCrowd ? rings.x + rings.width + 5 : start.x;
  return [start, { x, y: start.y }, { x, y: reader.y }, end];
}

function drawWays(painter: Painter, input: Input, layout: Layout, reader: Point): void {
  const { palette } = painter;
  const way = (ring: number): Point[] => wayOf(layout, reader, ring, input.view === 'rows');
  const sources = [...layout.cells.map(({ ring }) => ring.ring), ...(layout.crowd ? [-1] : [])];
  for (const ring of sources) painter.line(way(ring), { stroke: palette.line, lineWidth: 2 });
  for (const { event, progress } of input.showing(['ring_read', 'copy_failed'], TRAVEL_MS).slice(-8)) {
    const points = way(event.writer);
    const { hue } = tonesOf(palette, input, event.writer);
    if (event.name === 'copy_failed') {
      painter.line(points, { stroke: hue, lineWidth: 2 });
      const at = input.view === 'rows' ? points[1] : { x: points[0].x, y: points[0].y + 8 };
      painter.circle(at, 7 + 4 * (1 - progress), { fill: palette.panel, stroke: palette.ink, lineWidth: 1.5 });
      painter.text('×', at, { size: 14, weight: 700, align: 'center' });
    } else {
      painter.line(points.slice(0, 3), { stroke: hue, lineWidth: 2 });
      painter.arrow(points[2], points[3], { stroke: hue, lineWidth: 2 });
      if (progress < 1) painter.box(boxAround(pointAlong(points, easeCubicInOut(progress)), 22, 12), { fill: hue });
    }
  }
}

export function drawReader(painter: Painter, input: Input, layout: Layout, output: Box, reader: Point): void {
  const { palette } = painter;
  const { text, shareLeft, isStalled } = readerStatus(input);
  drawWays(painter, input, layout, reader);
  painter.heading('Trace file', { x: centreOf(output).x, y: 9 }, 'center');
  drawTape(painter, input, output);
  painter.arrow(
    reader,
    { x: reader.x, y: output.y + output.height + 5 },
    { stroke: palette.lineStrong, lineWidth: 1.5 },
  );
  drawDial(painter, { ...reader, radius: READER_RADIUS_PX }, shareLeft, isStalled);
  painter.text(
    text,
    { x: reader.x - READER_RADIUS_PX - 12, y: reader.y + 11 },
    { size: 11, weight: isStalled ? 700 : 500, colour: isStalled ? palette.ink : palette.muted, align: 'right' },
  );
}
