import type { Box } from '../canvas/geometry';
import type { Painter } from '../canvas/painter';
import type { LaneFrame } from '../engine/lab-frame';
import { type ChartView, runChartOf } from '../stats/counter-lines';
import { drawChart } from '../stats/draw-chart';
import { drawMoments, plotArea } from './draw-timeline';

/** Half a line of text, for the labels at the top and bottom of the plot. */
const MARGIN_PX = 7;

/** It spans exactly what the timeline's rows do, in a canvas of the same width. */
export function chartArea(lane: LaneFrame, widthPx: number, heightPx: number): Box {
  return { ...plotArea(lane, widthPx, heightPx, 'timeline'), y: MARGIN_PX, height: heightPx - 2 * MARGIN_PX };
}

export function drawRunChart(
  painter: Painter,
  lane: LaneFrame,
  view: ChartView,
  widthPx: number,
  heightPx: number,
): void {
  const area = chartArea(lane, widthPx, heightPx);
  drawMoments(painter, lane, { ...area, height: area.height + MARGIN_PX });
  drawChart(painter, runChartOf(lane, view), area, widthPx);
}
