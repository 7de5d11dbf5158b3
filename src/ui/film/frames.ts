import type { Playback } from '../../content/types';
import { NS_PER_MS } from '../../units';
import type { LabFrame } from '../engine/lab-frame';
import { END } from '../engine/positions';
import type { Camera } from './camera';

export const FRAMES_PER_SECOND = 30;
export const FRAME_MS = 1000 / FRAMES_PER_SECOND;
/** Winding down can take minutes, such as for a timeout. After this much of the film, it cuts to the end. */
const MAX_WIND_DOWN_MS = 4000;
/** Keeps a rounding error from leaving the last step a nanosecond short. */
const ROUNDING_NS = 0.001;

export interface Range {
  fromNs: number;
  /** A range that reaches the end of the workload takes in the winding down too. */
  toNs: number;
}

/** Every frame of a range, from one at its very start to one at its very end, however slow the machine is. */
export async function* framesOf(
  camera: Pick<Camera, 'start' | 'play' | 'jumpTo'>,
  { fromNs, toNs }: Range,
  playback: Playback,
): AsyncGenerator<LabFrame> {
  let frame = await camera.start({ atNs: fromNs, beat: 0 });
  const { durationNs } = frame.lanes[0].info;
  const endNs = toNs < durationNs ? toNs : Infinity;
  let windDownMs = 0;
  yield frame;
  while (!frame.isEnded && frame.position.atNs < endNs) {
    // By the clock, the last step can be cut to size. By events, one that goes too far is taken back.
    const leftMs =
      playback.pace === 'clock' ? (endNs - frame.position.atNs + ROUNDING_NS) / NS_PER_MS / playback.speed : Infinity;
    frame = await camera.play(playback, FRAME_MS, Math.min(FRAME_MS, leftMs));
    if (frame.position.atNs > endNs + 1) frame = await camera.jumpTo({ atNs: endNs, beat: 0 });
    if (frame.position.atNs >= durationNs && (windDownMs += FRAME_MS) > MAX_WIND_DOWN_MS)
      frame = await camera.jumpTo(END);
    yield frame;
  }
}
