import { alongCurve, type Box, clamp, contains, lerp, overlaps, type Point } from '../../canvas/geometry';

/**
 * A way of laying a buffer's bytes out on the screen. Depth runs across the track: 0 is its inner or lower edge, 1 its
 * outer or upper one, and more than 1 is outside it.
 */
export interface Track {
  /** How wide the track is, from depth 0 to 1. */
  readonly thicknessPx: number;
  readonly pxPerByte: number;
  /** Starts a path around a range of bytes, less a gap at each end. */
  trace(
    context: CanvasRenderingContext2D,
    from: number,
    to: number,
    gapPx?: number,
    inner?: number,
    outer?: number,
  ): void;
  pointAt(offset: number, depth?: number): Point;
  /** The direction that leads away from the track. */
  outwardAt(offset: number): number;
  offsetAt(point: Point): number | undefined;
  shows(offset: number): boolean;
  covers(box: Box): boolean;
  /** A curve that leaps from one place on the track to another. */
  hop(from: number, to: number): Point[];
}

const TURN = 2 * Math.PI;
const CURVE_STEPS = Array.from({ length: 25 }, (_, step) => step / 24);

/** Offset 0 is at the top, and offsets run clockwise. */
export class RingTrack implements Track {
  readonly innerRadius: number;
  readonly pxPerByte: number;

  constructor(
    readonly centre: Point,
    readonly radius: number,
    readonly thicknessPx: number,
    private readonly sizeBytes: number,
  ) {
    this.innerRadius = radius - thicknessPx;
    this.pxPerByte = (TURN * (radius - thicknessPx / 2)) / sizeBytes;
  }

  trace(context: CanvasRenderingContext2D, from: number, to: number, gapPx = 0, inner = 0, outer = 1): void {
    const { x, y } = this.centre;
    const [start, end] = [this.outwardAt(from), this.outwardAt(to)];
    const [near, far] = [this.radiusAt(inner), this.radiusAt(outer)];
    const trim = (radius: number): number => Math.min(gapPx / 2 / radius, (end - start) * 0.3);
    context.beginPath();
    context.arc(x, y, far, start + trim(far), end - trim(far));
    context.arc(x, y, near, end - trim(near), start + trim(near), true);
    context.closePath();
  }

  pointAt(offset: number, depth = 0.5): Point {
    return this.polar(this.outwardAt(offset), this.radiusAt(depth));
  }

  outwardAt(offset: number): number {
    return (offset / this.sizeBytes - 0.25) * TURN;
  }

  offsetAt({ x, y }: Point): number | undefined {
    const [dx, dy] = [x - this.centre.x, y - this.centre.y];
    const distance = Math.hypot(dx, dy);
    if (distance < this.innerRadius || distance > this.radius) return undefined;
    return ((Math.atan2(dy, dx) / TURN + 1.25) % 1) * this.sizeBytes;
  }

  shows(offset: number): boolean {
    return offset >= 0;
  }

  covers({ x, y, width, height }: Box): boolean {
    const { centre } = this;
    return (
      Math.hypot(clamp(centre.x, x, x + width) - centre.x, clamp(centre.y, y, y + height) - centre.y) < this.radius + 2
    );
  }

  /** It keeps near the rim, clear of the words in the middle. */
  hop(from: number, to: number): Point[] {
    const start = this.outwardAt(from);
    const sweep = ((this.outwardAt(to) - start + 1.5 * TURN) % TURN) - TURN / 2;
    const dip = clamp(Math.abs(sweep) * this.innerRadius * 0.4, 10, this.innerRadius * 0.24);
    return CURVE_STEPS.map((share) =>
      this.polar(start + sweep * share, this.innerRadius - 2 - dip * Math.sin(Math.PI * share) ** 0.6),
    );
  }

  private radiusAt(depth: number): number {
    return Math.max(1, this.innerRadius + depth * this.thicknessPx);
  }

  private polar(angle: number, radius: number): Point {
    return { x: this.centre.x + Math.cos(angle) * radius, y: this.centre.y + Math.sin(angle) * radius };
  }
}

/** Like lines of text. Each row has room above it for pointers and labels. */
export class RowsTrack implements Track {
  readonly thicknessPx: number;
  readonly pxPerByte: number;
  readonly rowCount: number;
  private readonly pitchPx: number;

  constructor(
    readonly area: Box,
    readonly start: number,
    private readonly end: number,
    readonly rowBytes: number,
  ) {
    this.rowCount = Math.ceil((end - start) / rowBytes);
    this.pitchPx = Math.min(96, area.height / this.rowCount);
    this.thicknessPx = this.pitchPx * 0.54;
    this.pxPerByte = area.width / rowBytes;
  }

  trace(context: CanvasRenderingContext2D, from: number, to: number, gapPx = 0, inner = 0, outer = 1): void {
    context.beginPath();
    const last = Math.min(to, this.end);
    for (let at = Math.max(from, this.start); at < last;) {
      const rowEnd = Math.min(last, this.start + (this.rowOf(at) + 1) * this.rowBytes);
      const { x, y } = this.pointAt(at, outer);
      const width = (rowEnd - at) * this.pxPerByte;
      const trim = Math.min(gapPx / 2, width * 0.3);
      context.rect(x + trim, y, width - 2 * trim, (outer - inner) * this.thicknessPx);
      at = rowEnd;
    }
  }

  pointAt(offset: number, depth = 0.5): Point {
    const within = clamp(offset, this.start, this.end) - this.start;
    const row = Math.min(this.rowCount - 1, this.rowOf(within + this.start));
    return {
      x: this.area.x + (within - row * this.rowBytes) * this.pxPerByte,
      y: this.area.y + (row + 1) * this.pitchPx - depth * this.thicknessPx,
    };
  }

  outwardAt(): number {
    return -TURN / 4;
  }

  offsetAt(point: Point): number | undefined {
    const row = Math.floor((point.y - this.area.y) / this.pitchPx);
    if (row < 0 || row >= this.rowCount || !contains(this.rowBox(row), point)) return undefined;
    return this.start + row * this.rowBytes + (point.x - this.area.x) / this.pxPerByte;
  }

  shows(offset: number): boolean {
    return offset >= this.start && offset <= this.end;
  }

  covers(box: Box): boolean {
    return Array.from({ length: this.rowCount }, (_, row) => this.rowBox(row)).some((row) => overlaps(row, box));
  }

  hop(from: number, to: number): Point[] {
    const [start, end] = [this.pointAt(from, 1.03), this.pointAt(to, 1.03)];
    const bend = {
      x: lerp(start.x, end.x, 0.5) + (start.x === end.x ? 40 : 0),
      y: Math.min(start.y, end.y) - this.thicknessPx * 1.2,
    };
    return CURVE_STEPS.map((share) => alongCurve(start, bend, end, share));
  }

  rowBox(row: number): Box {
    const offset = this.start + row * this.rowBytes;
    return {
      ...this.pointAt(offset, 1),
      width: Math.min(this.rowBytes, this.end - offset) * this.pxPerByte,
      height: this.thicknessPx,
    };
  }

  private rowOf(offset: number): number {
    return Math.floor((offset - this.start) / this.rowBytes);
  }
}
