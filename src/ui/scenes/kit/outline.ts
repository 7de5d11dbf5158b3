import type { Subject } from '../../../worker/protocol';
import { type Box, inset, type Point } from '../../canvas/geometry';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import type { SceneInput } from './scene';
import { isSameSubject } from '../../state/selection';
import { drawTag } from './labels';
import { recordName, type Run } from './records';

type Choices = Pick<SceneInput<unknown>, 'selection' | 'hovered' | 'followed'>;

export function isFollowed({ followed }: Choices, subject: Subject): boolean {
  return isSameSubject(subject, followed && { type: 'record', ...followed });
}

export function chosenOutline({ palette }: Painter): ShapeStyle {
  return { stroke: palette.ink, lineWidth: 2.5 };
}

/** Heavy if the subject is selected or followed, light under the pointer, and otherwise undefined. */
export function outlineOf(painter: Painter, input: Choices, subject: Subject): ShapeStyle | undefined {
  if (isSameSubject(subject, input.selection) || isFollowed(input, subject)) return chosenOutline(painter);
  return isSameSubject(subject, input.hovered) ? { stroke: painter.palette.ink, lineWidth: 1.25 } : undefined;
}

/** The halo keeps the line clear of the hues around it. */
export function drawOutline(painter: Painter, box: Box, style: ShapeStyle): void {
  const around = inset(box, -1.5);
  painter.box(around, { stroke: painter.palette.panel, lineWidth: (style.lineWidth ?? 1) + 2 }, 5);
  painter.box(around, style, 5);
}

/** Names the followed record where it is, for places in which an outline is easily missed. */
export function drawFollowedTag(painter: Painter, input: Choices & Run, at: Point): void {
  const { followed } = input;
  if (followed !== undefined) drawTag(painter, recordName(input, followed.writer, followed.number), at, 11, 'strong');
}
