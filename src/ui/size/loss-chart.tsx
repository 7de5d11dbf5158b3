import { extent, least, max, range } from 'd3-array';
import { scaleLinear, scaleLog } from 'd3-scale';
import { area, line } from 'd3-shape';
import { type KeyboardEvent, type ReactElement, useState } from 'react';
import { formatShare } from '../../content/words/format';
import { formatSetting, type Sweepable } from '../../content/sizing/settings';
import { formatSpread, lossTitle, type SizingQuestion } from '../../content/sizing/wording';
import type { SweepPoint } from '../../pipeline/sizing/types';
import { pointOf } from '../canvas/canvas';
import { useSize } from '../controls/use-size';
import '../stats/chart.css';

interface Props {
  question: SizingQuestion;
  points: readonly SweepPoint[];
  best: SweepPoint | undefined;
}

const MARGIN = { top: 36, right: 28, bottom: 40, left: 58 };
const INSET_PX = 14;
const TICK_PITCH_PX = 70;
const MIN_TOP_SHARE = 0.01;

/** Powers of two for bytes and counts, and 1, 2, 5 for the rest, thinned to fit. They are round in real units. */
function ticksOf({ field, scale }: Sweepable, [low, high]: number[], room: number): number[] {
  const isBinary = field.unit === 'bytes' || field.unit === 'count';
  const within = (ticks: number[]): number[] =>
    ticks.map((tick) => tick / scale).filter((tick) => tick >= low && tick <= high);
  const decades = range(-3, 10).map((power) => 10 ** power);
  const ticks = within(isBinary ? range(45).map((n) => 2 ** n) : decades.flatMap((n) => [n, 2 * n, 5 * n]));
  if (ticks.length <= room) return ticks;
  return isBinary ? ticks.filter((_, index) => index % Math.ceil(ticks.length / room) === 0) : within(decades);
}

function Dot({ x, y, meetsGoal }: { x: number; y: number; meetsGoal: boolean }): ReactElement {
  return <circle className={meetsGoal ? 'size-meets' : 'size-misses'} cx={x} cy={y} r="3.5" />;
}

function Key({ title }: { title: string }): ReactElement {
  const entries = [
    ['mean of the seeds', <path key="" className="size-mean" d="M0,5H24" />],
    ['best to worst seed', <rect key="" className="size-spread" width="24" height="10" />],
    ['misses the goal', <Dot key="" x={18} y={5} meetsGoal={false} />],
    ['meets it', <Dot key="" x={18} y={5} meetsGoal />],
  ] as const;
  return (
    <figcaption className="chart-key">
      <span className="size-title">{title[0].toUpperCase() + title.slice(1)}</span>
      {entries.map(([label, shape]) => (
        <span key={label} className="muted">
          <svg viewBox="0 0 24 10" aria-hidden>
            {shape}
          </svg>
          {label}
        </span>
      ))}
    </figcaption>
  );
}

/** Loss against the setting. The arrow keys, like the pointer, read out each value that was tried. */
export function LossChart({ question, points: unsorted, best }: Props): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  const [pickedValue, setPickedValue] = useState<number>();
  const { setting, goal } = question;
  const { widthPx, heightPx } = size;
  const points = unsorted.toSorted((a, b) => a.value - b.value);
  const [left, right, bottom] = [MARGIN.left, widthPx - MARGIN.right, heightPx - MARGIN.bottom];
  const centre = setting.current || setting.field.max;
  const [low = centre, high = centre] = extent(points, ({ value }) => value);
  const x = scaleLog(high / low < 2 ? [low / 2, high * 2] : [low, high], [left + INSET_PX, right - INSET_PX]);
  const limit = goal.kind === 'under' ? Math.min(1, Math.max(0, goal.share)) : 0;
  const top = Math.max(MIN_TOP_SHARE, limit, max(points, ({ worstLoss }) => worstLoss) ?? 1);
  const y = scaleLinear([0, top], [bottom, MARGIN.top]).nice(5);
  const xOf = ({ value }: SweepPoint): number => x(value);
  const spread = area(
    xOf,
    ({ leastLoss }) => y(leastLoss),
    ({ worstLoss }) => y(worstLoss),
  );
  const picked = points.find(({ value }) => value === pickedValue);
  const current = points.find(({ value }) => value === setting.current);
  const reading =
    picked &&
    `${formatSetting(setting, picked.value)}: ${formatSpread(picked)} lost${picked.trials.length > 1 ? `, mean ${formatShare(picked.meanLoss)} of ${picked.trials.length} seeds` : ' on the one seed run'}. ${picked.meetsGoal ? 'Meets' : 'Misses'} the goal.`;

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step === undefined) return;
    event.stopPropagation();
    const next = picked ? points[points.indexOf(picked) + step] : (best ?? points[0]);
    if (next) setPickedValue(next.value);
  };
  const flag = (point: SweepPoint, text: string, className: string, level: number): ReactElement => (
    <g className={className} transform={`translate(${xOf(point)},0)`}>
      <line y1={level + 4} y2={bottom} />
      <text y={level} textAnchor={xOf(point) > right - 40 ? 'end' : 'middle'} dx={xOf(point) > right - 40 ? 20 : 0}>
        {text} {formatSetting(setting, point.value)}
      </text>
    </g>
  );
  // Two flags that are close take turns in height, and the lower one keeps clear of the other's pole.
  const isCrowded = best && current && Math.abs(xOf(best) - xOf(current)) < 110;

  return (
    <figure className="line-chart size-chart" aria-label={`Loss against ${setting.label}`}>
      <Key title={lossTitle(question)} />
      <div
        ref={ref}
        className="chart-plot"
        tabIndex={0}
        role="group"
        aria-label="The values tried. Use the arrow keys."
        onKeyDown={onKeyDown}
        onBlur={() => setPickedValue(undefined)}
      >
        {widthPx > 0 && (
          <svg
            viewBox={`0 0 ${widthPx} ${heightPx}`}
            aria-hidden
            onPointerMove={(event) => {
              const pointer = pointOf(event, size);
              setPickedValue(least(points, (point) => Math.abs(xOf(point) - pointer.x))?.value);
            }}
            onPointerLeave={() => setPickedValue(undefined)}
          >
            {y.ticks(5).map((tick) => (
              <g key={tick} transform={`translate(0,${y(tick)})`}>
                <line className="chart-grid" x1={left} x2={right} />
                <text x={left - 8} dy="0.32em" textAnchor="end">
                  {formatShare(tick)}
                </text>
              </g>
            ))}
            {ticksOf(setting, x.domain(), (right - left) / TICK_PITCH_PX).map((tick) => (
              <g key={tick} transform={`translate(${x(tick)},${bottom})`}>
                <line className="chart-rule" y2="5" />
                <text y="18" textAnchor="middle">
                  {formatSetting(setting, tick)}
                </text>
              </g>
            ))}
            <text x={(left + right) / 2} y={heightPx - 4} textAnchor="middle">
              {setting.label}, on a logarithmic scale
            </text>
            {limit > 0 && (
              <g className="size-limit" transform={`translate(0,${y(limit)})`}>
                <line x1={left} x2={right} />
                <text
                  x={setting.field.safer === 'larger' ? left + 4 : right - 4}
                  y="-5"
                  textAnchor={setting.field.safer === 'larger' ? 'start' : 'end'}
                >
                  goal: under {formatShare(limit)}
                </text>
              </g>
            )}
            <path className="size-spread" d={spread(points) ?? ''} />
            {best && flag(best, best === current ? 'now, and safe at' : 'safe at', 'size-best', isCrowded ? 12 : 26)}
            {current && current !== best && flag(current, 'now', 'size-current', 26)}
            <path className="size-mean" d={line(xOf, ({ meanLoss }) => y(meanLoss))(points) ?? ''} />
            {points.map((point) => (
              <Dot key={point.value} x={xOf(point)} y={y(point.meanLoss)} meetsGoal={point.meetsGoal} />
            ))}
            {picked && <circle className="size-picked" cx={xOf(picked)} cy={y(picked.meanLoss)} r="7" />}
          </svg>
        )}
        <p
          className={reading ? 'tooltip size-reading' : 'visually-hidden'}
          aria-live="polite"
          style={
            picked && {
              left: `${Math.min(78, Math.max(22, (100 * xOf(picked)) / widthPx))}%`,
              top: `${(100 * y(picked.worstLoss)) / heightPx}%`,
            }
          }
        >
          {reading}
        </p>
      </div>
    </figure>
  );
}
