import { ticks } from 'd3-array';
import { interventionLabel } from '../../content/catalogue/interventions';
import { keptFigure } from '../../content/flight/wording';
import { formatMs, formatNs } from '../../content/words/format';
import type { Intervention } from '../../pipeline/scenario/scenario';
import { MARKS } from '../../worker/frame/core-tables';
import { type Box, clamp } from '../canvas/geometry';
import type { Painter, TextStyle } from '../canvas/painter';
import { keptAtTriggers } from '../engine/kept';
import type { LaneFrame } from '../engine/lab-frame';
import { drawSurvival, rowBox } from './draw-survival';

/** A timeline has an axis and marks. A narrow one has its times and interventions, but no margins. A strip has only rows. */
export type TimelineStyle = 'timeline' | 'narrow' | 'strip';

const LABEL_LETTER_PX = 7.5;
/** Beside the plot: the chart's axis on the left, and the values of its lines on the right. */
const GUTTERS_PX = { left: 54, right: 68, narrowRight: 20 };
const NARROW_PX = 500;
const MARKS_ROW_PX = 20;
const AXIS_PX = 18;
const NARROW_MARKS_PX = 18;
const NARROW_AXIS_PX = 15;
/** Interventions closer than this share a mark. */
const MARK_WIDTH_PX = 24;

export function plotArea({ info }: LaneFrame, widthPx: number, heightPx: number, style: TimelineStyle): Box {
  if (style === 'strip') return { x: 0, y: 4, width: widthPx - 2, height: heightPx - 4 };
  if (style === 'narrow') {
    const y = info.scenario.interventions.length > 0 ? NARROW_MARKS_PX : 4;
    return { x: 0, y, width: widthPx - 2, height: heightPx - y - NARROW_AXIS_PX };
  }
  const x = Math.max(GUTTERS_PX.left, ...info.roster.rows.map(({ label }) => 10 + LABEL_LETTER_PX * label.length));
  const width = widthPx - x - (widthPx < NARROW_PX ? GUTTERS_PX.narrowRight : GUTTERS_PX.right);
  return { x, y: MARKS_ROW_PX, width, height: heightPx - MARKS_ROW_PX - AXIS_PX };
}

export function xOf({ info }: LaneFrame, area: Box, atNs: number): number {
  return area.x + Math.min(1, atNs / info.durationNs) * area.width;
}

function drawAxis(painter: Painter, lane: LaneFrame, area: Box): void {
  const style = { size: 11, colour: painter.palette.muted };
  for (const atNs of ticks(0, lane.info.durationNs, Math.max(2, area.width / 150))) {
    painter.text(
      formatNs(atNs),
      { x: xOf(lane, area, atNs), y: area.y + area.height + 9 },
      { ...style, align: 'center' },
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

export type PlacedIntervention = Intervention & { index: number };

/** The scenario's interventions in order of time, gathered under their marks. */
export function interventionGroups(lane: LaneFrame, area: Box): PlacedIntervention[][] {
  const xAt = ({ atMs }: Intervention): number => xOf(lane, area, atMs * 1e6);
  const groups: PlacedIntervention[][] = [];
  const entries = lane.info.scenario.interventions.map((each, index) => ({ ...each, index }));
  for (const entry of entries.sort((a, b) => a.atMs - b.atMs)) {
    const last = groups.at(-1);
    if (last !== undefined && xAt(entry) - xAt(last[0]) < MARK_WIDTH_PX) last.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

/** What to call a mark, from the fullest wording to the shortest. */
function wordingsOf({ info: { scenario } }: LaneFrame, group: PlacedIntervention[]): string[] {
  const names = [...new Set(group.map(({ action }) => interventionLabel(scenario, action)))];
  const [{ durationMs }] = group;
  const timed = group.length === 1 && typeof durationMs === 'number' ? [`${names[0]}, ${formatMs(durationMs)}`] : [];
  return [...timed, names.join(', '), ...(names.length > 1 ? [`${names[0]} +${names.length - 1}`] : [])];
}

/** Words go in the row above the plot: interventions first, as they are often the cause, then wraps and reads. */
function drawLabels(painter: Painter, lane: LaneFrame, area: Box): void {
  const groups = interventionGroups(lane, area);
  const xs = groups.map(([{ atMs }]) => xOf(lane, area, atMs * 1e6));
  const reach = MARK_WIDTH_PX / 2;
  const taken = xs.map((x) => [x - reach, x + reach]);
  const place = (text: string, style: TextStyle, leftOf: (width: number) => number): boolean => {
    const width = painter.measure(text, style);
    const x = leftOf(width);
    const isInside = x >= 0 && x + width <= area.x + area.width + GUTTERS_PX.narrowRight;
    if (!isInside || taken.some(([from, to]) => x < to && from < x + width)) return false;
    taken.push([x - 5, x + width + 5]);
    painter.text(text, { x, y: area.y - 12 }, style);
    return true;
  };
  const strong = { size: 11, weight: 600 };
  groups.forEach((group, index) => {
    const sides = [(): number => xs[index] + reach, (width: number): number => xs[index] - reach - width - 0.01];
    sides.some((side) => wordingsOf(lane, group).some((text) => place(text, strong, side)));
  });
  for (const kept of keptAtTriggers(lane.tables)) {
    const x = xOf(lane, area, kept.atNs - kept.usableNs / 2);
    [0.5, 1].some((share) => place(keptFigure(kept), strong, (width) => x - share * width));
  }
  for (const { atNs, isWrap } of lane.tables.rows(MARKS).toSorted((a, b) => a.atNs - b.atNs)) {
    const x = xOf(lane, area, atNs);
    const style = { size: 11, colour: painter.palette.muted };
    [0.5, 0.1, 0.9].some((share) => place(isWrap ? 'wrap' : 'read', style, (width) => x - share * width));
  }
}

/** What runs through both the chart and the rows: a line at each intervention, wrap and read. */
export function drawMoments(painter: Painter, lane: LaneFrame, area: Box): void {
  const { lineStrong, ink } = painter.palette;
  for (const { atMs } of lane.info.scenario.interventions) {
    painter.box({ ...area, x: xOf(lane, area, atMs * 1e6) - 0.5, width: 1 }, { fill: ink, alpha: 0.45 }, 0);
  }
  for (const { atNs, isWrap } of lane.tables.rows(MARKS)) {
    const x = xOf(lane, area, atNs);
    painter.line(
      [area.y, area.y + area.height].map((y) => ({ x, y })),
      { stroke: lineStrong, dash: isWrap ? [1, 3] : undefined },
    );
  }
}

/** Everything stays within the rows' own width. Each intervention is a bar, named if there is room after it. */
function drawNarrowTrim(painter: Painter, lane: LaneFrame, area: Box): void {
  const right = area.x + area.width;
  const inside = (x: number, width: number): number => clamp(x, area.x, right - width);
  const faint = { size: 11, colour: painter.palette.muted };
  for (const atNs of ticks(0, lane.info.durationNs, Math.max(2, area.width / 90))) {
    const width = painter.measure(formatNs(atNs), faint);
    painter.text(
      formatNs(atNs),
      { x: inside(xOf(lane, area, atNs) - width / 2, width), y: area.y + area.height + 8 },
      faint,
    );
  }
  const strong = { size: 11, weight: 600 };
  let freeFromX = area.x;
  for (const group of interventionGroups(lane, area)) {
    const bars = group.map(({ atMs, durationMs = 0 }) => {
      const [x, endX] = [atMs, atMs + Number(durationMs)].map((ms) => xOf(lane, area, ms * 1e6));
      return { x, y: area.y - 4, width: Math.max(2, endX - x), height: 2.5 };
    });
    painter.shapes(bars, { fill: painter.palette.ink });
    const text = wordingsOf(lane, group).at(-1) ?? '';
    const width = painter.measure(text, strong);
    const x = inside(bars[0].x, width);
    if (x < freeFromX) continue;
    painter.text(text, { x, y: area.y - 11.5 }, strong);
    freeFromX = x + width + 6;
  }
}

export function drawTimeline(painter: Painter, lane: LaneFrame, area: Box, style: TimelineStyle): void {
  if (style === 'timeline') {
    drawAxis(painter, lane, area);
    drawLabels(painter, lane, area);
    drawMoments(painter, lane, { ...area, y: area.y - 5, height: area.height + 5 });
  }
  if (style === 'narrow') drawNarrowTrim(painter, lane, area);
  drawSurvival(painter, lane, area);
  for (const { atNs, usableNs } of keptAtTriggers(lane.tables)) {
    const x = xOf(lane, area, atNs - usableNs);
    const kept = { x, y: area.y - 1.5, width: xOf(lane, area, atNs) - x, height: area.height + 1 };
    painter.box(kept, { stroke: painter.palette.ink, lineWidth: 1.75 });
  }
}
