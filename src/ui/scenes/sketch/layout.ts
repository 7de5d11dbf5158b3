import type { SketchSettings } from '../../../pipeline/sketch/settings';
import type { SKETCH_EVENTS } from '../../../pipeline/sketch/vocabulary';
import type { Row } from '../../../worker/frame/table';
import { MAX_DETAILED_RINGS, READER, RINGS } from '../../../worker/sketch/tables';
import { type Box, centreOf, clamp } from '../../canvas/geometry';
import type { Disc } from '../../canvas/shapes';
import type { SceneInput } from '../kit/scene';
import { RingTrack, RowsTrack, type Track } from '../kit/track';

export type Input = SceneInput<SketchSettings, typeof SKETCH_EVENTS>;
export type RingRow = Row<typeof RINGS>;

/** A ring that is drawn record by record. */
export interface RingPlace {
  index: number;
  ring: RingRow;
  track: Track;
  /** Where its cursors are named. Undefined if there is no room, and a key names them instead. */
  labelArea: Box | undefined;
  /** Where records wait for it, the first at the right. */
  line: Box | undefined;
  /** For a ring among others: where its own losses are counted. */
  tally?: Box;
}

export interface Pill {
  box: Box;
  /** Undefined if it stands for a whole row of the roster. */
  writer: number | undefined;
  row: number;
}

export interface Layout {
  /** All the rings, between the writers and the reader. */
  area: Box;
  places: RingPlace[];
  pills: Pill[];
  /** Where rings are many, each has a gauge here, and only the one in focus has a place. */
  crowd?: Box;
  /** The line of words over the rings. A circle has its words in its middle. */
  caption?: Box;
  /** Where all the losses are counted, unless each ring counts its own. */
  tally?: Box;
  dial: Disc;
  /** Where the reader's state is told: under its dial, or beside it in a compact picture. */
  status: Box;
  tape?: Box;
}

const LINE_PX = 20;
const PILL = { width: 92, height: 28 };
const READER_PX = 108;
/** Round a circle, for the cursors and their names. */
const RIM = { x: 76, y: 40 };
const LEAST_RADIUS_PX = 76;
const LEAST_ROW_PX = 21;
const NAMED_ROW_PX = 88;

type Frame = Pick<Layout, 'area' | 'dial' | 'status' | 'tape'>;

function frameOf({ widthPx, heightPx, isCompact }: Input): Frame {
  if (isCompact) {
    const y = heightPx - LINE_PX;
    return {
      area: { x: 2, y: 0, width: widthPx - 4, height: y - 2 },
      dial: { x: 11, y: y + LINE_PX / 2, radius: 8 },
      status: { x: 25, y, width: widthPx / 2 - 15, height: LINE_PX },
    };
  }
  const x = widthPx - READER_PX;
  return {
    area: { x: 2, y: 0, width: x - 10, height: heightPx },
    dial: { x: x + READER_PX / 2, y: 44, radius: 19 },
    status: { x, y: 68, width: READER_PX, height: 32 },
    tape: { x: x + READER_PX / 2 - 24, y: 130, width: 48, height: heightPx - 158 },
  };
}

function footerTally({ widthPx, heightPx }: Input, { area, tape }: Frame): Box {
  const x = tape === undefined ? widthPx / 2 + 12 : area.x;
  return { x, y: heightPx - 18, width: area.x + area.width - x, height: 17 };
}

function waits({ info }: Input): boolean {
  return info.scenario.buffer.whenFull === 'wait';
}

function pillColumn({ info }: Input, area: Box): Pill[] {
  const { rows } = info.roster;
  const pitch = Math.min(PILL.height + 22, (area.height - 2 * LINE_PX) / rows.length);
  const height = Math.min(PILL.height, pitch - 3);
  const top = centreOf(area).y - (pitch * rows.length) / 2 + (pitch - height) / 2;
  return rows.map((_, row) => ({
    row,
    writer: undefined,
    box: { x: area.x, y: top + row * pitch, width: PILL.width, height },
  }));
}

function asCircle(input: Input, frame: Frame, ring: RingRow): Layout | undefined {
  const { area } = frame;
  const { isCompact } = input;
  const beforePx = isCompact ? 0 : PILL.width + (waits(input) ? clamp(area.width * 0.2, 100, 150) : 30);
  const topPx = isCompact && waits(input) ? LINE_PX : 0;
  const zone = { x: area.x + beforePx, y: topPx, width: area.width - beforePx, height: area.height - topPx };
  const radius = Math.min(zone.width / 2 - RIM.x, zone.height / 2 - RIM.y);
  if (isCompact && radius < LEAST_RADIUS_PX) return undefined;
  const centre = centreOf(zone);
  const track = new RingTrack(centre, radius, clamp(radius * 0.33, 20, 56), input.info.scenario.buffer.capacity);
  const lineX = area.x + PILL.width + 34;
  const line = isCompact
    ? { ...area, height: LINE_PX }
    : { x: lineX, y: centre.y - 13, width: Math.max(40, centre.x - radius - RIM.x + 6 - lineX), height: 26 };
  const tallyPx = clamp(track.innerRadius / 5, 15, 20);
  const tally = {
    x: centre.x - track.innerRadius * 0.8,
    y: centre.y + track.innerRadius * 0.3,
    width: track.innerRadius * 1.6,
    height: tallyPx,
  };
  return {
    ...frame,
    places: [{ index: 0, ring, track, labelArea: zone, line: waits(input) ? line : undefined }],
    pills: isCompact ? [] : pillColumn(input, area),
    tally,
  };
}

/** One ring as a row, with its writer and its line before it. `band` is all the room that these have. */
function rowIn(
  input: Input,
  band: Box,
  index: number,
  ring: RingRow,
  { isAlone, hasTally }: { isAlone: boolean; hasTally: boolean },
): { place: RingPlace; pill: Pill } {
  const { isCompact, info } = input;
  const isShared = info.scenario.buffer.rings === 'shared';
  const pillPx = isShared ? 0 : isCompact ? 34 : PILL.width;
  const linePx = waits(input) && !isShared ? (isCompact ? 46 : 118) : 0;
  const tallyPx = hasTally ? (isCompact ? 50 : 116) : 0;
  const isNamed = band.height >= NAMED_ROW_PX && isAlone;
  const height = isNamed ? Math.min(46, band.height - 58) : clamp(band.height - 20, 9, 44);
  const { y: middle } = centreOf(band);
  const x = band.x + pillPx + linePx + (isCompact ? 8 : 16);
  const box = { x, y: middle - height / 2, width: band.x + band.width - tallyPx - 8 - x, height };
  const across = (left: number, width: number, tallPx: number): Box => ({
    x: left,
    y: middle - tallPx / 2,
    width,
    height: tallPx,
  });
  const pillHeight = Math.min(PILL.height, band.height - 4);
  return {
    place: {
      index,
      ring,
      track: new RowsTrack(box, 0, info.scenario.buffer.capacity),
      labelArea: isNamed ? band : undefined,
      line: linePx > 0 ? across(band.x + pillPx + 6, linePx, Math.min(20, pillHeight)) : undefined,
      tally: hasTally ? across(band.x + band.width - tallyPx, tallyPx, 16) : undefined,
    },
    pill: { writer: index, row: info.roster.writers[index]?.row ?? 0, box: across(band.x, pillPx, pillHeight) },
  };
}

function below(box: Box, px: number): Box {
  return { ...box, y: box.y + px, height: box.height - px };
}

function asOneRow(input: Input, frame: Frame, ring: RingRow): Layout {
  const caption = { ...frame.area, height: LINE_PX };
  const band = below(frame.area, waits(input) ? 2 * LINE_PX : LINE_PX);
  const { place, pill } = rowIn(input, band, 0, ring, { isAlone: true, hasTally: false });
  const line = place.line ?? (waits(input) ? { ...caption, y: LINE_PX } : undefined);
  return {
    ...frame,
    caption,
    places: [{ ...place, line }],
    pills: pill.box.width > 0 ? [pill] : [],
    tally: footerTally(input, frame),
  };
}

function asRows(input: Input, frame: Frame, rings: readonly RingRow[]): Layout {
  const room = below(frame.area, LINE_PX);
  const height = room.height / rings.length;
  const hasTally = !waits(input) || rings.some(({ lost }) => lost > 0);
  const rows = rings.map((ring, index) =>
    rowIn(input, { ...room, y: room.y + index * height, height }, index, ring, { isAlone: false, hasTally }),
  );
  return {
    ...frame,
    caption: { ...frame.area, height: LINE_PX },
    places: rows.map(({ place }) => place),
    pills: rows.map(({ pill }) => pill),
  };
}

function asCrowd(input: Input, frame: Frame, rings: readonly RingRow[]): Layout {
  const { focus } = input.tables.row(READER);
  const room = below(frame.area, LINE_PX);
  const band = { ...room, height: room.height > 280 ? NAMED_ROW_PX + 4 : 38 };
  const { place, pill } = rowIn(input, band, focus, rings[focus], { isAlone: true, hasTally: false });
  const crowd = below({ ...room, height: room.height - (input.isCompact ? 0 : LINE_PX + 2) }, band.height + LINE_PX);
  return {
    ...frame,
    caption: { ...frame.area, height: LINE_PX },
    places: [place],
    pills: [pill],
    crowd,
    tally: footerTally(input, frame),
  };
}

export function layOut(input: Input): Layout {
  const rings = input.tables.rows(RINGS);
  const frame = frameOf(input);
  if (rings.length === 1) return asCircle(input, frame, rings[0]) ?? asOneRow(input, frame, rings[0]);
  const fitsRows = rings.length <= MAX_DETAILED_RINGS && (frame.area.height - LINE_PX) / rings.length >= LEAST_ROW_PX;
  return fitsRows ? asRows(input, frame, rings) : asCrowd(input, frame, rings);
}
