const BINS_PER_DOUBLING = 32;
const DOUBLINGS = 54;

/** Delays on a logarithmic scale: quantiles come out within about 1%, in fixed memory. */
export class DelayHistogram {
  private readonly bins = new Float64Array(BINS_PER_DOUBLING * DOUBLINGS);
  private count = 0;
  private totalNs = 0;

  add(delayNs: number): void {
    this.bins[delayNs < 1 ? 0 : 1 + Math.floor(Math.log2(delayNs) * BINS_PER_DOUBLING)]++;
    this.count++;
    this.totalNs += delayNs;
  }

  /** NaN while there are no delays, as is a quantile. */
  get meanNs(): number {
    return this.totalNs / this.count;
  }

  quantileNs(share: number): number {
    if (this.count === 0) return NaN;
    let bin = 0;
    for (let seen = this.bins[0]; seen < share * this.count; seen += this.bins[bin]) bin++;
    return bin === 0 ? 0 : 2 ** ((bin - 0.5) / BINS_PER_DOUBLING);
  }
}
