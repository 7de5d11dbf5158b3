import type { LabFrame } from './lab-frame';

export type Paint = (frame: LabFrame, nowMs: number) => void;

/** `always` is for what costs next to nothing. During play, scenes share a budget, and backdrops take turns. */
const PRIORITIES = ['always', 'scene', 'backdrop'] as const;
export type PaintPriority = (typeof PRIORITIES)[number];

/** Script time. Rasterising costs about as much again, where there is no graphics card to do it. */
const SCENE_BUDGET_MS = 2;
/** For each scene on show. */
const BACKDROP_EVERY_MS = 100;
/** At a very low frame rate, every frame is crowded. */
const LONGEST_WAIT_MS = 250;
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

  /** With `isCrowded`, React has work in this frame too. A lone scene in motion never misses a frame. */
  paintSome(frame: LabFrame, nowMs: number, isCrowded: boolean): void {
    const longestWaiting = this.entries.toSorted((a, b) => a.paintedAtMs - b.paintedAtMs);
    const [always, scenes, [backdrop]] = PRIORITIES.map((wanted) =>
      longestWaiting.filter(({ priority }) => priority === wanted),
    );
    for (const entry of always) this.paint(entry, frame, nowMs);
    const paintsBackdrop =
      backdrop !== undefined &&
      nowMs - backdrop.paintedAtMs >= BACKDROP_EVERY_MS * scenes.length + (isCrowded ? LONGEST_WAIT_MS : 0);
    if (paintsBackdrop) this.paint(backdrop, frame, nowMs);

    const isLoneMotion = scenes.length === 1 && frame.lanes[0].haste < Infinity && !frame.isLagging;
    let leftMs = SCENE_BUDGET_MS;
    for (const scene of scenes) {
      leftMs -= scene.costMs;
      const hasRoom = !isCrowded && !paintsBackdrop && (scene === scenes[0] || leftMs > 0);
      if (hasRoom || isLoneMotion || nowMs - scene.paintedAtMs > LONGEST_WAIT_MS) this.paint(scene, frame, nowMs);
    }
  }

  private paint(entry: Entry, frame: LabFrame, nowMs: number): void {
    const startMs = performance.now();
    entry.paint(frame, nowMs);
    entry.costMs = entry.costMs * COST_MEMORY + (performance.now() - startMs) * (1 - COST_MEMORY);
    entry.paintedAtMs = nowMs;
  }
}
