import type { ReactElement } from 'react';
import type { Pen } from './draw-chart';

const PALETTE = {
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  loss: 'var(--loss)',
  line: 'var(--line)',
  panel: 'var(--panel)',
};
const ANCHORS: Partial<Record<CanvasTextAlign, 'middle' | 'end'>> = { center: 'middle', right: 'end' };
/** Generous, since SVG cannot measure text before it is shown. */
const LETTER_WIDTH_EM = 0.6;

/** What a drawing makes of a pen, as SVG, which follows the theme by itself and can be exported as vectors. */
export function drawnAsSvg(draw: (pen: Pen) => void): ReactElement[] {
  const parts: ReactElement[] = [];
  draw({
    palette: PALETTE,
    measure: (text, { size = 12 } = {}) => text.length * size * LETTER_WIDTH_EM,
    line: (points, { fill = 'none', stroke, lineWidth, dash, alpha }) =>
      parts.push(
        <path
          key={parts.length}
          d={`M${points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join('L')}`}
          fill={String(fill)}
          fillOpacity={alpha}
          stroke={stroke}
          strokeWidth={lineWidth}
          strokeDasharray={dash?.join(' ')}
          strokeLinejoin="round"
        />,
      ),
    text: (text, { x, y }, { size, weight, colour, align = 'left', hasHalo } = {}) =>
      parts.push(
        <text
          key={parts.length}
          x={x}
          y={y}
          dy="0.32em"
          textAnchor={ANCHORS[align]}
          style={{ fill: colour, fontSize: size, fontWeight: weight }}
          {...(hasHalo && { stroke: PALETTE.panel, strokeWidth: 4, paintOrder: 'stroke' })}
        >
          {text}
        </text>,
      ),
  });
  return parts;
}
