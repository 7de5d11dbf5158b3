import { formatBytes, formatCount, formatCountOf } from '../../../content/words/format';
import { PROGRESS } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import { BlockFate, BLOCKS } from '../../../worker/fuchsia/tables';
import { type Box, centreOf, inset } from '../../canvas/geometry';
import { type Painter, type ShapeStyle, BEING_WRITTEN } from '../../canvas/painter';
import { type Disc } from '../../canvas/shapes';
import { isIntended, lossLook } from '../kit/losses';
import { drawPlate } from '../kit/draw-plate';
import { writeFirstThatFits } from '../kit/labels';
import { realCount } from '../kit/records';
import { drawDial } from '../kit/timers';
import { isZoomedIn } from '../kit/zoom';
import { type AreaLayout, type BufferLayout, DURABLE, HEADING_PX, type Input, type Shown } from './layout';
import { areaName, fullness, halfStatus, isBeingSaved, isTracing, noticeOf } from './wording';

export const WRITE_MS = 420;
/** A block this wide shows its record's number too. */
const NUMBERED_PX = 31;

/** Leaves a gap between neighbours, unless they are too small to spare it. */
function cellOf(box: Box): Box {
  const across = box.width > 6 ? 0.9 : box.width > 2.5 ? 0.35 : 0;
  const down = box.height > 6 ? 0.9 : 0.35;
  return { x: box.x + across, y: box.y + down, width: box.width - 2 * across, height: box.height - 2 * down };
}

function fillRange(painter: Painter, { grid }: AreaLayout, start: number, end: number, style: ShapeStyle): void {
  painter.shapes(grid.shapesOf(start, end).map(cellOf), style, 2);
}

function drawBlock(
  painter: Painter,
  { info }: Input,
  area: AreaLayout,
  block: Row<typeof BLOCKS>,
  isLanding: boolean,
): void {
  const { palette } = painter;
  if (block.writer < 0) return fillRange(painter, area, block.start, block.end, { fill: palette.lineStrong });
  const { row, letter } = info.roster.writers[block.writer];
  if (block.fate === BlockFate.lost)
    return fillRange(painter, area, block.start, block.end, { fill: painter.patterns.hatch });
  if (isLanding)
    return fillRange(painter, area, block.start, block.end, { stroke: palette.hues[row], dash: BEING_WRITTEN });
  const isSaved = block.fate === BlockFate.saved;
  const style = isSaved
    ? { fill: palette.tints[row], stroke: palette.halfTones[row], lineWidth: 0.75 }
    : { fill: palette.hues[row] };
  for (const box of area.grid.shapesOf(block.start, block.end)) {
    painter.box(cellOf(box), style, box.height > 8 ? 2.5 : 0);
    if (area.row.cellBytes > 0 || box.height < 11 || box.width < 6 + 6 * letter.length) continue;
    const name = `${letter}·${block.number}`;
    const size = box.height > 24 && box.width > 44 ? 12 : box.height > 14 ? 9.5 : 8.5;
    const label = box.width >= Math.max(NUMBERED_PX, name.length * size * 0.63) ? name : letter;
    const colour = isSaved ? palette.muted : palette.onHue;
    painter.text(label, centreOf(box), { size, weight: 600, colour, align: 'center' });
  }
}

function drawRecords(painter: Painter, input: Input, { provider }: Shown, area: AreaLayout): void {
  const { row } = area;
  const landing = input.moving(['event_written'], WRITE_MS).filter(({ event }) => event.args.provider === provider.id);
  const landingAt = new Set(row.cellBytes > 0 ? [] : landing.map(({ event }) => event.args.offset - row.offset));
  const { fill } = lossLook(painter, input, 'half_discarded');
  if (row.isMarked) fillRange(painter, area, row.usedBytes, row.sizeBytes, { fill: painter.patterns.dots });
  else fillRange(painter, area, row.usedBytes, row.discardedEnd, { fill, alpha: 0.75 });
  for (const block of input.tables.rows(BLOCKS)) {
    if (block.area === row.area) drawBlock(painter, input, area, block, landingAt.has(block.start));
  }
}

function drawCursor(painter: Painter, { grid, row }: AreaLayout): void {
  const box = grid.shapesOf(row.usedBytes, row.usedBytes + 1).at(0);
  if (box === undefined) return;
  const { ink, panel } = painter.palette;
  const { x, y } = { x: box.x + 1, y: box.y + box.height / 2 };
  const reach = Math.max(5, box.height / 2 - 1);
  const head = [
    { x, y: y - 4.5 },
    { x: x + 7, y },
    { x, y: y + 4.5 },
  ];
  painter.line([...head, head[0]], { fill: ink, stroke: panel, lineWidth: 1 });
  painter.rule(x, y - reach, x, y + reach, { stroke: ink, lineWidth: 2 });
  if (box.height < 11 || x + 44 > grid.area.x + grid.area.width) return;
  painter.text('write', { x: x + 11, y }, { size: 10.5, weight: 700, hasHalo: true });
}

/** What is left of the manager's transfer. */
export function drawSaveTimer(painter: Painter, { nowNs }: Input, { manager }: Shown, disc: Disc): void {
  const shareLeft = (manager.dueNs - nowNs) / Math.max(1, manager.dueNs - manager.beganNs);
  drawDial(painter, disc, shareLeft, manager.stalledUntilNs > nowNs);
}

function drawHalfTitle(painter: Painter, input: Input, shown: Shown, { row, box }: AreaLayout): void {
  const { palette } = painter;
  const y = box.y + HEADING_PX / 2;
  const name = areaName(input, row).replace(/^./, (first) => first.toUpperCase());
  const nameStyle = { size: 12, weight: 700 };
  painter.text(name, { x: box.x + 1, y }, nameStyle);
  const isSaving = row.heldBytes > 0 && isBeingSaved(shown, row);
  const right = box.x + box.width - (isSaving ? 17 : 1);
  if (isSaving) drawSaveTimer(painter, input, shown, { x: right + 10, y, radius: 6.5 });
  const status = halfStatus(input, shown, row);
  const cell = row.cellBytes > 0 ? ` · a cell is ${formatBytes(row.cellBytes)}` : '';
  const count = row.eventCount > 0 ? ` · ${formatCountOf(row.eventCount, 'event')}` : '';
  const room = right - box.x - painter.measure(name, nameStyle) - 6;
  const style = { size: 11, colour: palette.muted, align: 'right' as const };
  const part = isZoomedIn(row) ? ` · from ${formatBytes(row.windowStart)}` : '';
  const choices = [
    status + part + count + cell,
    status + part + cell,
    status + part + count,
    status + (cell || count),
    status,
    isSaving ? 'saving' : '',
  ];
  writeFirstThatFits(painter, choices, { x: right, y }, room, style);
}

/** Says what the hatching is, in the middle of what is left of it. */
function labelDiscarded(painter: Painter, input: Input, { row, grid }: AreaLayout): void {
  const left = grid.shapesOf(row.usedBytes, row.discardedEnd);
  const height = (left.length - 1) * grid.thicknessPx;
  if (row.isMarked || height < 38) return;
  const at = { x: centreOf(grid.area).x, y: left[1].y + height / 2 };
  const count = formatCount(realCount(input, row.discardedCount));
  const wordings = [[`${count} thrown away here`, 'not counted as drops'], [`${count} thrown away`], [`${count} gone`]];
  drawPlate(painter, wordings, at, grid.area.width - 4, !isIntended(input, 'half_discarded'));
}

function drawHalf(painter: Painter, input: Input, shown: Shown, area: AreaLayout): void {
  const { palette } = painter;
  const isActive = area.row.isCurrent && !area.row.isMarked && isTracing(shown);
  const frame = {
    fill: palette.panel,
    stroke: isActive ? palette.ink : palette.lineStrong,
    lineWidth: isActive ? 1.75 : 1,
  };
  painter.box(inset(area.grid.area, -3), frame, 6);
  drawHalfTitle(painter, input, shown, area);
  drawRecords(painter, input, shown, area);
  if (isActive) drawCursor(painter, area);
  if (noticeOf(shown) === undefined) labelDiscarded(painter, input, area);
}

function drawDurable(painter: Painter, input: Input, shown: Shown, area: AreaLayout): void {
  const { palette } = painter;
  const { row, box, grid } = area;
  const colour = row.isMarked ? palette.loss : palette.muted;
  painter.box(grid.area, { fill: palette.panel, stroke: row.isMarked ? colour : palette.lineStrong }, 3);
  drawRecords(painter, input, shown, area);
  const label = `Durable ${row.isMarked ? 'FULL' : fullness(row)}`;
  painter.text(label, { x: grid.area.x - 5, y: centreOf(box).y }, { size: 11, weight: 600, colour, align: 'right' });
}

export function drawBuffer(painter: Painter, input: Input, shown: Shown, { box, header, areas }: BufferLayout): void {
  const { palette } = painter;
  painter.box(box, { fill: palette.well, stroke: palette.line }, 9);
  const hasHeader = !input.hides.includes('header');
  if (hasHeader) {
    painter.box(header, { fill: palette.panel, stroke: palette.lineStrong }, 3);
    painter.text('header', centreOf(header), { size: 10.5, weight: 600, colour: palette.muted, align: 'center' });
  }
  if (hasHeader && areas.length === 1) {
    const at = { x: header.x + header.width + 8, y: centreOf(header).y };
    const maxWidth = box.x + box.width - at.x - 4;
    const notes = ['No durable area: definitions lie among the events', 'No durable area'];
    writeFirstThatFits(painter, notes, at, maxWidth, { size: 11, colour: palette.muted });
  }
  for (const area of areas) (area.row.area === DURABLE ? drawDurable : drawHalf)(painter, input, shown, area);
  const notice = input.tables.row(PROGRESS).isEnded ? undefined : noticeOf(shown);
  const at = { x: centreOf(box).x, y: centreOf(areas[0].grid.area).y };
  if (notice !== undefined)
    drawPlate(painter, [notice.lines, notice.lines.slice(0, 1)], at, box.width - 16, notice.isLoss);
}
