import { alongCurve, between, type Point } from '../../canvas/geometry';

export type Path = readonly Point[];

const CURVE_STEPS = 16;

/** An S-shaped curve that leaves and arrives along one axis. */
export function curve(from: Point, to: Point, axis: 'x' | 'y'): Path {
  const middle = between(from, to, 0.5);
  const leaving = { ...from, [axis]: middle[axis] };
  const arriving = { ...to, [axis]: middle[axis] };
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const share = step / CURVE_STEPS;
    return between(alongCurve(from, leaving, arriving, share), alongCurve(leaving, arriving, to, share), share);
  });
}

function legsOf(path: Path): number[] {
  return path.slice(1).map((point, index) => Math.hypot(point.x - path[index].x, point.y - path[index].y));
}

export function lengthOf(path: Path): number {
  return legsOf(path).reduce((sum, length) => sum + length, 0);
}

/** The point that is this share of the way along a path, by distance. */
export function pointAlong(path: Path, share: number): Point {
  let left = share * lengthOf(path);
  for (const [index, length] of legsOf(path).entries()) {
    if (left < length) return between(path[index], path[index + 1], left / length);
    left -= length;
  }
  return path[path.length - 1];
}
