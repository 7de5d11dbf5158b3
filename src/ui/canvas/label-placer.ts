import { type Box, boxAround, clamp, inset, overlaps, type Point } from './geometry';
import type { Painter, TextStyle } from './painter';

const DISTANCES_PX = [4, 14, 28, 46, 70, 100];
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4].map((steps) => (steps * Math.PI) / 7);
const LEADER_FROM_PX = 20;

/** Puts labels near what they name, where they cover nothing and no other label. One that fits nowhere is left out. */
export class LabelPlacer {
  private readonly taken: Box[] = [];

  constructor(
    private readonly painter: Painter,
    private readonly bounds: Box,
    /** For shapes that are not boxes. */
    private readonly isCovered: (box: Box) => boolean,
  ) {}

  reserve(box: Box): void {
    this.taken.push(box);
  }

  /** `angle` is the direction from the anchor that is tried first. */
  place(text: string, anchor: Point, angle: number, style: TextStyle): void {
    const width = this.painter.measure(text, style) + 4;
    const height = (style.size ?? 12) + 4;
    for (const distance of DISTANCES_PX) {
      for (const turn of TURNS) {
        const [dx, dy] = [Math.cos(angle + turn), Math.sin(angle + turn)];
        const reach = Math.max(Math.abs(dx), Math.abs(dy));
        const centre = {
          x: anchor.x + dx * distance + (dx / reach) * (width / 2),
          y: anchor.y + dy * distance + (dy / reach) * (height / 2),
        };
        const box = boxAround(centre, width, height);
        if (!this.isFree(box)) continue;
        this.reserve(box);
        const nearest = { x: clamp(anchor.x, box.x, box.x + width), y: clamp(anchor.y, box.y, box.y + height) };
        if (distance >= LEADER_FROM_PX)
          this.painter.line([anchor, nearest], {
            stroke: style.colour ?? this.painter.palette.ink,
            alpha: 0.5 * (style.alpha ?? 1),
          });
        return this.painter.text(text, centre, { ...style, align: 'center', hasHalo: true });
      }
    }
  }

  private isFree(box: Box): boolean {
    const { x, y, width, height } = this.bounds;
    const isInside = box.x >= x && box.y >= y && box.x + box.width <= x + width && box.y + box.height <= y + height;
    return isInside && !this.taken.some((other) => overlaps(inset(box, -1), other)) && !this.isCovered(box);
  }
}
