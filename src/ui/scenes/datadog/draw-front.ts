import { formatCount } from '../../../content/words/format';
import { THREADS, TRACER, WRITER_STATES } from '../../../worker/datadog/tables';
import { type Box, centreOf } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawWriterPill, rowNames } from '../kit/writer-pill';
import type { Input } from './input';
import type { Layout } from './layout';

/** What comes before the queues: the application's threads, the gate and the writer. */

const ROUTING_HEIGHT_PX = 64;

function drawThread(painter: Painter, input: Input, box: Box, row: number, hasRoomBelow: boolean): void {
  const { palette } = painter;
  const writers = input.info.roster.rows[row];
  const { blocked, backlog } = input.tables.rows(THREADS)[row];
  const names = [...(blocked > 0 ? [`${writers.label} blocked`] : []), ...rowNames(writers)];
  drawWriterPill(painter, box, row, names, blocked > 0);
  if (backlog === 0 || !hasRoomBelow) return;
  const below = { x: centreOf(box).x, y: box.y + box.height + 8 };
  painter.text(`${formatCount(backlog)} behind`, below, {
    size: 10,
    colour: palette.muted,
    align: 'center',
    hasHalo: true,
  });
}

/** Two posts. They are solid when the gate turns traces away, and hollow when it only marks them. */
function drawGate(painter: Painter, { info }: Input, gate: Box): void {
  const { palette } = painter;
  const height = gate.height * 0.38;
  const style = { fill: info.scenario.buffer.sampling === 'gate' ? palette.ink : palette.panel, stroke: palette.ink };
  painter.box({ ...gate, height }, style, 2);
  painter.box({ ...gate, y: gate.y + gate.height - height, height }, style, 2);
}

/** A fork, since it picks the queue, or a bar once it is closed. */
function drawWriter(painter: Painter, { tables }: Input, { writer }: Layout): void {
  const { palette } = painter;
  const state = WRITER_STATES[tables.row(TRACER).writerState];
  const isClosed = state === 'closed';
  const at = (across: number, down: number): { x: number; y: number } => ({
    x: writer.x + across * writer.radius,
    y: writer.y + down * writer.radius,
  });
  painter.circle(writer, writer.radius, {
    fill: isClosed ? palette.ink : state === 'closing' ? palette.lineStrong : palette.panel,
    stroke: palette.ink,
    lineWidth: 1.5,
  });
  const stroke = { stroke: isClosed ? palette.onInk : palette.ink, lineWidth: isClosed ? writer.radius * 0.3 : 1.5 };
  painter.line([at(-0.55, 0), at(0.55, 0)], stroke);
  if (!isClosed) painter.line([at(-0.15, 0), at(0.4, -0.45)], stroke);
}

/** The routing in force, in words, if the threads leave room above them. */
function drawRouting(painter: Painter, { info, tables }: Input, { threads, queues: [, secondary] }: Layout): void {
  if ((threads.at(0)?.y ?? 0) - secondary.y < ROUTING_HEIGHT_PX) return;
  const { sampling, strategy } = info.scenario.buffer;
  const isDropping = strategy === 'FAST_LANE' && tables.row(TRACER).isDropping === 1;
  const unsampled = sampling === 'gate' ? 'dropped at the gate' : isDropping ? 'dropped by policy' : 'to secondary';
  const rules = [
    ['Sampled', 'to primary'],
    ['Unsampled', unsampled],
    ['Primary full', strategy === 'FAST_LANE' ? 'trace is lost' : 'thread waits'],
  ];
  rules.forEach(([when, then], index) => {
    const y = secondary.y + 4 + index * 17;
    painter.text(when, { x: 4, y }, { size: 11, colour: painter.palette.muted });
    painter.text(then, { x: 74, y }, { size: 11 });
  });
}

export function drawFront(painter: Painter, input: Input, layout: Layout): void {
  const { threads } = layout;
  const hasRoomBelow = !input.isCompact && (threads.length < 2 || threads[1].y - threads[0].y >= 40);
  threads.forEach((box, row) => drawThread(painter, input, box, row, hasRoomBelow));
  if (!input.isCompact && !input.isPresented && !input.hides.includes('routing')) drawRouting(painter, input, layout);
  drawGate(painter, input, layout.gate);
  drawWriter(painter, input, layout);
}
