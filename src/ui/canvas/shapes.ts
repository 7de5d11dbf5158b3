import { type Box, centreOf, contains, inset, type Point } from './geometry';

export const TURN = 2 * Math.PI;

export interface Disc extends Point {
  radius: number;
}

/** A stretch of a ring. Angles run clockwise from three o'clock, and each end is cut back by half of `gapPx`. */
export interface Sector {
  centre: Point;
  innerRadius: number;
  outerRadius: number;
  from: number;
  to: number;
  gapPx: number;
}

/** What can be painted, outlined and pointed at. */
export type Shape = Box | Disc | Sector;

export function polar({ x, y }: Point, angle: number, radius: number): Point {
  return { x: x + Math.cos(angle) * radius, y: y + Math.sin(angle) * radius };
}

export function middleOfShape(shape: Shape): Point {
  if ('centre' in shape) {
    return polar(shape.centre, (shape.from + shape.to) / 2, (shape.innerRadius + shape.outerRadius) / 2);
  }
  return 'radius' in shape ? { x: shape.x, y: shape.y } : centreOf(shape);
}

export function isInShape(shape: Shape, point: Point): boolean {
  if ('width' in shape) return contains(shape, point);
  if ('radius' in shape) return Math.hypot(point.x - shape.x, point.y - shape.y) <= shape.radius;
  const [dx, dy] = [point.x - shape.centre.x, point.y - shape.centre.y];
  const distance = Math.hypot(dx, dy);
  const swept = (((Math.atan2(dy, dx) - shape.from) % TURN) + TURN) % TURN;
  return distance >= shape.innerRadius && distance <= shape.outerRadius && swept < shape.to - shape.from;
}

export function grown(shape: Shape, byPx: number): Shape {
  if ('width' in shape) return inset(shape, -byPx);
  if ('radius' in shape) return { ...shape, radius: shape.radius + byPx };
  return { ...shape, innerRadius: shape.innerRadius - byPx, outerRadius: shape.outerRadius + byPx };
}

/** The shape in a drawing that is scaled about its top left corner. */
export function scaled(shape: Shape, factor: number): Shape {
  const at = ({ x, y }: Point): Point => ({ x: x * factor, y: y * factor });
  if ('width' in shape) return { ...at(shape), width: shape.width * factor, height: shape.height * factor };
  if ('radius' in shape) return { ...at(shape), radius: shape.radius * factor };
  const { centre, innerRadius, outerRadius } = shape;
  return { ...shape, centre: at(centre), innerRadius: innerRadius * factor, outerRadius: outerRadius * factor };
}
