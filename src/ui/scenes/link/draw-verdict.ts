import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { LINK } from '../../../worker/link/tables';
import { type Box } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { writeFirstThatFits } from '../kit/labels';
import { recordsNoun } from '../kit/records';
import { type LinkInput, rightOf } from './layout';
import { bottleneckOf } from './looks';
import { ceilingOf, evidenceOf, formatRoughRate } from './wording';

function drawGauge(painter: Painter, bar: Box, share: number): void {
  const { palette } = painter;
  painter.box(bar, { fill: palette.panel, stroke: palette.lineStrong }, bar.height / 2);
  painter.box({ ...bar, width: bar.width * Math.min(1, share) }, { fill: palette.ink }, bar.height / 2);
}

/** The bottleneck by name, and what the link carries against its ceiling. */
export function drawVerdict(painter: Painter, input: LinkInput, box: Box): void {
  const { palette } = painter;
  const { perSecond } = input.tables.row(LINK);
  const ceiling = ceilingOf(input);
  const { name } = BOTTLENECK_TEXTS[bottleneckOf(input)];
  const rate = formatRoughRate(perSecond).replace('/', input.widthPx < 400 ? '/' : ` ${recordsNoun(input)}/`);
  const against = ceiling < Infinity ? `long-run ceiling ${formatRoughRate(ceiling)}` : '';
  const [left, right] = input.isCompact ? [box.x + 8, rightOf(box) - 8] : [box.x + 14, rightOf(box) - 14];
  const [upperY, lowerY] = [box.y + box.height * 0.33, box.y + box.height * 0.72];
  const small = { size: input.isCompact ? 10.5 : 12, colour: palette.muted };
  painter.box(box, { fill: palette.well }, 8);
  const large = { size: input.isCompact ? 13 : 16, weight: 700 };
  const rateLeft = right - painter.measure(rate, large);
  writeFirstThatFits(
    painter,
    [`Bottleneck: ${name}`, `Limit: ${name}`],
    { x: left, y: upperY },
    rateLeft - left - 8,
    large,
  );
  painter.text(rate, { x: right, y: upperY }, { ...large, align: 'right' });
  painter.text(against, { x: right, y: lowerY }, { ...small, align: 'right' });
  const barRight = right - Math.ceil((painter.measure(against, small) + 8) / 20) * 20;
  const barLeft = input.isCompact ? left : barRight - box.width * 0.16;
  drawGauge(painter, { x: barLeft, y: lowerY - 4, width: barRight - barLeft, height: 7 }, perSecond / ceiling);
  if (input.isCompact) return;
  writeFirstThatFits(painter, ['Carried lately', 'Lately'], { x: barLeft, y: upperY }, rateLeft - barLeft - 6, small);
  painter.text(evidenceOf(input), { x: left, y: lowerY }, { ...small, maxWidth: barLeft - left - 12 });
}
