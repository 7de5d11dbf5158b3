import type { Remote } from 'comlink';
import type { Playback } from '../../content/types';
import type { Position } from '../../pipeline/run/position';
import type { LabApi } from '../../worker/lab.worker';
import type { FrameRequest, LoadResult, SceneRequest } from '../../worker/protocol';
import { FrameDecoder } from '../engine/frame-decoder';
import type { LabFrame } from '../engine/lab-frame';
import type { Setup } from '../state/store';

/**
 * Takes frames of the lab's runs from a worker of its own. Its time is that of the film and not of the machine, and its
 * frames are made for the picture's size and not for the screen's.
 */
export class Camera {
  /** How much of the film has been taken. */
  nowMs = 0;
  private decoder = new FrameDecoder([]);

  constructor(
    private readonly session: Remote<LabApi>,
    private readonly lanes: Setup['lanes'],
    private readonly scenes: SceneRequest[],
  ) {}

  /** Starts the film afresh at a position. */
  async start(at: Position, onProgress?: (share: number) => void): Promise<LabFrame> {
    const loaded: LoadResult = await this.session.open(
      this.lanes.map(({ scenario }) => scenario),
      at,
    );
    if (!loaded.ok) throw new Error(loaded.message);
    this.decoder = new FrameDecoder(loaded.infos);
    this.nowMs = 0;
    return this.arrive(onProgress);
  }

  async jumpTo(to: Position): Promise<LabFrame> {
    await this.session.move({ type: 'seek', to });
    return this.arrive();
  }

  /** Plays for `elapsedMs` of the film, or for less of the run if `playedMs` says so. */
  play(playback: Playback, elapsedMs: number, playedMs = elapsedMs): Promise<LabFrame> {
    this.nowMs += elapsedMs;
    return this.take({ ...playback, elapsedMs: playedMs });
  }

  private async arrive(onProgress?: (share: number) => void): Promise<LabFrame> {
    for (;;) {
      const frame = await this.take(undefined);
      if (frame.progress === undefined) return frame;
      onProgress?.(frame.progress);
    }
  }

  private async take(play: FrameRequest['play']): Promise<LabFrame> {
    const request = { play, scenes: this.scenes, isUnhurried: true };
    return this.decoder.decode(await this.session.transferFrame(request), request, this.nowMs);
  }
}
