const KNUTH_FACTOR = 1111111111111111111n;
const FACTOR_HIGH32 = Number(KNUTH_FACTOR >> 32n);
const FACTOR_LOW32 = Number(BigInt.asUintN(32, KNUTH_FACTOR));
const MAX_UINT64 = 2n ** 64n - 1n;

/**
 * dd-trace-java's DeterministicSampler. It keeps a trace when `id × KNUTH_FACTOR mod 2^64` is at most `rate × 2^64`,
 * so every service that sees the trace comes to the same verdict without being told.
 */
export class DeterministicSampler {
  /** The largest hash that is kept. */
  readonly threshold: bigint;
  private readonly thresholdHigh32: number;
  private readonly thresholdLow32: number;

  constructor(readonly rate: number) {
    if (!(rate >= 0 && rate <= 1)) throw new RangeError(`A sample rate must be from 0 to 1, not ${rate}.`);
    this.threshold = rate === 1 ? MAX_UINT64 : BigInt(Math.floor(rate * 2 ** 64));
    this.thresholdHigh32 = Number(this.threshold >> 32n);
    this.thresholdLow32 = Number(BigInt.asUintN(32, this.threshold));
  }

  /** Takes the two unsigned halves of the trace id's low 64 bits. It avoids BigInt, which would allocate. */
  keeps(idHigh32: number, idLow32: number): boolean {
    const crossTerms = Math.imul(idHigh32, FACTOR_LOW32) + Math.imul(idLow32, FACTOR_HIGH32);
    const hashHigh32 = (highWordOfProduct(idLow32, FACTOR_LOW32) + crossTerms) >>> 0;
    if (hashHigh32 !== this.thresholdHigh32) return hashHigh32 < this.thresholdHigh32;
    return Math.imul(idLow32, FACTOR_LOW32) >>> 0 <= this.thresholdLow32;
  }
}

/** Bits 32 to 63 of `a × b`. Splitting `a` in two keeps each partial product exact in a double. */
function highWordOfProduct(a: number, b: number): number {
  const carry = Math.floor(((a & 0xffff) * b) / 0x10000);
  return Math.floor(((a >>> 16) * b + carry) / 0x10000);
}
