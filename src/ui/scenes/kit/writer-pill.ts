import { type Box, centreOf } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { firstThatFits } from './labels';
import { drawPauseSign } from './timers';

/** Ways to name a row of the roster, longest first. A row of many has a label such as "A–AMJ". */
export function rowNames({ label, name }: { label: string; name: string }): string[] {
  const [first, last] = label.split('–') as [string, string?];
  const word = name.split(/[ ,]/)[0];
  if (last === undefined) return [`${label} ${name}`, `${label} ${word}`, label];
  return [name, `${word} ${name.split(' ').at(-1)}`, label, `${first}+`, first];
}

/** A writer, or a row of them, under the first of `names` that fits. One that is held up is hollow, with a heavy edge and a pause sign. */
export function drawWriterPill(painter: Painter, box: Box, row: number, names: string[], isHeldUp = false): void {
  const { hues, tints, panel } = painter.palette;
  const look = isHeldUp ? { fill: panel, lineWidth: 2.25 } : { fill: tints[row], lineWidth: 1.25 };
  painter.box(box, { ...look, stroke: hues[row] }, box.height / 2);
  const isNarrow = box.width < 40;
  const signPx = isHeldUp && !isNarrow ? 10 : 0;
  if (signPx > 0) drawPauseSign(painter, { x: box.x + 11, y: centreOf(box).y }, 8);
  const style = { size: Math.min(isNarrow ? 10.5 : 12, box.height - 1), weight: 600, align: 'center' } as const;
  const maxWidth = box.width - (isNarrow ? 2 : 8) - signPx;
  // Narrow pills all go by letter, even if one has a name short enough to fit.
  const choices = isNarrow ? names.filter((name) => !name.includes(' ')) : names;
  const name = firstThatFits(painter, choices, maxWidth, style) || names[names.length - 1];
  painter.text(name, { ...centreOf(box), x: centreOf(box).x + signPx / 2 }, { ...style, maxWidth });
}
