import { type Box, clamp } from '../../canvas/geometry';

/** Wide cells have room for a trace's name. */
const CELL_ASPECT = 1.6;

/** A queue's slots as a grid. The head is at the top right, next to the worker. */
export class QueueGrid {
  readonly rowCount: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  private readonly right: number;
  private readonly top: number;

  /** `cellCount` is a power of two. */
  constructor(
    box: Box,
    readonly cellCount: number,
  ) {
    const padding = 3;
    const [width, height] = [box.width - 2 * padding, Math.max(1, box.height - 2 * padding)];
    this.rowCount = clamp(2 ** Math.round(Math.log2((cellCount * height * CELL_ASPECT) / width) / 2), 1, cellCount);
    this.cellWidth = width / (cellCount / this.rowCount);
    this.cellHeight = height / this.rowCount;
    this.right = box.x + box.width - padding;
    this.top = box.y + padding;
  }

  boxOf(cell: number): Box {
    const x = this.right - (Math.floor(cell / this.rowCount) + 1) * this.cellWidth;
    return {
      x,
      y: this.top + (cell % this.rowCount) * this.cellHeight,
      width: this.cellWidth,
      height: this.cellHeight,
    };
  }
}
