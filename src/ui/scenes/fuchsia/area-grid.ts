import { type Box, clamp, contains, type Point } from '../../canvas/geometry';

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

/** Lays an area's bytes out in rows, like text on a page. A row is a whole number of typical records. */
export class AreaGrid {
  readonly rowBytes: number;
  readonly rowHeight: number;

  constructor(
    readonly box: Box,
    readonly sizeBytes: number,
    typicalBytes: number,
  ) {
    const cellBytes = clamp(typicalBytes, sizeBytes / MAX_CELLS, sizeBytes);
    const cells = sizeBytes / cellBytes;
    const columns = columnsFor(cells, Math.max(1, box.width) / Math.max(1, box.height));
    this.rowBytes = Math.min(sizeBytes, columns * cellBytes);
    this.rowHeight = box.height / Math.ceil(sizeBytes / this.rowBytes);
  }

  /** A box for each row that the bytes from `start` to `end` touch. */
  boxes(start: number, end: number): Box[] {
    const { box, rowBytes, rowHeight } = this;
    const pxPerByte = box.width / rowBytes;
    const boxes: Box[] = [];
    // Cells of an aggregated area have fractional sizes, so their edges are only nearly those of the rows.
    for (let row = Math.floor((start + 0.5) / rowBytes); row * rowBytes < end - 0.5; row++) {
      const from = Math.max(0, start - row * rowBytes);
      const to = Math.min(rowBytes, end - row * rowBytes);
      const width = (to - from) * pxPerByte;
      if (width > 0) boxes.push({ x: box.x + from * pxPerByte, y: box.y + row * rowHeight, width, height: rowHeight });
    }
    return boxes;
  }

  /** The byte under a point, or undefined if the point is outside the grid. */
  byteAt(point: Point): number | undefined {
    const { box, rowBytes, rowHeight } = this;
    if (!contains(box, point)) return undefined;
    return (Math.floor((point.y - box.y) / rowHeight) + (point.x - box.x) / box.width) * rowBytes;
  }
}
