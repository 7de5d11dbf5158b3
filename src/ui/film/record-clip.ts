import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_HIGH,
  type VideoCodec,
  WebMOutputFormat,
} from 'mediabunny';
import type { LabApi } from '../../worker/lab.worker';
import { Painter } from '../canvas/painter';
import { currentPalette } from '../canvas/palette';
import type { LabFrame } from '../engine/lab-frame';
import type { JobTools } from '../jobs/workers';
import { type LabDocument, useLab } from '../state/store';
import { BOARD, layOutBoard } from './board';
import { Camera } from './camera';
import { drawBoard } from './draw-board';
import { FRAME_MS, FRAMES_PER_SECOND, framesOf, type Range } from './frames';

export const CLIP_PIXELS = { width: 1920, height: 1080 };
const MAX_CLIP_MINUTES = 5;
/** The last picture stays for its animation to end, and to be read. */
const HELD_FRAMES = 1.5 * FRAMES_PER_SECOND;
const MAX_FRAMES = MAX_CLIP_MINUTES * 60 * FRAMES_PER_SECOND;

export interface Encoding {
  codec: VideoCodec;
  extension: 'mp4' | 'webm';
}

/** Slide programs want H.264 in MP4. Undefined if this browser can encode nothing. */
export async function findEncoding(): Promise<Encoding | undefined> {
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp8', 'vp9'], { ...CLIP_PIXELS, quality: QUALITY_HIGH });
  return codec === null ? undefined : { codec, extension: codec === 'avc' ? 'mp4' : 'webm' };
}

export interface Shoot {
  document: LabDocument;
  range: Range;
  encoding: Encoding;
  /** Shows each frame as it is drawn. */
  canvas: HTMLCanvasElement;
  onProgress(frameCount: number, ofFrames: number): void;
}

/** A rehearsal with no drawing tells how long the clip is, so that one too long is refused before any is encoded. */
async function countFrames(frames: AsyncGenerator<LabFrame>, isTooLong: boolean): Promise<number> {
  let count = 0;
  while (!isTooLong && count <= MAX_FRAMES && !(await frames.next()).done) count++;
  if (!isTooLong && count <= MAX_FRAMES) return count;
  const message = `At this speed the clip would be over ${MAX_CLIP_MINUTES} minutes long. Choose a shorter range, or play faster.`;
  throw Object.assign(new Error(message), { name: 'InputError' });
}

/** Draws and encodes one frame after another, at the present speed of play. */
export async function recordClip(
  { worker }: JobTools<LabApi>,
  shoot: Shoot,
  signal: AbortSignal,
): Promise<{ file: Blob; seconds: number }> {
  const { document, range, encoding, canvas, onProgress } = shoot;
  const state = useLab.getState();
  const { playback } = state;
  const context = Object.assign(canvas, CLIP_PIXELS).getContext('2d');
  if (context === null) throw new Error('the browser gave no canvas');
  const painter = new Painter(context, currentPalette(), CLIP_PIXELS.width / BOARD.width);
  const board = await layOutBoard(state, document, false);
  const isTooLong = playback.pace === 'clock' && (range.toNs - range.fromNs) / playback.speed > MAX_CLIP_MINUTES * 60e9;
  const total =
    HELD_FRAMES + (await countFrames(framesOf(new Camera(worker(), document.lanes, []), range, playback), isTooLong));

  const format =
    encoding.extension === 'mp4' ? new Mp4OutputFormat({ fastStart: 'in-memory' }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec: encoding.codec, quality: QUALITY_HIGH });
  output.addVideoTrack(source, { frameRate: FRAMES_PER_SECOND });
  signal.addEventListener('abort', () => void (output.state === 'started' && output.cancel()));
  await output.start();
  let count = 0;
  const add = async (frame: LabFrame, isPlaying: boolean): Promise<void> => {
    drawBoard(painter, board, frame, { nowMs: count * FRAME_MS, isPlaying });
    await source.add(count / FRAMES_PER_SECOND, 1 / FRAMES_PER_SECOND);
    onProgress(++count, total);
  };
  const camera = new Camera(
    worker(),
    document.lanes,
    board.columns.map(({ request }) => request),
  );
  let last: LabFrame | undefined;
  for await (last of framesOf(camera, range, playback)) await add(last, true);
  for (let held = 0; last !== undefined && held < HELD_FRAMES; held++) await add(last, false);
  await output.finalize();
  return {
    file: new Blob([output.target.buffer ?? ''], { type: format.mimeType }),
    seconds: count / FRAMES_PER_SECOND,
  };
}
