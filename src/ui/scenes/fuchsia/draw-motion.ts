import { easeCubicInOut, easeCubicOut } from 'd3-ease';
import { formatCountOf } from '../../../content/words/format';
import { alongCurve, between, type Box, boxAround, centreOf, inset, lerp, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { lossLook } from '../kit/losses';
import { drawPlate } from '../kit/draw-plate';
import { hueOf, rowOf } from '../kit/records';
import { WRITE_MS } from './draw-buffer';
import { type AreaLayout, type BufferLayout, DURABLE, type FlowLayout, type Input } from './layout';

const DROP_MS = 700;
const HALF_MS = 1100;

/** What an animation needs: the parts it runs between, and whose events to act out. */
interface Stage {
  painter: Painter;
  input: Input;
  buffer: BufferLayout;
  flow: FlowLayout;
  providerId: number;
}

function areaOf({ buffer }: Stage, area: number): AreaLayout | undefined {
  return buffer.areas.find(({ row }) => row.area === area);
}

function mouthOf({ input, flow }: Stage, writer: number): Point | undefined {
  const box = flow.writers.find(({ row }) => row === rowOf(input, writer))?.box;
  return box && { x: box.x + box.width, y: centreOf(box).y };
}

function flyWrites(stage: Stage): void {
  const { painter, input, buffer } = stage;
  for (const { event, progress } of input.moving(['event_written'], WRITE_MS)) {
    const [from, area] = [mouthOf(stage, event.writer), areaOf(stage, event.args.area)];
    if (event.args.provider !== stage.providerId || from === undefined || area === undefined) continue;
    const start = event.args.offset - area.row.offset;
    const target = area.grid.shapesOf(start, start + event.args.sizeBytes).at(0);
    if (target === undefined) continue;
    const share = easeCubicInOut(progress);
    const at = alongCurve(from, { x: buffer.box.x + 24, y: from.y }, centreOf(target), share);
    const box = boxAround(
      at,
      lerp(8, Math.max(4, target.width - 2), share ** 3),
      lerp(8, target.height - 2, share ** 3),
    );
    const fill = hueOf(painter, input, event.writer);
    painter.box(box, { fill, stroke: painter.palette.panel }, 2);
  }
}

function flyDefinitions(stage: Stage): void {
  const { painter, input } = stage;
  const area = areaOf(stage, DURABLE) ?? areaOf(stage, 0);
  const target = area?.grid.shapesOf(Math.max(0, area.row.usedBytes - 8), area.row.usedBytes).at(0);
  for (const { event, progress } of input.moving(['definitions_written'], WRITE_MS)) {
    const from = mouthOf(stage, event.writer);
    if (event.args.provider !== stage.providerId || from === undefined || target === undefined) continue;
    const at = between(from, centreOf(target), easeCubicInOut(progress));
    painter.box(boxAround(at, 8, 8), { fill: painter.palette.muted, stroke: painter.palette.panel }, 2);
  }
}

/** A dropped event runs into the buffer's wall and falls. */
function bounceDrops(stage: Stage): void {
  const { painter, input, buffer, flow } = stage;
  for (const { event, progress } of input.moving(['event_dropped', 'event_too_large'], DROP_MS)) {
    const from = mouthOf(stage, event.writer);
    if (event.args.provider !== stage.providerId || from === undefined) continue;
    const wall = { x: buffer.box.x - 5, y: from.y };
    const floor = { x: wall.x - 12, y: flow.tally.y };
    const at =
      progress < 0.3
        ? between(from, wall, progress / 0.3)
        : alongCurve(wall, { x: floor.x, y: wall.y }, floor, (progress - 0.3) / 0.7);
    const alpha = Math.min(1, 5 * (1 - progress));
    painter.box(boxAround(at, 10, 10), { fill: painter.patterns.hatch, stroke: painter.palette.loss, alpha }, 2);
  }
}

/** A half that is thrown away sinks out of the buffer. */
function sinkDiscards(stage: Stage): void {
  const { painter, input } = stage;
  for (const { event, progress } of input.moving(['half_discarded'], HALF_MS)) {
    const box = areaOf(stage, event.args.half)?.grid.area;
    if (event.args.provider !== stage.providerId || box === undefined) continue;
    const fallen = { ...inset(box, 14 * progress), y: box.y + 60 * progress ** 2 };
    painter.box(fallen, { ...lossLook(painter, input, 'half_discarded'), lineWidth: 2, alpha: 1 - progress }, 5);
  }
}

/** An arrow from the half that filled to the one that takes over. It stays in a still frame. */
function markSwitch(stage: Stage): void {
  const { painter, input } = stage;
  const cue = input
    .showing(['half_switched'], HALF_MS)
    .findLast(({ event }) => event.args.provider === stage.providerId);
  const [left, right] = [areaOf(stage, 0), areaOf(stage, 1)];
  if (cue === undefined || left === undefined || right === undefined) return;
  const gap = { x: (left.box.x + left.box.width + right.box.x) / 2, y: left.grid.area.y + 24 };
  const reach = cue.event.args.half === 1 ? 21 : -21;
  painter.box(boxAround(gap, 56, 30), { fill: painter.palette.panel, stroke: painter.palette.ink }, 7);
  painter.text('switch', { x: gap.x, y: gap.y - 6 }, { size: 11, weight: 700, align: 'center' });
  painter.arrow({ x: gap.x - reach, y: gap.y + 7 }, { x: gap.x + reach, y: gap.y + 7 }, {});
}

function boxBetween(from: Box, to: Box, share: number): Box {
  const centre = between(centreOf(from), centreOf(to), share);
  return boxAround(centre, lerp(from.width, to.width, share), lerp(from.height, to.height, share));
}

/** A copy of what was saved shrinks into the archive. */
function flySaves(stage: Stage): void {
  const { painter, input, buffer, flow } = stage;
  for (const { event, progress } of input.moving(['half_saved', 'results_saved'], HALF_MS)) {
    const from = 'half' in event.args ? areaOf(stage, event.args.half)?.grid.area : buffer.box;
    if (event.args.provider !== stage.providerId || from === undefined) continue;
    const box = boxBetween(from, flow.tape, easeCubicOut(progress));
    const style = { fill: painter.palette.lineStrong, stroke: painter.palette.ink, lineWidth: 1.5 };
    painter.box(box, { ...style, alpha: 0.6 * (1 - progress ** 3) }, 5);
    if (box.width > 84)
      drawPlate(painter, [[formatCountOf(event.args.count, 'event')]], centreOf(box), box.width, false);
  }
}

export function drawMotion(stage: Stage): void {
  sinkDiscards(stage);
  flySaves(stage);
  markSwitch(stage);
  flyDefinitions(stage);
  flyWrites(stage);
  bounceDrops(stage);
}
