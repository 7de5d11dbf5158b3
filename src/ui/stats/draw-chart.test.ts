import { expect, test } from 'vitest';
import { drawChart, ticksUpTo } from './draw-chart';

const AREA = { x: 50, y: 10, width: 400, height: 60 };

function draw(lines, rightX = 520) {
  const [strokes, markers, texts] = [[], [], []];
  const pen = {
    palette: { ink: 'ink', muted: 'muted', loss: 'loss', line: 'grid', panel: 'panel' },
    measure: (text) => text.length * 6,
    line(points, style) {
      if (style.lineWidth === 2) strokes.push({ points, ...style });
      else if (style.fill && !style.alpha) markers.push({ x: points[0].x, look: `${points.length} ${style.fill}` });
    },
    text: (text, at, { weight }) => weight && texts.push({ text, ...at }),
  };
  const scaled = lines.map((line, style) => ({ label: `line${style}`, top: 10, format: String, style, ...line }));
  drawChart(pen, { lines: scaled, ticks: [0, 10], durationNs: 100 }, AREA, rightX);
  return { strokes, markers, texts };
}

const rise = (endNs) => [
  [0, 0],
  [endNs, 5],
];

test('a line is placed by its time and its own scale, and a counter rises in steps', () => {
  const { strokes } = draw([{ points: rise(50) }, { points: rise(50), top: 5, isStepped: true, isLoss: true }]);
  expect(strokes).toMatchObject([
    {
      stroke: 'ink',
      points: [
        { x: 50, y: 70 },
        { x: 250, y: 40 },
      ],
    },
    {
      stroke: 'loss',
      points: [
        { x: 50, y: 70 },
        { x: 250, y: 70 },
        { x: 250, y: 10 },
      ],
    },
  ]);
});

test('lines that coincide each have markers of their own, in places of their own, and a label', () => {
  const { markers, texts } = draw(Array(4).fill({ points: rise(50), isLoss: true }));
  const along = markers.filter(({ x }) => x < 250).sort((a, b) => a.x - b.x);
  expect(new Set(along.map(({ look }) => look)).size).toBe(4);
  along.slice(1).forEach(({ x }, index) => expect(x - along[index].x).toBeGreaterThan(12));
  expect(texts.map(({ text }) => text)).toEqual(['line0: 5', 'line1: 5', 'line2: 5', 'line3: 5']);
  expect(texts.map(({ y }) => y)).toEqual([31, 44, 57, 70]);
});

test('at the right edge a label gives up its name, and then itself', () => {
  expect(draw([{ points: rise(100) }], 490).texts).toMatchObject([{ text: '5' }]);
  expect(draw([{ points: rise(100) }], 460).texts).toEqual([]);
});

test('a counter that is unset has no line', () => {
  expect(draw([{ points: [[0, NaN]] }]).strokes).toEqual([]);
});

test('an axis ends on a round value at or above the peak', () => {
  expect(ticksUpTo(108, false, 2)).toEqual([0, 100, 200]);
  expect(ticksUpTo(37 * 1024, true, 2).map((tick) => tick / 1024)).toEqual([0, 20, 40]);
  expect(ticksUpTo(1, false, 1)).toEqual([0, 1]);
});
