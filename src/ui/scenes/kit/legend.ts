import { LEDGER } from '../../../worker/frame/core-tables';
import { type Box, centreOf, inset, type Point } from '../../canvas/geometry';
import { BEING_WRITTEN, type Painter, type ShapeStyle } from '../../canvas/painter';
import { type Patterns } from '../../canvas/patterns';
import { polar, TURN } from '../../canvas/shapes';
import type { RunFrame } from './records';
import type { LegendItem } from './scene';
import { drawPauseSign } from './timers';

export const UNUSABLE: LegendItem = {
  look: 'mesh',
  label: 'unusable',
  help: 'Delivered, but it cannot be understood, as a name or a definition that it refers to was lost.',
};

export const ON_PURPOSE: LegendItem = {
  look: 'stripes',
  label: 'on purpose',
  help: 'Left out because a setting asked for that, as sampling does.',
};

export const BYTES_LEGEND: LegendItem[] = [
  { look: 'solid', label: 'header', help: 'Bytes that say what follows them.' },
  { look: 'outline', label: 'length', help: 'A field that gives a size.' },
  { look: 'pale', label: 'payload', help: 'What a writer wanted recorded, in its colour.' },
  { look: 'dots', label: 'padding', help: 'Space that holds nothing.' },
  { look: 'hatch', label: 'lost', help: 'Bytes that mark a loss, or that can no longer be read.' },
];

/** A scene's own legend, and the marks that any scene has once the run has such records. */
export function legendFor(own: readonly LegendItem[], { tables }: Pick<RunFrame, 'tables'>): LegendItem[] {
  const { unusable, shed } = tables.row(LEDGER);
  const common = [...(unusable > 0 ? [UNUSABLE] : []), ...(shed > 0 ? [ON_PURPOSE] : [])];
  return own.length === 0 ? [] : [...own, ...common.filter(({ look }) => own.every((item) => item.look !== look))];
}

/** The mark of a patch: hollow while it is awaited. */
export function drawDiamond(painter: Painter, at: Point, radius: number, style: ShapeStyle): void {
  const corners = [0, 1, 2, 3, 4, 5].map((corner) => polar(at, (corner * TURN) / 4, radius));
  painter.line(corners, { lineWidth: 1.5, ...style });
}

/** A sample of a look, for a legend in a picture. The page's own legend has the same in CSS. */
export function drawSwatch(painter: Painter, look: LegendItem['look'], box: Box): void {
  const { hues, tints, halfTones, ink, loss, lineStrong, panel } = painter.palette;
  const middle = centreOf(box);
  if (look === 'diamond') return drawDiamond(painter, middle, box.width / 2, { stroke: ink });
  if (look === 'paused') return drawPauseSign(painter, middle, inset(box, 1).height);
  if (look === 'hollow-arrow') {
    return painter.arrow({ ...middle, x: box.x }, { ...middle, x: box.x + box.width }, { lineWidth: 1, fill: panel });
  }
  const plain: Partial<Record<LegendItem['look'], ShapeStyle>> = {
    solid: { fill: hues[0] },
    pale: { fill: tints[0], stroke: hues[0] },
    struck: { fill: halfTones[0] },
    grey: { fill: lineStrong },
    dashed: { stroke: hues[0], dash: BEING_WRITTEN },
    outline: { stroke: ink, lineWidth: 2 },
  };
  const fill = painter.patterns[look as keyof Patterns];
  painter.box(box, plain[look] ?? { fill, stroke: look === 'hatch' ? loss : lineStrong });
  if (look === 'struck') painter.rule(box.x, middle.y, box.x + box.width, middle.y, { stroke: hues[0], lineWidth: 2 });
}
