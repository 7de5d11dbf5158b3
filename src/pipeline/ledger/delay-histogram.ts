const BINS_PER_DOUBLING = 32;
const DOUBLINGS = 54;
/** Just under the share by which a delay grows or shrinks from one bin to the next. */
const BIN_SHARE = 0.021;

/** Delays on a logarithmic scale: quantiles come out within about 1%, in fixed memory. */
export class DelayHistogram {
  private readonly bins = new Float64Array(BINS_PER_DOUBLING * DOUBLINGS);
  private count = 0;
  private totalNs = 0;
  /** The latest bin, and delays that are sure to be in it. Those of one read are alike, and a logarithm is slow. */
  private readonly latest = { bin: 0, aboveNs: 0, belowNs: 0 };

  add(delayNs: number): void {
    const { latest } = this;
    this.bins[delayNs > latest.aboveNs && delayNs < latest.belowNs ? latest.bin : this.binOf(delayNs)]++;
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

  private binOf(delayNs: number): number {
    const { latest } = this;
    if (delayNs < 1) return 0;
    const place = Math.log2(delayNs) * BINS_PER_DOUBLING;
    const within = place - Math.floor(place);
    latest.aboveNs = Math.max(1, delayNs * (1 - within * BIN_SHARE));
    latest.belowNs = delayNs * (1 + (1 - within) * BIN_SHARE);
    return (latest.bin = 1 + Math.floor(place));
  }
}
