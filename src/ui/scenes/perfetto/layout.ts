import type { PERFETTO_EVENTS } from '../../../pipeline/perfetto/vocabulary';
import type { PerfettoSettings } from '../../../pipeline/perfetto/settings';
import type { CORE_EVENTS } from '../../../pipeline/events/vocabulary';
import type { Row } from '../../../worker/frame/table';
import { PRODUCERS, RINGS, THREADS, SERVICE } from '../../../worker/perfetto/tables';
import { type Box, centreOf, clamp, type Point } from '../../canvas/geometry';
import type { SceneInput } from '../kit/scene';
import { RingTrack, RowsTrack, type Track } from '../kit/track';
import { isZoomedIn, type Zoomable } from '../kit/zoom';

export type Events = typeof PERFETTO_EVENTS & typeof CORE_EVENTS;
export type Input = SceneInput<PerfettoSettings, Events>;

export interface RingLayout {
  ring: Row<typeof RINGS>;
  track: Track;
  area: Box;
  /** The whole buffer, when the track shows only part of it. */
  overview: Box | undefined;
}

export interface MemoryLayout {
  producer: Row<typeof PRODUCERS>;
  box: Box;
  cells: Box[];
}

/** Left to right: writers, shared memory, the service, the central buffers, the file. A compact scene has only rings. */
export interface Layout {
  pills: { thread: Row<typeof THREADS>; box: Box }[];
  memories: MemoryLayout[];
  service: Point;
  rings: RingLayout[];
  reader: Point;
  tape: Box | undefined;
  /** Where the columns' headings go. */
  headingY: number;
}

/** The foot of the side columns is kept for tallies. */
export const TALLY_PX = 16;

const MARGIN_PX = 2;
const TOP_PX = 30;
const MEMORY_PADDING_PX = 6;
const MEMORY_CAPTION_PX = 20;
const TAPE_WIDTH_PX = 46;
const ROW_LABEL_PX = 52;
const PAGE_BYTES = 4096;
const TALLEST_ROW_PX = 96;

function layOutPills(input: Input, area: Box): Layout['pills'] {
  const threads = input.tables.rows(THREADS);
  const pitch = Math.min(66, area.height / Math.max(1, threads.length));
  const height = clamp(pitch - 17, 16, 30);
  const top = area.y + (area.height - pitch * threads.length + pitch - height) / 2 - 4;
  return threads.map((thread, index) => ({ thread, box: { ...area, y: top + index * pitch, height } }));
}

/** The grid with the largest cells that fits, with cells a little taller than wide. */
function layOutPages(producer: Row<typeof PRODUCERS>, area: Box): MemoryLayout {
  const [width, height] = [area.width - 2 * MEMORY_PADDING_PX, area.height - 2 * MEMORY_PADDING_PX - MEMORY_CAPTION_PX];
  const { cellCount } = producer;
  const sizeAt = (columns: number): number => Math.min(width / columns, height / Math.ceil(cellCount / columns) / 1.25);
  let columns = Math.min(2, cellCount);
  while (columns < cellCount && sizeAt(columns + 1) > sizeAt(columns)) columns++;
  const rows = Math.ceil(cellCount / columns);
  const pitch = { x: width / columns, y: Math.min(height / rows, (width / columns) * 1.7, 68) };
  const gap = clamp(pitch.x / 9, 1, 4);
  const boxHeight = rows * pitch.y + 2 * MEMORY_PADDING_PX;
  const box = { ...area, y: area.y + (area.height - MEMORY_CAPTION_PX - boxHeight) / 2, height: boxHeight };
  const cells = Array.from({ length: cellCount }, (_, cell) => ({
    x: box.x + MEMORY_PADDING_PX + (cell % columns) * pitch.x + gap / 2,
    y: box.y + MEMORY_PADDING_PX + Math.floor(cell / columns) * pitch.y + gap / 2,
    width: pitch.x - gap,
    height: pitch.y - gap,
  }));
  return { producer, box, cells };
}

function layOutRing(input: Input, ring: Row<typeof RINGS>, area: Box, isShared: boolean): RingLayout {
  const { sizeBytes, windowStart, windowBytes } = ring;
  const isZoomed = isZoomedIn(ring);
  if (input.view !== 'rows' && !isZoomed) {
    const margin = input.isCompact || isShared ? 16 : 27;
    // A pointer's label is wider than it is tall, and must fit between the ring and the side columns.
    const sideMargin = input.isCompact || isShared ? margin : 46;
    const radius = Math.max(30, Math.min(area.height / 2 - margin, area.width / 2 - sideMargin));
    return { ring, area, overview: undefined, track: new RingTrack(centreOf(area), radius, radius * 0.27, sizeBytes) };
  }
  const overview = isZoomed
    ? { x: area.x + ROW_LABEL_PX, y: area.y + 28, width: area.width - ROW_LABEL_PX - 8, height: 10 }
    : undefined;
  const top = isZoomed ? 44 : 24;
  const rows = {
    x: area.x + ROW_LABEL_PX,
    y: area.y + top,
    width: area.width - ROW_LABEL_PX - 8,
    height: area.height - top - 8,
  };
  const rowCount = clamp(Math.min(Math.ceil(windowBytes / PAGE_BYTES / 5), Math.floor(rows.height / 50)), 1, 8);
  const grain = windowBytes >= rowCount * PAGE_BYTES ? PAGE_BYTES : 16;
  const rowBytes = Math.ceil(windowBytes / rowCount / grain) * grain;
  const lines = { ...rows, height: Math.min(rows.height, Math.ceil(windowBytes / rowBytes) * TALLEST_ROW_PX) };
  return { ring, area, overview, track: new RowsTrack(lines, windowStart, windowStart + windowBytes, rowBytes, 0.54) };
}

function layOutRings(input: Input, area: Box): RingLayout[] {
  const rings = input.tables.rows(RINGS);
  const isStacked = input.view === 'rows' || area.height > area.width;
  return rings.map((ring, index) => {
    const [width, height] = isStacked
      ? [area.width, area.height / rings.length]
      : [area.width / rings.length, area.height];
    const part = {
      x: area.x + (isStacked ? 0 : index * width),
      y: area.y + (isStacked ? index * height : 0),
      width,
      height,
    };
    return layOutRing(input, ring, part, rings.length > 1);
  });
}

export function layOut(input: Input): Layout {
  const { widthPx, heightPx } = input;
  if (input.isCompact) {
    const rings = layOutRings(input, { x: 0, y: 0, width: widthPx, height: heightPx });
    const y = heightPx / 2;
    return {
      pills: [],
      memories: [],
      service: { x: 12, y },
      rings,
      reader: { x: widthPx - 12, y },
      tape: undefined,
      headingY: 0,
    };
  }
  // On a tall screen the side columns keep to the height of the ring.
  const columnHeight = Math.min(heightPx - TOP_PX - TALLY_PX, widthPx * 0.5);
  const column = { y: TOP_PX + (heightPx - TOP_PX - TALLY_PX - columnHeight) / 2, height: columnHeight };
  const pillArea = { ...column, x: MARGIN_PX, width: clamp(widthPx * 0.11, 74, 110) };
  const memoryArea = {
    ...column,
    x: pillArea.x + pillArea.width + clamp(widthPx * 0.03, 16, 34),
    width: clamp(widthPx * 0.14, 92, 150),
  };
  const producers = input.tables.rows(PRODUCERS);
  const share = memoryArea.height / Math.max(1, producers.length);
  const service = { x: memoryArea.x + memoryArea.width + 30, y: heightPx / 2 };
  const tapeX = widthPx - TAPE_WIDTH_PX - 18;
  return {
    pills: layOutPills(input, pillArea),
    memories: producers.map((producer, index) =>
      layOutPages(producer, { ...memoryArea, y: memoryArea.y + index * share, height: share }),
    ),
    service,
    rings: layOutRings(input, { x: service.x + 22, y: 0, width: tapeX - service.x - 34, height: heightPx }),
    reader: { x: tapeX + TAPE_WIDTH_PX / 2, y: column.y + 14 },
    tape: {
      x: tapeX,
      y: column.y + 66,
      width: TAPE_WIDTH_PX,
      height: column.height - 66 - 22 - (input.tables.row(SERVICE).snapshotPackets >= 0 ? 16 : 0),
    },
    headingY: column.y - 16,
  };
}

export function ringOf({ rings }: Layout, buffer: number): RingLayout | undefined {
  return rings.find(({ ring }) => ring.buffer === buffer);
}

export function pageBox({ memories }: Layout, producer: number, page: number): Box | undefined {
  const memory = memories.find((each) => each.producer.producer === producer);
  return memory?.cells[Math.floor(page / memory.producer.pagesPerCell)];
}

export function pillBox(input: Input, { pills }: Layout, writer: number): Box | undefined {
  return pills[input.info.roster.writers[writer]?.row]?.box;
}

export function zoomableOf(ring: Row<typeof RINGS>): Zoomable {
  return { ...ring, isSummed: ring.isBanded === 1 };
}
