import { fontFace, FONTS } from '../../content/verdict/layouts/inks';
import { wrap } from '../../content/verdict/layouts/lettering';
import { currentPalette } from '../canvas/palette';
import { PADDING_PX } from './picture';
import { pageFont, svgToPng } from './svg-file';

export type ChartFormat = 'png' | 'svg';

const HEADING = { size: 15, weight: 600, linePx: 21 };
const SHAPE_STYLES = ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-dasharray', 'stroke-linejoin'];
const TEXT_STYLES = [...SHAPE_STYLES, 'font-size', 'font-weight', 'paint-order'];

function element(name: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): Element {
  const node = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  node.append(...children);
  return node;
}

/** A copy that needs no style sheet. */
function styledCopy(node: Element): Element {
  const copy = node.cloneNode(node.childElementCount === 0) as Element;
  const style = getComputedStyle(node);
  copy.removeAttribute('class');
  const names = node.childElementCount > 0 ? [] : node.tagName === 'text' ? TEXT_STYLES : SHAPE_STYLES;
  for (const name of names) copy.setAttribute(name, style.getPropertyValue(name));
  copy.append(...[...node.children].map(styledCopy));
  return copy;
}

function copyDrawing(drawing: SVGSVGElement): Element {
  const { x, y, width, height } = drawing.getBoundingClientRect();
  const viewBox = drawing.getAttribute('viewBox') ?? '';
  return element(
    'svg',
    { x, y, width, height, viewBox, overflow: 'visible' },
    ...[...drawing.children].map(styledCopy),
  );
}

/** Turns a caption's HTML text into SVG text in the same places. */
function copyWords(node: Node): Element[] {
  if (!(node instanceof Text)) return [...node.childNodes].flatMap(copyWords);
  const words = node.data.trim();
  if (words === '' || node.parentElement === null) return [];
  const range = document.createRange();
  range.setStart(node, node.data.indexOf(words));
  range.setEnd(node, node.length);
  const { x, y, height } = range.getClientRects()[0] ?? range.getBoundingClientRect();
  const { color, fontSize, fontWeight } = getComputedStyle(node.parentElement);
  const style = { fill: color, 'font-size': fontSize, 'font-weight': fontWeight };
  return [element('text', { x, y: y + height / 2, dy: '0.35em', ...style }, words)];
}

/** Charts as they are laid out in the page, with their keys, under a title and each lane's outcome. */
export async function chartImage(
  title: string,
  figures: readonly Element[],
  format: ChartFormat,
  outcomes: readonly { text: string; isLoss: boolean }[] = [],
): Promise<Blob> {
  if (figures.length === 0) throw new Error('this buffer has none of the charted counters');
  const boxes = figures.map((figure) => figure.getBoundingClientRect());
  const [left, top] = [Math.min(...boxes.map(({ x }) => x)), Math.min(...boxes.map(({ y }) => y))];
  const width = Math.ceil(Math.max(...boxes.map(({ right }) => right)) - left) + 2 * PADDING_PX;
  const { panel, ink, loss } = currentPalette();
  const lines = [{ text: title, isLoss: false }, ...outcomes].flatMap(({ text, isLoss }) =>
    wrap(text, HEADING, width - 2 * PADDING_PX).map((line) => ({ line, fill: isLoss ? loss : ink })),
  );
  const headPx = lines.length * HEADING.linePx + 9;
  const height = Math.ceil(Math.max(...boxes.map(({ bottom }) => bottom)) - top) + 2 * PADDING_PX + headPx;
  const parts = figures.flatMap((figure) => [
    ...[...figure.querySelectorAll('svg')].map(copyDrawing),
    ...[...figure.querySelectorAll('figcaption')].flatMap(copyWords),
  ]);
  const svg = element(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': FONTS },
    element('style', {}, fontFace(await pageFont())),
    element('rect', { width, height, fill: panel }),
    ...lines.map(({ line, fill }, at) =>
      element(
        'text',
        {
          x: PADDING_PX,
          y: PADDING_PX + 12 + at * HEADING.linePx,
          fill,
          'font-size': HEADING.size,
          'font-weight': HEADING.weight,
        },
        line,
      ),
    ),
    element('g', { transform: `translate(${PADDING_PX - left},${PADDING_PX + headPx - top})` }, ...parts),
  );
  // XML has no way to write most control characters, which a title could hold.
  const text = new XMLSerializer().serializeToString(svg).replace(/[\p{Cc}\p{Cs}]/gu, ' ');
  return format === 'svg' ? new Blob([text], { type: 'image/svg+xml' }) : svgToPng(text);
}
