import { formatRate } from '../../../content/format';
import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { BOTTLENECKS, CEILINGS, LINK } from '../../../worker/link/tables';
import { type Box, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { type LinkInput, rightOf } from './layout';
import { bottleneckOf, firstThatFits, outlineIfChosen } from './looks';

/** The ceilings' bars end at this many times the lowest, so that one far above does not flatten the rest. */
const SCALE_TO_LOWEST = 4;

export function evidenceOf(input: LinkInput): string {
  const { share, perSecond } = input.tables.row(LINK);
  if (share === 0 && perSecond === 0) return 'The link has had nothing to carry lately.';
  const percent = share > 0 && share < 0.005 ? 'under 1' : Math.round(share * 100);
  return `${BOTTLENECK_TEXTS[bottleneckOf(input)].evidence} ${percent}% of the time.`;
}

/** Infinity if nothing limits the link, or no record has come to tell their size. */
export function ceilingOf({ tables }: LinkInput): number {
  return tables.rows(CEILINGS).at(0)?.perSecond ?? Infinity;
}

/** Three digits are all that a rate measured over a few round trips deserves. */
export function formatRoughRate(perSecond: number): string {
  return formatRate(Number(perSecond.toPrecision(3)));
}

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
  const title = `Bottleneck: ${BOTTLENECK_TEXTS[bottleneckOf(input)].name}`;
  const rate = formatRoughRate(perSecond);
  const against = ceiling < Infinity ? `long-run ceiling ${formatRoughRate(ceiling)}` : '';
  const [left, right] = input.isCompact ? [box.x + 8, rightOf(box) - 8] : [box.x + 14, rightOf(box) - 14];
  const [upperY, lowerY] = [box.y + box.height * 0.33, box.y + box.height * 0.72];
  const small = { size: input.isCompact ? 10.5 : 12, colour: palette.muted };
  painter.box(box, { fill: palette.well }, 8);
  outlineIfChosen(painter, input, { type: 'link' }, inset(box, 2));
  painter.text(title, { x: left, y: upperY }, { size: input.isCompact ? 13 : 16, weight: 700 });
  painter.text(rate, { x: right, y: upperY }, { size: input.isCompact ? 13 : 16, weight: 700, align: 'right' });
  painter.text(against, { x: right, y: lowerY }, { ...small, align: 'right' });
  const barRight = right - Math.ceil((painter.measure(against, small) + 8) / 20) * 20;
  const barLeft = input.isCompact ? left : barRight - box.width * 0.16;
  drawGauge(painter, { x: barLeft, y: lowerY - 4, width: barRight - barLeft, height: 7 }, perSecond / ceiling);
  if (input.isCompact) return;
  painter.text('Carried lately', { x: barLeft, y: upperY }, small);
  painter.text(evidenceOf(input), { x: left, y: lowerY }, { ...small, maxWidth: barLeft - left - 12 });
}

/** What the formula allows each limit, with a line at what the link carries. */
export function drawCeilings(painter: Painter, input: LinkInput, box: Box): void {
  const { palette } = painter;
  const rows = input.tables.rows(CEILINGS);
  const { perSecond: carried } = input.tables.row(LINK);
  painter.heading('Ceilings, with full batches', { x: box.x, y: box.y + 8 });
  if (ceilingOf(input) === Infinity) {
    const reason = rows.length === 0 ? 'Known once a record has come.' : 'None: nothing costs any time.';
    return painter.text(reason, { x: box.x, y: box.y + 30 }, { size: 11, colour: palette.muted });
  }
  const pitch = Math.min(24, (box.height - 34) / rows.length);
  const track = { x: box.x + 84, width: box.width - 84 - 82 };
  const fullScale = Math.min(rows[rows.length - 1].perSecond, ceilingOf(input) * SCALE_TO_LOWEST);
  rows.forEach(({ limit, perSecond }, index) => {
    const y = box.y + 20 + (index + 0.5) * pitch;
    const style = { size: 11, weight: index === 0 ? 700 : 500, colour: index === 0 ? palette.ink : palette.muted };
    const height = Math.min(12, pitch - 4);
    const width = track.width * Math.min(1, perSecond / fullScale);
    painter.text(BOTTLENECK_TEXTS[BOTTLENECKS[limit]].name, { x: box.x, y }, style);
    painter.box(
      { x: track.x, y: y - height / 2, width, height },
      { fill: index === 0 ? palette.lineStrong : palette.line },
      2,
    );
    if (perSecond > fullScale) {
      const x = rightOf(track) - 9;
      painter.line(
        [
          { x: x + 2, y: y - height / 2 - 1 },
          { x: x - 2, y: y + height / 2 + 1 },
        ],
        { stroke: palette.panel, lineWidth: 3 },
      );
    }
    const text =
      perSecond < Infinity ? firstThatFits(painter, [formatRoughRate(perSecond), 'far above'], 76, 11) : 'no limit';
    painter.text(text, { x: rightOf(box), y }, { ...style, align: 'right' });
  });
  const x = track.x + track.width * Math.min(1, carried / fullScale);
  const bottom = box.y + 22 + rows.length * pitch;
  painter.line(
    [
      { x, y: box.y + 19 },
      { x, y: bottom },
    ],
    { stroke: palette.ink, lineWidth: 2 },
  );
  painter.text('carried', { x, y: bottom + 7 }, { size: 10, weight: 600, align: 'center' });
}
