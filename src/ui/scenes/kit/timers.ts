import { formatNs } from '../../../content/words/format';
import { boxAround, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { type Disc } from '../../canvas/shapes';

/** Rounded, so that a countdown does not flicker: to tenths of a second, or to one digit below that. */
export function formatTimeLeft(leftNs: number): string {
  return formatNs(leftNs < 1e8 ? Number(Math.max(0, leftNs).toPrecision(1)) : Math.ceil(leftNs / 1e8) * 1e8);
}

/** Every timer shrinks clockwise towards twelve o'clock. */
function traceTimeLeft({ context }: Painter, { x, y }: Point, radius: number, shareLeft: number): void {
  context.arc(x, y, radius, (1.5 - 2 * Math.min(1, shareLeft)) * Math.PI, 1.5 * Math.PI);
}

/** Marks whoever is stalled or held up. */
export function drawPauseSign(painter: Painter, { x, y }: Point, heightPx: number): void {
  const bars = [-0.27, 0.27].map((side) => boxAround({ x: x + side * heightPx, y }, heightPx * 0.32, heightPx));
  painter.shapes(bars, { fill: painter.palette.ink }, 1);
}

/** A timer as a disc that empties, or a pause sign if whoever it belongs to is stalled. */
export function drawDial(painter: Painter, disc: Disc, shareLeft: number, isStalled: boolean): void {
  const { palette, context } = painter;
  const { x, y, radius } = disc;
  painter.circle(disc, radius, {
    fill: palette.panel,
    stroke: isStalled ? palette.ink : palette.lineStrong,
    lineWidth: 1.5,
  });
  if (isStalled) {
    drawPauseSign(painter, disc, radius);
  } else if (shareLeft > 0) {
    context.beginPath();
    context.moveTo(x, y);
    traceTimeLeft(painter, disc, radius * 0.73, shareLeft);
    painter.finish({ fill: palette.muted });
  }
}

/** A timer round the rim of a part that has something else inside. */
export function drawRimTimer(painter: Painter, disc: Disc, shareLeft: number, lineWidth: number, stroke: string): void {
  painter.circle(disc, disc.radius, { stroke: painter.palette.line, lineWidth });
  if (!(shareLeft > 0)) return;
  painter.context.beginPath();
  traceTimeLeft(painter, disc, disc.radius, shareLeft);
  painter.finish({ stroke, lineWidth });
}
