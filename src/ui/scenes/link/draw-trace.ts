import { formatNs } from '../../../content/words/format';
import { routeName } from '../../../content/link/sentences';
import { DOINGS, LINK, PARTS, SPELLS } from '../../../worker/link/tables';
import { type Box, clamp } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { firstThatFits } from '../kit/labels';
import { type LinkInput, middleOf, rightOf } from './layout';
import { styleOfDoing, wordsFor } from './looks';

const NAMES_PX = 54;
/** Kept clear for the labels at the two ends of the axis. */
const [AGO_PX, NOW_PX] = [60, 24];

/** The fills that are often too narrow to hold their own word. */
function drawKey(painter: Painter, input: LinkInput, plot: Box, y: number): void {
  const style = { size: 10, colour: painter.palette.muted };
  const entries = [
    ['working', 'busy'],
    ['returning', wordsFor(input, 'receiver', 'returning').at(plot.width < 300 ? -1 : 0) ?? ''],
  ] as const;
  const widthPx = entries.reduce((sum, [, words]) => sum + painter.measure(words, style) + 20, 0);
  let x = rightOf(plot) - NOW_PX - widthPx;
  if (x < plot.x + AGO_PX) return;
  for (const [doing, words] of entries) {
    painter.box({ x, y: y - 4, width: 8, height: 8 }, styleOfDoing(painter, doing), 1.5);
    painter.text(words, { x: x + 11, y }, style);
    x += painter.measure(words, style) + 20;
  }
}

/** What one route's sender, the wire and its receiver did over the last few round trips. The playhead is on the right. */
export function drawTrace(painter: Painter, input: LinkInput, box: Box): void {
  const { palette } = painter;
  const { tables, nowNs, isCompact, info } = input;
  const { traceNs } = tables.row(LINK);
  const spells = tables.rows(SPELLS);
  const top = box.y + (isCompact ? 0 : 20);
  const plot = { x: box.x + NAMES_PX, y: top, width: box.width - NAMES_PX, height: box.y + box.height - top - 13 };
  const pitch = Math.min(34, plot.height / PARTS.length);
  const rowOf = (part: number): Box => ({ ...plot, y: plot.y + part * pitch, height: pitch - 3 });
  const xOf = (atNs: number): number => rightOf(plot) - plot.width * clamp((nowNs - atNs) / traceNs, 0, 1);
  const small = { size: isCompact ? 10 : 11, colour: palette.muted };
  const ofRoute = info.scenario.link.lanes > 1 ? `, ${routeName(spells[0].route)}` : '';
  if (!isCompact) painter.heading(`Where the time goes${ofRoute}`, { x: box.x, y: box.y + 8 });
  PARTS.forEach((name, part) => {
    painter.box(rowOf(part), { fill: palette.well }, 3);
    painter.text(name, { x: box.x, y: rowOf(part).y + (pitch - 3) / 2 }, small);
  });
  for (const { part, doing, fromNs, toNs } of spells) {
    const spell = { ...rowOf(part), x: xOf(fromNs), width: xOf(toNs) - xOf(fromNs) };
    const name = DOINGS[doing];
    if (name !== 'idle')
      painter.box({ ...spell, width: spell.width - (spell.width > 4 ? 1 : 0) }, styleOfDoing(painter, name), 2);
    if (name === 'returning' || spell.width < 26) continue;
    const words = firstThatFits(painter, wordsFor(input, PARTS[part], name), spell.width - 8, {
      size: 10,
      weight: 600,
    });
    const style = {
      size: 10,
      colour: name === 'idle' ? palette.muted : palette.ink,
      align: 'center',
      hasHalo: name === 'waiting',
    } as const;
    painter.text(words, { x: middleOf(spell), y: spell.y + spell.height / 2 + 0.5 }, style);
  }
  const axisY = plot.y + PARTS.length * pitch + 6;
  painter.text(`${formatNs(traceNs)} ago`, { x: plot.x, y: axisY }, { ...small, size: 10 });
  painter.text('now', { x: rightOf(plot), y: axisY }, { ...small, size: 10, align: 'right' });
  drawKey(painter, input, plot, axisY);
}
