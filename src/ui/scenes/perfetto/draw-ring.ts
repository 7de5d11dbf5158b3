import { formatBytes, formatNs, formatShare } from '../../../content/words/format';
import type { Row } from '../../../worker/frame/table';
import { BAND_COUNT, BANDS, RecordLook, RECORDS, SEAMS } from '../../../worker/perfetto/tables';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import { isSameSubject } from '../../state/selection';
import { chunkName, type Input, type RingLayout, rowOf } from './layout';
import { subjectOfRecord } from './targets';
import { RingTrack, RowsTrack, type Track } from './track';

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
  track.trace(painter.context, from, from + sizeBytes, gapFor(track, sizeBytes), inner, outer);
  painter.finish(style);
}

/** The mark of a patch: hollow while it is awaited. */
export function drawDiamond(
  painter: Painter,
  { x, y }: { x: number; y: number },
  radius: number,
  style: ShapeStyle,
): void {
  const corners = [
    { x, y: y - radius },
    { x: x + radius, y },
    { x, y: y + radius },
    { x: x - radius, y },
  ];
  painter.line([...corners, ...corners.slice(0, 2)], { lineWidth: 1.5, ...style });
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
  if (fits(longestName)) return painter.text(chunkName(input, writer, chunkId), { x, y }, style);
  const idStyle = { ...style, size: 8.5, weight: 500 };
  const fitsIdBelow = roomPx >= STACKED_NAME_PX && painter.measure(longestName.split('·')[1], idStyle) + 5 <= roomPx;
  if (fits(letter))
    painter.text(letter, { x, y: fitsIdBelow ? y - 4.5 : y }, fitsIdBelow ? { ...style, size: 9.5 } : style);
  if (fitsIdBelow) painter.text(String(chunkId), { x, y: y + 5 }, idStyle);
}

function drawChunk(painter: Painter, input: Input, track: Track, record: RingRecord, longestName: string): void {
  const { palette, context } = painter;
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
    track.trace(context, offset, offset + readBytes, gap, 0.03, 0.3);
    painter.finish({ fill: palette.tints[row] });
  }
  if (lostFrom >= 0) {
    track.trace(context, lostFrom, lostTo, gap, 0, 0.34);
    painter.finish({ fill: painter.hatch, stroke: palette.loss, lineWidth: 0.75 });
  }
  if (!record.isComplete)
    drawRange(painter, track, offset, sizeBytes, { stroke: palette.hues[row], lineWidth: 1.75, dash: [4, 3] });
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
  const longestName = chunkName(input, input.info.roster.writers.length - 1, widestId).replace(/\d/g, '3');
  for (const record of records) {
    const { offset, sizeBytes, look } = record;
    if (look !== RecordLook.chunk) {
      const stroke = look === RecordLook.freed ? palette.halfTones[rowOf(input, record.writer)] : palette.line;
      drawRange(painter, track, offset, sizeBytes, { fill: painter.dots, stroke });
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
  for (const record of records) {
    const subject = subjectOfRecord(record);
    const isChosen =
      isSameSubject(subject, input.selection) ||
      (record.offset === ring.selectedOffset && record.look === RecordLook.chunk);
    const lineWidth = isChosen || record.isFollowed ? 3 : isSameSubject(subject, input.hovered) ? 1.5 : 0;
    if (lineWidth > 0) drawRange(painter, track, record.offset, record.sizeBytes, { stroke: palette.ink, lineWidth });
  }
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
  for (const subject of [input.hovered, input.selection]) {
    if (subject?.type !== 'range' || subject.buffer !== ring.buffer) continue;
    drawRange(painter, track, Number(subject.from), Number(subject.to) - Number(subject.from), {
      stroke: palette.ink,
      lineWidth: 2,
    });
  }
}

export function summaryLines({ nowNs, info }: Input, { ring }: Pick<RingLayout, 'ring'>): string[] {
  const { sizeBytes, unreadBytes, writtenBytes, wrapCount } = ring;
  const { scale } = info.scenario;
  const holdsNs = (Math.min(nowNs, info.durationNs) * sizeBytes) / writtenBytes;
  const outlook = writtenBytes > sizeBytes / 8 ? `holds about ${formatNs(Number(holdsNs.toPrecision(2)))}` : '';
  return [
    `${formatShare(Math.round((unreadBytes / sizeBytes) * 100) / 100 || unreadBytes / sizeBytes)} unread`,
    `${formatBytes(unreadBytes * scale)} of ${formatBytes(sizeBytes * scale)}${ring.isDiscard ? '' : ` · lap ${wrapCount + 1}`}`,
    ring.isSealed ? 'sealed for good' : outlook,
  ];
}

function drawRingSummary(painter: Painter, input: Input, layout: RingLayout, { centre, innerRadius }: RingTrack): void {
  const { muted, loss } = painter.palette;
  const [headline, amount, outlook] = summaryLines(input, layout);
  const size = Math.min(27, innerRadius * 0.235);
  const small = {
    size: Math.min(13, Math.max(10.5, size * 0.55)),
    weight: 400,
    colour: muted,
    align: 'center',
  } as const;
  const fits = (text: string): boolean => painter.measure(text, small) < innerRadius * 1.62;
  const lines = [
    fits(amount) ? amount : formatBytes(layout.ring.sizeBytes * input.info.scenario.scale),
    outlook,
  ].filter(fits);
  if (input.info.bufferCount > 1)
    painter.text(
      `buffer ${layout.ring.buffer}`,
      { x: centre.x, y: centre.y - size * 1.3 - 6 },
      { ...small, weight: 600 },
    );
  painter.text(
    headline,
    { x: centre.x, y: centre.y - size * 0.55 },
    { size: Math.max(11, size), weight: 700, align: 'center' },
  );
  lines.forEach((line, index) => {
    const isSealed = line === outlook && layout.ring.isSealed;
    painter.text(
      line,
      { x: centre.x, y: centre.y + size * 0.35 + 3 + index * small.size * 1.45 },
      isSealed ? { ...small, colour: loss, weight: 600 } : small,
    );
  });
}

function drawRowsSummary(painter: Painter, input: Input, layout: RingLayout, track: RowsTrack): void {
  const { palette } = painter;
  const { ring, area, overview } = layout;
  const name = input.info.bufferCount > 1 ? [`Buffer ${ring.buffer}`] : [];
  const parts = [...name, ...summaryLines(input, layout)].filter((line) => line !== '');
  while (parts.length > 1 && painter.measure(parts.join(' · '), { weight: 600 }) > track.area.width) parts.pop();
  painter.text(parts.join(' · '), { x: track.area.x, y: area.y + 14 }, { weight: 600, maxWidth: track.area.width });
  for (let row = 0; row < track.rowCount; row++) {
    const { x, y, height } = track.rowBox(row);
    const offset = track.start + row * track.rowBytes;
    const label = track.rowBytes * 50 < offset ? `+${formatBytes(offset - track.start)}` : formatBytes(offset);
    painter.text(
      row === 0 ? formatBytes(offset) : label,
      { x: x - 5, y: y + height / 2 },
      { size: 10, colour: palette.muted, align: 'right' },
    );
  }
  if (overview === undefined) return;
  const xOf = (offset: number): number => overview.x + (offset / ring.sizeBytes) * overview.width;
  painter.box(overview, { fill: palette.well, stroke: palette.line });
  painter.box({ ...overview, width: xOf(ring.usedEnd) - overview.x }, { fill: palette.line });
  const width = Math.max(4, xOf(ring.windowBytes) - overview.x);
  painter.box(
    { x: xOf(ring.windowStart), y: overview.y - 2, width, height: overview.height + 4 },
    { stroke: palette.ink, lineWidth: 2 },
    2,
  );
  painter.circle({ x: xOf(ring.cursor), y: overview.y + overview.height / 2 }, 2.5, { fill: palette.ink });
  painter.text('all', { x: overview.x - 5, y: overview.y + 5 }, { size: 10, colour: palette.muted, align: 'right' });
}

/** One central buffer as it stands. `inFlight` has the offsets of chunks that are still on their way to it. */
export function drawRing(painter: Painter, input: Input, layout: RingLayout, inFlight: ReadonlySet<number>): void {
  const { ring, track } = layout;
  const { well, line } = painter.palette;
  const usedEnd = ring.isBanded ? 0 : Math.max(ring.windowStart, ring.usedEnd);
  track.trace(painter.context, 0, ring.sizeBytes);
  painter.finish({ fill: well });
  if (usedEnd < ring.sizeBytes) drawRange(painter, track, usedEnd, ring.sizeBytes - usedEnd, { stroke: line });
  if (ring.isBanded) drawBands(painter, input, layout);
  else drawRecords(painter, input, layout, inFlight);
  if (track instanceof RingTrack) drawRingSummary(painter, input, layout, track);
  if (track instanceof RowsTrack) drawRowsSummary(painter, input, layout, track);
}
