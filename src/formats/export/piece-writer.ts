import { formatBytes } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';

export const PIECE_BYTES = 2 ** 20;

/** Gathers a file's bytes, and hands them on a piece at a time. The piece is reused, so `write` must not keep it. */
export class PieceWriter {
  readonly bytes = new Uint8Array(PIECE_BYTES);
  readonly view = new DataView(this.bytes.buffer);
  /** Where the next byte goes. Whoever writes into `bytes` moves it on. */
  at = 0;
  /** What has been handed on. */
  sizeBytes = 0;

  constructor(
    private readonly write: (piece: Uint8Array) => void,
    private readonly maxBytes: number,
  ) {}

  /** Makes room for up to a piece's worth, and returns where to write it. */
  reserve(sizeBytes: number): number {
    if (this.at + sizeBytes > PIECE_BYTES) this.flush();
    return this.at;
  }

  append(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.reserve(bytes.length));
    this.at += bytes.length;
  }

  fill(byte: number, sizeBytes: number): void {
    for (let left = sizeBytes; left > 0; left -= PIECE_BYTES) {
      const length = Math.min(left, PIECE_BYTES);
      const start = this.reserve(length);
      this.at = start + length;
      this.bytes.fill(byte, start, this.at);
    }
  }

  flush(): void {
    this.sizeBytes += this.at;
    if (this.sizeBytes > this.maxBytes) {
      throw new InputError(
        `The trace would be over the limit of ${formatBytes(this.maxBytes)}. Shorten the run, or lower the rates.`,
      );
    }
    this.write(this.bytes.subarray(0, this.at));
    this.at = 0;
  }
}
