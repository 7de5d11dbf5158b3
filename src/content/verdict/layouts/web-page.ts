import { UNSET } from '../../words/format';
import type { Sheet } from '../sheet';
import { chartSvg } from './chart';
import { fontFace, FONTS, PAPER } from './inks';
import { type Markup, styleTag, tag } from './markup';
import type { Trappings } from './picture';

const CHART_WIDTH_PX = 1100;

/** Everything is sized in rem, so that on paper it all shrinks with the chart and stays on one sheet. */
const STYLE = `
html{font:16px/1.35 ${FONTS};color:${PAPER.ink};background:${PAPER.panel};print-color-adjust:exact;-webkit-print-color-adjust:exact}
main{max-width:${CHART_WIDTH_PX}px;margin:2.5rem auto;padding:0 1.5rem;overflow-wrap:anywhere}
h1{margin:0;font-size:1.9rem;line-height:1.2}
h2{margin:1.4rem 0 .3rem;font-size:.95rem}
p{margin:.15rem 0}
a{color:inherit}
.workload{margin-top:.35rem;font-size:1.05rem;color:${PAPER.muted}}
.chart{margin:1.3rem 0 1rem;overflow-x:auto;break-inside:avoid}
svg{display:block;width:100%;min-width:760px;height:auto}
.conclusion,.warning{margin:0 0 .7rem;padding-left:.85rem;border-left:.25rem solid ${PAPER.lineStrong}}
.conclusion{margin-bottom:1rem;border-color:currentColor;font-size:1.25rem;font-weight:600;white-space:pre-line}
.small{font-size:.82rem;color:${PAPER.muted}}
section{break-inside:avoid}
table{border-collapse:collapse;font-size:.85rem}
th,td{padding:.2rem 2rem .2rem 0;border-bottom:1px solid ${PAPER.line};text-align:left}
tbody th{font-weight:400;color:${PAPER.muted}}
.unseen{position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)}
@page{margin:14mm}
@media print{html{font-size:1.55vw}main{max-width:none;margin:0;padding:0}svg{min-width:0}.unseen{display:none}}
`;

function tableOf(head: readonly string[], rows: readonly (readonly string[])[]): Markup {
  const body = rows.map(([first, ...rest]) =>
    tag('tr', {}, tag('th', { scope: 'row' }, first), ...rest.map((cell) => tag('td', {}, cell))),
  );
  const headings = head.map((cell) => tag('th', { scope: 'col' }, cell));
  return tag('table', { class: 'table' }, tag('thead', {}, tag('tr', {}, ...headings)), tag('tbody', {}, ...body));
}

/** The chart's figures as a table, for those who cannot see it. */
export function figuresTable({ columns, rows }: Sheet): Markup {
  const cells = rows.map(({ title, summary, figures }) => [
    `${title} (${summary})`,
    ...(figures?.map(({ text, notes, isBest }) =>
      [isBest ? `${text} (best)` : text, ...notes.map((note) => note.text)].join(', '),
    ) ?? columns.map(() => 'pending')),
  ]);
  return tableOf(['Design', ...columns], cells);
}

export function differencesTable({ differences, rows }: Sheet): Markup {
  const cells = differences.map(({ label, values }) => [label, ...values.map((value) => value ?? UNSET)]);
  return tableOf(['Setting', ...rows.map(({ title }) => title)], cells);
}

/** One HTML file that needs nothing else, and has no script. */
export function verdictPage(sheet: Sheet, { url, font }: Trappings): string {
  const { question, workload, conclusion, warnings, smallPrint, differences } = sheet;
  const head = tag(
    'head',
    {},
    tag('meta', { charset: 'utf-8' }),
    tag('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    tag('title', {}, question),
    styleTag(STYLE + fontFace(font)),
  );
  const main = tag(
    'main',
    {},
    tag('h1', {}, question),
    tag('p', { class: 'workload' }, workload),
    tag('div', { class: 'chart', 'aria-hidden': 'true' }, chartSvg(sheet, { widthPx: CHART_WIDTH_PX }, PAPER)),
    tag('div', { class: 'unseen' }, figuresTable(sheet)),
    conclusion !== '' && tag('p', { class: 'conclusion' }, conclusion),
    ...warnings.map(({ text }) => tag('p', { class: 'warning' }, text)),
    ...smallPrint.map((text) => tag('p', { class: 'small' }, text)),
    tag('p', { class: 'small' }, 'Simulated by Ringscope. ', tag('a', { href: url }, 'Open this run')),
    differences.length > 0 && tag('section', {}, tag('h2', {}, 'Where the designs differ'), differencesTable(sheet)),
  );
  return `<!doctype html>\n${tag('html', { lang: 'en' }, head, tag('body', {}, main)).source}\n`;
}
