import { MAX_DETAILED_RINGS, RING_SET, RINGS, REGION } from '../../../worker/spsc/tables';
import { type Box, boxAround, centreOf, clamp, type Point } from '../../canvas/geometry';
import { RingTrack, RowsTrack, type Track } from '../kit/track';
import { type Input, isManual, type Ring } from './input';

/** One ring drawn in full, with the places of its labels. */
export interface Cell {
  ring: Ring;
  box: Box;
  track: Track;
  pill: Box;
  /** The left end of the note on drops. */
  tally: Point;
  /** Two lines of pointer values, then a line on what is going on. A small scene has none. */
  readout: Box | undefined;
  /** Where bytes leave for the reader. */
  exit: Point;
}

/** Every ring as a small gauge, when there are too many to draw in full. */
export interface Crowd {
  box: Box;
  columns: number;
  pitchPx: number;
}

export interface Layout {
  cells: Cell[];
  crowd: Crowd | undefined;
  rings: Box;
  /** The trace file or, in manual mode, what Read gave. */
  output: Box | undefined;
  reader: Point | undefined;
  /** Only where the names are the story. */
  region: Box | undefined;
}

export const LINE_PX = 16;
/** Beyond the edge of a track, for a pointer's badge. */
const BADGE_ROOM_PX = 20;
const HEADING_PX = 22;
const READER_PX = 33;
const READOUT_PX = 3 * LINE_PX;
const READOUT_WIDTH_PX = 216;
const MIN_COLUMN_PX = 100;
const MIN_ROW_PX = 66;
/** A narrow row has its tally on a line of its own. */
const MIN_NARROW_ROW_PX = 120;
const MIN_COMPACT_CELL_PX = 84;

export function roundTrack(capacityBytes: number, centre: Point, radiusPx: number): RingTrack {
  return new RingTrack(centre, radiusPx, Math.min(46, radiusPx * 0.39), capacityBytes);
}

function roundCell(ring: Ring, capacityBytes: number, box: Box): Cell {
  const isTall = box.height > 340;
  const pillPx = isTall ? 28 : 22;
  const stemPx = isTall ? 26 : 16;
  const widestPx = box.width / 2 - BADGE_ROOM_PX + 2;
  const tallestPx = (box.height - pillPx - stemPx - READOUT_PX) / 2 - BADGE_ROOM_PX + 2;
  const radiusPx = Math.max(12, Math.min(widestPx, tallestPx));
  const sparePx = Math.max(0, tallestPx - radiusPx) * 2;
  const x = box.x + box.width / 2;
  const pill = boxAround({ x, y: box.y + pillPx / 2 + sparePx * 0.15 }, Math.min(104, box.width - 16), pillPx);
  const y = pill.y + pillPx + stemPx + sparePx * 0.3 + BADGE_ROOM_PX - 2 + radiusPx;
  const width = Math.min(READOUT_WIDTH_PX, box.width - 8);
  const readout = { x: x - width / 2, y: y + radiusPx + BADGE_ROOM_PX - 2 + sparePx * 0.1, width, height: READOUT_PX };
  const tally = { x: x + 7, y: pill.y + pillPx + (stemPx + sparePx * 0.3) / 2 + 1 };
  const track = roundTrack(capacityBytes, { x, y }, radiusPx);
  return { ring, box, track, pill, tally, readout, exit: { x, y: readout.y + READOUT_PX + 3 } };
}

/** A lone ring has room to stand beside its labels. */
function wideCell(ring: Ring, capacityBytes: number, box: Box): Cell {
  const labelsPx = box.width - box.height < READOUT_WIDTH_PX - 50 ? 140 : READOUT_WIDTH_PX;
  const radiusPx = Math.max(12, Math.min(box.height, box.width - labelsPx) / 2 - BADGE_ROOM_PX + 2);
  const { y } = centreOf(box);
  const centre = { x: box.x + (box.width + labelsPx) / 2, y };
  const pill = { x: box.x + 1, y: y - 14, width: 104, height: 28 };
  const readout = { x: box.x, y: y + 28, width: labelsPx, height: READOUT_PX };
  const track = roundTrack(capacityBytes, centre, radiusPx);
  const exit = { x: centre.x, y: y + radiusPx + BADGE_ROOM_PX };
  return { ring, box, track, pill, tally: { x: box.x, y: y - 28 }, readout, exit };
}

function compactCell(ring: Ring, capacityBytes: number, box: Box): Cell {
  const radiusPx = Math.max(12, Math.min(box.width, box.height - LINE_PX) / 2 - 11);
  const { x, y } = centreOf(box);
  const centre = { x, y: y - LINE_PX / 2 };
  const tally = { x: x - 38, y: centre.y + radiusPx + 18 };
  const track = roundTrack(capacityBytes, centre, radiusPx);
  return { ring, box, track, pill: boxAround(centre, 0, 0), tally, readout: undefined, exit: centre };
}

function rowCell(ring: Ring, capacityBytes: number, box: Box): Cell {
  const height = clamp(box.height - 2 * BADGE_ROOM_PX - LINE_PX, 14, 40);
  const y = centreOf(box).y - LINE_PX / 2;
  const isNarrow = box.width < 380;
  const pill = { x: box.x + 1, y: y - 12, width: isNarrow ? 24 : 84, height: 24 };
  const bar = { x: box.x + pill.width + 20, y: y - height / 2, width: box.width - pill.width - 32, height };
  const { x, width } = bar.width < 380 ? box : bar;
  const readout = { x, y: bar.y + height + BADGE_ROOM_PX, width, height: LINE_PX };
  const track = new RowsTrack(bar, 0, capacityBytes);
  const tally = { x: box.x, y: isNarrow ? readout.y + 1.5 * LINE_PX : y + 22 };
  return { ring, box, track, pill, tally, readout, exit: { x: bar.x + bar.width + 3, y } };
}

/** The number of columns that gives `count` squares the most room. */
function columnsFor(count: number, { width, height }: Box): { columns: number; pitchPx: number } {
  let best = { columns: 1, pitchPx: 0 };
  for (let columns = 1; columns <= count; columns++) {
    const pitchPx = Math.min(width / columns, height / Math.ceil(count / columns));
    if (pitchPx > best.pitchPx) best = { columns, pitchPx };
  }
  return best;
}

function gridOf(area: Box, count: number, columns: number): Box[] {
  const [width, height] = [area.width / columns, area.height / Math.ceil(count / columns)];
  return Array.from({ length: count }, (_, index) => ({
    x: area.x + (index % columns) * width,
    y: area.y + Math.floor(index / columns) * height,
    width,
    height,
  }));
}

function arrangeRings(input: Input, area: Box): Pick<Layout, 'cells' | 'crowd'> {
  const rings = input.tables.rows(RINGS);
  const { focus, ...set } = input.tables.row(RING_SET);
  // Before Init there is no storage, but its outline is still drawn.
  const capacityBytes = Math.max(1, set.capacityBytes);
  const count = rings.length;
  const crowdIn = (box: Box): Crowd => ({ box, ...columnsFor(count, box) });
  const all = (makeCell: typeof rowCell, columns: number): Pick<Layout, 'cells' | 'crowd'> => ({
    cells: gridOf(area, count, columns).map((box, index) => makeCell(rings[index], capacityBytes, box)),
    crowd: undefined,
  });
  const fits = (roomPx: number, eachPx: number): boolean =>
    count === 1 || (count <= MAX_DETAILED_RINGS && roomPx >= count * eachPx);

  const hasRows = input.view === 'rows' && (!input.isCompact || area.height >= count * MIN_NARROW_ROW_PX);
  if (input.isCompact && !hasRows && !(isManual(input) && area.width > 380)) {
    const crowd = crowdIn(area);
    return fits(crowd.pitchPx * count, MIN_COMPACT_CELL_PX) ? all(compactCell, crowd.columns) : { cells: [], crowd };
  }
  if (hasRows) {
    if (fits(area.height, MIN_ROW_PX)) return all(rowCell, 1);
    const cells = [rowCell(rings[focus], capacityBytes, { ...area, height: 84 })];
    return { cells, crowd: crowdIn({ ...area, y: area.y + 90, height: area.height - 90 }) };
  }
  if (fits(area.width, MIN_COLUMN_PX)) return all(count === 1 ? wideCell : roundCell, count);
  const width = Math.min(220, area.width * 0.4);
  const cells = [roundCell(rings[focus], capacityBytes, { ...area, width })];
  return { cells, crowd: crowdIn({ ...area, x: area.x + width + 8, width: area.width - width - 8 }) };
}

/** In their own view, in manual mode, and from when something is done to them or goes wrong with them. */
function showsNames(input: Input): boolean {
  const { isOutOfMemory, walkError } = input.tables.row(REGION);
  const wasDisturbed = input.recent(['names_flooding', 'entry_corrupted']).length > 0;
  return input.view === 'names' || isManual(input) || wasDisturbed || isOutOfMemory === 1 || walkError >= 0;
}

export function layOut(input: Input): Layout {
  const { widthPx, heightPx } = input;
  const hasNames = showsNames(input) && !input.hides.includes('names');
  if (input.isCompact && !(isManual(input) && widthPx > 560)) {
    const rings = { x: 0, y: 18, width: widthPx - (hasNames ? 50 : 0), height: heightPx - 18 };
    const region = hasNames ? { x: widthPx - 37, y: 20, width: 30, height: heightPx - 40 } : undefined;
    return { ...arrangeRings(input, rings), rings, region, output: undefined, reader: undefined };
  }
  const regionWidth = clamp(widthPx * (input.view === 'names' ? 0.24 : 0.155), 108, 220);
  const region = {
    x: widthPx - regionWidth - 14,
    y: HEADING_PX,
    width: regionWidth,
    height: heightPx - HEADING_PX - 36,
  };
  const outputWidth = isManual(input) ? 76 : 36;
  const readerPx = isManual(input) ? 0 : READER_PX;
  const height = heightPx - HEADING_PX - readerPx;
  const outputX = (hasNames ? region.x - 36 : widthPx - 14) - outputWidth;
  const output = { x: outputX, y: HEADING_PX + 4, width: outputWidth, height: height - 22 };
  const rings = { x: 0, y: HEADING_PX, width: output.x - 18, height };
  const reader = isManual(input) ? undefined : { x: centreOf(output).x, y: heightPx - READER_PX / 2 - 3 };
  return { ...arrangeRings(input, rings), rings, output, reader, region: hasNames ? region : undefined };
}

export function gaugeBox({ box, columns, pitchPx }: Crowd, ring: number): Box {
  const x = box.x + (box.width - columns * pitchPx) / 2 + (ring % columns) * pitchPx;
  return { x, y: box.y + Math.floor(ring / columns) * pitchPx, width: pitchPx, height: pitchPx };
}
