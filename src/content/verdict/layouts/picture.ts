import type { Sheet } from '../sheet';
import { chartOf, svgOf } from './chart';
import { fontFace, type Inks } from './inks';
import { type Block, line, paragraph, type Type } from './lettering';
import { type Markup, styleTag, tag } from './markup';

/** What a file of a verdict needs besides its sheet. */
export interface Trappings {
  /** Opens the run that it is of. */
  url: string;
  /** A `data:` URL of the page's font. */
  font?: string;
}

const WIDTH_PX = 1280;
const MARGIN_PX = 44;
const ROOM_PX = WIDTH_PX - 2 * MARGIN_PX;
const INDENT_PX = 18;

/** A paragraph with a bar down its left side. */
function barred(top: number, type: Type, words: string, barPx: number, colour: string): Block {
  const { parts, bottom } = paragraph(INDENT_PX, top, type, words, ROOM_PX - INDENT_PX);
  return { parts: [tag('rect', { x: 0, y: top, width: barPx, height: bottom - top, fill: colour }), ...parts], bottom };
}

/** The whole verdict as one SVG, as wide as a slide. A PNG is this, drawn, so it cannot hold a link and gets none. */
export function verdictPicture(sheet: Sheet, inks: Inks, { url, font }: Partial<Trappings>): string {
  const parts: Markup[] = [];
  let bottom = 0;
  const add = (block: Block): void => {
    parts.push(...block.parts);
    bottom = block.bottom;
  };
  const small = { size: 13, colour: inks.muted };
  add(paragraph(0, 0, { size: 31, weight: 700, colour: inks.ink }, sheet.question, ROOM_PX));
  add(paragraph(0, bottom + 4, { size: 17, colour: inks.muted }, sheet.workload, ROOM_PX));
  const chart = chartOf(sheet, { widthPx: ROOM_PX }, inks);
  const chartTop = bottom + 22;
  add({
    parts: [tag('g', { transform: `translate(0 ${chartTop})` }, ...chart.parts)],
    bottom: chartTop + chart.bottom,
  });
  if (sheet.conclusion !== '')
    add(barred(bottom + 18, { size: 20, weight: 600, colour: inks.ink }, sheet.conclusion, 4, inks.ink));
  bottom += 8;
  for (const { text } of sheet.warnings)
    add(barred(bottom + 8, { size: 15, colour: inks.ink }, text, 4, inks.lineStrong));
  bottom += 8;
  add(paragraph(0, bottom + 2, small, sheet.smallPrint.join(' '), ROOM_PX));
  if (url !== undefined) {
    const link = tag('a', { href: url, 'text-decoration': 'underline' }, line(0, bottom + 2, small, 'Open this run'));
    add({ parts: [link], bottom: bottom + 19 });
  }
  const heightPx = Math.ceil(bottom) + 2 * 32;
  return svgOf(
    WIDTH_PX,
    heightPx,
    tag('title', {}, sheet.question),
    styleTag(fontFace(font)),
    tag('rect', { width: WIDTH_PX, height: heightPx, fill: inks.panel }),
    tag('g', { transform: `translate(${MARGIN_PX} 32)` }, ...parts),
  ).source;
}
