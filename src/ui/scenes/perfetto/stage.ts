import { clamp, type Point } from '../../canvas/geometry';
import type { LabelPlacer } from '../../canvas/label-placer';
import type { Painter } from '../../canvas/painter';
import { type Track } from '../kit/track';
import { type Input, type Layout, ringOf } from './layout';

/** What every animation draws with. */
export interface Stage {
  painter: Painter;
  input: Input;
  layout: Layout;
  labels: LabelPlacer;
  /** Where packets that are read land. */
  output: Point;
}

/** A record's place on its track, if that is on show. */
export interface Slot {
  track: Track;
  offset: number;
  sizeBytes: number;
  middle: number;
}

export function slotOf(
  { layout }: Pick<Stage, 'layout'>,
  { buffer, offset, sizeBytes }: { buffer: number; offset: number; sizeBytes: number },
): Slot | undefined {
  const track = ringOf(layout, buffer)?.track;
  return track?.shows(offset) && track.shows(offset + sizeBytes / 2)
    ? { track, offset, sizeBytes, middle: offset + sizeBytes / 2 }
    : undefined;
}

/** The part of an animation between two of its moments, as 0 to 1. */
export function phase(progress: number, from: number, to: number): number {
  return clamp((progress - from) / (to - from), 0, 1);
}

/** A few words beside something that has just happened. */
export function callOut(
  { painter, labels, input }: Stage,
  text: string,
  at: Point,
  angle: number,
  isLoss = false,
): void {
  labels.place(text, at, angle, {
    size: input.isCompact ? 11 : 12.5,
    weight: 600,
    colour: isLoss ? painter.palette.loss : painter.palette.ink,
  });
}

export function callOutSlot(stage: Stage, text: string, { track, middle }: Slot, isLoss = false, depth = 1.02): void {
  callOut(stage, text, track.pointAt(middle, depth), track.outwardAt(middle), isLoss);
}
