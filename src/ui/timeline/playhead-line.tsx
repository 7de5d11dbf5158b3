import { type ReactElement, useEffect, useRef } from 'react';
import type { Size } from '../controls/use-size';
import { engine } from '../engine/engine';
import { plotArea, type TimelineStyle, xOf } from './draw-timeline';

/** It moves in every frame, over rows that are redrawn far less often. */
export function PlayheadLine({
  lane: index,
  size,
  style,
}: {
  lane: number;
  size: Size;
  style: TimelineStyle;
}): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(
    () =>
      engine.onPaint(({ lanes, position }) => {
        const lane = lanes.at(index);
        if (lane === undefined || ref.current === null) return;
        const x = xOf(lane, plotArea(lane, size.widthPx, size.heightPx, style), position.atNs);
        ref.current.style.transform = `translateX(${Math.round(x * size.zoom * devicePixelRatio) / devicePixelRatio}px)`;
      }),
    [index, size, style],
  );
  return <div ref={ref} className="playhead-line" />;
}
