import type { RunObserver } from '../events/observer';
import type { Cause } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';

/** Estimates the share of the bytes that was lost or unusable. Each record weighs the mean of its writer's. */
export class LossWeigher implements RunObserver {
  private readonly writers: { produced: number; sizeBytes: number; lost: number }[];

  constructor(writerCount: number) {
    this.writers = Array.from({ length: writerCount }, () => ({ produced: 0, sizeBytes: 0, lost: 0 }));
  }

  get lostShare(): number {
    let [allBytes, lostBytes] = [0, 0];
    for (const { produced, sizeBytes, lost } of this.writers) {
      allBytes += sizeBytes;
      if (lost > 0) lostBytes += (sizeBytes * lost) / produced;
    }
    return lostBytes / Math.max(1, allBytes);
  }

  onProduced({ writer, sizeBytes }: OfferedRecord): void {
    this.writers[writer].produced++;
    this.writers[writer].sizeBytes += sizeBytes;
  }

  onDelivered(writer: number, _number: number, _sizeBytes: number, _producedNs: number, isUsable: boolean): void {
    if (!isUsable) this.writers[writer].lost++;
  }

  onLost(writer: number, _number: number, { intended }: Cause): void {
    if (!intended) this.writers[writer].lost++;
  }
}
