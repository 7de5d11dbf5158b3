import { QUIRK_LABEL } from '../../../content/fuchsia/names';
import { centreOf, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { writeFirstThatFits } from '../kit/labels';
import { drawBuffer } from './draw-buffer';
import { drawFlow } from './draw-flow';
import { drawHeaderTable } from './draw-header';
import { drawMotion } from './draw-motion';
import { drawSequence } from './draw-sequence';
import { drawStates } from './draw-states';
import { type Input, type Layout } from './layout';
import { describe, quirkText } from './wording';

function drawQuirk(painter: Painter, layout: Layout): void {
  const { quirk } = layout;
  if (quirk === undefined) return;
  painter.box(inset(quirk, 0.5), { fill: painter.palette.well, stroke: painter.palette.lineStrong }, 5);
  const at = { x: quirk.x + 8, y: centreOf(quirk).y };
  writeFirstThatFits(painter, [quirkText(layout) ?? '', QUIRK_LABEL], at, quirk.width - 14, { size: 11, weight: 600 });
}

export function draw(painter: Painter, input: Input, layout: Layout | undefined): void {
  if (layout === undefined) {
    const at = { x: input.widthPx / 2, y: input.heightPx / 2 };
    return painter.text(describe(input), at, { colour: painter.palette.muted, align: 'center' });
  }
  const { buffer, flow, headerTable, states, sequence } = layout;
  if (buffer && flow) drawFlow(painter, input, layout, flow, buffer);
  if (buffer) drawBuffer(painter, input, layout, buffer);
  if (headerTable && !input.hides.includes('header')) drawHeaderTable(painter, input, layout, headerTable);
  if (states) drawStates(painter, input, layout, states);
  if (sequence) drawSequence(painter, input, layout, sequence);
  drawQuirk(painter, layout);
  if (buffer && flow) drawMotion({ painter, input, buffer, flow, providerId: layout.provider.id });
}
