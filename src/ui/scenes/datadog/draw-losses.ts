import { formatCount } from '../../../content/words/format';
import { type Box, centreOf } from '../../canvas/geometry';
import type { Painter, TextStyle } from '../../canvas/painter';
import { firstThatFits } from '../kit/labels';
import { countWordings } from '../kit/losses';
import { countLostTo, type Input } from './input';
import type { Bin, Layout } from './layout';

const LIT_MS = 900;

function colourOf({ palette }: Painter, { exit }: Bin, count: number): string {
  return count === 0 || exit.isIntended ? palette.muted : palette.loss;
}

/** A lesson asks where traces will be lost, which an empty bin would tell. */
function binsOnShow(input: Input, bins: Bin[]): Bin[] {
  if (!input.hides.includes('empty bins')) return bins;
  return bins.filter(({ exit }) => exit.isIntended || countLostTo(input, exit.causes) > 0);
}

/** A branch widens with the logarithm of its count. One that has lost nothing is faint. */
export function drawBranches(painter: Painter, input: Input, { bins }: Layout): void {
  const { palette } = painter;
  for (const bin of binsOnShow(input, bins)) {
    const count = countLostTo(input, bin.exit.causes);
    const lineWidth = (1.5 + Math.log10(Math.max(1, count))) * (input.isCompact ? 0.7 : 1);
    const stroke = bin.exit.isIntended ? palette.lineStrong : palette.loss;
    painter.line(bin.branch, count === 0 ? { stroke: palette.line } : { stroke, lineWidth });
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
  const roomPx = area.width - (input.isCompact ? 5 : 8);
  const write = (texts: string[], y: number, style: TextStyle): void => {
    const text = firstThatFits(painter, texts, roomPx, style) || texts[texts.length - 1];
    painter.text(text, { x, y }, { ...style, align: 'center', maxWidth: area.width + 3 });
  };
  const [countSize, labelSize] = input.isCompact ? [12, 9] : input.isPresented ? [19, 13] : [16, 11];
  const countY = area.y + countSize / 2 + (input.isCompact ? 3 : 6);
  const labelY = countY + countSize / 2 + labelSize / 2 + 3;
  const countStyle = { size: countSize, weight: 700, colour: count > 0 && exit.isIntended ? palette.ink : colour };
  write(countWordings(count), countY, countStyle);
  write([exit.label, exit.shortLabel], labelY, { size: labelSize, weight: count > 0 ? 600 : 500, colour });
  if (area.height >= 56 && !input.isPresented)
    write([noteOn(input, bin)], labelY + 14, { size: 10, colour: palette.muted });
}

function drawBin(painter: Painter, input: Input, bin: Bin): void {
  const { palette } = painter;
  const { box, exit } = bin;
  const count = countLostTo(input, exit.causes);
  const isLit = input.showing(exit.events, LIT_MS).length > 0;
  const stroke =
    count === 0 ? palette.line : exit.isIntended && !isLit ? palette.lineStrong : colourOf(painter, bin, count);
  // The pattern takes the left edge, or the top one where labels need the whole width.
  const strip = input.isCompact ? { ...box, height: 5 } : { ...box, width: 12 };
  const shiftX = input.isCompact || count === 0 ? 0 : strip.width;
  painter.box(box, { fill: palette.panel }, 6);
  if (count > 0) painter.box(strip, { fill: exit.isIntended ? painter.patterns.stripes : painter.patterns.hatch }, 4);
  painter.box(box, { stroke, lineWidth: isLit ? 2.25 : 1 }, 6);
  const area = { ...box, x: box.x + shiftX, y: box.y + (input.isCompact ? 4 : 0), width: box.width - shiftX };
  drawBinText(painter, input, bin, area, count);
}

export function drawBins(painter: Painter, input: Input, { bins }: Layout): void {
  for (const bin of binsOnShow(input, bins)) drawBin(painter, input, bin);
}
