import { boxAround, type Point } from '../../canvas/geometry';
import type { Painter, TextStyle } from '../../canvas/painter';

/** Centred text on a plain patch, as hatching is too busy to read over. */
export function drawOnHatch(painter: Painter, text: string, at: Point, size: number): void {
  const style: TextStyle = { size, weight: 700, align: 'center', colour: painter.palette.loss };
  painter.box(boxAround(at, painter.measure(text, style) + 5, size + 1), { fill: painter.palette.lossTint });
  painter.text(text, at, style);
}
