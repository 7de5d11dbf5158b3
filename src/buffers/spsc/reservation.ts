import { SpscAssertionError } from './misuse';

/**
 * Room that SpscBuffer.reserve has promised to the writer. The buffer keeps no note of it: this object is all there
 * is. The original returns a new one from each Reserve; here the caller lends one, so that writing does not allocate.
 */
export class Reservation {
  /** False until Reserve fills it in, and again after Commit. */
  isOpen = false;
  /** The write pointer at the time of Reserve. */
  startPointer = 0;
  offset = 0;
  sizeBytes = 0;
  /** The bytes that lie before the end of storage. The rest start at offset 0. */
  firstPieceBytes = 0;
  writtenBytes = 0;

  get isSplit(): boolean {
    return this.firstPieceBytes < this.sizeBytes;
  }

  /** One or two runs of storage, each as [offset, length]. */
  regions(): [number, number][] {
    const regions: [number, number][] = [[this.offset, this.firstPieceBytes]];
    if (this.isSplit) regions.push([0, this.sizeBytes - this.firstPieceBytes]);
    return regions;
  }

  /** The original's destructor. There is no cancel: what was reserved has to be committed. */
  destroy(): void {
    if (this.isOpen) throw new SpscAssertionError('destroy-uncommitted');
  }
}
