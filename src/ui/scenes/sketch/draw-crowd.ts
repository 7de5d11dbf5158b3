import { READER, RINGS } from '../../../worker/sketch/tables';
import { type Box, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { writeFirstThatFits } from '../kit/labels';
import { rowOf } from '../kit/records';
import type { Input } from './layout';
import { crowdCaptions } from './wording';

export function gaugeBoxes(area: Box, count: number): Box[] {
  const columns = Math.min(count, Math.ceil(Math.sqrt((count * area.width) / Math.max(1, area.height))));
  const [width, height] = [area.width / columns, area.height / Math.ceil(count / columns)];
  return Array.from({ length: count }, (_, index) =>
    inset(
      { x: area.x + (index % columns) * width, y: area.y + Math.floor(index / columns) * height, width, height },
      Math.min(2, width / 12),
    ),
  );
}

/** A gauge for each ring, which fills from the bottom. Its top is hatched once it has lost a record. */
export function drawCrowd(painter: Painter, input: Input, area: Box): void {
  const { palette, patterns } = painter;
  const rings = input.tables.rows(RINGS);
  const boxes = gaugeBoxes(area, rings.length);
  const fills = palette.hues.map((): Box[] => []);
  const [caps, heldUp]: Box[][] = [[], []];
  rings.forEach(({ freeAt, writeAt, lost, waiting }, index) => {
    const box = boxes[index];
    const share = (writeAt - freeAt) / input.info.scenario.buffer.capacity;
    const height = share > 0 ? Math.max(1, box.height * share) : 0;
    fills[rowOf(input, index)].push({ ...box, y: box.y + box.height - height, height });
    if (lost > 0) caps.push({ ...box, height: box.height * 0.35 });
    if (waiting > 0) heldUp.push(box);
  });
  painter.shapes(boxes, { fill: palette.line });
  fills.forEach((shapes, row) => painter.shapes(shapes, { fill: palette.hues[row] }));
  painter.shapes(caps, { fill: palette.panel });
  painter.shapes(caps, { fill: patterns.hatch, stroke: palette.loss, lineWidth: 0.5 });
  painter.shapes(heldUp, { stroke: palette.ink, lineWidth: 1 });
  painter.box(inset(boxes[input.tables.row(READER).focus], -1), { stroke: palette.ink, lineWidth: 2 }, 2);
  writeFirstThatFits(painter, crowdCaptions(input), { x: area.x, y: area.y - 10 }, area.width, {
    weight: 600,
    colour: palette.muted,
  });
}
