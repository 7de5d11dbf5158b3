const CALLS_PER_LOOK = 64;

/** The end of a slice of work. Asking is cheap, since it only looks at the time now and then. */
export class Deadline {
  private calls = 0;
  private isOver = false;
  private readonly endMs: number;

  constructor(budgetMs: number) {
    this.endMs = performance.now() + budgetMs;
  }

  hasPassed(): boolean {
    if (++this.calls % CALLS_PER_LOOK === 0) this.isOver = performance.now() >= this.endMs;
    return this.isOver;
  }
}
