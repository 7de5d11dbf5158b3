import { formatBytes, formatNs, formatShare } from '../../../content/words/format';
import { type Box, type Point, boxAround, clamp } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { writeFirstThatFits } from '../kit/labels';
import { RingTrack, RowsTrack } from '../kit/track';
import { type Input, type RingLayout } from './layout';

export function summaryLines({ nowNs, info }: Input, { ring }: Pick<RingLayout, 'ring'>): string[] {
  const { sizeBytes, unreadBytes, writtenBytes, wrapCount } = ring;
  const { scale } = info.scenario;
  const holdsNs = (Math.min(nowNs, info.durationNs) * sizeBytes) / writtenBytes;
  // Until most of a lap is written, the chunks still in shared memory skew the rate.
  const outlook = writtenBytes > sizeBytes * 0.75 ? `holds about ${formatNs(Number(holdsNs.toPrecision(2)))}` : '';
  return [
    `${formatShare(Math.round((unreadBytes / sizeBytes) * 100) / 100 || unreadBytes / sizeBytes)} unread`,
    `${formatBytes(unreadBytes * scale)} of ${formatBytes(sizeBytes * scale)}${ring.isDiscard ? '' : ` · lap ${wrapCount + 1}`}`,
    ring.isSealed ? 'sealed for good' : outlook,
  ];
}

/** In the hole of the ring. Its last line is kept for the tally of what the ring has lost. */
function holeOf({ centre, innerRadius }: RingTrack): { size: number; smallSize: number; yOf(line: number): number } {
  const size = clamp(innerRadius * 0.235, 11, 27);
  const smallSize = clamp(size * 0.55, 10.5, 13);
  return { size, smallSize, yOf: (line) => centre.y - size * 0.1 + line * smallSize * 1.4 };
}

/** A small ring has room for one line between its fill and its tally. */
function linesThatFit({ innerRadius }: RingTrack): number {
  return innerRadius >= 76 ? 2 : innerRadius >= 46 ? 1 : 0;
}

export function tallyBoxOf({ track, area }: RingLayout): Box {
  if (!(track instanceof RingTrack))
    return { x: area.x + area.width * 0.6, y: area.y + 6, width: area.width * 0.4 - 8, height: 16 };
  const { smallSize, yOf } = holeOf(track);
  const at = { x: track.centre.x, y: yOf(linesThatFit(track) + 0.55) };
  return boxAround(at, track.innerRadius * 1.56, smallSize * 1.4);
}

export function drawRingSummary(painter: Painter, input: Input, layout: RingLayout, track: RingTrack): void {
  const { centre, innerRadius } = track;
  const { ring } = layout;
  const [headline, amount, outlook] = summaryLines(input, layout);
  const { size, smallSize, yOf } = holeOf(track);
  const small = { size: smallSize, weight: 400, colour: painter.palette.muted, align: 'center' } as const;
  const at = (y: number): Point => ({ x: centre.x, y });
  const capacity = formatBytes(ring.sizeBytes * input.info.scenario.scale);
  if (input.info.bufferCount > 1)
    painter.text(`buffer ${ring.buffer}`, at(centre.y - size * 1.35 - 9), { ...small, weight: 600 });
  const large = { size, weight: 700, align: 'center' } as const;
  writeFirstThatFits(
    painter,
    [headline, headline.split(' ')[0]],
    at(centre.y - size * 0.75),
    innerRadius * 1.75,
    large,
  );
  [[amount, capacity], [outlook]].slice(0, linesThatFit(track)).forEach((texts, line) => {
    writeFirstThatFits(painter, texts, at(yOf(line + 0.45)), innerRadius * 1.62, small);
  });
}

export function drawRowsSummary(painter: Painter, input: Input, layout: RingLayout, track: RowsTrack): void {
  const { palette } = painter;
  const { ring, area, overview } = layout;
  const name = input.info.bufferCount > 1 ? [`Buffer ${ring.buffer}`] : [];
  const parts = [...name, ...summaryLines(input, layout)].filter((line) => line !== '');
  const maxWidth = tallyBoxOf(layout).x - track.area.x - 8;
  if (name.length > 0 && painter.measure(parts.slice(0, 2).join(' · '), { weight: 600 }) > maxWidth) parts.shift();
  while (parts.length > 1 && painter.measure(parts.join(' · '), { weight: 600 }) > maxWidth) parts.pop();
  painter.text(parts.join(' · '), { x: track.area.x, y: area.y + 14 }, { weight: 600, maxWidth });
  for (const [row, { x, y, height }] of track.rowBoxes().entries()) {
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
