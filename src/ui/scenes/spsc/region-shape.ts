import type { Row } from '../../../worker/frame/table';
import { ENTRIES, NAME_BYTES, REGION } from '../../../worker/spsc/tables';
import type { Box } from '../../canvas/geometry';
import type { Input } from './input';

export type Entry = Readonly<Row<typeof ENTRIES>>;

/** The header and each index entry take this much. */
export const WORD_BYTES = 8;
const LEGIBLE_PX_PER_BYTE = 1.9;
const MAX_ENLARGED_SHARE = 0.7;

const utf8 = new TextDecoder();

/** The region as a column with offset 0 at its foot. If little of it is used, the free gap is drawn shortened. */
export class RegionShape {
  readonly region: Readonly<Row<typeof REGION>>;
  readonly entries: readonly Entry[];
  readonly pxPerByte: number;
  readonly isGapShortened: boolean;
  readonly indexEnd: number;
  /** With an invalid header there is no telling where the blobs start, and none is drawn. */
  readonly blobHead: number;

  constructor(
    private readonly input: Input,
    readonly box: Box,
  ) {
    this.region = input.tables.row(REGION);
    this.entries = input.tables.rows(ENTRIES);
    const { sizeBytes, nextId, blobHead, isValid } = this.region;
    this.indexEnd = WORD_BYTES * (nextId + 1);
    this.blobHead = isValid ? blobHead : sizeBytes;
    const truePx = box.height / sizeBytes;
    const usedBytes = this.indexEnd + sizeBytes - this.blobHead;
    const enlargedPx = Math.min(LEGIBLE_PX_PER_BYTE, (box.height * MAX_ENLARGED_SHARE) / usedBytes);
    this.isGapShortened = !input.isCompact && truePx < 1.2 && enlargedPx > truePx;
    this.pxPerByte = this.isGapShortened ? enlargedPx : truePx;
  }

  get gap(): Box {
    return this.boxOf(this.indexEnd, this.blobHead);
  }

  boxOf(from: number, to: number): Box {
    const isGap = from === this.indexEnd && to === this.blobHead;
    const isBlobs = from >= this.blobHead && !isGap;
    const y = this.yOf(to, isBlobs || isGap);
    return { ...this.box, y, height: this.yOf(from, isBlobs) - y };
  }

  entryBox({ id }: Entry): Box {
    return this.boxOf(WORD_BYTES * (id + 1), WORD_BYTES * (id + 2));
  }

  blobBox({ offset, sizeBytes }: Entry): Box | undefined {
    return offset < this.blobHead ? undefined : this.boxOf(offset, offset + sizeBytes);
  }

  nameOf({ textAt, textBytes, sizeBytes }: Entry): string {
    const text = utf8.decode(
      Uint8Array.from(this.input.tables.numbers(NAME_BYTES).subarray(textAt, textAt + textBytes)),
    );
    return textBytes < sizeBytes ? `${text}…` : text;
  }

  private yOf(offset: number, isFromTop: boolean): number {
    const { y, height } = this.box;
    return isFromTop ? y + (this.region.sizeBytes - offset) * this.pxPerByte : y + height - offset * this.pxPerByte;
  }
}
