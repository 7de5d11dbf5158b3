import type { RecordId, Subject } from '../../../worker/protocol';
import type { Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { grown, isInShape, middleOfShape, type Shape } from '../../canvas/shapes';
import { drawTag } from './labels';
import { recordName, type Run } from './records';

/**
 * Something that can be inspected, and where it is drawn. A scene lists its targets from back to front, so a part
 * comes before what lies in it. Hit-testing, outlines and the keyboard's order all follow from that one list.
 */
export interface Target {
  subject: Subject;
  /** Shown on hover, and in the inspector's list. */
  label: string;
  /** Empty for something that only the list offers. */
  shapes: Shape[];
  /** The followed record is in it, though it stands for something else, such as a chunk. */
  holdsFollowed?: boolean;
  /** The same for what is selected. */
  holdsSelection?: boolean;
}

interface Choices {
  selection: Subject | undefined;
  hovered: Subject | undefined;
  followed: RecordId | undefined;
}

/** More of one type than this would only lengthen the way through the list. */
const MAX_LISTED_OF_TYPE = 48;

export function isSameSubject(a: Subject | undefined, b: Subject | undefined): boolean {
  if (a === undefined || b === undefined || a.type !== b.type) return false;
  return Object.keys({ ...a, ...b }).every((key) => a[key as keyof Subject] === b[key as keyof Subject]);
}

export function targetAt(targets: readonly Target[], point: Point): Target | undefined {
  return targets.findLast(({ shapes }) => shapes.some((shape) => isInShape(shape, point)));
}

/** For those who have no pointer: each subject once and, of a type that there are many of, an even sample. */
export function listedTargets(targets: readonly Target[]): Target[] {
  const byType = new Map<string, Map<string, Target>>();
  for (const target of targets) {
    const ofType = byType.get(target.subject.type) ?? new Map<string, Target>();
    const key = JSON.stringify(target.subject);
    byType.set(target.subject.type, ofType.has(key) ? ofType : ofType.set(key, target));
  }
  return [...byType.values()].flatMap((ofType) => {
    const stride = Math.ceil(ofType.size / MAX_LISTED_OF_TYPE);
    return [...ofType.values()].filter((_, index) => index % stride === 0);
  });
}

export function hasChoice({ selection, hovered, followed }: Choices): boolean {
  return (selection ?? hovered ?? followed) !== undefined;
}

/** A heavy line round what is selected or followed, and a light one round what is under the pointer. */
export function drawOutlines(painter: Painter, input: Choices & Run, targets: readonly Target[]): void {
  const { palette } = painter;
  const { selection, hovered, followed } = input;
  let followedShape: Shape | undefined;
  for (const { subject, shapes, holdsFollowed, holdsSelection } of targets) {
    const isFollowed = holdsFollowed || isSameSubject(subject, followed && { type: 'record', ...followed });
    const isChosen = isFollowed || holdsSelection || isSameSubject(subject, selection);
    if (!isChosen && !isSameSubject(subject, hovered)) continue;
    const lineWidth = isChosen ? 2.5 : 1.25;
    const around = shapes.map((shape) => grown(shape, 1.5));
    // The halo keeps the line clear of the hues around it.
    painter.shapes(around, { stroke: palette.panel, lineWidth: lineWidth + 2 }, 5);
    painter.shapes(around, { stroke: palette.ink, lineWidth }, 5);
    if (isFollowed) followedShape ??= shapes.at(0);
  }
  if (followed === undefined || followedShape === undefined) return;
  drawTag(painter, recordName(input, followed.writer, followed.number), middleOfShape(followedShape), 11, 'strong');
}
