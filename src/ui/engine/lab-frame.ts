import type { RunEvent } from '../../pipeline/events/journal';
import type { BufferSettings } from '../../pipeline/scenario/scenario';
import type { FrameReader } from '../../worker/frame/frame-reader';
import type { PlayerStatus, RunInfo, SceneRequest } from '../../worker/protocol';

export interface ShownEvent extends RunEvent {
  /** When the page first saw it, or -Infinity if it should not be animated. */
  shownAtMs: number;
}

export interface Narration {
  /** The event that the line under the headline tells. */
  now: RunEvent | undefined;
  /** A step brought the playhead here, so the event leads. */
  isStepping: boolean;
}

export interface LaneFrame<Buffer = BufferSettings> {
  index: number;
  info: RunInfo<Buffer>;
  tables: FrameReader;
  /** What the scene's tables were made for. */
  request: SceneRequest | undefined;
  /** Recent events, and the latest of every kind, oldest first. */
  events: readonly ShownEvent[];
  /** How much faster than usual animations should run, as events come thicker. Infinity shows state alone. */
  haste: number;
  narration: Narration;
}

export interface LabFrame extends PlayerStatus {
  lanes: LaneFrame[];
}
