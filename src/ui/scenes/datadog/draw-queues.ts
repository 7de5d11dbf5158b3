import { formatCount } from '../../../content/words/format';
import { QUEUE_CELLS, QUEUES } from '../../../worker/datadog/tables';
import { type Box, boxAround, centreOf, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { queueCells } from '../kit/grid';
import { hueOf, recordName } from '../kit/records';
import type { Input } from './input';
import type { Layout } from './layout';

const TITLES = ['Primary', 'Secondary'];
const CONTENTS = ['sampled', 'unsampled'];
/** Below this size a cell is a plain square, and the empty ones are not drawn. */
const ROOMY_CELL_PX = 9;

/** Wide cells have room for a trace's name. */
export function slotsOf(queue: Box, cellCount: number): Box[] {
  return queueCells(inset(queue, 3), cellCount, 1.6);
}

function drawTitle(painter: Painter, input: Input, box: Box, queue: number): void {
  const { palette } = painter;
  const { length, capacity } = input.tables.rows(QUEUES)[queue];
  const size = input.isCompact ? 10 : 12;
  const y = box.y - size / 2 - 3;
  const isFull = length === capacity;
  const fill = isFull ? 'full' : formatCount(length);
  const count = input.isCompact
    ? fill
    : isFull
      ? `full at ${formatCount(capacity)}`
      : `${fill} of ${formatCount(capacity)}`;
  const countStyle = { size, weight: isFull ? 700 : 500, colour: isFull ? palette.ink : palette.muted };
  const titleStyle = { size, weight: 600 };
  painter.text(TITLES[queue], { x: box.x, y }, titleStyle);
  painter.text(count, { x: box.x + box.width, y }, { ...countStyle, align: 'right' });
}

function drawCell(painter: Painter, input: Input, box: Box, writer: number, number: number): void {
  const { palette } = painter;
  const isMarker = writer < 0;
  const fill = isMarker ? palette.ink : hueOf(painter, input, writer);
  const side = Math.min(box.width, box.height);
  if (side < ROOMY_CELL_PX) return painter.box(inset(box, side > 3.5 ? 0.4 : 0), { fill }, 0);
  painter.box(inset(box, 1.25), { fill });
  if (side < 14) return;
  const style = { size: 10, weight: 600, colour: isMarker ? palette.onInk : palette.onHue, align: 'center' } as const;
  const [long, short] = isMarker
    ? ['flush', 'F']
    : [recordName(input, writer, number), input.info.roster.writers[writer].letter];
  // Judged by the cell, not by the name, so that neighbours are labelled alike.
  painter.text(box.width >= 37 ? long : short, centreOf(box), { ...style, maxWidth: box.width - 3 });
}

function drawQueue(painter: Painter, input: Input, box: Box, queue: number): void {
  const { palette } = painter;
  const { length, capacity, cellCount } = input.tables.rows(QUEUES)[queue];
  const isFull = length === capacity;
  const slots = slotsOf(box, cellCount);
  const cells = input.tables.rows(QUEUE_CELLS).filter((cell) => cell.queue === queue);
  painter.box(
    box,
    { fill: palette.well, stroke: isFull ? palette.ink : palette.line, lineWidth: isFull ? 1.75 : 1 },
    6,
  );
  if (Math.min(slots[0].width, slots[0].height) >= ROOMY_CELL_PX) {
    for (let cell = cells.length; cell < cellCount; cell++) {
      painter.box(inset(slots[cell], 1.5), { fill: palette.panel, stroke: palette.line });
    }
  }
  for (const { cell, writer, number } of cells) drawCell(painter, input, slots[cell], writer, number);
  if (length === 0 && !input.isCompact) {
    const text = `for ${CONTENTS[queue]} traces`;
    const style = { size: 11, colour: palette.muted, align: 'center' } as const;
    painter.box(boxAround(centreOf(box), painter.measure(text, style) + 14, 20), { fill: palette.well }, 10);
    painter.text(text, centreOf(box), style);
  }
  drawTitle(painter, input, box, queue);
}

export function drawQueues(painter: Painter, input: Input, { queues }: Layout): void {
  queues.forEach((box, queue) => drawQueue(painter, input, box, queue));
}
