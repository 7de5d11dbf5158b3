import type { Figure } from '../columns';
import { hasBest, type Sheet, type SheetRow } from '../sheet';
import { FONTS, type Inks, PAPER } from './inks';
import { type Block, line, lineHeightOf, paragraph, type Type, widthOf, wrap } from './lettering';
import { type Markup, tag } from './markup';
import { patternsOf, stripOf } from './strip';
import { type Axis, guidesOf, legendOf, marksOf, timesOf } from './time-axis';

/** The heart of a verdict, as SVG: each design's strip on one time axis, and its figures beside it. */

/** Any narrower, and the strips would have no room. */
const MIN_WIDTH_PX = 940;
const STRIP_PX = { least: 24, usual: 54, most: 96 };

const COLUMN_GAP_PX = 20;
const MAX_NOTE_PX = 150;
const MAX_STACKED_LINES = 3;
const SIZES = { heading: 13.5, title: 19, summary: 14, loss: 25, figure: 17, note: 13 };

interface Grid extends Axis {
  /** `runOnPx` is the room for small print that runs on under the columns to the right. */
  columns: { right: number; widthPx: number; runOnPx: number | undefined }[];
  fullWidthPx: number;
  stripPx: number;
}

function figureType({ isLoss, isBest }: Figure, column: number, inks: Inks): Type {
  const size = column === 0 ? SIZES.loss : SIZES.figure;
  // Red draws the eye, so the least loss does not get it. Its cause, underneath, still does.
  const colour = isBest ? inks.ink : isLoss ? inks.loss : column === 0 ? inks.ink : inks.muted;
  return { size, colour, weight: isBest ? 750 : column === 0 ? 500 : 400, anchor: 'end' };
}

/** Small print that would make a tall stack under its figure runs on to the right instead. */
function runsOn(figures: readonly Figure[]): boolean {
  const linesOf = ({ notes }: Figure): string[] =>
    notes.flatMap(({ text }) => wrap(text, { size: SIZES.note }, MAX_NOTE_PX));
  return figures.some((figure) => linesOf(figure).length > MAX_STACKED_LINES);
}

function gridOf(sheet: Sheet, fullWidthPx: number, stripPx: number, inks: Inks): Grid {
  const byColumn = sheet.columns.map((_, column) => sheet.rows.flatMap((row) => row.figures?.[column] ?? []));
  const widths = byColumn.map((figures, column) => {
    const stacked = runsOn(figures) ? [] : figures.flatMap(({ notes }) => notes);
    return Math.max(
      column === 0 ? 76 : 52,
      ...sheet.columns[column].split(' ').map((word) => widthOf(word, { size: SIZES.heading })),
      ...figures.map((figure) => widthOf(figure.text, figureType(figure, column, inks))),
      ...stacked.map(({ text }) => Math.min(MAX_NOTE_PX, widthOf(text, { size: SIZES.note }))),
    );
  });
  const leftOf = (column: number): number =>
    widths.slice(column).reduce((x, each) => x - each - COLUMN_GAP_PX, fullWidthPx + COLUMN_GAP_PX);
  const columns = widths.map((widthPx, column) => {
    const nextWithNotes = byColumn.findIndex(
      (figures, other) => other > column && figures.some(({ notes }) => notes.length > 0),
    );
    const runOnPx = leftOf(nextWithNotes < 0 ? widths.length : nextWithNotes) - COLUMN_GAP_PX - leftOf(column);
    return { right: leftOf(column) + widthPx, widthPx, runOnPx: runsOn(byColumn[column]) ? runOnPx : undefined };
  });
  return { sheet, inks, columns, fullWidthPx, stripPx, widthPx: leftOf(0) - COLUMN_GAP_PX };
}

function rule({ fullWidthPx, inks }: Grid, y: number): Markup {
  return tag('rect', { x: 0, y, width: fullWidthPx, height: 1, fill: inks.line });
}

function headOf(grid: Grid): Block {
  const type = { size: SIZES.heading, colour: grid.inks.muted };
  const marks = marksOf(grid, 23);
  const bottom = Math.max(marks.bottom, 2 * lineHeightOf(type)) + 5;
  const titles = grid.sheet.columns.flatMap((title, column) => {
    const { right, widthPx } = grid.columns[column];
    const top = bottom - 5 - wrap(title, type, widthPx).length * lineHeightOf(type);
    return paragraph(right, top, { ...type, anchor: 'end' }, title, widthPx).parts;
  });
  const captionTop = marks.parts.length > 0 ? 0 : lineHeightOf(type);
  return {
    parts: [line(0, captionTop, type, 'What survived, by when it was written'), ...marks.parts, ...titles],
    bottom,
  };
}

/** The whole name, however long, with the summary beside it if there is room and otherwise under it. */
function nameOf({ inks, widthPx }: Grid, { title, summary }: SheetRow, top: number): Block {
  const titleType = { size: SIZES.title, weight: 700, colour: inks.ink };
  const summaryType = { size: SIZES.summary, colour: inks.muted };
  if (widthOf(title, titleType) + 10 + widthOf(summary, summaryType) <= widthPx) {
    const beside = tag('tspan', { dx: 10, fill: inks.muted, 'font-size': SIZES.summary, 'font-weight': 400 }, summary);
    return { parts: [line(0, top, titleType, title, beside)], bottom: top + lineHeightOf(titleType) };
  }
  const above = paragraph(0, top, titleType, title, widthPx);
  const below = paragraph(0, above.bottom, summaryType, summary, widthPx);
  return { parts: [...above.parts, ...below.parts], bottom: below.bottom };
}

function figureOf({ columns, inks }: Grid, figure: Figure, column: number, middle: number): Block {
  const { right, widthPx, runOnPx } = columns[column];
  const type = figureType(figure, column, inks);
  const top = middle - lineHeightOf(type) / 2 - (column === 0 ? 3 : 0);
  const block = { parts: [line(right, top, type, figure.text)], bottom: middle + 12 };
  const joined = [true, false].map((wanted) => ({
    text: figure.notes
      .filter(({ isLoss = false }) => isLoss === wanted)
      .map(({ text }) => text)
      .join(' · '),
    isLoss: wanted,
  }));
  for (const { text, isLoss } of runOnPx === undefined ? figure.notes : joined.filter(({ text }) => text !== '')) {
    const noteType = { size: SIZES.note, colour: isLoss ? inks.loss : inks.muted };
    const note =
      runOnPx === undefined
        ? paragraph(right, block.bottom, { ...noteType, anchor: 'end' }, text, widthPx)
        : paragraph(right - widthPx, block.bottom, noteType, text, runOnPx);
    block.parts.push(...note.parts);
    block.bottom = note.bottom;
  }
  return block;
}

function rowOf(grid: Grid, row: SheetRow, top: number): Block {
  const { inks, columns } = grid;
  const name = nameOf(grid, row, top + 10);
  const area = { x: 0, y: name.bottom + 5, width: grid.widthPx, height: grid.stripPx };
  const middle = top + (columns.some(({ runOnPx }) => runOnPx) ? 24 : 18 + grid.stripPx * 0.45);
  const pending = { size: SIZES.figure, colour: inks.muted };
  const strip = row.measurement
    ? stripOf(row.measurement, area, inks)
    : [
        tag('rect', { ...area, fill: inks.well }),
        line(area.width / 2, area.y + area.height / 2 - 11, { ...pending, anchor: 'middle' }, 'Simulating…'),
      ];
  const figures =
    row.figures?.map((figure, column) => figureOf(grid, figure, column, middle)) ??
    columns.map(({ right }) => ({ parts: [line(right, middle - 11, { ...pending, anchor: 'end' }, '…')], bottom: 0 }));
  const stripBottom = area.y + area.height;
  const parts = [...name.parts, ...strip, ...guidesOf(grid, stripBottom + 2), ...figures.flatMap((each) => each.parts)];
  return {
    parts: [rule(grid, top), tag('g', { 'data-lane': row.title }, ...parts)],
    bottom: Math.max(stripBottom + 13, ...figures.map(({ bottom }) => bottom + 8)),
  };
}

interface ChartSize {
  widthPx: number;
  /** The height of each lane's strip. */
  stripPx?: number;
}

export function chartOf(sheet: Sheet, { widthPx, stripPx = STRIP_PX.usual }: ChartSize, inks: Inks): Block {
  const grid = gridOf(sheet, widthPx, stripPx, inks);
  const blocks = [headOf(grid)];
  const bottom = (): number => blocks[blocks.length - 1].bottom;
  for (const row of sheet.rows) blocks.push(rowOf(grid, row, bottom()));
  blocks.push({ parts: [rule(grid, bottom())], bottom: bottom() });
  const key = { size: SIZES.note, colour: inks.muted, anchor: 'end' } as const;
  if (hasBest(sheet)) blocks[0].parts.push(line(widthPx, bottom() + 6, key, 'The best of each column is bold.'));
  blocks.push(timesOf(grid, bottom()));
  blocks.push(legendOf(grid, bottom() + 3, widthPx));
  return { parts: [patternsOf(inks), ...blocks.flatMap(({ parts }) => parts)], bottom: bottom() };
}

export function svgOf(widthPx: number, heightPx: number, ...parts: Markup[]): Markup {
  const size = { width: widthPx, height: heightPx, viewBox: `0 0 ${widthPx} ${heightPx}` };
  return tag('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, 'font-family': FONTS }, ...parts);
}

/** The chart alone, for a page that sets the words around it. */
export function chartSvg(sheet: Sheet, size: ChartSize, inks: Inks): Markup {
  const { parts, bottom } = chartOf(sheet, size, inks);
  return svgOf(size.widthPx, Math.ceil(bottom), ...parts);
}

/** How tall the chart is at a width: with its thinnest strips, its usual ones and its thickest. */
export function chartHeights(sheet: Sheet, widthPx: number): Record<keyof typeof STRIP_PX, number> {
  const [least, usual, most] = Object.values(STRIP_PX).map(
    (stripPx) => chartOf(sheet, { widthPx: Math.max(MIN_WIDTH_PX, widthPx), stripPx }, PAPER).bottom,
  );
  return { least, usual, most };
}

/** The size that best fills a box. If even the thinnest strips are too tall, it is laid out wider, to be shrunk. */
export function sizeToFill(heights: ReturnType<typeof chartHeights>, widthPx: number, heightPx: number): ChartSize {
  const share = Math.max(0, Math.min(1, (heightPx - heights.least) / Math.max(1, heights.most - heights.least)));
  return {
    widthPx: Math.floor(Math.max(MIN_WIDTH_PX, widthPx * Math.max(1, heights.least / Math.max(1, heightPx)))),
    stripPx: Math.floor(STRIP_PX.least + share * (STRIP_PX.most - STRIP_PX.least)),
  };
}
