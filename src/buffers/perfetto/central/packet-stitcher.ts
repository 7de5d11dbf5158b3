import type { PacketView } from './central-buffer';
import { copyBytes } from '../../copy-bytes';

/** One huge packet should not weigh on every later checkpoint. */
const MAX_IDLE_BYTES = 2 ** 20;

/** Joins the pieces of a packet in an array that is reused from one packet to the next. */
export class PacketStitcher {
  private bytes = new Uint8Array(0);
  length = 0;

  begin(): void {
    this.length = 0;
  }

  append(source: Uint8Array, start: number, end: number): void {
    const length = this.length + end - start;
    if (length > this.bytes.length) {
      const grown = new Uint8Array(Math.max(length, 2 * this.bytes.length));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    copyBytes(source, start, end - start, this.bytes, this.length);
    this.length = length;
  }

  lendTo(packet: PacketView): void {
    packet.bytes = this.bytes;
    packet.start = 0;
    packet.length = this.length;
  }

  trim(): void {
    if (this.bytes.length > MAX_IDLE_BYTES) this.bytes = new Uint8Array(0);
  }
}
