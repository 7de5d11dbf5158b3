import { formatCount } from '../../../content/format';
import { centreOf } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { countLostTo, type Input } from './input';
import type { Bin, Layout } from './layout';

const LIT_MS = 900;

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

function drawBin(painter: Painter, input: Input, bin: Bin): void {
  const { palette } = painter;
  const { box, exit } = bin;
  const count = countLostTo(input, exit.causes);
  const colour = colourOf(painter, bin, count);
  const isLit = input.showing(exit.events, LIT_MS).length > 0;
  const stroke = count === 0 ? palette.line : exit.isIntended && !isLit ? palette.lineStrong : colour;
  const stripPx = input.isCompact ? 5 : 12;
  painter.box(box, { fill: palette.panel }, 6);
  if (count > 0) {
    painter.context.beginPath();
    painter.context.roundRect(box.x, box.y, stripPx, box.height, [6, 0, 0, 6]);
    painter.finish({ fill: exit.isIntended ? painter.dots : painter.hatch });
  }
  painter.box(box, { stroke, lineWidth: isLit ? 2.25 : 1 }, 6);

  const hasNote = box.height >= 56;
  const inner = { ...box, x: box.x + (count > 0 ? stripPx : 0), width: box.width - (count > 0 ? stripPx : 0) };
  const { x } = centreOf(inner);
  const style = { align: 'center', maxWidth: inner.width - 2 } as const;
  const [countSize, labelSize] = input.isCompact ? [12, 9] : [16, 11];
  const countY = box.y + countSize / 2 + (input.isCompact ? 4 : 7);
  const labelY = countY + countSize / 2 + labelSize / 2 + 3;
  const countColour = count > 0 && exit.isIntended ? palette.ink : colour;
  painter.text(formatCount(count), { x, y: countY }, { ...style, size: countSize, weight: 700, colour: countColour });
  const labelStyle = { ...style, size: labelSize, weight: count > 0 ? 600 : 500, colour };
  const fits = !input.isCompact && painter.measure(exit.label, labelStyle) <= style.maxWidth;
  painter.text(fits ? exit.label : exit.name, { x, y: labelY }, labelStyle);
  if (hasNote) painter.text(noteOn(input, bin), { x, y: labelY + 14 }, { ...style, size: 10, colour: palette.muted });
}

export function drawBins(painter: Painter, input: Input, { bins }: Layout): void {
  for (const bin of bins) drawBin(painter, input, bin);
}
