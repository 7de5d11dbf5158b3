import { boxAround, type Point } from '../../canvas/geometry';
import type { Painter, ShapeStyle, TextStyle } from '../../canvas/painter';

/** Of several wordings, best first, the first that fits. Empty if none does. */
export function firstThatFits(painter: Painter, texts: readonly string[], roomPx: number, style: TextStyle): string {
  return texts.find((text) => painter.measure(text, style) <= roomPx) ?? '';
}

export function writeFirstThatFits(
  painter: Painter,
  texts: readonly string[],
  at: Point,
  roomPx: number,
  style: TextStyle,
): void {
  painter.text(firstThatFits(painter, texts, roomPx, style), at, style);
}

/** A strong tag is dark, a plain one outlined, and a writer's has the hue of its row. */
type TagLook = 'strong' | 'plain' | { row: number };

function coloursOf({ palette }: Painter, look: TagLook): ShapeStyle & { colour: string } {
  if (look === 'strong') return { fill: palette.ink, colour: palette.onInk };
  if (look === 'plain') return { fill: palette.panel, stroke: palette.lineStrong, colour: palette.ink };
  return { fill: palette.hues[look.row], colour: palette.onHue };
}

export function tagWidthPx(painter: Painter, text: string, size: number): number {
  return painter.measure(text, { size, weight: 600 }) + size;
}

/** A word or two in a rounded tag, centred on a point. */
export function drawTag(painter: Painter, text: string, at: Point, size: number, look: TagLook): void {
  const { colour, ...shape } = coloursOf(painter, look);
  const box = boxAround(at, tagWidthPx(painter, text, size), size * 1.6);
  painter.box(box, shape, box.height / 2);
  painter.text(text, { x: at.x, y: at.y + 0.5 }, { size, weight: 600, align: 'center', colour });
}
