import { BOTTLENECK_TEXTS } from '../../../content/link/bottlenecks';
import { BOTTLENECKS, CEILINGS, LINK } from '../../../worker/link/tables';
import type { Box } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { firstThatFits } from '../kit/labels';
import { type LinkInput, rightOf } from './layout';
import { ceilingOf, formatRoughRate } from './wording';

/** The ceilings' bars end at this many times the lowest, so that one far above does not flatten the rest. */
const SCALE_TO_LOWEST = 4;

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
      painter.rule(x + 2, y - height / 2 - 1, x - 2, y + height / 2 + 1, { stroke: palette.panel, lineWidth: 3 });
    }
    const text =
      perSecond < Infinity
        ? firstThatFits(painter, [formatRoughRate(perSecond), 'far above'], 76, { size: 11, weight: 600 })
        : 'no limit';
    painter.text(text, { x: rightOf(box), y }, { ...style, align: 'right' });
  });
  const x = track.x + track.width * Math.min(1, carried / fullScale);
  const bottom = box.y + 22 + rows.length * pitch;
  painter.rule(x, box.y + 19, x, bottom, { stroke: palette.ink, lineWidth: 2 });
  painter.text('carried', { x, y: bottom + 7 }, { size: 10, weight: 600, align: 'center' });
}
