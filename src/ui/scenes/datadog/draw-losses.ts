import { format } from 'd3-format';
import { formatCount } from '../../../content/format';
import { type Box, centreOf } from '../../canvas/geometry';
import type { Painter, TextStyle } from '../../canvas/painter';
import { countLostTo, type Input } from './input';
import type { Bin, Layout } from './layout';

const LIT_MS = 900;

const formatBriefly = format('.3~s');

function colourOf({ palette }: Painter, { exit }: Bin, count: number): string {
  return count === 0 || exit.isIntended ? palette.muted : palette.loss;
}

/** A branch widens with the logarithm of its count. One that has lost nothing is dashed. */
export function drawBranches(painter: Painter, input: Input, { bins }: Layout): void {
  const { palette } = painter;
  for (const bin of bins) {
    const count = countLostTo(input, bin.exit.causes);
    const lineWidth = (1.5 + Math.log10(Math.max(1, count))) * (input.isCompact ? 0.7 : 1);
    const stroke = bin.exit.isIntended ? palette.lineStrong : palette.loss;
    painter.line(bin.branch, count === 0 ? { stroke: palette.lineStrong, dash: [2, 4] } : { stroke, lineWidth });
  }
}

function noteOn(input: Input, { exit }: Bin): string {
  if (exit.isIntended) return 'on purpose';
  if (exit.point === undefined) return 'no tracking point';
  const [part, words] = exit.name === 'failed' ? ['send_timed_out', 'timed out'] : ['secondary_overflow', 'unsampled'];
  const count = exit.causes.includes(part) ? countLostTo(input, [part]) : 0;
  return count > 0 ? `${formatCount(count)} ${words}` : '';
}

function drawBinText(painter: Painter, input: Input, bin: Bin, area: Box, count: number): void {
  const { palette } = painter;
  const { exit } = bin;
  const colour = colourOf(painter, bin, count);
  const { x } = centreOf(area);
  const writeFirstThatFits = (texts: string[], y: number, style: TextStyle): void => {
    const text =
      texts.find((each) => painter.measure(each, style) <= area.width - (input.isCompact ? 2 : 8)) ??
      texts[texts.length - 1];
    painter.text(text, { x, y }, { ...style, align: 'center', maxWidth: area.width });
  };
  const [countSize, labelSize] = input.isCompact ? [12, 9] : [16, 11];
  const countY = area.y + countSize / 2 + (input.isCompact ? 4 : 7);
  const labelY = countY + countSize / 2 + labelSize / 2 + 3;
  const countStyle = { size: countSize, weight: 700, colour: count > 0 && exit.isIntended ? palette.ink : colour };
  writeFirstThatFits([formatCount(count), formatBriefly(count)], countY, countStyle);
  writeFirstThatFits([exit.label, exit.shortLabel], labelY, { size: labelSize, weight: count > 0 ? 600 : 500, colour });
  if (area.height >= 56) writeFirstThatFits([noteOn(input, bin)], labelY + 14, { size: 10, colour: palette.muted });
}

function drawBin(painter: Painter, input: Input, bin: Bin): void {
  const { palette } = painter;
  const { box, exit } = bin;
  const count = countLostTo(input, exit.causes);
  const isLit = input.showing(exit.events, LIT_MS).length > 0;
  const stroke =
    count === 0 ? palette.line : exit.isIntended && !isLit ? palette.lineStrong : colourOf(painter, bin, count);
  const stripPx = count === 0 ? 0 : input.isCompact ? 5 : 12;
  painter.box(box, { fill: palette.panel }, 6);
  painter.context.beginPath();
  painter.context.roundRect(box.x, box.y, stripPx, box.height, [6, 0, 0, 6]);
  painter.finish({ fill: exit.isIntended ? painter.dots : painter.hatch });
  painter.box(box, { stroke, lineWidth: isLit ? 2.25 : 1 }, 6);
  drawBinText(painter, input, bin, { ...box, x: box.x + stripPx, width: box.width - stripPx }, count);
}

export function drawBins(painter: Painter, input: Input, { bins }: Layout): void {
  for (const bin of bins) drawBin(painter, input, bin);
}
