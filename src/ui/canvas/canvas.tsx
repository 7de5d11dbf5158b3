import { type CanvasHTMLAttributes, type ReactElement, useEffect, useRef } from 'react';
import type { Size } from '../controls/use-size';
import { engine } from '../engine/engine';
import type { LabFrame } from '../engine/lab-frame';
import type { PaintPriority } from '../engine/paint-queue';
import type { Point } from './geometry';
import { Painter } from './painter';
import { currentPalette } from './palette';

interface Props extends CanvasHTMLAttributes<HTMLCanvasElement> {
  size: Size;
  priority: PaintPriority;
  /** Called on the engine's animation frames, without React. Returning false leaves the last picture up. */
  isReady?(frame: LabFrame): boolean;
  draw(painter: Painter, frame: LabFrame, nowMs: number): void;
}

/** Where a pointer event is on a canvas, in design pixels. */
export function pointOf(event: { clientX: number; clientY: number; currentTarget: Element }, { zoom }: Size): Point {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: (event.clientX - left) / zoom, y: (event.clientY - top) / zoom };
}

/** Fills its positioned parent. It owns the pixel ratio and the repainting, so that a drawing is a plain function. */
export function Canvas({ size, priority, isReady, draw, ...attributes }: Props): ReactElement {
  const ref = useRef<HTMLCanvasElement>(null);
  const painterRef = useRef<Painter>(undefined);
  const fontGeneration = useRef(0);

  useEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context || size.widthPx === 0 || size.heightPx === 0) return;
    return engine.onPaint((frame, nowMs) => {
      if (isReady?.(frame) === false) return;
      const scale = size.zoom * devicePixelRatio;
      const [width, height] = [Math.round(size.widthPx * scale), Math.round(size.heightPx * scale)];
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      const palette = currentPalette();
      let painter = painterRef.current;
      if (painter?.palette !== palette || painter.scale !== scale || fontGeneration.current !== engine.fontGeneration) {
        fontGeneration.current = engine.fontGeneration;
        painter = painterRef.current = new Painter(context, palette, scale);
      }
      painter.clear();
      draw(painter, frame, nowMs);
    }, priority);
  }, [size, priority, isReady, draw]);

  return (
    <canvas
      ref={ref}
      {...attributes}
      style={{ position: 'absolute', inset: 0, width: '100%', height: '100%', ...attributes.style }}
    />
  );
}
