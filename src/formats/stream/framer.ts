import type { ByteSink } from './sink';

const SMALL_CARRY_BYTES = 64 * 1024;

/**
 * Cuts a stream into frames that state their own length. Frames are handled where they lie; only one that straddles
 * two pushes is copied, into the carry.
 *
 *     push 1: | frame | frame | fra      push 2: me | frame | ...
 *                             '--- carry ---------'
 */
export abstract class Framer implements ByteSink {
  /** The end of the last whole frame. */
  offsetBytes = 0;
  private carry = new Uint8Array(SMALL_CARRY_BYTES);
  private carriedBytes = 0;
  private wantedBytes = 0;
  private skippedBytes = 0;
  private bytesToSkip = 0;

  /**
   * Handles the whole frames from `at` on, adding each to `offsetBytes`, and returns where they end. If bytes are left
   * over, it calls `want` or `skip` first.
   */
  protected abstract readFrames(bytes: Uint8Array, at: number): number;

  protected abstract cutOff(heldBytes: number): never;

  /** The unfinished frame needs at least this many bytes in all, which is more than there are. */
  protected want(sizeBytes: number): void {
    this.wantedBytes = sizeBytes;
  }

  /** The unfinished frame has this size, and its contents are of no interest. */
  protected skip(sizeBytes: number): void {
    this.bytesToSkip = sizeBytes;
  }

  /** Called once a skipped frame has passed in full. */
  protected skipped(): void {}

  push(bytes: Uint8Array): void {
    let at = 0;
    while (at < bytes.length) {
      if (this.bytesToSkip > 0) at += this.pass(bytes.length - at);
      else if (this.carriedBytes > 0) at = this.fillCarry(bytes, at);
      else {
        at = this.readFrames(bytes, at);
        if (at < bytes.length && this.bytesToSkip === 0) at = this.fillCarry(bytes, at);
      }
    }
  }

  end(): void {
    if (this.carriedBytes + this.skippedBytes > 0) this.cutOff(this.carriedBytes + this.skippedBytes);
  }

  private pass(availableBytes: number): number {
    const passed = Math.min(availableBytes, this.bytesToSkip - this.skippedBytes);
    this.skippedBytes += passed;
    if (this.skippedBytes === this.bytesToSkip) {
      this.offsetBytes += this.bytesToSkip;
      this.skippedBytes = this.bytesToSkip = 0;
      this.skipped();
    }
    return passed;
  }

  private fillCarry(bytes: Uint8Array, at: number): number {
    if (this.wantedBytes > this.carry.length) {
      const larger = new Uint8Array(this.wantedBytes);
      larger.set(this.carry.subarray(0, this.carriedBytes));
      this.carry = larger;
    }
    const part = bytes.subarray(at, at + this.wantedBytes - this.carriedBytes);
    this.carry.set(part, this.carriedBytes);
    this.carriedBytes += part.length;
    if (this.carriedBytes === this.wantedBytes) {
      const isWhole = this.readFrames(this.carry.subarray(0, this.carriedBytes), 0) > 0;
      if (this.bytesToSkip > 0) this.pass(this.carriedBytes);
      if (isWhole || this.bytesToSkip > 0) this.carriedBytes = 0;
    }
    return at + part.length;
  }
}
