import { Painter } from '../canvas/painter';
import { currentPalette } from '../canvas/palette';
import { engine } from '../engine/engine';
import { useLab } from '../state/store';
import { pause, play } from '../state/transport';
import { CLIP_SIZE, drawClipFrame } from './draw-clip-frame';

const PIXEL_SCALE = 2;
const FRAMES_PER_SECOND = 30;
const BITS_PER_SECOND = 6e6;
/** The last picture stays long enough for its animation to end. */
const HOLD_MS = 1200;
export const MAX_CLIP_MINUTES = 5;

export function clipType(): string | undefined {
  const types = ['video/webm;codecs=vp8', 'video/webm'];
  return typeof MediaRecorder === 'undefined' ? undefined : types.find((type) => MediaRecorder.isTypeSupported(type));
}

/** Plays a time range at the present speed while recording it on `canvas`. Resolves to undefined if it is cancelled. */
export async function recordClip(
  canvas: HTMLCanvasElement,
  fromNs: number,
  toNs: number,
  signal: AbortSignal,
): Promise<Blob | undefined> {
  const { document } = useLab.getState();
  const context = Object.assign(canvas, {
    width: CLIP_SIZE.width * PIXEL_SCALE,
    height: CLIP_SIZE.height * PIXEL_SCALE,
  }).getContext('2d');
  if (document === undefined || context === null) return undefined;
  await engine.move({ type: 'seek', to: { atNs: fromNs, beat: 0 } });
  if (signal.aborted) return undefined;

  const painter = new Painter(context, currentPalette(), PIXEL_SCALE);
  const stream = canvas.captureStream(FRAMES_PER_SECOND);
  const recorder = new MediaRecorder(stream, { mimeType: clipType(), videoBitsPerSecond: BITS_PER_SECOND });
  const recorded = new Promise<Blob>((resolve) =>
    recorder.addEventListener('dataavailable', ({ data }) => resolve(data)),
  );
  let endsAtMs = performance.now() + MAX_CLIP_MINUTES * 60_000;
  const stopPainting = engine.onPaint((frame, nowMs) => {
    drawClipFrame(painter, frame, document, nowMs);
    if (frame.isEnded || frame.position.atNs >= toNs) {
      pause();
      endsAtMs = Math.min(endsAtMs, nowMs + HOLD_MS);
    }
    if (nowMs < endsAtMs) engine.repaint();
    else recorder.stop();
  });
  signal.addEventListener('abort', () => recorder.stop());
  recorder.start();
  play();

  const clip = await recorded;
  stopPainting();
  pause();
  for (const track of stream.getTracks()) track.stop();
  return signal.aborted ? undefined : clip;
}
