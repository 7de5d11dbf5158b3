import { format } from 'd3-format';
import { causeTextOf } from '../../../content/words/causes';
import { formatCount } from '../../../content/words/format';
import type { Cause } from '../../../pipeline/events/vocabulary';
import { LOSSES } from '../../../worker/frame/core-tables';
import type { RecordId } from '../../../worker/protocol';
import type { Box } from '../../canvas/geometry';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import { firstThatFits } from './labels';
import type { Run, RunFrame } from './records';
import type { Target } from './targets';

const formatBriefly = format('.3~s');

export interface Loss {
  cause: Cause;
  count: number;
  latest: RecordId;
}

/** The ledger's losses so far, the largest first. */
export function lossesOf({ info, tables }: RunFrame): Loss[] {
  return tables
    .rows(LOSSES)
    .map(({ cause, count, lastWriter: writer, lastRecord: number }) => ({
      cause: info.causes[cause],
      count,
      latest: { writer, number },
    }))
    .sort((a, b) => b.count - a.count);
}

/** What the buffer stage has lost by accident. */
export function bufferLossesOf(input: RunFrame): Loss[] {
  return lossesOf(input).filter(({ cause }) => cause.stage === 'buffer' && !cause.intended);
}

/** Whether the run means to lose records this way, as a flight recorder means to overwrite. */
export function isIntended({ info }: Run, cause: string): boolean {
  return info.causes.some(({ name, intended }) => intended && name === cause);
}

/** The mark of records that one cause has lost. */
export function lossLook({ palette, patterns }: Painter, run: Run, cause: string): ShapeStyle {
  return isIntended(run, cause)
    ? { fill: patterns.stripes, stroke: palette.muted }
    : { fill: patterns.hatch, stroke: palette.loss };
}

/** A count in full, then as "12.3k". */
export function countWordings(count: number): string[] {
  return [formatCount(count), formatBriefly(count)];
}

/** Marks past loss at the place where it happened, for the rest of the run. */
export interface Tally {
  count: number;
  /** What befell them, best wording first. */
  words: string[];
  /** The room that it has. Its text is as large as the height allows. */
  box: Box;
  align?: 'left' | 'center';
  /** Choosing the tally asks why this record was lost. */
  latest?: RecordId;
}

/** One tally for all the losses at a place. It is named after their cause if they have only one. */
export function tallyOf({ info }: RunFrame, losses: Loss[], box: Box, align?: Tally['align'], where = 'here'): Tally[] {
  if (losses.length === 0) return [];
  const { label } = causeTextOf(info.scenario.buffer.kind, losses[0].cause.name);
  const words = losses.length === 1 ? [label, label.split(',')[0], 'lost'] : [`lost ${where}`, 'lost here', 'lost'];
  return [{ count: losses.reduce((sum, { count }) => sum + count, 0), words, box, align, latest: losses[0].latest }];
}

/** A hatched swatch and a count. `swell` goes from 1 as the count goes up to 0 at rest. */
export function drawTally(painter: Painter, { count, words, box, align }: Tally, swell = 0): void {
  const { loss } = painter.palette;
  const size = box.height / 1.35;
  const counts = countWordings(count);
  const texts = [...words.flatMap((word) => counts.map((each) => `${each} ${word}`)), ...counts];
  const style = { size, weight: 700, colour: loss };
  const textFromPx = size * 1.35;
  const text = firstThatFits(painter, texts, box.width - textFromPx, style);
  const sparePx = align === 'center' ? box.width - textFromPx - painter.measure(text, style) : 0;
  const [x, y, halfPx] = [box.x + sparePx / 2, box.y + box.height / 2, size * (0.46 + 0.25 * swell)];
  const swatch = { x: x + size / 2 - halfPx, y: y - halfPx, width: 2 * halfPx, height: 2 * halfPx };
  painter.box(swatch, { fill: painter.patterns.hatch, stroke: loss }, 2);
  painter.text(text, { x: x + textFromPx, y }, style);
}

export function tallyTargets(tallies: readonly Tally[]): Target[] {
  return tallies.flatMap(({ count, words, box, latest }): Target[] =>
    latest === undefined
      ? []
      : [{ subject: { type: 'record', ...latest }, label: `${formatCount(count)} ${words[0]}. Why?`, shapes: [box] }],
  );
}
