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

/** Parts of one look are joined into one path, since a fill for each cell would be thousands a frame. */
function drawRow(painter: Painter, cells: readonly Cell[], row: number, box: Box, bucketPx: number): void {
  const { palette, context } = painter;
  const paths = {
    lost: new Path2D(),
    shed: new Path2D(),
    unusable: new Path2D(),
    held: new Path2D(),
    usable: new Path2D(),
  };
  const gapPx = bucketPx >= 6 ? 1 : 0;
  cells.forEach((cell, index) => {
    const { produced, delivered, unusable, lost, shed } = cell;
    const x = box.x + cell.bucket * bucketPx;
    const width = spanOf(cells, index) * bucketPx;
    const lostHeight = lost === 0 ? 0 : Math.max(MIN_LOSS_SHARE, lost / produced) * box.height;
    if (lost > 0) paths.lost.rect(x, box.y, width, lostHeight);
    let y = box.y + lostHeight;
    const add = (path: Path2D, count: number, gap: number): void => {
      if (count < 0.5) return;
      const height = ((box.height - lostHeight) * count) / (produced - lost);
      path.rect(x, y, width - gap, height);
      y += height;
    };
    add(paths.shed, shed, 0);
    add(paths.unusable, unusable, gapPx);
    add(paths.held, produced - delivered - lost - shed, gapPx);
    add(paths.usable, delivered - unusable, gapPx);
  });
  const fills = {
    lost: painter.hatch,
    shed: painter.dots,
    unusable: palette.lineStrong,
    held: palette.halfTones[row],
    usable: palette.hues[row],
  };
  for (const look of ['lost', 'shed', 'unusable', 'held', 'usable'] as const) {
    context.fillStyle = fills[look];
    context.fill(paths[look]);
  }
  // A line through what is only held, or arrived unusable, tells them apart without colour.
  for (const [path, dash] of [
    [paths.held, undefined],
    [paths.unusable, [2, 3]],
  ] as const) {
    context.save();
    context.clip(path);
    const y = box.y + box.height / 2;
    painter.line(
      [
        { x: box.x, y },
        { x: box.x + box.width, y },
      ],
      dash ? { stroke: palette.ink, lineWidth: 2, dash: [...dash] } : { stroke: palette.hues[row], lineWidth: 2 },
    );
    context.restore();
  }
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
