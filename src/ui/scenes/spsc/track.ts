import type { Box, Point } from '../../canvas/geometry';
import type { Painter, ShapeStyle } from '../../canvas/painter';

const TURN = 2 * Math.PI;

/** A ring's storage as a shape, round or straight. Places along it are byte offsets. */
export abstract class Track {
  abstract readonly thicknessPx: number;
  abstract readonly lengthPx: number;

  constructor(readonly capacityBytes: number) {}

  /** `outPx` is measured from the track's middle line: outward for a ring, upward for a row. */
  abstract pointAt(offset: number, outPx?: number): Point;
  abstract offsetAt(point: Point): number | undefined;
  protected abstract trace(context: CanvasRenderingContext2D, from: number, to: number, growPx: number): void;

  pxOf(sizeBytes: number): number {
    return (sizeBytes / this.capacityBytes) * this.lengthPx;
  }

  /** A run of bytes as the one or two pieces of storage that it takes, each [offset, length]. */
  piecesOf(offset: number, sizeBytes: number): [number, number][] {
    const start = (offset + this.capacityBytes) % this.capacityBytes;
    const firstBytes = Math.min(sizeBytes, this.capacityBytes - start);
    const pieces: [number, number][] = [
      [start, firstBytes],
      [0, sizeBytes - firstBytes],
    ];
    return pieces.filter(([, length]) => length > 0);
  }

  /** Leaves a hairline at each end, so that neighbours can be told apart. A sliver is drawn wide enough to see. */
  span(painter: Painter, offset: number, sizeBytes: number, style: ShapeStyle, growPx = 0): void {
    for (const [start, length] of this.piecesOf(offset, sizeBytes)) {
      const trimPx = Math.min(0.75, (this.pxOf(length) - 1.5) / 2);
      const trimBytes = (trimPx / this.lengthPx) * this.capacityBytes;
      painter.context.beginPath();
      this.trace(painter.context, start + trimBytes, start + length - trimBytes, growPx);
      painter.finish(style);
    }
  }
}

/** Offset 0 is at the top, and offsets run clockwise. */
export class RoundTrack extends Track {
  readonly thicknessPx: number;
  readonly lengthPx: number;
  private readonly middlePx: number;

  constructor(
    capacityBytes: number,
    readonly centre: Point,
    readonly radiusPx: number,
  ) {
    super(capacityBytes);
    this.thicknessPx = Math.min(46, radiusPx * 0.39);
    this.middlePx = radiusPx - this.thicknessPx / 2;
    this.lengthPx = TURN * this.middlePx;
  }

  pointAt(offset: number, outPx = 0): Point {
    const radius = this.middlePx + outPx;
    const angle = this.angleOf(offset);
    return { x: this.centre.x + Math.cos(angle) * radius, y: this.centre.y + Math.sin(angle) * radius };
  }

  offsetAt({ x, y }: Point): number | undefined {
    const [dx, dy] = [x - this.centre.x, y - this.centre.y];
    if (Math.abs(Math.hypot(dx, dy) - this.middlePx) > this.thicknessPx / 2) return undefined;
    return ((Math.atan2(dx, -dy) / TURN + 1) % 1) * this.capacityBytes;
  }

  protected trace(context: CanvasRenderingContext2D, from: number, to: number, growPx: number): void {
    const { x, y } = this.centre;
    const halfPx = this.thicknessPx / 2 + growPx;
    context.arc(x, y, this.middlePx + halfPx, this.angleOf(from), this.angleOf(to));
    context.arc(x, y, Math.max(0, this.middlePx - halfPx), this.angleOf(to), this.angleOf(from), true);
    context.closePath();
  }

  private angleOf(offset: number): number {
    return (offset / this.capacityBytes - 0.25) * TURN;
  }
}

export class StraightTrack extends Track {
  readonly thicknessPx: number;
  readonly lengthPx: number;

  constructor(
    capacityBytes: number,
    readonly box: Box,
  ) {
    super(capacityBytes);
    this.thicknessPx = box.height;
    this.lengthPx = box.width;
  }

  pointAt(offset: number, outPx = 0): Point {
    return { x: this.box.x + this.pxOf(offset), y: this.box.y + this.box.height / 2 - outPx };
  }

  offsetAt({ x, y }: Point): number | undefined {
    const share = (x - this.box.x) / this.box.width;
    const isInside = share >= 0 && share < 1 && y >= this.box.y && y <= this.box.y + this.box.height;
    return isInside ? share * this.capacityBytes : undefined;
  }

  protected trace(context: CanvasRenderingContext2D, from: number, to: number, growPx: number): void {
    context.roundRect(this.pointAt(from).x, this.box.y - growPx, this.pxOf(to - from), this.box.height + 2 * growPx, 3);
  }
}
