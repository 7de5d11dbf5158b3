const MAX_CALLS_PER_LOOK = 32;
/** Calls that took longer than this between them are heavy work, and the time is looked at after each again. */
const QUICK_MS = 0.5;

/** The end of a slice of work. Asking is cheap, since it only looks at the time now and then while work is light. */
export class Deadline {
  private callsPerLook = 1;
  /** The first call never looks, so every slice gets something done. */
  private callsLeft = 2;
  private lookedAtMs = performance.now();
  private readonly endMs: number;
  private isOver = false;

  constructor(budgetMs: number) {
    this.endMs = this.lookedAtMs + budgetMs;
  }

  hasPassed(): boolean {
    if (--this.callsLeft > 0) return this.isOver;
    const nowMs = performance.now();
    this.callsPerLook = nowMs - this.lookedAtMs < QUICK_MS ? Math.min(MAX_CALLS_PER_LOOK, this.callsPerLook * 2) : 1;
    this.callsLeft = this.callsPerLook;
    this.lookedAtMs = nowMs;
    return (this.isOver = nowMs >= this.endMs);
  }

  /** Takes steps until they run out, and returns their result. Undefined if the time ran out first. */
  finish<Result>(steps: Iterator<void, Result>): Result | undefined {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (this.hasPassed()) return undefined;
    }
  }
}
