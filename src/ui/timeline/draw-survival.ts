import { SURVIVAL } from '../../worker/frame/core-tables';
import type { Row } from '../../worker/frame/table';
import type { Box, Point } from '../canvas/geometry';
import type { Painter } from '../canvas/painter';
import type { LaneFrame } from '../engine/lab-frame';

export type Cell = Row<typeof SURVIVAL>;

/** A slow writer leaves buckets empty between its records. Short gaps are bridged, so that only silence shows as one. */
const BRIDGED_BUCKETS = 3;
/** However few were lost, it must show. */
const MIN_LOSS_SHARE = 0.3;

function spanOf(cells: readonly Cell[], index: number): number {
  const [cell, next] = [cells[index], cells[index + 1]];
  return next?.row === cell.row && next.bucket - cell.bucket <= BRIDGED_BUCKETS + 1 ? next.bucket - cell.bucket : 1;
}

export function rowBox({ info }: LaneFrame, area: Box, row: number): Box {
  const pitch = Math.min(area.height / Math.max(1, info.roster.rows.length), 72);
  return { ...area, y: area.y + row * pitch, height: pitch - Math.min(3, pitch / 6) };
}

const LOOKS = ['lost', 'shed', 'unusable', 'held', 'usable'] as const;

/** Each bucket is stacked from the top: what was lost, left out, unusable, is held, and arrived usable. */
function partsOf(cells: readonly Cell[], box: Box, bucketPx: number): Record<(typeof LOOKS)[number], Box[]> {
  const parts: ReturnType<typeof partsOf> = { lost: [], shed: [], unusable: [], held: [], usable: [] };
  cells.forEach((cell, index) => {
    const { produced, delivered, unusable, lost, shed } = cell;
    const x = box.x + cell.bucket * bucketPx;
    const width = spanOf(cells, index) * bucketPx;
    const lostHeight = lost === 0 ? 0 : Math.max(MIN_LOSS_SHARE, lost / produced) * box.height;
    if (lost > 0) parts.lost.push({ x, y: box.y, width, height: lostHeight });
    const counts = { shed, unusable, held: produced - delivered - lost - shed, usable: delivered - unusable };
    let y = box.y + lostHeight;
    for (const look of ['shed', 'unusable', 'held', 'usable'] as const) {
      if (counts[look] < 0.5) continue;
      const height = ((box.height - lostHeight) * counts[look]) / (produced - lost);
      parts[look].push({ x, y, width, height });
      y += height;
    }
  });
  return parts;
}

/** Parts of one look are painted together, since a fill for each cell would be thousands a frame. */
function drawRow(painter: Painter, cells: readonly Cell[], row: number, box: Box, bucketPx: number): void {
  const { palette, patterns } = painter;
  const parts = partsOf(cells, box, bucketPx);
  const fills = {
    lost: patterns.hatch,
    shed: patterns.stripes,
    unusable: patterns.mesh,
    held: palette.halfTones[row],
    usable: palette.hues[row],
  };
  for (const look of LOOKS) painter.shapes(parts[look], { fill: fills[look] });
  // A line through what is only held tells it apart without colour.
  const y = box.y + box.height / 2 - 1;
  const crossed = parts.held.filter((part) => part.y <= y && part.y + part.height >= y + 2);
  painter.shapes(
    crossed.map((part) => ({ ...part, y, height: 2 })),
    { fill: palette.hues[row] },
  );
}

/** What survived, by when it was written: a row for each writer. */
export function drawSurvival(painter: Painter, lane: LaneFrame, area: Box): void {
  const cells = lane.tables.rows(SURVIVAL);
  lane.info.roster.rows.forEach((_, row) => {
    const box = rowBox(lane, area, row);
    painter.box(box, { fill: painter.palette.well }, 2);
    drawRow(
      painter,
      cells.filter((cell) => cell.row === row),
      row,
      box,
      area.width / lane.info.bucketCount,
    );
  });
}

export function cellAt(lane: LaneFrame, area: Box, { x, y }: Point): Cell | undefined {
  const bucket = ((x - area.x) / area.width) * lane.info.bucketCount;
  const cells = lane.tables.rows(SURVIVAL);
  return cells.find((cell, index) => {
    const box = rowBox(lane, area, cell.row);
    return (
      y >= box.y && y <= box.y + box.height && bucket >= cell.bucket && bucket < cell.bucket + spanOf(cells, index)
    );
  });
}
