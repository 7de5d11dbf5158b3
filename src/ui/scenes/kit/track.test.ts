import { describe, expect, it } from 'vitest';
import { isInShape, middleOfShape } from '../../canvas/shapes';
import { gridTrack, queueCells } from './grid';
import { RingTrack, RowsTrack } from './track';

const BOX = { x: 10, y: 20, width: 300, height: 200 };

describe.each([
  ['a ring', new RingTrack({ x: 200, y: 200 }, 150, 40, 16_384)],
  ['one row', new RowsTrack(BOX, 0, 16_384)],
  ['spaced rows of a window', new RowsTrack(BOX, 4096, 16_384, 5000, 0.5)],
  ['a grid', gridTrack(BOX, 0, 16_384, 256)],
])('%s', (_, track) => {
  it('finds each byte where it put it', () => {
    for (let offset = track.start + 7; offset < track.end; offset += 997) {
      const shapes = track.shapesOf(offset - 1, offset + 1);
      expect(track.offsetAt(track.pointAt(offset))).toBeCloseTo(offset);
      expect(track.offsetAt(middleOfShape(shapes[0]))).toBeCloseTo(offset);
      expect(isInShape(shapes[0], track.pointAt(offset))).toBe(true);
      expect(isInShape(shapes[0], track.pointAt(offset + 5))).toBe(false);
      expect(track.offsetAt(track.pointAt(offset, -0.2))).not.toBeCloseTo(offset);
    }
  });
});

it('starts a ring at the top, and runs it clockwise', () => {
  const ring = new RingTrack({ x: 0, y: 0 }, 100, 20, 400);
  expect([0, 100].map((offset) => ring.pointAt(offset, 1))).toEqual([
    { x: expect.closeTo(0), y: -100 },
    { x: 100, y: 0 },
  ]);
});

it('splits a record at the end of a row, and a run of bytes at the end of storage', () => {
  const grid = gridTrack(BOX, 0, 16_384, 256);
  const shapes = grid.shapesOf(grid.rowBytes - 128, grid.rowBytes + 128);
  expect(shapes.map((shape) => Math.round(grid.offsetAt(middleOfShape(shape))))).toEqual([
    grid.rowBytes - 64,
    grid.rowBytes + 64,
  ]);
  expect(grid.rangesOf(-4, 10)).toEqual([
    [16_380, 16_384],
    [0, 6],
  ]);
});

it('has nothing to draw outside its window, or when margins leave it no width', () => {
  expect(new RowsTrack(BOX, 4096, 8192).shapesOf(0, 4096)).toEqual([]);
  expect(gridTrack({ ...BOX, width: -20 }, 0, 16_384, 256).shapesOf(0, 256)).toEqual([]);
});

it('puts the head of a queue at the top right', () => {
  const cells = queueCells({ x: 0, y: 0, width: 80, height: 20 }, 16);
  expect([cells[0], cells[15]]).toEqual([
    { x: 70, y: 0, width: 10, height: 10 },
    { x: 0, y: 10, width: 10, height: 10 },
  ]);
});
