import type { BufferSettings } from '../../../pipeline/scenario/scenario';
import { PROGRESS } from '../../../worker/frame/core-tables';
import type { Box } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { scaled, type Shape } from '../../canvas/shapes';
import { drawOutcome } from './draw-outcome';
import type { Picture, SceneInput } from './scene';
import { drawOutlines, hasChoice, type Target } from './targets';
import { type ZoomableTrack, zoomAt } from './zoom';

/** A picture as its author writes it: one layout, and plain functions of that. */
export interface PictureParts<Buffer, Events, Layout> extends Pick<
  Picture<Buffer, Events>,
  'drawnViews' | 'describe' | 'legend'
> {
  /** In less room than its labels need, as in one of four lanes on a projector, the whole drawing shrinks. */
  leastWidthPx: number;
  layOut(input: SceneInput<Buffer, Events>): Layout;
  draw(painter: Painter, input: SceneInput<Buffer, Events>, layout: Layout): void;
  targets(input: SceneInput<Buffer, Events>, layout: Layout): Target[];
  landmarks?(input: SceneInput<Buffer, Events>, layout: Layout): Record<string, Shape[]>;
  /** Where a finished run shows its outcome: over what has been emptied. Undefined shows none. */
  outcomeArea(input: SceneInput<Buffer, Events>, layout: Layout): Box | undefined;
  /** The tracks that the wheel zooms, if any do. */
  zoomable?(layout: Layout): ZoomableTrack[];
}

const LEAST_HEIGHT_PX = 160;

/** Adds what every picture has: outlines, the outcome, zooming, and shrinking to fit. */
export function definePicture<Buffer extends Pick<BufferSettings, 'kind'>, Events, Layout>(
  parts: PictureParts<Buffer, Events, Layout>,
): Picture<Buffer, Events> {
  type Input = SceneInput<Buffer, Events>;
  const arrange = (given: Input): { input: Input; layout: Layout; factor: number } => {
    const factor = Math.min(1, given.widthPx / parts.leastWidthPx, given.heightPx / LEAST_HEIGHT_PX);
    const input = { ...given, widthPx: given.widthPx / factor, heightPx: given.heightPx / factor };
    return { input, layout: parts.layOut(input), factor };
  };
  return {
    ...parts,
    draw(painter, given) {
      const { input, layout, factor } = arrange(given);
      painter.context.scale(factor, factor);
      parts.draw(painter, input, layout);
      const hasOutcome = input.tables.row(PROGRESS).isEnded && !input.hides.includes('outcome');
      const outcomeArea = hasOutcome ? parts.outcomeArea(input, layout) : undefined;
      if (hasChoice(input)) drawOutlines(painter, input, parts.targets(input, layout));
      if (outcomeArea !== undefined) drawOutcome(painter, input, outcomeArea);
      painter.context.scale(1 / factor, 1 / factor);
    },
    targets(given) {
      const { input, layout, factor } = arrange(given);
      return parts
        .targets(input, layout)
        .map((target) => ({ ...target, shapes: target.shapes.map((shape) => scaled(shape, factor)) }));
    },
    landmarks(given) {
      const { input, layout, factor } = arrange(given);
      const named = Object.entries(parts.landmarks?.(input, layout) ?? {});
      return Object.fromEntries(named.map(([name, shapes]) => [name, shapes.map((shape) => scaled(shape, factor))]));
    },
    zoom(given, { x, y }, by) {
      const { input, layout, factor } = arrange(given);
      return zoomAt(parts.zoomable?.(layout) ?? [], input.options, { x: x / factor, y: y / factor }, by);
    },
  };
}
