import type { Ring } from '../../buffers/sketch/ring';

/** How much room is in use in the fullest ring. It is asked after every beat, so it seldom looks at them all. */
export class FullestRing {
  private ring: Ring | undefined = undefined;
  /** No ring uses more than this. */
  private bound = 0;

  grew(ring: Ring): void {
    if (ring.used <= this.bound) return;
    this.ring = ring;
    this.bound = ring.used;
  }

  usedAmong(rings: readonly Ring[]): number {
    if (this.ring !== undefined && this.ring.used < this.bound) {
      this.bound = 0;
      for (const ring of rings) this.grew(ring);
    }
    return this.bound;
  }
}
