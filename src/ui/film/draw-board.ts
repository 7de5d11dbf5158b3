import { wrap } from '../../content/verdict/layouts/lettering';
import { formatClock, formatCount, formatNs } from '../../content/words/format';
import type { Painter } from '../canvas/painter';
import { headlineOf } from '../engine/headline';
import type { LabFrame, LaneFrame } from '../engine/lab-frame';
import { outcomeOf } from '../engine/outcome';
import { lossesOf } from '../pipeline/stage-figures';
import { writeFirstThatFits } from '../scenes/kit/labels';
import { drawSwatch, legendFor } from '../scenes/kit/legend';
import { type Moment, pictureInputOf } from '../scenes/kit/picture-input';
import type { LegendItem } from '../scenes/kit/scene';
import { drawTimeline, plotArea, xOf } from '../timeline/draw-timeline';
import { survivalLegendOf } from '../timeline/survival-legend';
import { BOARD, type Board, type Column, LINE_SPACING, type Words } from './board';

const SWATCH_PX = 12;
const LEGEND_LINE_PX = 19;

function write(painter: Painter, x: number, { lines, size, weight, y }: Words, colour?: string): void {
  lines.forEach((line, index) =>
    painter.text(line, { x, y: y + (index + 0.5) * size * LINE_SPACING }, { size, weight, colour }),
  );
}

/** The figure that the lane is judged by, and beside it as many causes as there is room for. */
function drawOutcome(painter: Painter, lane: LaneFrame, { x, width }: Column, top: number): void {
  const { loss, ink, muted } = painter.palette;
  const { wordings, isLoss } = outcomeOf(lane.tables);
  const style = { size: 21, weight: 750, colour: isLoss ? loss : ink };
  const text = wordings.find((each) => painter.measure(each, style) <= width) ?? wordings[wordings.length - 1];
  painter.text(text, { x, y: top + 14 }, style);
  const causes = lossesOf(lane).map(
    ({ count, label, intended }) => `${formatCount(count)} ${label}${intended ? ' (on purpose)' : ''}`,
  );
  const lists = causes.map((_, left) => causes.slice(0, causes.length - left).join(' · ') + (left > 0 ? ' …' : ''));
  const takenPx = painter.measure(text, style) + 10;
  writeFirstThatFits(painter, lists, { x: x + takenPx, y: top + 16.5 }, width - takenPx, { size: 13, colour: muted });
}

/** The figures under the headline go in if they fit whole. */
function drawHeadline(
  painter: Painter,
  lane: LaneFrame,
  { x, width }: Column,
  { y, size, lineCount }: Board['headline'],
): void {
  const { text, detail } = headlineOf(lane);
  const main = { size, weight: 600, y, lines: wrap(text, { size, weight: 600 }, width) };
  const small = { size: Math.min(14, size - 1), weight: 400, y: y + main.lines.length * size * LINE_SPACING };
  const lines = wrap(detail, small, width);
  write(painter, x, main);
  if (main.lines.length + lines.length <= lineCount) write(painter, x, { ...small, lines }, painter.palette.muted);
}

function drawAt(painter: Painter, x: number, y: number, draw: () => void): void {
  painter.context.save();
  painter.context.translate(x, y);
  draw();
  painter.context.restore();
}

function drawLegend(painter: Painter, title: string, items: readonly LegendItem[], y: number): void {
  const style = { size: 12, colour: painter.palette.muted };
  painter.text(title, { x: BOARD.margin, y }, { ...style, weight: 600 });
  let x = BOARD.margin + painter.measure(title, { ...style, weight: 600 }) + 14;
  for (const { look, label } of items) {
    const itemPx = SWATCH_PX + 5 + painter.measure(label, style);
    if (x + itemPx > BOARD.width) return;
    drawSwatch(painter, look, { x, y: y - SWATCH_PX / 2, width: SWATCH_PX, height: SWATCH_PX });
    painter.text(label, { x: x + SWATCH_PX + 5, y }, style);
    x += itemPx + 13;
  }
}

/** Each lane's name, outcome, headline, scene and what survived, under the title and the time. */
export function drawBoard(painter: Painter, board: Board, frame: LabFrame, moment: Omit<Moment, 'nowNs'>): void {
  const { panel, muted, ink } = painter.palette;
  const nowNs = frame.position.atNs;
  const { durationNs } = frame.lanes[0].info;
  painter.clear();
  painter.box({ x: 0, y: 0, width: BOARD.width, height: BOARD.height }, { fill: panel }, 0);
  write(painter, BOARD.margin, board.title);
  const clock = frame.isEnded
    ? `at the end of ${formatNs(durationNs)}`
    : `at ${formatClock(nowNs, durationNs)} of ${formatNs(durationNs)}`;
  painter.text(
    clock,
    { x: BOARD.width - BOARD.margin, y: board.title.y + 16 },
    { size: 14, colour: muted, align: 'right', isMono: true },
  );

  const sceneLegends = board.columns.flatMap((column, index) => {
    const { x, width, picture, request } = column;
    const lane = frame.lanes[index];
    const input = pictureInputOf(lane, request, { ...moment, nowNs, isPresented: true, prefersStill: false });
    write(painter, x, column.name);
    write(painter, x, column.summary, muted);
    drawOutcome(painter, lane, column, board.outcomeY);
    drawHeadline(painter, lane, column, board.headline);
    drawAt(painter, x, board.scene.y, () => picture.draw(painter, input));
    drawAt(painter, x, board.timeline.y, () => {
      const area = plotArea(lane, width, board.timeline.height, 'narrow');
      drawTimeline(painter, lane, area, 'narrow');
      painter.box({ ...area, x: xOf(lane, area, nowNs) - 1, width: 2 }, { fill: ink }, 0);
    });
    return legendFor(picture.legend(request.view, lane.info.scenario), input);
  });
  const distinct = [...new Map(sceneLegends.map((item) => [item.look, item])).values()];
  drawLegend(
    painter,
    'What survived, by when it was written',
    survivalLegendOf(frame.lanes),
    board.legendY + LEGEND_LINE_PX / 2,
  );
  drawLegend(painter, 'In the scene', distinct, board.legendY + LEGEND_LINE_PX * 1.5);
}
