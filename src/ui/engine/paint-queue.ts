import type { LabFrame } from './lab-frame';

export type Paint = (frame: LabFrame, nowMs: number) => void;

/** `always` is for what costs next to nothing. Backdrops, such as the timeline, change slowly and take turns in play. */
export type PaintPriority = 'always' | 'scene' | 'backdrop';

/** A backdrop's turn comes after this long for each that is on show. */
const BACKDROP_TURN_MS = 25;
/** Frames are late once they have been coming this far apart for a while, which is under 25 a second. */
const LATE_FRAME_MS = 40;
/** A longer wait is a pause or a hidden tab, and says nothing of the frame rate. */
const LONGEST_FRAME_MS = 500;
/** How much of the estimate of a frame's length survives each new frame. */
const FRAME_MEMORY = 0.9;
/** The script time that scenes share in a late frame. */
const LATE_BUDGET_MS = 8;

interface Entry {
  paint: Paint;
  priority: PaintPriority;
  paintedAtMs: number;
}

/** Paints every scene in every frame. Only while frames run late do costly scenes take turns, so that controls answer. */
export class PaintQueue {
  private entries: Entry[] = [];
  private frameMs = 0;
  private lastFrameAtMs = -Infinity;

  constructor(private readonly clock: () => number = () => performance.now()) {}

  add(paint: Paint, priority: PaintPriority): () => void {
    const entry = { paint, priority, paintedAtMs: -Infinity };
    this.entries = [...this.entries, entry];
    return () => void (this.entries = this.entries.filter((each) => each !== entry));
  }

  paintAll(frame: LabFrame, nowMs: number): void {
    for (const entry of this.entries) this.paint(entry, frame, nowMs);
  }

  paintInPlay(frame: LabFrame, nowMs: number): void {
    const sinceMs = nowMs - this.lastFrameAtMs;
    this.lastFrameAtMs = nowMs;
    if (sinceMs < LONGEST_FRAME_MS) this.frameMs = this.frameMs * FRAME_MEMORY + sinceMs * (1 - FRAME_MEMORY);

    for (const entry of this.longestWaiting('always')) this.paint(entry, frame, nowMs);
    const backdrops = this.longestWaiting('backdrop');
    if (backdrops.length > 0 && nowMs - backdrops[0].paintedAtMs >= BACKDROP_TURN_MS * backdrops.length) {
      this.paint(backdrops[0], frame, nowMs);
    }
    const stopAtMs = this.frameMs > LATE_FRAME_MS ? this.clock() + LATE_BUDGET_MS : Infinity;
    for (const scene of this.longestWaiting('scene')) {
      this.paint(scene, frame, nowMs);
      if (this.clock() > stopAtMs) break;
    }
  }

  private longestWaiting(priority: PaintPriority): Entry[] {
    return this.entries
      .filter((entry) => entry.priority === priority)
      .sort((a, b) => a.paintedAtMs - b.paintedAtMs || 0);
  }

  private paint(entry: Entry, frame: LabFrame, nowMs: number): void {
    entry.paint(frame, nowMs);
    entry.paintedAtMs = nowMs;
  }
}
