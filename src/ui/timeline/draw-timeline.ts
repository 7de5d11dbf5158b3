import { ticks } from 'd3-array';
import { formatNs } from '../../content/words/format';
import { MARKS } from '../../worker/frame/core-tables';
import type { Box } from '../canvas/geometry';
import type { Painter } from '../canvas/painter';
import type { LaneFrame } from '../engine/lab-frame';
import { drawSurvival, rowBox } from './draw-survival';

/** A timeline has an axis and marks. A strip, as under a lane of a comparison, has only the rows. */
export type TimelineStyle = 'timeline' | 'strip';

const LABEL_LETTER_PX = 7.5;

export function plotArea({ info }: LaneFrame, widthPx: number, heightPx: number, style: TimelineStyle): Box {
  if (style === 'strip') return { x: 0, y: 4, width: widthPx - 2, height: heightPx - 4 };
  const x = 10 + LABEL_LETTER_PX * Math.max(1, ...info.roster.rows.map(({ label }) => label.length));
  return { x, y: 20, width: widthPx - x - 8, height: heightPx - 38 };
}

export function xOf({ info }: LaneFrame, area: Box, atNs: number): number {
  return area.x + Math.min(1, atNs / info.durationNs) * area.width;
}

function drawAxis(painter: Painter, lane: LaneFrame, area: Box): void {
  const style = { size: 11, colour: painter.palette.muted };
  for (const atNs of ticks(0, lane.info.durationNs, Math.max(2, area.width / 150))) {
    const x = xOf(lane, area, atNs);
    const align = x > area.x + area.width - 20 ? 'right' : 'center';
    painter.text(
      formatNs(atNs),
      { x: align === 'right' ? x + 6 : x, y: area.y + area.height + 11 },
      { ...style, align },
    );
  }
  lane.info.roster.rows.forEach(({ label }, row) => {
    const { y, height } = rowBox(lane, area, row);
    painter.text(
      label,
      { x: area.x - 8, y: y + height / 2 + 0.5 },
      { ...style, size: Math.min(11, height + 2), weight: 600, align: 'right' },
    );
  });
}

/** Dotted lines at wraps and reads. A word goes above each that has room for it. */
function drawMarks(painter: Painter, lane: LaneFrame, area: Box): void {
  const { tables, info } = lane;
  const { muted, lineStrong } = painter.palette;
  const interventionXs = info.scenario.interventions.map(({ atMs }) => xOf(lane, area, atMs * 1e6));
  let freeFromX = -Infinity;
  for (const { atNs, isWrap } of tables.rows(MARKS).toSorted((a, b) => a.atNs - b.atNs)) {
    const x = xOf(lane, area, atNs);
    painter.line(
      [
        { x, y: area.y - 5 },
        { x, y: area.y + area.height },
      ],
      { stroke: lineStrong, dash: [2, 2] },
    );
    if (x - 14 < freeFromX || interventionXs.some((each) => Math.abs(each - x) < 24)) continue;
    painter.text(isWrap ? 'wrap' : 'read', { x, y: area.y - 11 }, { size: 11, colour: muted, align: 'center' });
    freeFromX = x + 16;
  }
}

export function drawTimeline(painter: Painter, lane: LaneFrame, area: Box, style: TimelineStyle): void {
  if (style === 'timeline') {
    drawAxis(painter, lane, area);
    drawMarks(painter, lane, area);
  }
  drawSurvival(painter, lane, area);
}
