import type { Box, Point } from './geometry';
import type { Palette } from './palette';
import { type Patterns, patternsOf } from './patterns';
import { polar, type Shape, TURN } from './shapes';

export interface ShapeStyle {
  fill?: string | CanvasPattern;
  stroke?: string;
  lineWidth?: number;
  dash?: number[];
  alpha?: number;
}

export interface TextStyle {
  size?: number;
  weight?: number;
  colour?: string;
  align?: CanvasTextAlign;
  isMono?: boolean;
  alpha?: number;
  /** Longer text is cut, with an ellipsis. */
  maxWidth?: number;
  /** Outlines the text in the panel's colour, so that it can be read over a drawing. */
  hasHalo?: boolean;
}

const MAX_WIDTHS_KEPT = 1000;
/** In a scene, dashes mean that something is still being written, and nothing else. */
export const BEING_WRITTEN = [3.5, 2.5];
const NO_DASH: number[] = [];

const fonts = new Map<number, string>();

/** The canvas finds a font quickest when it is given the very same string. */
function fontOf({ size = 12, weight = 500, isMono }: TextStyle): string {
  const tenths = Math.round(size * 10);
  const key = (tenths * 1000 + weight) * (isMono ? -1 : 1);
  let font = fonts.get(key);
  if (font === undefined) {
    const family = isMono ? '"JetBrains Mono Variable", monospace' : '"Inter Variable", sans-serif';
    fonts.set(key, (font = `${weight} ${tenths / 10}px ${family}`));
  }
  return font;
}

/** The strokes that all scenes share. Coordinates are design pixels; text is placed by its vertical middle. */
export class Painter {
  private readonly widthsByFont = new Map<string, Map<string, number>>();

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
    /** Device pixels to one design pixel. */
    readonly scale: number,
    readonly patterns: Patterns = patternsOf(context, palette, scale),
  ) {}

  /** Starts a picture. */
  clear(): void {
    const { context } = this;
    context.setTransform(1, 0, 0, 1, 0, 0);
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    context.setTransform(this.scale, 0, 0, this.scale, 0, 0);
    context.textBaseline = 'middle';
    context.lineJoin = 'round';
  }

  /** Fills and strokes the context's current path. */
  finish({ fill, stroke, lineWidth = 1, dash = NO_DASH, alpha = 1 }: ShapeStyle): void {
    const { context } = this;
    if (alpha !== 1) context.globalAlpha = alpha;
    if (fill !== undefined) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke !== undefined) {
      context.strokeStyle = stroke;
      context.lineWidth = lineWidth;
      if (dash !== NO_DASH) context.setLineDash(dash);
      context.stroke();
      if (dash !== NO_DASH) context.setLineDash(NO_DASH);
    }
    if (alpha !== 1) context.globalAlpha = 1;
  }

  /** Paints shapes of one look together. `radius` rounds the corners of boxes. */
  shapes(shapes: readonly Shape[], style: ShapeStyle, radius = 0): void {
    this.context.beginPath();
    for (const shape of shapes) this.trace(shape, radius);
    this.finish(style);
  }

  box(box: Box, style: ShapeStyle, radius = 3): void {
    this.shapes([box], style, radius);
  }

  circle({ x, y }: Point, radius: number, style: ShapeStyle): void {
    this.shapes([{ x, y, radius }], style);
  }

  /** A straight line. */
  rule(x: number, y: number, toX: number, toY: number, style: ShapeStyle): void {
    this.line(
      [
        { x, y },
        { x: toX, y: toY },
      ],
      style,
    );
  }

  line(points: readonly Point[], style: ShapeStyle): void {
    this.context.beginPath();
    for (const { x, y } of points) this.context.lineTo(x, y);
    this.finish(style);
  }

  /** Straight, or curving towards `bend`. Its head is solid, unless the style has a fill for it. */
  arrow(
    from: Point,
    to: Point,
    { stroke = this.palette.ink, lineWidth = 1.75, fill, ...style }: ShapeStyle,
    bend = from,
  ): void {
    const { context } = this;
    const angle = Math.atan2(to.y - bend.y, to.x - bend.x);
    const headPx = 4 + lineWidth * 2.5;
    const behind = (turn: number, length: number): Point => ({
      x: to.x - Math.cos(angle + turn) * length,
      y: to.y - Math.sin(angle + turn) * length,
    });
    const neck = behind(0, headPx * 0.8);
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.quadraticCurveTo(bend.x, bend.y, neck.x, neck.y);
    this.finish({ ...style, stroke, lineWidth });
    this.line([to, behind(0.45, headPx), behind(-0.45, headPx), to], {
      ...(fill ? { fill, stroke } : { fill: stroke }),
      alpha: style.alpha,
    });
  }

  measure(text: string, style: TextStyle = {}): number {
    const font = fontOf(style);
    let widths = this.widthsByFont.get(font);
    if (widths === undefined || widths.size > MAX_WIDTHS_KEPT) this.widthsByFont.set(font, (widths = new Map()));
    let width = widths.get(text);
    if (width === undefined) {
      this.context.font = font;
      widths.set(text, (width = this.context.measureText(text).width));
    }
    return width;
  }

  text(text: string, { x, y }: Point, style: TextStyle = {}): void {
    const { context } = this;
    const shown = style.maxWidth === undefined ? text : this.shorten(text, style.maxWidth, style);
    context.font = fontOf(style);
    context.textAlign = style.align ?? 'left';
    if (style.alpha !== undefined) context.globalAlpha = style.alpha;
    if (style.hasHalo) {
      context.strokeStyle = this.palette.panel;
      context.lineWidth = 4;
      context.strokeText(shown, x, y);
    }
    context.fillStyle = style.colour ?? this.palette.ink;
    context.fillText(shown, x, y);
    if (style.alpha !== undefined) context.globalAlpha = 1;
  }

  /** The small grey title over a part of a scene. */
  heading(text: string, at: Point, align: CanvasTextAlign = 'left'): void {
    this.text(text, at, { size: 12, weight: 600, colour: this.palette.muted, align });
  }

  private trace(shape: Shape, radius: number): void {
    const { context } = this;
    if ('width' in shape) {
      const { x, y, width, height } = shape;
      if (!(width > 0 && height > 0)) return;
      if (radius > 0) context.roundRect(x, y, width, height, radius);
      else context.rect(x, y, width, height);
    } else if ('radius' in shape) {
      context.moveTo(shape.x + shape.radius, shape.y);
      context.arc(shape.x, shape.y, Math.max(0, shape.radius), 0, TURN);
    } else {
      const { centre, innerRadius, outerRadius, from, to, gapPx } = shape;
      const trim = (at: number): number => Math.min(gapPx / 2 / at, (to - from) * 0.3);
      const [near, start] = [Math.max(1, innerRadius), polar(centre, from + trim(outerRadius), outerRadius)];
      context.moveTo(start.x, start.y);
      context.arc(centre.x, centre.y, outerRadius, from + trim(outerRadius), to - trim(outerRadius));
      context.arc(centre.x, centre.y, near, to - trim(near), from + trim(near), true);
      context.closePath();
    }
  }

  private shorten(text: string, maxWidth: number, style: TextStyle): string {
    if (this.measure(text, style) <= maxWidth) return text;
    let kept = text;
    while (kept !== '' && this.measure(`${kept}…`, style) > maxWidth) kept = kept.slice(0, -1);
    return kept === '' ? '' : `${kept.trimEnd()}…`;
  }
}
