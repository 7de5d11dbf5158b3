import { formatBytes, formatCount } from '../../content/words/format';
import { LIMITS } from '../limits';
import { StopReading } from './sink';

/** Copying a byte inside memory costs about this much less than decoding and scanning one. */
const COPIES_PER_DECODED_BYTE = 128;
/** Setting up a decompressor costs about as much as decoding this many bytes. */
const START_UP_BYTES = 16 * 1024;

/** Bounds the work that all the decompressors of one file may do together, however they are nested. */
export class ExpansionBudget {
  private leftBytes: number;

  constructor(private readonly freeBytes: number = LIMITS.freeExpansionBytes) {
    this.leftBytes = freeBytes;
  }

  earn(fileBytes: number): void {
    this.leftBytes += fileBytes * LIMITS.expansionRatio;
  }

  spend(outputBytes: number): void {
    this.leftBytes -= outputBytes;
    if (this.leftBytes >= 0) return;
    const limit = `${formatBytes(this.freeBytes)} plus ${formatCount(LIMITS.expansionRatio)} times its own size`;
    throw new StopReading('limit', `the file decompresses to more than ${limit}`);
  }

  spendOnStartUp(): void {
    this.spend(START_UP_BYTES);
  }

  spendOnCopying(copiedBytes: number): void {
    this.spend(copiedBytes / COPIES_PER_DECODED_BYTE);
  }
}
