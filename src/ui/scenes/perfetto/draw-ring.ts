import { LEDGER } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import { BAND_COUNT, BANDS, RecordLook, RECORDS, SEAMS } from '../../../worker/perfetto/tables';
import { type Painter, type ShapeStyle, BEING_WRITTEN } from '../../canvas/painter';
import { lossLook } from '../kit/losses';
import { drawDiamond } from '../kit/legend';
import { recordName, rowOf } from '../kit/records';
import { RingTrack, type Track } from '../kit/track';
import { type Input, type RingLayout } from './layout';

/** The room that a letter over a number takes. */
const STACKED_NAME_PX = 21;

type RingRecord = Row<typeof RECORDS>;

function gapFor({ pxPerByte }: Track, sizeBytes: number): number {
  return Math.min(3, (sizeBytes * pxPerByte) / 8);
}

export function drawRange(
  painter: Painter,
  track: Track,
  from: number,
  sizeBytes: number,
  style: ShapeStyle,
  inner = 0,
  outer = 1,
): void {
  painter.shapes(track.shapesOf(from, from + sizeBytes, { gapPx: gapFor(track, sizeBytes), inner, outer }), style);
}

function drawChunkName(
  painter: Painter,
  input: Input,
  track: Track,
  record: RingRecord,
  colour: string,
  longestName: string,
): void {
  const { offset, sizeBytes, writer, chunkId } = record;
  const style = {
    size: track.thicknessPx > 44 ? 12 : track.thicknessPx > 30 ? 10.5 : 9.5,
    weight: 600,
    colour,
    align: 'center',
  } as const;
  const lengthPx = sizeBytes * track.pxPerByte;
  const roomPx = track instanceof RingTrack ? Math.min(lengthPx, track.thicknessPx + 2) : lengthPx;
  const middle = offset + sizeBytes / 2;
  // All names are tried at the same length, so that a ring does not mix long ones with short.
  const { letter } = input.info.roster.writers[writer];
  const fits = (sample: string): boolean => painter.measure(sample, style) + 3 <= roomPx;
  if (track.thicknessPx < 12 || !track.shows(middle)) return;
  const { x, y } = track.pointAt(middle, 0.56);
  if (fits(longestName)) return painter.text(recordName(input, writer, chunkId), { x, y }, style);
  const idStyle = { ...style, size: 8.5, weight: 500 };
  const fitsIdBelow = roomPx >= STACKED_NAME_PX && painter.measure(longestName.split('·')[1], idStyle) + 5 <= roomPx;
  if (fits(letter))
    painter.text(letter, { x, y: fitsIdBelow ? y - 4.5 : y }, fitsIdBelow ? { ...style, size: 9.5 } : style);
  if (fitsIdBelow) painter.text(String(chunkId), { x, y: y + 5 }, idStyle);
}

function drawChunk(painter: Painter, input: Input, track: Track, record: RingRecord, longestName: string): void {
  const { palette } = painter;
  const { offset, sizeBytes, readBytes, lostFrom, lostTo } = record;
  const row = rowOf(input, record.writer);
  const isRead = readBytes === sizeBytes;
  const gap = gapFor(track, sizeBytes);
  const unreadFill = record.isComplete ? palette.hues[row] : palette.halfTones[row];
  drawRange(
    painter,
    track,
    offset,
    sizeBytes,
    isRead
      ? { fill: palette.tints[row], stroke: gap < 0.75 ? undefined : palette.halfTones[row] }
      : { fill: unreadFill },
  );
  if (!isRead && readBytes > 0) {
    const passed = track.shapesOf(offset, offset + readBytes, { gapPx: gap, inner: 0.03, outer: 0.3 });
    painter.shapes(passed, { fill: palette.tints[row] });
  }
  if (lostFrom >= 0) {
    const lost = track.shapesOf(lostFrom, lostTo, { gapPx: gap, outer: 0.34 });
    // With no accident so far, only overwriting can have broken these fragments.
    const accident = { fill: painter.patterns.hatch, stroke: palette.loss };
    const look = input.tables.row(LEDGER).lost > 0 ? accident : lossLook(painter, input, 'overwritten');
    painter.shapes(lost, { ...look, lineWidth: 0.75 });
  }
  if (!record.isComplete)
    drawRange(painter, track, offset, sizeBytes, { stroke: palette.hues[row], lineWidth: 1.75, dash: BEING_WRITTEN });
  drawChunkName(painter, input, track, record, isRead || !record.isComplete ? palette.ink : palette.onHue, longestName);
  if (record.needsPatch && sizeBytes * track.pxPerByte > 10 && track.shows(offset + sizeBytes)) {
    drawDiamond(painter, track.pointAt(offset + sizeBytes * 0.78, 0.88), 3.5, {
      fill: palette.panel,
      stroke: palette.ink,
    });
  }
}

function drawRecords(painter: Painter, input: Input, { ring, track }: RingLayout, inFlight: ReadonlySet<number>): void {
  const { palette, context } = painter;
  const records = input.tables.rows(RECORDS).filter(({ buffer }) => buffer === ring.buffer);
  const widestId = Math.max(0, ...records.map(({ chunkId }) => chunkId));
  const longestName = recordName(input, input.info.roster.writers.length - 1, widestId).replace(/\d/g, '3');
  for (const record of records) {
    const { offset, sizeBytes, look } = record;
    if (look !== RecordLook.chunk) {
      const stroke = look === RecordLook.freed ? palette.halfTones[rowOf(input, record.writer)] : palette.line;
      drawRange(painter, track, offset, sizeBytes, { fill: painter.patterns.dots, stroke });
    } else if (!inFlight.has(offset)) {
      drawChunk(painter, input, track, record, longestName);
    }
  }
  context.beginPath();
  for (const { buffer, offset } of input.tables.rows(SEAMS)) {
    if (buffer !== ring.buffer || !track.shows(offset) || track.thicknessPx < 34) continue;
    const [from, to] = [track.pointAt(offset, 0), track.pointAt(offset, 0.2)];
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
  }
  painter.finish({ stroke: palette.panel, lineWidth: 1 });
}

/** Each band is stacked from the inside out: every row's unread share, then every row's read share. */
function drawBands(painter: Painter, input: Input, { ring, track }: RingLayout): void {
  const { palette } = painter;
  const bandBytes = ring.windowBytes / BAND_COUNT;
  const bands = input.tables.rows(BANDS).filter(({ buffer }) => buffer === ring.buffer);
  const totals = new Float64Array(BAND_COUNT);
  for (const { band, unreadShare, readShare } of bands) totals[band] += unreadShare + readShare;
  // A band is not a whole number of chunks, so one that is nearly full is full.
  const fullness = (band: number): number => (totals[band] > 0.72 ? totals[band] : 1);
  const depths = new Float64Array(BAND_COUNT);
  for (const [share, fills] of [
    ['unreadShare', palette.hues],
    ['readShare', palette.tints],
  ] as const) {
    for (const each of bands) {
      if (each[share] === 0) continue;
      const inner = depths[each.band];
      depths[each.band] += each[share] / fullness(each.band);
      drawRange(
        painter,
        track,
        ring.windowStart + each.band * bandBytes,
        bandBytes,
        { fill: fills[each.row] },
        inner,
        depths[each.band],
      );
    }
  }
}

/** One central buffer as it stands. `inFlight` has the offsets of chunks that are still on their way to it. */
export function drawRing(painter: Painter, input: Input, layout: RingLayout, inFlight: ReadonlySet<number>): void {
  const { ring, track } = layout;
  const { well, line } = painter.palette;
  const usedEnd = ring.isBanded ? 0 : Math.max(ring.windowStart, ring.usedEnd);
  painter.shapes(track.shapesOf(0, ring.sizeBytes), { fill: well });
  if (usedEnd < ring.sizeBytes) drawRange(painter, track, usedEnd, ring.sizeBytes - usedEnd, { stroke: line });
  if (ring.isBanded) drawBands(painter, input, layout);
  else drawRecords(painter, input, layout, inFlight);
}
