import { boxAround, type Point } from '../../canvas/geometry';
import type { Painter, TextStyle } from '../../canvas/painter';

const PADDING_PX = 6;
const SIZES = [17, 15, 13, 11];

function styleOf(size: number, line: number): TextStyle {
  return line === 0 ? { size, weight: 700 } : { size: Math.max(10, size - 2) };
}

/**
 * Lines on a plate, so that they can be read over the records. It takes the first of `wordings` that fits, as large as
 * suits the room.
 */
export function drawPlate(painter: Painter, wordings: string[][], at: Point, roomPx: number, isLoss: boolean): void {
  const { palette } = painter;
  const sizes = SIZES.slice(roomPx > 480 ? 0 : roomPx > 300 ? 1 : 2);
  const widthOf = (lines: string[], size: number): number =>
    PADDING_PX + Math.max(...lines.map((line, index) => painter.measure(line, styleOf(size, index))));
  const chosen = wordings
    .flatMap((lines) => sizes.map((size) => ({ lines, size })))
    .find(({ lines, size }) => widthOf(lines, size) <= roomPx);
  if (chosen === undefined) return;
  const { lines, size } = chosen;
  const colour = isLoss ? palette.loss : palette.ink;
  const plate = boxAround(at, Math.min(roomPx, widthOf(lines, size) + 10), lines.length * (size + 2) + 8);
  painter.box(plate, { fill: palette.panel, stroke: isLoss ? palette.loss : palette.lineStrong, lineWidth: 1.25 }, 6);
  lines.forEach((line, index) => {
    const y = plate.y + 4.5 + (index + 0.5) * (size + 2);
    painter.text(line, { x: at.x, y }, { ...styleOf(size, index), colour, align: 'center' });
  });
}
