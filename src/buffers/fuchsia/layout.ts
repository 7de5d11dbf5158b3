import { WORD_BYTES } from '../fxt/format';
import { readWord, writeHalves, writeWord } from '../fxt/words';

/** The values of the FIDL enum. The header stores one less. */
export const BufferingMode = Object.freeze({ oneshot: 1, circular: 2, streaming: 3 });
export type BufferingModeName = keyof typeof BufferingMode;

/** A half's number is also its area. */
export const Area = Object.freeze({ half0: 0, half1: 1, durable: 2 });

export const HEADER_BYTES = 128;
export const PAGE_BYTES = 4096;
const MAX_BUFFER_BYTES = 2 ** 32;
const MAX_DURABLE_BYTES = 2 ** 20;
const MAGIC_LOW = 0x68656164;
const MAGIC_HIGH = 0x627566ee;

/** Where each header field starts. `rollingDataEnd` is two words, one for each half. */
export const HeaderAt = Object.freeze({
  magic: 0,
  version: 8,
  bufferingMode: 10,
  wrappedCount: 12,
  totalSize: 16,
  durableSize: 24,
  rollingSize: 32,
  durableDataEnd: 40,
  rollingDataEnd: 48,
  droppedRecords: 64,
  reserved: 72,
});

export interface Layout {
  readonly mode: number;
  readonly totalBytes: number;
  readonly durableBytes: number;
  /** The size of one half. A oneshot buffer has only half 0. */
  readonly rollingBytes: number;
}

/** The header's changing fields, as stored. They lag the engine's own state while it runs. */
export interface StoredHeader {
  wrappedCount: number;
  durableDataEnd: number;
  rollingDataEnd: [number, number];
  droppedRecords: number;
}

export function isBufferingMode(mode: number): boolean {
  return Object.values<number>(BufferingMode).includes(mode);
}

/** How a buffer is divided, or undefined if the engine refuses its mode or size. */
export function computeLayout(mode: number, totalBytes: number): Layout | undefined {
  const isLegalSize = totalBytes >= PAGE_BYTES && totalBytes <= MAX_BUFFER_BYTES && totalBytes % PAGE_BYTES === 0;
  if (!isBufferingMode(mode) || !isLegalSize) return undefined;
  const isOneshot = mode === BufferingMode.oneshot;
  const durableBytes = isOneshot ? 0 : Math.min(totalBytes / 16, MAX_DURABLE_BYTES);
  const rollingBytes = (totalBytes - HEADER_BYTES - durableBytes) / (isOneshot ? 1 : 2);
  return Object.freeze({ mode, totalBytes, durableBytes, rollingBytes });
}

export function areaOffset(layout: Layout, area: number): number {
  return area === Area.durable ? HEADER_BYTES : HEADER_BYTES + layout.durableBytes + area * layout.rollingBytes;
}

export function areaBytes(layout: Layout, area: number): number {
  if (area === Area.durable) return layout.durableBytes;
  return area === Area.half1 && layout.mode === BufferingMode.oneshot ? 0 : layout.rollingBytes;
}

/** Where the header keeps an area's data end. */
export function dataEndAt(area: number): number {
  return area === Area.durable ? HeaderAt.durableDataEnd : HeaderAt.rollingDataEnd + area * WORD_BYTES;
}

export function resetHeader(view: DataView, layout: Layout): void {
  for (let at = 0; at < HEADER_BYTES; at += WORD_BYTES) writeWord(view, at, 0);
  writeHalves(view, HeaderAt.magic, MAGIC_LOW, MAGIC_HIGH);
  view.setUint8(HeaderAt.bufferingMode, layout.mode - 1);
  writeWord(view, HeaderAt.totalSize, layout.totalBytes);
  writeWord(view, HeaderAt.durableSize, layout.durableBytes);
  writeWord(view, HeaderAt.rollingSize, layout.rollingBytes);
}

export function readHeader(view: DataView): StoredHeader {
  return {
    wrappedCount: view.getUint32(HeaderAt.wrappedCount, true),
    durableDataEnd: readWord(view, dataEndAt(Area.durable)),
    rollingDataEnd: [readWord(view, dataEndAt(Area.half0)), readWord(view, dataEndAt(Area.half1))],
    droppedRecords: readWord(view, HeaderAt.droppedRecords),
  };
}

/** Whether a reader that expects this layout accepts the header. One bad field costs the whole buffer. */
export function isHeaderValid(view: DataView, layout: Layout): boolean {
  const hasConstants =
    view.getUint32(HeaderAt.magic, true) === MAGIC_LOW &&
    view.getUint32(HeaderAt.magic + 4, true) === MAGIC_HIGH &&
    view.getUint16(HeaderAt.version, true) === 0 &&
    view.getUint8(HeaderAt.bufferingMode) === layout.mode - 1 &&
    readWord(view, HeaderAt.totalSize) === layout.totalBytes &&
    readWord(view, HeaderAt.durableSize) === layout.durableBytes &&
    readWord(view, HeaderAt.rollingSize) === layout.rollingBytes;
  return (
    hasConstants &&
    Object.values(Area).every((area) => {
      const end = readWord(view, dataEndAt(area));
      return end % WORD_BYTES === 0 && end <= areaBytes(layout, area);
    })
  );
}

/** The areas that a reader visits, oldest data first, going by the wrapped count in the header. */
export function areasInReadOrder(wrappedCount: number): number[] {
  const current = wrappedCount % 2;
  return wrappedCount > 0 ? [Area.durable, 1 - current, current] : [Area.durable, current];
}
