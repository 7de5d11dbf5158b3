import { causeTextOf } from '../../../content/words/causes';
import { formatCount } from '../../../content/words/format';
import { LEDGER } from '../../../worker/frame/core-tables';
import { type Box, boxAround, centreOf, clamp } from '../../canvas/geometry';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import { outcomeOf } from '../../engine/outcome';
import { writeFirstThatFits } from './labels';
import { lossesOf } from './losses';
import { recordsNoun, type RunFrame } from './records';

interface Part {
  count: number;
  /** What befell them, best wording first. */
  words: string[];
  look: ShapeStyle;
  isLoss?: boolean;
}

/** However few met a fate, it must show. */
const LEAST_PART_PX = 4;
const VEIL_ALPHA = 0.8;

/** Every record's fate: the good news first, then each loss by its size. */
function partsOf({ palette, patterns }: Painter, input: RunFrame): Part[] {
  const { delivered, unusable } = input.tables.row(LEDGER);
  const losses = lossesOf(input).map(({ cause, count }): Part => {
    const { label } = causeTextOf(input.info.scenario.buffer.kind, cause.name);
    return cause.intended
      ? { count, words: [label, 'on purpose'], look: { fill: patterns.stripes, stroke: palette.lineStrong } }
      : {
          count,
          words: [label, label.split(',')[0], 'lost'],
          look: { fill: patterns.hatch, stroke: palette.loss },
          isLoss: true,
        };
  });
  const parts: Part[] = [
    { count: delivered - unusable, words: ['delivered'], look: { fill: palette.ink } },
    {
      count: unusable,
      words: ['delivered, but unusable', 'unusable'],
      look: { fill: patterns.mesh, stroke: palette.muted },
    },
    ...losses,
  ];
  return parts.filter(({ count }) => count > 0);
}

/** The last line sums up the parts that have no line of their own. */
function partsThatFit(parts: Part[], lineCount: number): Part[] {
  if (parts.length <= lineCount) return parts;
  if (lineCount < 2) return [];
  const rest = parts.slice(lineCount - 1);
  const count = rest.reduce((sum, part) => sum + part.count, 0);
  const last = rest.every(({ isLoss }) => isLoss)
    ? { ...rest[0], count, words: [lineCount > 2 ? 'lost in other ways' : 'lost in several ways', 'lost'] }
    : { count, words: ['met other fates', 'others'], look: {} };
  return [...parts.slice(0, lineCount - 1), last];
}

/** A card on how a finished run came out, as large as suits the area. */
export function drawOutcome(painter: Painter, input: RunFrame, area: Box): void {
  const { palette } = painter;
  const { produced } = input.tables.row(LEDGER);
  if (produced === 0) return;
  const parts = partsOf(painter, input);
  const size = clamp(Math.min(area.width / 20, area.height / 11), 10.5, 16);
  const [margin, pitch, headPx] = [size * 0.8, size * 1.45, size * 5.1];
  const listed = partsThatFit(parts, Math.floor((area.height - headPx - 2 * margin) / pitch));
  const width = Math.min(area.width, size * 21);
  const card = boxAround(centreOf(area), width, headPx + listed.length * pitch + 2 * margin);
  const [left, top, roomPx] = [card.x + margin, card.y + margin, width - 2 * margin];
  // What lies behind has been emptied, and would only draw the eye.
  painter.box(area, { fill: palette.panel, alpha: VEIL_ALPHA }, 6);
  painter.box(card, { fill: palette.panel, stroke: palette.lineStrong }, 10);

  const total = `${formatCount(produced)} ${recordsNoun(input)}`;
  const titles = [`The run is over. Of ${total}:`, `Of ${total}:`, 'In the end:'];
  writeFirstThatFits(painter, titles, { x: left, y: top + size * 0.5 }, roomPx, { size, colour: palette.muted });
  const { wordings, isLoss } = outcomeOf(input.tables);
  const strong = { size: size * 1.55, weight: 700, colour: isLoss ? palette.loss : palette.ink };
  writeFirstThatFits(painter, wordings, { x: left, y: top + size * 2.2 }, roomPx, strong);

  const sharedPx = roomPx - parts.length * LEAST_PART_PX;
  const sum = parts.reduce((each, { count }) => each + count, 0);
  let x = left;
  for (const { count, look } of parts) {
    const partPx = LEAST_PART_PX + (sharedPx * count) / sum;
    painter.box({ x, y: top + size * 3.5, width: partPx - 1, height: size * 1.1 }, look, 2);
    x += partPx;
  }
  listed.forEach(({ count, words, look, isLoss }, index) => {
    const y = top + headPx + (index + 0.55) * pitch;
    painter.box({ x: left, y: y - size * 0.4, width: size * 0.8, height: size * 0.8 }, look, 2);
    const texts = words.map((each) => `${formatCount(count)} ${each}`);
    const style = { size, colour: isLoss ? palette.loss : palette.ink };
    writeFirstThatFits(painter, texts, { x: left + size * 1.25, y }, roomPx - size * 1.25, style);
  });
}
