import { bisector, max, nice, ticks as roundTicks } from 'd3-array';
import { type Box, clamp, lerp, type Point } from '../canvas/geometry';
import type { Painter } from '../canvas/painter';

/** All that a chart needs of a painter, so that it can also be drawn as SVG. */
export type Pen = Pick<Painter, 'line' | 'text' | 'measure'> & {
  palette: Pick<Painter['palette'], 'ink' | 'muted' | 'loss' | 'line' | 'panel'>;
};

export interface Line {
  label: string;
  /** Nanoseconds and value, in order of time. */
  points: [number, number][];
  isLoss: boolean;
  /** Hues belong to writers, so lines differ by their markers and dashes. */
  style: number;
  /** It is a buffer's fill, and is shaded instead of marked. */
  isFill?: boolean;
}

export interface ScaledLine extends Line {
  /** The value at the top of the plot. */
  top: number;
  isStepped: boolean;
  format(value: number): string;
}

/** Each marker is a regular polygon, turned by a share of the angle between its corners. */
const STYLES = [
  { corners: 12, turn: 0, radius: 3.2, isHollow: false, dash: undefined },
  { corners: 4, turn: 0.5, radius: 4.2, isHollow: true, dash: [7, 3] },
  { corners: 3, turn: 0, radius: 4.8, isHollow: false, dash: [2, 3] },
  { corners: 12, turn: 0, radius: 3.4, isHollow: true, dash: [11, 3, 2, 3] },
  { corners: 4, turn: 0.5, radius: 4.2, isHollow: false, dash: [4, 4] },
  { corners: 3, turn: 0.5, radius: 4.8, isHollow: true, dash: [14, 4] },
];
/** Lines take turns within each such stretch, so that all show where they coincide. */
const MARKER_EVERY_PX = 96;
const LABEL_PITCH_PX = 13;
const LABEL_STYLE = { size: 11, weight: 600, hasHalo: true };

const byTime = bisector(([atNs]: [number, number]) => atNs);

export function valueAt({ points }: Line, atNs: number): number {
  return points[Math.max(0, byTime.right(points, atNs) - 1)]?.[1] ?? NaN;
}

export function peakOf(lines: readonly Line[]): number {
  return max(lines, ({ points }) => max(points, ([, value]) => value)) ?? 0;
}

/** Round values from 0 to at least `peak`, which for bytes are round numbers of KiB, MiB and so on. */
export function ticksUpTo(peak: number, isBytes: boolean, count: number): number[] {
  const grain = isBytes ? 1024 ** Math.floor(Math.log2(peak) / 10) : 1;
  const [, top] = nice(0, peak / grain, count);
  return [...new Set([...roundTicks(0, top, count), top])].map((tick) => tick * grain);
}

function colourOf({ palette }: Pen, { isLoss }: Line): string {
  return isLoss ? palette.loss : palette.ink;
}

function drawMarker(pen: Pen, line: Line, { x, y }: Point): void {
  if (line.isFill) return;
  const { corners, turn, radius, isHollow } = STYLES[line.style % STYLES.length];
  const outline = Array.from({ length: corners + 1 }, (_, corner) => {
    const angle = ((corner + turn) * 2 * Math.PI) / corners;
    return { x: x + radius * Math.sin(angle), y: y - radius * Math.cos(angle) };
  });
  const stroke = colourOf(pen, line);
  pen.line(outline, isHollow ? { fill: pen.palette.panel, stroke, lineWidth: 1.5 } : { fill: stroke });
}

function drawStroke(pen: Pen, line: Line, path: Point[], floorY: number): void {
  const colour = colourOf(pen, line);
  const feet = [path[path.length - 1], path[0]].map(({ x }) => ({ x, y: floorY }));
  if (line.isFill) pen.line([...path, ...feet], { fill: colour, alpha: 0.09 });
  const dash = line.isFill ? undefined : STYLES[line.style % STYLES.length].dash;
  pen.line(path, { stroke: colour, lineWidth: 2, dash });
}

/** A sample of a line, for a key. */
export function drawSample(pen: Pen, line: Line, { x, y, width, height }: Box): void {
  const at = (share: number): Point => ({ x: x + share * width, y: y + height * (line.isFill ? 0.2 : 0.5) });
  drawStroke(pen, line, [at(0), at(1)], y + height);
  drawMarker(pen, line, at(0.5));
}

function pathOf({ points, top, isStepped }: ScaledLine, area: Box, durationNs: number): Point[] {
  const path: Point[] = [];
  for (const [atNs, value] of points) {
    if (Number.isNaN(value)) continue;
    const x = area.x + Math.min(1, atNs / durationNs) * area.width;
    const y = area.y + area.height * (1 - clamp(value / top, 0, 1));
    const last = path.at(-1);
    if (isStepped && last !== undefined && last.y !== y) path.push({ x, y: last.y });
    path.push({ x, y });
  }
  return path;
}

function drawMarkers(pen: Pen, line: Line, path: Point[], firstX: number): void {
  let x = firstX;
  for (let index = 1; index < path.length; index++) {
    const [from, to] = [path[index - 1], path[index]];
    for (; x < to.x; x += MARKER_EVERY_PX) {
      if (x >= from.x) drawMarker(pen, line, { x, y: lerp(from.y, to.y, (x - from.x) / (to.x - from.x)) });
    }
  }
}

/** Each line's latest value stands at its end, with its name if all have room for theirs. */
function drawEnds(pen: Pen, ends: { line: ScaledLine; end: Point }[], area: Box, rightX: number): void {
  if ((ends.length - 1) * LABEL_PITCH_PX > area.height) return;
  const x = Math.max(...ends.map(({ end }) => end.x)) + 11;
  const values = ends.map(({ line }) => line.format(valueAt(line, Infinity)));
  const named = ends.map(({ line }, index) =>
    line.isFill ? `${values[index]} ${line.label}` : `${line.label}: ${values[index]}`,
  );
  const fit = (texts: string[]): boolean => texts.every((text) => x + 8 + pen.measure(text, LABEL_STYLE) <= rightX);
  const texts = [named, values].find(fit);
  if (texts === undefined) return;
  let y = -Infinity;
  ends.forEach(({ line, end }, index) => {
    y = Math.min(
      Math.max(end.y, y + LABEL_PITCH_PX),
      area.y + area.height - (ends.length - 1 - index) * LABEL_PITCH_PX,
    );
    drawMarker(pen, line, { x, y });
    pen.text(texts[index], { x: x + (line.isFill ? -3 : 8), y }, { ...LABEL_STYLE, colour: colourOf(pen, line) });
  });
}

export interface Chart {
  /** The axis is that of the first. */
  lines: readonly ScaledLine[];
  ticks: readonly number[];
  durationNs: number;
}

/** The axis's labels go left of the area, and those of the lines no further right than `rightX`. */
export function drawChart(pen: Pen, { lines, ticks, durationNs }: Chart, area: Box, rightX: number): void {
  if (lines.length === 0) return;
  const [{ top, format }] = lines;
  // Ticks between whole numbers would repeat a label.
  for (const [label, tick] of new Map(
    ticks.toSorted((a, b) => (a % 1 ? 0 : 1) - (b % 1 ? 0 : 1)).map((tick) => [format(tick), tick]),
  )) {
    const y = area.y + area.height * (1 - tick / top);
    pen.line(
      [area.x, area.x + area.width].map((x) => ({ x, y })),
      { stroke: pen.palette.line },
    );
    pen.text(
      label,
      { x: area.x - 6, y },
      { size: 11, colour: pen.palette.muted, align: 'right', maxWidth: area.x - 6 },
    );
  }
  const drawn = lines
    .map((line) => ({ line, path: pathOf(line, area, durationNs) }))
    .filter(({ path }) => path.length > 0);
  for (const { line, path } of drawn) drawStroke(pen, line, path, area.y + area.height);
  drawn.forEach(({ line, path }, index) => {
    if (drawn.length > 1) drawMarkers(pen, line, path, area.x + ((index + 0.5) * MARKER_EVERY_PX) / drawn.length);
  });
  const ends = drawn.map(({ line, path }) => ({ line, end: path[path.length - 1] }));
  drawEnds(
    pen,
    ends.sort((a, b) => a.end.y - b.end.y),
    area,
    rightX,
  );
}
