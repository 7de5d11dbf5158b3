import { formatBytes } from '../../content/words/format';
import { LIMITS } from '../limits';
import type { ExpansionBudget } from './expansion-budget';
import { Framer } from './framer';
import { StopReading } from './sink';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const SHORTEST_HEADER_BYTES = 6;
const SKIPPABLE_HEADER_BYTES = 8;
const BLOCK_HEADER_BYTES = 3;
const CHECKSUM_BYTES = 4;
const RUN_LENGTH_BLOCK = 1;

function littleEndian(bytes: Uint8Array, at: number, sizeBytes: number): number {
  let value = 0;
  for (let index = sizeBytes - 1; index >= 0; index--) value = value * 256 + bytes[at + index];
  return value;
}

function isSkippable(magic: number): boolean {
  return magic >>> 4 === SKIPPABLE_MAGIC >>> 4;
}

export function startsWithZstd(head: Uint8Array): boolean {
  const magic = head.length >= 4 ? littleEndian(head, 0, 4) : 0;
  return magic === FRAME_MAGIC || isSkippable(magic);
}

/**
 * Reads the headers of a zstd stream ahead of the decoder, which allocates whatever window a frame asks for and
 * shifts all of it after every block. A few bytes could otherwise cost gigabytes.
 *
 *     | magic | flags | window | dictionary | content size | block ... last block | checksum |
 */
export class ZstdGuard extends Framer {
  private isInFrame = false;
  private hasChecksum = false;
  private windowBytes = 0;

  constructor(private readonly budget: ExpansionBudget) {
    super();
  }

  override end(): void {
    super.end();
    if (this.isInFrame) this.cutOff();
  }

  protected cutOff(): never {
    throw new StopReading('cut-off', 'the zstd data ends early');
  }

  protected readFrames(bytes: Uint8Array, at: number): number {
    while (at < bytes.length) {
      const sizeBytes = this.isInFrame ? this.readBlockHeader(bytes, at) : this.readFrameHeader(bytes, at);
      if (sizeBytes === 0) break;
      if (at + sizeBytes > bytes.length) {
        this.skip(sizeBytes);
        break;
      }
      at += sizeBytes;
    }
    return at;
  }

  private has(bytes: Uint8Array, at: number, sizeBytes: number): boolean {
    this.want(sizeBytes);
    return at + sizeBytes <= bytes.length;
  }

  // These two return the size of what the header opens, or 0 if the header is not all there.

  private readFrameHeader(bytes: Uint8Array, at: number): number {
    if (!this.has(bytes, at, SHORTEST_HEADER_BYTES)) return 0;
    const magic = littleEndian(bytes, at, 4);
    if (isSkippable(magic)) {
      return this.has(bytes, at, SKIPPABLE_HEADER_BYTES) ? SKIPPABLE_HEADER_BYTES + littleEndian(bytes, at + 4, 4) : 0;
    }
    if (magic !== FRAME_MAGIC) throw new StopReading('damaged', 'the zstd data is not valid');
    const flags = bytes[at + 4];
    const isSingleSegment = (flags & 0x20) !== 0;
    const sizeFieldBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][flags >> 6];
    const headerBytes = (isSingleSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3] + sizeFieldBytes;
    if (!this.has(bytes, at, headerBytes)) return 0;
    this.windowBytes = isSingleSegment
      ? littleEndian(bytes, at + headerBytes - sizeFieldBytes, sizeFieldBytes)
      : 2 ** (10 + (bytes[at + 5] >> 3)) * (1 + (bytes[at + 5] & 7) / 8);
    if (this.windowBytes > LIMITS.zstdWindowBytes) {
      const limit = formatBytes(LIMITS.zstdWindowBytes);
      throw new StopReading('limit', `the zstd window is over ${limit} (run "zstd -d --long=31" on the file first)`);
    }
    this.hasChecksum = (flags & 4) !== 0;
    this.isInFrame = true;
    return headerBytes;
  }

  private readBlockHeader(bytes: Uint8Array, at: number): number {
    if (!this.has(bytes, at, BLOCK_HEADER_BYTES)) return 0;
    const header = littleEndian(bytes, at, BLOCK_HEADER_BYTES);
    this.budget.spendOnCopying(this.windowBytes);
    this.isInFrame = (header & 1) === 0;
    const contentBytes = ((header >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : header >> 3;
    return BLOCK_HEADER_BYTES + contentBytes + (this.hasChecksum && !this.isInFrame ? CHECKSUM_BYTES : 0);
  }
}
