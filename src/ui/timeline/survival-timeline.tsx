import { type PointerEvent, type ReactElement, useCallback, useRef, useState } from 'react';
import { formatClock, formatCount, formatNs } from '../../content/words/format';
import { LEDGER } from '../../worker/frame/core-tables';
import { Canvas, pointOf } from '../canvas/canvas';
import type { Painter } from '../canvas/painter';
import { type Tip, Tooltip } from '../controls/tooltip';
import { type Size, useSize } from '../controls/use-size';
import { engine } from '../engine/engine';
import { useFrame } from '../engine/frame-store';
import type { LabFrame, LaneFrame } from '../engine/lab-frame';
import { explainRecord } from '../state/selection';
import { seekToShare } from '../state/transport';
import { type Cell, cellAt } from './draw-survival';
import { drawTimeline, plotArea, type TimelineStyle } from './draw-timeline';
import { InterventionMarks } from './intervention-marks';
import { PlayheadLine } from './playhead-line';
import './timeline.css';

const DRAG_PX = 4;

function describeCell(cell: Cell, { info }: LaneFrame): string {
  const { produced, delivered, unusable, lost, shed } = cell;
  const { label, name } = info.roster.rows[cell.row];
  const fates = {
    delivered,
    'of them unusable': unusable,
    held: produced - delivered - lost - shed,
    lost,
    'dropped on purpose': shed,
  };
  const counts = Object.entries(fates).filter(([, count]) => count >= 0.5);
  return [
    `${label} ${name}, written around ${formatNs(((cell.bucket + 0.5) * info.durationNs) / info.bucketCount)}`,
    counts.map(([fate, count]) => `${formatCount(count)} ${fate}`).join(', '),
    ...(lost + shed > 0 ? ['Click to see why'] : []),
  ].join('\n');
}

/** The same position and figures, for the keyboard and for screen readers. The page's own keys move it. */
function Slider({ lane: index, size, style }: { lane: number; size: Size; style: TimelineStyle }): ReactElement | null {
  const frame = useFrame('summary');
  const lane = frame?.lanes[index];
  if (frame === undefined || lane === undefined) return null;
  const { durationNs } = lane.info;
  const { delivered, held, lost } = lane.tables.row(LEDGER);
  const figures =
    frame.progress !== undefined
      ? 'still simulating'
      : `${formatCount(delivered)} delivered, ${formatCount(held)} held, ${formatCount(lost)} lost`;
  return (
    <>
      <div
        className="timeline-slider"
        role="slider"
        tabIndex={0}
        aria-label="Playhead"
        aria-busy={frame.progress !== undefined}
        data-position={`${frame.position.atNs}+${frame.position.beat}`}
        aria-valuemin={0}
        aria-valuemax={durationNs / 1e6}
        aria-valuenow={Math.min(frame.position.atNs, durationNs) / 1e6}
        aria-valuetext={`${formatClock(frame.position.atNs, durationNs)}: ${figures}`}
      />
      {style === 'timeline' && <InterventionMarks lane={lane} size={size} />}
    </>
  );
}

/** One lane's "what survived". Dragging scrubs; clicking a loss also asks why. */
export function SurvivalTimeline({ lane: index, style }: { lane: number; style: TimelineStyle }): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  const [tip, setTip] = useState<Tip>();
  const press = useRef<{ clientX: number; cell: Cell | undefined }>(undefined);

  const draw = useCallback(
    (painter: Painter, { lanes }: LabFrame) => {
      const lane = lanes.at(index);
      if (lane) drawTimeline(painter, lane, plotArea(lane, size.widthPx, size.heightPx, style), style);
    },
    [index, size, style],
  );

  const follow = (event: PointerEvent): void => {
    const lane = engine.latest?.lanes[index];
    if (lane === undefined) return;
    const area = plotArea(lane, size.widthPx, size.heightPx, style);
    const point = pointOf(event, size);
    const cell = cellAt(lane, area, point);
    if (event.type === 'pointerdown') {
      event.currentTarget.setPointerCapture(event.pointerId);
      press.current = { clientX: event.clientX, cell };
    }
    const isScrubbing = press.current !== undefined;
    setTip(
      cell && !isScrubbing
        ? { text: describeCell(cell, lane), clientX: event.clientX, clientY: event.clientY }
        : undefined,
    );
    if (isScrubbing) seekToShare((point.x - area.x) / area.width);
  };
  const release = ({ clientX }: PointerEvent): void => {
    const { cell, clientX: startX = NaN } = press.current ?? {};
    press.current = undefined;
    if (cell === undefined || cell.lost + cell.shed === 0 || Math.abs(clientX - startX) > DRAG_PX) return;
    explainRecord({ writer: cell.exampleWriter, number: cell.exampleRecord }, index);
  };

  return (
    <div ref={ref} className={`survival ${style}`}>
      <Canvas
        className="result"
        size={size}
        priority="backdrop"
        draw={draw}
        aria-hidden
        onPointerDown={follow}
        onPointerMove={follow}
        onPointerUp={release}
        onPointerCancel={() => (press.current = undefined)}
        onPointerLeave={() => setTip(undefined)}
      />
      <PlayheadLine lane={index} size={size} style={style} />
      <Slider lane={index} size={size} style={style} />
      {tip && <Tooltip tip={tip} />}
    </div>
  );
}
