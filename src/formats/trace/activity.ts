const BUCKETS = 256;
const FIRST_BUCKET_NS = 2 ** 16;

/** Bytes over time, in a fixed number of buckets that double in width whenever the data outgrows them. */
export class Activity {
  private readonly buckets = new Float64Array(BUCKETS);
  private originNs = NaN;
  private bucketNs = FIRST_BUCKET_NS;

  add(atNs: number, sizeBytes: number): void {
    if (Number.isNaN(this.originNs)) this.originNs = atNs;
    const sinceNs = Math.max(atNs - this.originNs, 0);
    while (sinceNs >= this.bucketNs * BUCKETS) this.widen();
    this.buckets[Math.floor(sinceNs / this.bucketNs)] += sizeBytes;
  }

  /** The bytes in each of `slots` equal parts of a span. Those outside it go to the nearer end. */
  over(startNs: number, endNs: number, slots: number): number[] {
    const result = new Array<number>(slots).fill(0);
    this.buckets.forEach((sizeBytes, index) => {
      if (sizeBytes === 0) return;
      const position = (this.originNs + (index + 0.5) * this.bucketNs - startNs) / Math.max(endNs - startNs, 1);
      result[Math.min(Math.max(Math.floor(position * slots), 0), slots - 1)] += sizeBytes;
    });
    return result;
  }

  private widen(): void {
    const { buckets } = this;
    for (let index = 0; index < BUCKETS / 2; index++) buckets[index] = buckets[2 * index] + buckets[2 * index + 1];
    buckets.fill(0, BUCKETS / 2);
    this.bucketNs *= 2;
  }
}
