import { alongCurve, type Box, clamp, contains, lerp, overlaps, type Point } from '../../canvas/geometry';
import { polar, type Shape, TURN } from '../../canvas/shapes';

/** Which part of a track's width a range takes, and the gap that parts it from its neighbours. */
export interface Cut {
  gapPx?: number;
  inner?: number;
  outer?: number;
}

const CURVE_STEPS = Array.from({ length: 25 }, (_, step) => step / 24);

/**
 * A way of laying the bytes from `start` to `end` out on the screen. Depth runs across the track: 0 is its inner or
 * lower edge, 1 its outer or upper one, and more than 1 is outside it.
 */
export abstract class Track {
  /** How wide the track is, from depth 0 to 1. */
  abstract readonly thicknessPx: number;
  abstract readonly pxPerByte: number;

  constructor(
    readonly start: number,
    readonly end: number,
  ) {}

  /** Where a range of bytes lies, as far as it is on the track. */
  abstract shapesOf(from: number, to: number, cut?: Cut): Shape[];
  abstract pointAt(offset: number, depth?: number): Point;
  abstract offsetAt(point: Point): number | undefined;
  /** The direction that leads away from the track. */
  abstract outwardAt(offset: number): number;
  abstract covers(box: Box): boolean;
  /** A curve that leaps from one place on the track to another. */
  abstract hop(from: number, to: number): Point[];

  shows(offset: number): boolean {
    return offset >= this.start && offset <= this.end;
  }

  /** `outPx` is measured from the track's middle line. */
  pointBeside(offset: number, outPx: number): Point {
    return this.pointAt(offset, 0.5 + outPx / this.thicknessPx);
  }

  /** A run of bytes that may go on past the end at offset 0, as the one or two ranges that it takes. */
  rangesOf(offset: number, sizeBytes: number): [from: number, to: number][] {
    const from = (offset + this.end) % this.end;
    const ranges: [number, number][] = [
      [from, Math.min(this.end, from + sizeBytes)],
      [0, from + sizeBytes - this.end],
    ];
    return ranges.filter(([first, last]) => last > first);
  }
}

/** Offset 0 is at the top, and offsets run clockwise. */
export class RingTrack extends Track {
  readonly innerRadius: number;
  readonly pxPerByte: number;

  constructor(
    readonly centre: Point,
    readonly radius: number,
    readonly thicknessPx: number,
    sizeBytes: number,
  ) {
    super(0, sizeBytes);
    this.innerRadius = radius - thicknessPx;
    this.pxPerByte = (TURN * (radius - thicknessPx / 2)) / sizeBytes;
  }

  shapesOf(from: number, to: number, { gapPx = 0, inner = 0, outer = 1 }: Cut = {}): Shape[] {
    if (to <= from) return [];
    const [innerRadius, outerRadius] = [this.radiusAt(inner), this.radiusAt(outer)];
    return [
      { centre: this.centre, innerRadius, outerRadius, from: this.outwardAt(from), to: this.outwardAt(to), gapPx },
    ];
  }

  pointAt(offset: number, depth = 0.5): Point {
    return polar(this.centre, this.outwardAt(offset), this.radiusAt(depth));
  }

  offsetAt({ x, y }: Point): number | undefined {
    const [dx, dy] = [x - this.centre.x, y - this.centre.y];
    const distance = Math.hypot(dx, dy);
    if (distance < this.innerRadius || distance > this.radius) return undefined;
    return ((Math.atan2(dy, dx) / TURN + 1.25) % 1) * this.end;
  }

  outwardAt(offset: number): number {
    return (offset / this.end - 0.25) * TURN;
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
      polar(this.centre, start + sweep * share, this.innerRadius - 2 - dip * Math.sin(Math.PI * share) ** 0.6),
    );
  }

  private radiusAt(depth: number): number {
    return Math.max(1, this.innerRadius + depth * this.thicknessPx);
  }
}

/** Like lines of text. A row fills the lower `filledShare` of its line, which leaves the rest for pointers and labels. */
export class RowsTrack extends Track {
  readonly thicknessPx: number;
  readonly pxPerByte: number;
  readonly rowCount: number;
  private readonly pitchPx: number;

  constructor(
    readonly area: Box,
    start: number,
    end: number,
    readonly rowBytes = end - start,
    filledShare = 1,
  ) {
    super(start, end);
    this.rowCount = Math.ceil((end - start) / rowBytes - 1e-9);
    this.pitchPx = area.height / this.rowCount;
    this.thicknessPx = this.pitchPx * filledShare;
    this.pxPerByte = area.width / rowBytes;
  }

  shapesOf(from: number, to: number, { gapPx = 0, inner = 0, outer = 1 }: Cut = {}): Box[] {
    const [first, last] = [Math.max(from, this.start) - this.start, Math.min(to, this.end) - this.start];
    const boxes: Box[] = [];
    // A cell of many records has a fractional size, so its edges are only nearly those of the rows.
    const slack = Math.min(0.25, (last - first) / 4);
    for (
      let row = Math.floor((first + slack) / this.rowBytes);
      last > first && row * this.rowBytes < last - slack;
      row++
    ) {
      const left = Math.max(0, first - row * this.rowBytes) * this.pxPerByte;
      const width = Math.min(this.rowBytes, last - row * this.rowBytes) * this.pxPerByte - left;
      const trim = Math.min(gapPx / 2, width * 0.3);
      const height = (outer - inner) * this.thicknessPx;
      if (width > 0)
        boxes.push({ x: this.area.x + left + trim, y: this.yOf(row, outer), width: width - 2 * trim, height });
    }
    return boxes;
  }

  pointAt(offset: number, depth = 0.5): Point {
    const within = clamp(offset, this.start, this.end) - this.start;
    const row = Math.min(this.rowCount - 1, Math.floor(within / this.rowBytes));
    return { x: this.area.x + (within - row * this.rowBytes) * this.pxPerByte, y: this.yOf(row, depth) };
  }

  offsetAt(point: Point): number | undefined {
    const row = this.rowBoxes().findIndex((box) => contains(box, point));
    return row < 0 ? undefined : this.start + row * this.rowBytes + (point.x - this.area.x) / this.pxPerByte;
  }

  outwardAt(): number {
    return -TURN / 4;
  }

  covers(box: Box): boolean {
    return this.rowBoxes().some((row) => overlaps(row, box));
  }

  hop(from: number, to: number): Point[] {
    const [start, end] = [this.pointAt(from, 1.03), this.pointAt(to, 1.03)];
    const bend = {
      x: lerp(start.x, end.x, 0.5) + (start.x === end.x ? 40 : 0),
      y: Math.min(start.y, end.y) - this.thicknessPx * 1.2,
    };
    return CURVE_STEPS.map((share) => alongCurve(start, bend, end, share));
  }

  rowBoxes(): Box[] {
    return this.shapesOf(this.start, this.end);
  }

  private yOf(row: number, depth: number): number {
    return this.area.y + (row + 1) * this.pitchPx - depth * this.thicknessPx;
  }
}
