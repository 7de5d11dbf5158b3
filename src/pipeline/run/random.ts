import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** MurmurHash3's finalizer: spreads a 32-bit number evenly over all 32 bits. */
export function fmix32(value: number): number {
  let hash = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** An unsigned 32-bit hash of two numbers, for chance that must not depend on what else was drawn. */
export function hashPair(a: number, b: number): number {
  return fmix32(fmix32(a + 0x9e3779b9) + Math.imul(b, 0x27d4eb2f));
}

/** Each user of chance draws from a stream of its own, so that one never shifts another's numbers. */
export const Stream = { sink: -1, link: -2, buffer: -3, firstWriter: 0, firstBurst: 1 << 16 } as const;

export class Random {
  private readonly generator: { next(): number };

  constructor(seed: number, stream: number) {
    const key = hashPair(seed, stream);
    this.generator = xoroshiro128plusFromState([1, 2, 3, 4].map((part) => hashPair(key, part) | 0));
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    return (this.generator.next() >>> 2) / 2 ** 30;
  }

  /** Uniform over the integers from `min` to `max`, both included. */
  integer(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.fraction());
  }
}
