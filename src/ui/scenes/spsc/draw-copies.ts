import { formatCount } from '../../../content/words/format';
import { OUTPUT } from '../../../worker/spsc/tables';
import { type Box, boxAround, centreOf, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import type { Input } from './input';

const BYTE_PITCH_PX = 19;

/** In manual mode: the bytes that each call of the copy function received in the latest Read. */
export function drawCopies(painter: Painter, input: Input, area: Box): void {
  const { palette } = painter;
  const rows = input.tables.rows(OUTPUT);
  const columns = Math.floor(area.width / BYTE_PITCH_PX);
  const label = { size: 11, colour: palette.muted };
  painter.heading('Read gave', { x: centreOf(area).x, y: 9 }, 'center');
  painter.box(inset(area, -4), { fill: palette.well, stroke: palette.line }, 6);
  if (rows.length === 0) painter.text('nothing', { x: centreOf(area).x, y: area.y + 9 }, { ...label, align: 'center' });
  const copies = [1, 2].map((copy) => rows.filter((row) => row.copy === copy)).filter((bytes) => bytes.length > 0);
  const linesEach = Math.max(1, Math.floor(area.height / copies.length / BYTE_PITCH_PX) - 1);
  let { y } = area;
  copies.forEach((bytes, index) => {
    const shown = bytes.slice(0, linesEach * columns);
    painter.text(
      `copy ${index + 1}${shown.length < bytes.length ? ' (start)' : ''}`,
      { x: area.x + 1, y: y + 9 },
      label,
    );
    shown.forEach(({ value }, at) => {
      const centre = {
        x: area.x + ((at % columns) + 0.5) * BYTE_PITCH_PX,
        y: y + (Math.floor(at / columns) + 1.5) * BYTE_PITCH_PX,
      };
      painter.box(boxAround(centre, BYTE_PITCH_PX - 2, BYTE_PITCH_PX - 2), { fill: palette.hues[0] });
      painter.text(formatCount(value), centre, {
        size: value > 99 ? 8 : 10,
        weight: 600,
        colour: palette.onHue,
        align: 'center',
      });
    });
    y += (Math.ceil(shown.length / columns) + 1) * BYTE_PITCH_PX;
  });
}
