import { type Box, clamp } from '../../canvas/geometry';
import { RowsTrack } from './track';

/** Cells a little wider than they are tall leave room for a label. */
const CELL_ASPECT = 1.5;
const MAX_CELLS = 1024;

/** About the number of columns that gives well-shaped cells, picked so that the last row is nearly whole. */
function columnsFor(cells: number, aspect: number): number {
  const ideal = clamp(Math.round(Math.sqrt((cells * aspect) / CELL_ASPECT)), 1, Math.ceil(cells));
  const spareCells = (columns: number): number => Math.ceil(cells / columns) * columns - cells;
  const choices = [0, -1, 1, -2, 2]
    .map((step) => ideal + step)
    .filter((columns) => Math.abs(columns / ideal - 1) < 0.25);
  return choices.reduce((best, columns) => (spareCells(columns) < spareCells(best) ? columns : best));
}

/** Rows that fill a box, each a whole number of typical records long. */
export function gridTrack(box: Box, start: number, end: number, typicalBytes: number): RowsTrack {
  const sizeBytes = end - start;
  const cellBytes = clamp(typicalBytes, sizeBytes / MAX_CELLS, sizeBytes);
  const columns = columnsFor(sizeBytes / cellBytes, Math.max(1, box.width) / Math.max(1, box.height));
  return new RowsTrack(box, start, end, Math.min(sizeBytes, columns * cellBytes));
}

/** A queue's slots, column by column from the top right, where its reader takes them. `aspect` is width over height. */
export function queueCells({ x, y, width, height }: Box, count: number, aspect = 1): Box[] {
  const rows = clamp(2 ** Math.round(Math.log2((count * Math.max(1, height) * aspect) / width) / 2), 1, count);
  const size = { width: width / Math.ceil(count / rows), height: height / rows };
  return Array.from({ length: count }, (_, cell) => ({
    x: x + width - (Math.floor(cell / rows) + 1) * size.width,
    y: y + (cell % rows) * size.height,
    ...size,
  }));
}
