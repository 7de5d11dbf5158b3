const WINDOW_NS = 1e9;

/** dd-trace-java's SimpleRateLimiter, created at time 0: so many tokens in each whole second, and none carried over. */
export class RateLimiter {
  private readonly tokensPerWindow: number;
  private window = 0;
  private tokensSpent = 0;

  constructor(limitPerSecond: number) {
    this.tokensPerWindow = Math.max(1, limitPerSecond);
  }

  /** Spends a token if one is left. Time must not go backwards. */
  tryAcquire(nowNs: number): boolean {
    const window = Math.floor(nowNs / WINDOW_NS);
    if (window !== this.window) {
      this.window = window;
      this.tokensSpent = 0;
    }
    if (this.tokensSpent >= this.tokensPerWindow) return false;
    this.tokensSpent++;
    return true;
  }
}
