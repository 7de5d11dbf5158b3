import type { LabFrame } from './lab-frame';

export type Paint = (frame: LabFrame, nowMs: number) => void;

/** `always` is for what costs next to nothing. During play, scenes share a budget, and backdrops take turns. */
export type PaintPriority = 'always' | 'scene' | 'backdrop';

/** Script time. Rasterising costs about as much again, where there is no graphics card to do it. */
const SCENE_BUDGET_MS = 2;
const BACKDROP_EVERY_MS = 100;
/** How much of an estimate of cost survives each new measurement. */
const COST_MEMORY = 0.8;

interface Entry {
  paint: Paint;
  priority: PaintPriority;
  paintedAtMs: number;
  costMs: number;
}

/** Decides what is painted in each animation frame. A slow machine lowers each lane's rate, and stays responsive. */
export class PaintQueue {
  private entries: Entry[] = [];

  add(paint: Paint, priority: PaintPriority): () => void {
    const entry = { paint, priority, paintedAtMs: -Infinity, costMs: 0 };
    this.entries = [...this.entries, entry];
    return () => void (this.entries = this.entries.filter((each) => each !== entry));
  }

  paintAll(frame: LabFrame, nowMs: number): void {
    for (const entry of this.entries) this.paint(entry, frame, nowMs);
  }

  /** With `isCrowded`, React has work in this frame too, so only one scene is painted. */
  paintSome(frame: LabFrame, nowMs: number, isCrowded: boolean): void {
    const longestWaiting = this.entries.toSorted((a, b) => a.paintedAtMs - b.paintedAtMs);
    const backdrop = longestWaiting.find(({ priority }) => priority === 'backdrop');
    const paintsBackdrop = backdrop !== undefined && !isCrowded && nowMs - backdrop.paintedAtMs >= BACKDROP_EVERY_MS;
    if (paintsBackdrop) this.paint(backdrop, frame, nowMs);
    let leftMs = isCrowded ? 0 : SCENE_BUDGET_MS - (paintsBackdrop ? backdrop.costMs : 0);
    let sceneCount = 0;
    for (const entry of longestWaiting) {
      if (entry.priority === 'scene') leftMs -= entry.costMs;
      if (entry.priority === 'always' || (entry.priority === 'scene' && (sceneCount++ === 0 || leftMs > 0)))
        this.paint(entry, frame, nowMs);
    }
  }

  private paint(entry: Entry, frame: LabFrame, nowMs: number): void {
    const startMs = performance.now();
    entry.paint(frame, nowMs);
    entry.costMs = entry.costMs * COST_MEMORY + (performance.now() - startMs) * (1 - COST_MEMORY);
    entry.paintedAtMs = nowMs;
  }
}
