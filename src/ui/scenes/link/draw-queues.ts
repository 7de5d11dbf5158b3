import { formatCount } from '../../../content/words/format';
import { ROUTE_WRITERS, LINK, NO_ROUTE, QUEUE_CELLS, QUEUED } from '../../../worker/link/tables';
import { type Box, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { queueCells } from '../kit/grid';
import { firstThatFits } from '../kit/labels';
import { hueOf } from '../kit/records';
import { type RouteLayout, type Layout, type LinkInput, middleOf, rightOf } from './layout';
import { bottleneckOf } from './looks';

const CAPTION_PX = 18;
const CHIP_PX = 15;

function cellsIn(area: Box, count: number): Box[] {
  return queueCells(area, count).map((cell) => inset(cell, Math.min(cell.width, cell.height) > 8 ? 1 : 0.5));
}

/** A queue's cells, each for as many records as it takes to have no more than QUEUE_CELLS. */
export function queueCellsOf(input: LinkInput, { hasCaptions }: Layout, queue: Box): { cells: Box[]; perCell: number } {
  const { queueSize } = input.info.scenario.link;
  const perCell = Math.ceil(queueSize / QUEUE_CELLS);
  const area = inset({ ...queue, height: queue.height - (hasCaptions ? CAPTION_PX : 0) }, hasCaptions ? 5 : 3);
  return { cells: cellsIn(area, Math.ceil(queueSize / perCell)), perCell };
}

function writersIn({ tables }: LinkInput, route: number): number[] {
  return tables.rows(QUEUED).flatMap((cell) => (cell.route === route ? [cell.writer] : []));
}

export function drawQueue(painter: Painter, input: LinkInput, layout: Layout, { route, queue }: RouteLayout): void {
  const { palette } = painter;
  const { queueSize } = input.info.scenario.link;
  const isFull = route.waiting >= queueSize;
  const writers = writersIn(input, route.route);
  painter.box(queue, { fill: palette.well, stroke: isFull ? palette.muted : palette.line }, 7);
  queueCellsOf(input, layout, queue).cells.forEach((box, cell) => {
    const isUsed = cell < writers.length;
    painter.box(box, { fill: isUsed ? hueOf(painter, input, writers[cell]) : palette.panel }, box.width > 7 ? 2.5 : 1);
  });
  if (!layout.hasCaptions) return;
  const count = formatCount(route.waiting);
  const texts = isFull ? [`full: ${count}`, 'full'] : [`${count} of ${formatCount(queueSize)}`, count];
  painter.text(
    firstThatFits(painter, texts, queue.width - 6, { size: 11, weight: 600 }),
    { x: middleOf(queue), y: queue.y + queue.height - 12 },
    { size: 11, weight: isFull ? 700 : 500, colour: isFull ? palette.ink : palette.muted, align: 'center' },
  );
}

/** The writers that are hashed to a route, as a row of lettered chips under its queue. */
export function drawRouteWriters(painter: Painter, input: LinkInput, { route, queue, backY, area }: RouteLayout): void {
  const { palette } = painter;
  const size = Math.min(CHIP_PX, queue.width / 4, area.height - queue.height - 3);
  const note = { size: Math.min(10, size), colour: palette.muted };
  if (route.writerCount === 0) return painter.text('no writer', { x: queue.x, y: backY }, note);
  const room = Math.round(queue.width / (size + 1));
  const writers = input.tables.rows(ROUTE_WRITERS).filter((row) => row.route === route.route);
  const shown = writers.slice(0, route.writerCount > room ? room - 2 : room);
  shown.forEach(({ writer }, index) => {
    const at = { x: queue.x + size / 2 + index * (size + 1), y: backY };
    const { letter } = input.info.roster.writers[writer];
    painter.circle(at, size / 2, { fill: hueOf(painter, input, writer) });
    const style = {
      size: size * (letter.length > 1 ? 0.5 : 0.68),
      weight: 700,
      colour: palette.onHue,
      align: 'center',
    } as const;
    painter.text(letter, { ...at, y: at.y + 0.5 }, style);
  });
  const more = route.writerCount - shown.length;
  if (more > 0) painter.text(`+${formatCount(more)}`, { x: queue.x + shown.length * (size + 1) + 1, y: backY }, note);
}

/** The reader, with what the link has refused in its hands, and a line to each route. */
export function drawReader(painter: Painter, input: LinkInput, { columns, span, routes }: Layout): void {
  const { palette } = painter;
  const { inHands } = input.tables.row(LINK);
  const box = { ...columns.reader, ...span };
  const isNamed = bottleneckOf(input) === 'offered';
  painter.box(
    box,
    { fill: palette.panel, stroke: isNamed ? palette.ink : palette.lineStrong, lineWidth: isNamed ? 2 : 1 },
    8,
  );
  const area = { x: box.x + 6, y: box.y + 6, width: box.width - 12, height: Math.min(box.height - 42, 72) };
  const cells = cellsIn(area, QUEUE_CELLS / 2);
  writersIn(input, NO_ROUTE)
    .slice(0, cells.length)
    .forEach((writer, cell) => painter.box(cells[cell], { fill: hueOf(painter, input, writer) }, 2));
  const lines = inHands > 0 ? ['stopped', `holds ${formatCount(inHands)}`] : ['free to', 'read'];
  const firstY = inHands > 0 ? box.y + box.height - 26 : box.y + box.height / 2 - 7;
  lines.forEach((line, index) => {
    const isStrong = inHands > 0 && index === 0;
    const style = {
      size: 11,
      weight: isStrong ? 700 : 500,
      colour: isStrong ? palette.ink : palette.muted,
      align: 'center',
    } as const;
    painter.text(line, { x: middleOf(box), y: firstY + index * 14 }, { ...style, maxWidth: box.width - 2 });
  });
  for (const { outY: y, queue, route } of routes) {
    const from = { x: rightOf(box) + 3, y };
    if (inHands === 0 || route.waiting < input.info.scenario.link.queueSize) {
      painter.arrow(from, { x: queue.x - 3, y }, { stroke: palette.lineStrong, lineWidth: 1.25 });
      continue;
    }
    const x = queue.x - 6;
    painter.line([from, { x, y }], { stroke: palette.ink, lineWidth: 1.5 });
    painter.rule(x, y - 7, x, y + 7, { stroke: palette.ink, lineWidth: 3 });
  }
}
