import type { Place } from '../../content/lessons/types';
import type { Painter } from '../canvas/painter';
import { grown, middleOfShape, polar, type Shape } from '../canvas/shapes';
import type { Point } from '../canvas/geometry';
import { drawTag } from '../scenes/kit/labels';
import type { Picture, SceneInput } from '../scenes/kit/scene';
import { isSameSubject } from '../scenes/kit/targets';

export interface Pointer {
  places: readonly Place[];
  tag: string | undefined;
}

export function shapesAt(picture: Picture, input: SceneInput, places: readonly Place[]): Shape[] {
  const [targets, landmarks] = [picture.targets(input), picture.landmarks(input)];
  return places.flatMap((place) =>
    typeof place === 'string'
      ? (landmarks[place] ?? [])
      : targets.filter(({ subject }) => isSameSubject(subject, place)).flatMap(({ shapes }) => shapes),
  );
}

/** Just clear of the shape, so that the tag covers nothing of it. */
function besideShape(shape: Shape): Point {
  if ('centre' in shape) return polar(shape.centre, (shape.from + shape.to) / 2, shape.outerRadius + 17);
  return { x: middleOfShape(shape).x, y: shape.y - ('radius' in shape ? shape.radius : 0) - 9 };
}

/** Outlines what a step is about, in the colour of its "Watch" line. */
export function drawPointer(painter: Painter, picture: Picture, input: SceneInput, { places, tag }: Pointer): void {
  const shapes = shapesAt(picture, input, places);
  const around = shapes.map((shape) => grown(shape, 3));
  painter.shapes(around, { stroke: painter.palette.panel, lineWidth: 5.5 }, 6);
  painter.shapes(around, { stroke: painter.palette.focus, lineWidth: 3 }, 6);
  if (tag !== undefined) for (const shape of shapes) drawTag(painter, tag, besideShape(shape), 11, 'strong');
}
