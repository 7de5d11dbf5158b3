import { describe, expect, it } from 'vitest';
import { centreOf } from '../../canvas/geometry';
import { AreaGrid } from './area-grid';

describe('AreaGrid', () => {
  it('splits a record at the end of a row, and finds its bytes again', () => {
    const grid = new AreaGrid({ x: 10, y: 20, width: 300, height: 200 }, 16_384, 256);
    const boxes = grid.boxes(grid.rowBytes - 128, grid.rowBytes + 128);
    expect(boxes.map((box) => Math.round(grid.byteAt(centreOf(box)) ?? NaN))).toEqual([
      grid.rowBytes - 64,
      grid.rowBytes + 64,
    ]);
  });

  it('has nothing to draw when margins leave it no width', () => {
    const grid = new AreaGrid({ x: 0, y: 0, width: -20, height: 100 }, 16_384, 256);
    expect(grid.boxes(0, 256)).toEqual([]);
  });
});
