import * as geometry from '../geometry';
import { Painter } from '../painter';
import widths from './letter-widths.json';

// Under Vitest each use of an import is a call, and these are used millions of times.
const { contains, overlaps } = geometry;

const byRow = (name) => Array.from({ length: 8 }, (_, row) => `${name}${row}`);
const named = (names) => Object.fromEntries(names.map((name) => [name, name]));

/** Every colour and pattern is its own name, so a recording reads as what the picture means. */
const PALETTE = {
  ...named(['panel', 'well', 'line', 'lineStrong', 'ink', 'muted', 'onInk', 'onHue', 'loss', 'lossTint']),
  hues: byRow('hue'),
  tints: byRow('tint'),
  halfTones: byRow('half'),
};
export const PATTERNS = ['hatch', 'stripes', 'mesh', 'dots', 'bars'];
const TELLS_A_STATE = new RegExp(`^(hue|tint|half|${PATTERNS.join('|')})`);

const MONO_WIDTH = 600;
/** The height of capitals and descenders together, as a share of the font's size. */
const INK_SHARE = 0.8;
const ARC_STEP = 0.2;

/** From the widths of the page's font, which `scripts/measure-font.js` takes. */
function widthOf(text, font) {
  const [, weight, size] = /(\d+) ([\d.]+)px/.exec(font).map(Number);
  let sum = 0;
  for (const letter of text) {
    const index = widths.letters.indexOf(widths.letters.includes(letter) ? letter : 'M');
    const inter = widths.regular[index] + ((widths.bold[index] - widths.regular[index]) * (weight - 400)) / 300;
    sum += font.includes('Mono') ? MONO_WIDTH : inter;
  }
  return (sum * size) / 1000;
}

export function boundsOf(points) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function isInPolygon(points, { x, y }) {
  let isInside = false;
  for (let index = 0, previous = points.length - 1; index < points.length; previous = index++) {
    const [a, b] = [points[index], points[previous]];
    if (a.y > y !== b.y > y && x < a.x + ((b.x - a.x) * (y - a.y)) / (b.y - a.y)) isInside = !isInside;
  }
  return isInside;
}

/** As much of a canvas as pictures use. It keeps each path as polygons, and each text with its box. */
class RecordingContext {
  marks = [];
  globalAlpha = 1;
  dash = [];
  paths = [];
  matrix = [1, 0, 0, 1, 0, 0];

  getTransform = () => this.matrix;
  setTransform = (matrix) => void (this.matrix = matrix);
  scale = (x, y) => this.transform(x, 0, 0, y, 0, 0);
  translate = (x, y) => this.transform(1, 0, 0, 1, x, y);
  rotate = (angle) => this.transform(Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle), 0, 0);
  setLineDash = (dash) => void (this.dash = dash);
  measureText = (text) => ({ width: widthOf(text, this.font) });
  beginPath = () => void (this.paths = []);
  closePath = () => undefined;
  strokeText = () => undefined;
  moveTo = (x, y) => void this.paths.push([this.place(x, y)]);
  lineTo = (x, y) => void (this.paths.length === 0 ? this.moveTo(x, y) : this.paths.at(-1).push(this.place(x, y)));
  arcTo = this.lineTo;
  quadraticCurveTo = (_x, _y, x, y) => this.lineTo(x, y);
  rect = (x, y, width, height) => void this.paths.push(this.corners(x, y, width, height));
  roundRect = this.rect;
  fill = () => this.keep('fill', this.fillStyle);
  stroke = () => this.keep('stroke', this.strokeStyle);

  arc(x, y, radius, from, to) {
    const steps = Math.max(1, Math.ceil(Math.abs(to - from) / ARC_STEP));
    for (let step = 0; step <= steps; step++) {
      const angle = from + ((to - from) * step) / steps;
      this.lineTo(x + Math.cos(angle) * radius, y + Math.sin(angle) * radius);
    }
  }

  fillText(text, x, y) {
    if (text === '') return;
    const [width, height] = [widthOf(text, this.font), Number(/([\d.]+)px/.exec(this.font)[1]) * INK_SHARE];
    const left = x - width * { left: 0, center: 0.5, right: 1 }[this.textAlign];
    const box = boundsOf(this.corners(left, y - height / 2, width, height));
    this.marks.push({ kind: 'text', text, paint: this.fillStyle, box, order: this.marks.length });
  }

  keep(kind, paint) {
    const { globalAlpha: alpha, lineWidth } = this;
    const isDashed = kind === 'stroke' && this.dash.length > 0;
    for (const points of this.paths) {
      const width = lineWidth * Math.hypot(this.matrix[0], this.matrix[1]);
      this.marks.push({
        kind,
        paint,
        alpha,
        lineWidth: width,
        isDashed,
        points,
        box: boundsOf(points),
        order: this.marks.length,
      });
    }
  }

  corners(x, y, width, height) {
    return [this.place(x, y), this.place(x + width, y), this.place(x + width, y + height), this.place(x, y + height)];
  }

  place(x, y) {
    const { matrix } = this;
    return { x: matrix[0] * x + matrix[2] * y + matrix[4], y: matrix[1] * x + matrix[3] * y + matrix[5] };
  }

  transform(g, h, i, j, k, l) {
    const [a, b, c, d] = this.matrix;
    const { x, y } = this.place(k, l);
    this.matrix = [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, x, y];
  }
}

/** What a drawing put on the canvas, in order. */
export class Recording {
  constructor(draw) {
    const context = new RecordingContext();
    draw(new Painter(context, PALETTE, 1, named(PATTERNS)));
    this.marks = context.marks;
    [this.fills, this.strokes, this.texts] = ['fill', 'stroke', 'text'].map((kind) =>
      this.marks.filter((mark) => mark.kind === kind),
    );
  }

  /** From the bottom up. */
  fillsAt(point) {
    return this.fills.filter(({ box, points }) => contains(box, point) && isInPolygon(points, point));
  }

  /** The uppermost hue or pattern at a point, seen through any plate or pointer that lies over it. */
  lookAt(point) {
    return this.fillsAt(point).findLast(({ paint }) => TELLS_A_STATE.test(paint))?.paint;
  }

  textsIn(area) {
    return this.texts.filter(({ box }) => overlaps(box, area)).map(({ text }) => text);
  }

  says(pattern) {
    return this.texts.some(({ text }) => (typeof pattern === 'string' ? text === pattern : pattern.test(text)));
  }

  /** Text that leaves the canvas, and text that runs into other text with no plate between them. */
  textFaults(widthPx, heightPx) {
    const faults = [];
    this.texts.forEach((upper, index) => {
      const { x, y, width, height } = upper.box;
      const isInside = x >= -0.5 && y >= -0.5 && x + width <= widthPx + 0.5 && y + height <= heightPx + 0.5;
      if (!isInside) faults.push(`“${upper.text}” leaves the canvas`);
      if (/NaN|undefined|Infinity/.test(upper.text)) faults.push(`“${upper.text}” is no text for people`);
      for (let below = 0; below < index; below++) {
        const lower = this.texts[below];
        if (!overlaps(lower.box, upper.box)) continue;
        const across = [Math.max(x, lower.box.x), Math.min(x + width, lower.box.x + lower.box.width)];
        const down = [Math.max(y, lower.box.y), Math.min(y + height, lower.box.y + lower.box.height)];
        const middle = { x: (across[0] + across[1]) / 2, y: (down[0] + down[1]) / 2 };
        const isCovered = this.fillsAt(middle).some(({ order, alpha }) => order > lower.order && alpha === 1);
        if (!isCovered) faults.push(`“${upper.text}” runs into “${lower.text}”`);
      }
    });
    return faults;
  }
}
