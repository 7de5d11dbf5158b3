import { easeCubicInOut } from 'd3-ease';
import { formatCount, formatNs } from '../../../content/format';
import { OUTPUT, RING_SET } from '../../../worker/spsc/tables';
import { between, type Box, boxAround, centreOf, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../../scene/draw-tape';
import { type Input, tonesOf } from './input';
import type { Layout } from './layout';

const READER_RADIUS_PX = 11;
const TRAVEL_MS = 550;
const BYTE_PITCH_PX = 19;

/** What the reader is doing, and the share of its wait that is left. */
export function readerStatus({ tables, nowNs, info }: Input): { text: string; shareLeft: number } {
  const { nextReadNs, stalledUntilNs, isBlocked, isCopyDoomed } = tables.row(RING_SET);
  const inTime = (atNs: number): string => formatNs(Number(Math.max(0, atNs - nowNs).toPrecision(2)));
  const doom = isCopyDoomed ? '; a copy will fail' : '';
  if (isBlocked) return { text: 'Reader waits for the link', shareLeft: 0 };
  if (stalledUntilNs > 0) return { text: `Reader stalled for ${inTime(stalledUntilNs)} more`, shareLeft: 0 };
  if (nowNs >= info.durationNs) return { text: 'Tracing has stopped', shareLeft: 0 };
  if (nextReadNs === Infinity) return { text: `Reader waits for Stop${doom}`, shareLeft: 0 };
  const shareLeft = (nextReadNs - nowNs) / (info.scenario.buffer.readEveryMs * 1e6);
  return { text: `Next read in ${inTime(nextReadNs)}${doom}`, shareLeft };
}

/** From a ring, or from the crowd that holds it, to the reader. */
function routeOf({ cells, crowd, rings }: Layout, reader: Point, ring: number, isRows: boolean): Point[] {
  const end = { x: reader.x - READER_RADIUS_PX - 2, y: reader.y };
  const underCrowd = { x: centreOf(crowd?.box ?? rings).x, y: rings.y + rings.height + 2 };
  const start = cells.find((cell) => cell.ring.ring === ring)?.exit ?? underCrowd;
  const x = isRows && start !== underCrowd ? rings.x + rings.width + 5 : start.x;
  return [start, { x, y: start.y }, { x, y: reader.y }, end];
}

function along(route: Point[], share: number): Point {
  const lengths = route.slice(1).map((to, index) => Math.hypot(to.x - route[index].x, to.y - route[index].y));
  let leftPx = share * lengths.reduce((sum, length) => sum + length);
  for (const [index, length] of lengths.entries()) {
    if (leftPx < length) return between(route[index], route[index + 1], leftPx / length);
    leftPx -= length;
  }
  return route[route.length - 1];
}

function drawRoutes(painter: Painter, input: Input, layout: Layout, reader: Point): void {
  const { palette } = painter;
  const route = (ring: number): Point[] => routeOf(layout, reader, ring, input.view === 'rows');
  const sources = [...layout.cells.map(({ ring }) => ring.ring), ...(layout.crowd ? [-1] : [])];
  for (const ring of sources) painter.line(route(ring), { stroke: palette.line, lineWidth: 2 });
  for (const { event, progress } of input.showing(['ring_read', 'copy_failed'], TRAVEL_MS).slice(-8)) {
    const points = route(event.writer);
    const { hue } = tonesOf(palette, input, event.writer);
    if (event.name === 'copy_failed') {
      painter.line(points, { stroke: hue, lineWidth: 2, dash: [4, 4] });
      const at = input.view === 'rows' ? points[1] : { x: points[0].x, y: points[0].y + 8 };
      painter.circle(at, 7 + 4 * (1 - progress), { fill: palette.panel, stroke: palette.ink, lineWidth: 1.5 });
      painter.text('×', at, { size: 14, weight: 700, align: 'center' });
    } else {
      painter.line(points.slice(0, 3), { stroke: hue, lineWidth: 2 });
      painter.arrow(points[2], points[3], { stroke: hue, lineWidth: 2 });
      if (progress < 1) painter.box(boxAround(along(points, easeCubicInOut(progress)), 22, 12), { fill: hue });
    }
  }
}

export function drawReader(painter: Painter, input: Input, layout: Layout, output: Box, reader: Point): void {
  const { palette, context } = painter;
  const { text, shareLeft } = readerStatus(input);
  drawRoutes(painter, input, layout, reader);
  painter.heading('Trace file', { x: centreOf(output).x, y: 9 }, 'center');
  drawTape(painter, input, output);
  painter.arrow(
    reader,
    { x: reader.x, y: output.y + output.height + 5 },
    { stroke: palette.lineStrong, lineWidth: 1.5 },
  );
  painter.circle(reader, READER_RADIUS_PX, { fill: palette.panel, stroke: palette.line, lineWidth: 3 });
  context.beginPath();
  context.arc(reader.x, reader.y, READER_RADIUS_PX, -Math.PI / 2, (Math.min(1, shareLeft) * 2 - 0.5) * Math.PI);
  painter.finish({ stroke: palette.ink, lineWidth: 3 });
  painter.text('R', { x: reader.x, y: reader.y + 0.5 }, { size: 11, weight: 700, align: 'center' });
  painter.text(
    text,
    { x: reader.x - READER_RADIUS_PX - 12, y: reader.y + 11 },
    { size: 11, colour: palette.muted, align: 'right' },
  );
}

/** In manual mode: the bytes that each call of the copy function received in the latest Read. */
export function drawCopies(painter: Painter, input: Input, area: Box): void {
  const { palette } = painter;
  const rows = input.tables.rows(OUTPUT);
  const columns = Math.floor(area.width / BYTE_PITCH_PX);
  const label = { size: 11, colour: palette.muted };
  painter.heading('Read gave', { x: centreOf(area).x, y: 9 }, 'center');
  painter.box(inset(area, -4), { fill: palette.well, stroke: palette.line }, 6);
  if (rows.length === 0) painter.text('nothing', { x: centreOf(area).x, y: area.y + 9 }, { ...label, align: 'center' });
  const copies = [1, 2].map((copy) => rows.filter((row) => row.copy === copy)).filter((bytes) => bytes.length > 0);
  const linesEach = Math.max(1, Math.floor(area.height / copies.length / BYTE_PITCH_PX) - 1);
  let { y } = area;
  copies.forEach((bytes, index) => {
    const shown = bytes.slice(0, linesEach * columns);
    painter.text(
      `copy ${index + 1}${shown.length < bytes.length ? ' (start)' : ''}`,
      { x: area.x + 1, y: y + 9 },
      label,
    );
    shown.forEach(({ value }, at) => {
      const centre = {
        x: area.x + ((at % columns) + 0.5) * BYTE_PITCH_PX,
        y: y + (Math.floor(at / columns) + 1.5) * BYTE_PITCH_PX,
      };
      painter.box(boxAround(centre, BYTE_PITCH_PX - 2, BYTE_PITCH_PX - 2), { fill: palette.hues[0] });
      painter.text(formatCount(value), centre, {
        size: value > 99 ? 8 : 10,
        weight: 600,
        colour: palette.onHue,
        align: 'center',
      });
    });
    y += (Math.ceil(shown.length / columns) + 1) * BYTE_PITCH_PX;
  });
}
