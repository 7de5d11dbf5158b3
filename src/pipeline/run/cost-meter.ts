import type { ByteCount } from '../../units';
import type { Clock } from './clock';

/** What a design costs besides memory. Each adapter reports to it, so that any two buffers can be compared. */
export class CostMeter {
  writeCount = 0;
  writtenBytes = 0;
  largestWriteBytes = 0;
  private readonly isBlocked: Uint8Array;
  private blockedCount = 0;
  private blockedSinceNs = 0;
  private pastBlockedNs = 0;

  constructor(
    private readonly clock: Clock,
    writerCount: number,
  ) {
    this.isBlocked = new Uint8Array(writerCount);
  }

  /** For how long at least one writer has been kept waiting. */
  get blockedNs(): number {
    return this.pastBlockedNs + (this.blockedCount > 0 ? this.clock.nowNs - this.blockedSinceNs : 0);
  }

  /** The reader has passed on what it took in one go: a read, a saved half or a payload. An empty one is not counted. */
  wrote(sizeBytes: ByteCount): void {
    if (sizeBytes === 0) return;
    this.writeCount++;
    this.writtenBytes += sizeBytes;
    this.largestWriteBytes = Math.max(this.largestWriteBytes, sizeBytes);
  }

  /** Says whether a writer is waiting for room. Saying the same twice does no harm. */
  setBlocked(writer: number, isBlocked: boolean): void {
    if (this.isBlocked[writer] === Number(isBlocked)) return;
    this.isBlocked[writer] = Number(isBlocked);
    this.pastBlockedNs = this.blockedNs;
    this.blockedSinceNs = this.clock.nowNs;
    this.blockedCount += isBlocked ? 1 : -1;
  }
}
