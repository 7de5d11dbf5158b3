import { bisector, max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { curveLinear, curveStepAfter, line } from 'd3-shape';
import { type ReactElement, useState } from 'react';
import { formatNs } from '../../content/words/format';
import { pointOf } from '../canvas/canvas';
import { useSize } from '../controls/use-size';

export interface Line {
  label: string;
  /** Nanoseconds and value, in order of time. */
  points: [number, number][];
  isLoss: boolean;
  /** Hues belong to writers, so lines differ by their dashes. */
  style: number;
}

interface Props {
  title: string;
  lines: Line[];
  durationNs: number;
  format(value: number): string;
  /** Puts ticks at round numbers of KiB, MiB and so on. */
  isBytes: boolean;
  isStepped: boolean;
  /** The least that the axis reaches. */
  minTop: number;
}

const DASHES = ['', '7 4', '1.5 4', '10 3 2 3'];
const MARGIN = { top: 8, right: 16, bottom: 20, left: 62 };
const MIN_HEIGHT_FOR_TICKS_PX = 70;

const byTime = bisector(([atNs]: [number, number]) => atNs);

function valueAt({ points }: Line, atNs: number): number {
  return points[Math.max(0, byTime.right(points, atNs) - 1)]?.[1] ?? NaN;
}

function strokeOf({ isLoss, style }: Line): { stroke: string; strokeDasharray: string } {
  return { stroke: isLoss ? 'var(--loss)' : 'var(--ink)', strokeDasharray: DASHES[style % DASHES.length] };
}

/** Lines of one unit over the run's time. The key gives their values under the pointer, or else at the playhead. */
export function LineChart({ title, lines, durationNs, format, isBytes, isStepped, minTop }: Props): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  const [hoverNs, setHoverNs] = useState<number>();
  const { widthPx, heightPx } = size;
  const top = Math.max(minTop, max(lines, ({ points }) => max(points, ([, value]) => value)) ?? 0);
  const grain = isBytes ? 1024 ** Math.floor(Math.log2(top) / 10) : 1;
  const tickCount = heightPx > MIN_HEIGHT_FOR_TICKS_PX ? Math.floor(heightPx / 40) : 1;
  const grains = scaleLinear()
    .domain([0, top / grain])
    .nice(tickCount);
  const x = scaleLinear([0, durationNs], [MARGIN.left, widthPx - MARGIN.right]).clamp(true);
  const y = scaleLinear([0, grains.domain()[1] * grain], [heightPx - MARGIN.bottom, MARGIN.top]);
  const yTicks = [
    ...new Map(
      grains
        .ticks(tickCount)
        .reverse()
        .map((tick) => [format(tick * grain), tick * grain]),
    ),
  ];
  const path = line(
    ([atNs]) => x(atNs),
    ([, value]) => y(value),
  )
    .defined(([, value]) => !Number.isNaN(value))
    .curve(isStepped ? curveStepAfter : curveLinear);
  const lastNs = max(lines, ({ points }) => points.at(-1)?.[0]) ?? 0;
  const shownNs = Math.min(hoverNs ?? Infinity, lastNs);

  return (
    <figure className="line-chart" aria-label={title}>
      <figcaption className="chart-key">
        {lines.map((each) => (
          <span key={each.label}>
            <svg viewBox="0 0 24 6" aria-hidden>
              <path d="M0,3H24" {...strokeOf(each)} />
            </svg>
            {each.label} <b className="mono">{format(valueAt(each, shownNs))}</b>
          </span>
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
            onPointerMove={(event) => setHoverNs(x.invert(pointOf(event, size).x))}
            onPointerLeave={() => setHoverNs(undefined)}
          >
            {yTicks.map(([label, tick]) => (
              <g key={label} transform={`translate(0,${y(tick)})`}>
                <line className="chart-grid" x1={MARGIN.left} x2={widthPx - MARGIN.right} />
                <text x={MARGIN.left - 6} dy="0.32em" textAnchor="end">
                  {label}
                </text>
              </g>
            ))}
            {x.ticks(Math.max(2, widthPx / 110)).map((tick) => (
              <text key={tick} x={x(tick)} y={heightPx - 4} textAnchor="middle">
                {formatNs(tick)}
              </text>
            ))}
            <line
              className="chart-rule"
              x1={x(shownNs)}
              x2={x(shownNs)}
              y1={MARGIN.top}
              y2={heightPx - MARGIN.bottom}
            />
            {lines.map((each) => (
              <g key={each.label}>
                <path className="chart-line" d={path(each.points) ?? ''} {...strokeOf(each)} />
                {!Number.isNaN(valueAt(each, shownNs)) && (
                  <circle cx={x(shownNs)} cy={y(valueAt(each, shownNs))} r="3" fill={strokeOf(each).stroke} />
                )}
              </g>
            ))}
          </svg>
        )}
      </div>
    </figure>
  );
}
