import type { Box, Point } from './geometry';
import type { Palette } from './palette';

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

const TILE_PX = 6;
const MAX_WIDTHS_KEPT = 1000;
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
  /** Red hatching, for loss and nothing else. */
  readonly hatch: CanvasPattern | string;
  /** Grey dots, for padding and for what was dropped on purpose. */
  readonly dots: CanvasPattern | string;
  private readonly widthsByFont = new Map<string, Map<string, number>>();

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
    /** Device pixels to one design pixel. */
    readonly scale: number,
  ) {
    this.hatch = this.pattern(palette.lossTint, (tile) => {
      tile.strokeStyle = palette.loss;
      tile.lineWidth = 1.5;
      for (const shift of [-TILE_PX, 0, TILE_PX]) {
        tile.moveTo(shift - 1, TILE_PX + 1);
        tile.lineTo(shift + TILE_PX + 1, -1);
      }
      tile.stroke();
    });
    this.dots = this.pattern(palette.well, (tile) => {
      tile.fillStyle = palette.muted;
      tile.arc(TILE_PX / 2, TILE_PX / 2, 0.85, 0, 2 * Math.PI);
      tile.fill();
    });
  }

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

  box({ x, y, width, height }: Box, style: ShapeStyle, radius = 3): void {
    if (!(width > 0 && height > 0)) return;
    this.context.beginPath();
    if (radius > 0) this.context.roundRect(x, y, width, height, radius);
    else this.context.rect(x, y, width, height);
    this.finish(style);
  }

  circle({ x, y }: Point, radius: number, style: ShapeStyle): void {
    this.context.beginPath();
    this.context.arc(x, y, Math.max(0, radius), 0, 2 * Math.PI);
    this.finish(style);
  }

  line(points: readonly Point[], style: ShapeStyle): void {
    this.context.beginPath();
    for (const { x, y } of points) this.context.lineTo(x, y);
    this.finish(style);
  }

  /** Straight, or curving towards `bend`. */
  arrow(
    from: Point,
    to: Point,
    { stroke = this.palette.ink, lineWidth = 1.75, ...style }: ShapeStyle,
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
    this.line([to, behind(0.45, headPx), behind(-0.45, headPx)], { fill: stroke, alpha: style.alpha });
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

  private shorten(text: string, maxWidth: number, style: TextStyle): string {
    if (this.measure(text, style) <= maxWidth) return text;
    let kept = text;
    while (kept !== '' && this.measure(`${kept}…`, style) > maxWidth) kept = kept.slice(0, -1);
    return kept === '' ? '' : `${kept.trimEnd()}…`;
  }

  private pattern(background: string, draw: (tile: CanvasRenderingContext2D) => void): CanvasPattern | string {
    const canvas = document.createElement('canvas');
    canvas.width = canvas.height = Math.max(1, Math.round(TILE_PX * this.scale));
    const tile = canvas.getContext('2d');
    if (tile === null) return background;
    tile.scale(canvas.width / TILE_PX, canvas.width / TILE_PX);
    tile.fillStyle = background;
    tile.fillRect(0, 0, TILE_PX, TILE_PX);
    draw(tile);
    const pattern = this.context.createPattern(canvas, 'repeat');
    pattern?.setTransform(new DOMMatrix().scale(1 / this.scale));
    return pattern ?? background;
  }
}
