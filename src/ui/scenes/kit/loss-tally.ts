import { format } from 'd3-format';
import { formatCount } from '../../../content/words/format';
import { boxAround, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { firstThatFits } from './labels';

const SWATCH_PX = 12;
const TEXT_FROM_PX = 17;

const formatBriefly = format('.3~s');

/** A count in full, then as "12.3k". */
export function countWordings(count: number): string[] {
  return [formatCount(count), formatBriefly(count)];
}

export interface Tally {
  count: number;
  /** What befell them, best wording first. */
  words: string[];
  size: number;
  /** From 1 as the count goes up to 0 at rest. */
  swell?: number;
}

/** A swatch, hatched once anything is lost, and a count. `at` is its left end; it returns its width. */
export function drawLossTally(painter: Painter, at: Point, roomPx: number, tally: Tally): number {
  const { loss, muted, lineStrong } = painter.palette;
  const { count, words, size, swell = 0 } = tally;
  const counts = countWordings(count);
  const texts = [...words.flatMap((word) => counts.map((each) => `${each} ${word}`)), ...counts];
  const style = { size, weight: count > 0 ? 700 : 500, colour: count > 0 ? loss : muted };
  const text = firstThatFits(painter, texts, roomPx - TEXT_FROM_PX, style);
  const sidePx = SWATCH_PX + 6 * swell;
  const swatch = boxAround({ x: at.x + SWATCH_PX / 2 + 0.5, y: at.y }, sidePx, sidePx);
  painter.box(swatch, count > 0 ? { fill: painter.hatch, stroke: loss } : { stroke: lineStrong }, 2);
  painter.text(text, { x: at.x + TEXT_FROM_PX, y: at.y }, style);
  return TEXT_FROM_PX + painter.measure(text, style);
}
