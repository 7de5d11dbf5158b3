import { max, ticks as roundTicks } from 'd3-array';
import { type ReactElement, useState } from 'react';
import { formatNs } from '../../content/words/format';
import { pointOf } from '../canvas/canvas';
import { clamp } from '../canvas/geometry';
import { useSize } from '../controls/use-size';
import { drawChart, type Line, peakOf, type Pen, ticksUpTo } from './draw-chart';
import { KeyEntry } from './key-entry';
import { drawnAsSvg } from './svg-pen';

export type { Line };

interface Props {
  title: string;
  lines: Line[];
  durationNs: number;
  format(value: number): string;
  isBytes: boolean;
  isStepped: boolean;
  /** The least that the axis reaches. */
  minTop: number;
}

const MARGIN = { top: 8, right: 72, bottom: 22, left: 62 };
const MIN_HEIGHT_FOR_TICKS_PX = 70;

/** Lines of one unit, with a time axis of their own. The key gives their values under the pointer, or else at their end. */
export function LineChart({ title, lines, durationNs, format, isBytes, isStepped, minTop }: Props): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  const [hoverNs, setHoverNs] = useState<number>();
  const { widthPx, heightPx } = size;
  const area = {
    x: MARGIN.left,
    y: MARGIN.top,
    width: widthPx - MARGIN.left - MARGIN.right,
    height: heightPx - MARGIN.top - MARGIN.bottom,
  };
  const tickCount = heightPx > MIN_HEIGHT_FOR_TICKS_PX ? Math.floor(heightPx / 40) : 1;
  // Counts are whole, so ticks between them would repeat a label.
  const ticks = ticksUpTo(Math.max(minTop, peakOf(lines)), isBytes, tickCount).filter(
    (tick, index, all) =>
      index === all.length - 1 || tick === 0 || (format(tick) !== format(all[index + 1]) && format(tick) !== format(0)),
  );
  const scaled = lines.map((line) => ({ ...line, top: Math.max(...ticks), isStepped, format }));
  const shownNs = Math.min(hoverNs ?? Infinity, max(lines, ({ points }) => points.at(-1)?.[0]) ?? 0);

  const draw = (pen: Pen): void => {
    const xOf = (atNs: number): number => area.x + Math.min(1, atNs / durationNs) * area.width;
    const { muted } = pen.palette;
    for (const atNs of roundTicks(0, durationNs, Math.max(2, area.width / 110))) {
      pen.text(formatNs(atNs), { x: xOf(atNs), y: heightPx - 7 }, { size: 11, colour: muted, align: 'center' });
    }
    pen.line(
      [area.y, area.y + area.height].map((y) => ({ x: xOf(shownNs), y })),
      { stroke: muted },
    );
    drawChart(pen, { lines: scaled, ticks, durationNs }, area, widthPx);
  };

  return (
    <figure className="line-chart" aria-label={title}>
      <figcaption className="chart-key">
        {scaled.map((line, index) => (
          <KeyEntry key={index} line={line} atNs={shownNs} />
        ))}
        <span className="muted">
          {title} at {formatNs(shownNs)}
        </span>
      </figcaption>
      <div ref={ref} className="chart-plot">
        {widthPx > 0 && (
          <svg
            viewBox={`0 0 ${widthPx} ${heightPx}`}
            aria-hidden
            onPointerMove={(event) =>
              setHoverNs(clamp((pointOf(event, size).x - area.x) / area.width, 0, 1) * durationNs)
            }
            onPointerLeave={() => setHoverNs(undefined)}
          >
            {drawnAsSvg(draw)}
          </svg>
        )}
      </div>
    </figure>
  );
}
