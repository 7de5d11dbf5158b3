import { format } from 'd3-format';
import { formatBytes, formatNs } from '../../../content/format';
import { PACKET_NAMES } from '../../../content/fuchsia/names';
import { TAPE } from '../../../worker/frame/core-tables';
import { type Box, centreOf, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../../scene/draw-tape';
import { drawTimer } from './draw-buffer';
import type { BufferLayout, FlowLayout, Input, Shown } from './layout';
import { managerStatus, providerName } from './wording';

const formatShort = format('.2~s');

function drawWriters(painter: Painter, { info, isCompact }: Input, { writers }: FlowLayout, buffer: Box): void {
  const { palette } = painter;
  for (const { row, box } of writers) {
    const { label, name } = info.roster.rows[row];
    const { y } = centreOf(box);
    painter.line(
      [
        { x: box.x + box.width, y },
        { x: buffer.x, y },
      ],
      { stroke: palette.halfTones[row], lineWidth: 1.25 },
    );
    painter.box(box, { fill: palette.tints[row], stroke: palette.hues[row], lineWidth: 1.25 }, box.height / 2);
    const style = {
      size: Math.min(11.5, box.height - 2),
      weight: 600,
      align: 'center' as const,
      maxWidth: box.width - 6,
    };
    painter.text(isCompact ? label.split('–')[0] : `${label} ${name}`, centreOf(box), style);
  }
}

/** What the engine counts, and beside it what it does not. */
function drawTally(painter: Painter, { isCompact, info }: Input, { engine }: Shown, box: Box): void {
  const { palette } = painter;
  const lines = [{ count: engine?.droppedRecords ?? 0, label: 'dropped' }];
  if (info.scenario.buffer.mode === 'circular')
    lines.push({ count: engine?.discardedEvents ?? 0, label: 'thrown away' });
  const size = isCompact ? 14 : 11.5;
  let at = { x: box.x, y: isCompact ? centreOf(box).y : box.y + box.height - 9 - 19 * (lines.length - 1) };
  for (const { count, label } of lines) {
    const text = `${count < 1000 ? count : formatShort(count)} ${label}`;
    const style = { size, weight: count > 0 ? 700 : 500, colour: count > 0 ? palette.loss : palette.muted };
    const chip = { x: at.x + 0.5, y: at.y - 6, width: 12, height: 12 };
    painter.box(chip, count > 0 ? { fill: painter.hatch, stroke: palette.loss } : { stroke: palette.lineStrong }, 2);
    painter.text(text, { x: at.x + 17, y: at.y }, style);
    at = isCompact ? { x: at.x + painter.measure(text, style) + 32, y: at.y } : { x: at.x, y: at.y + 19 };
  }
}

/** The two packets of streaming. The one most recently sent stands out. */
function drawPackets(painter: Painter, input: Input, { provider }: Shown, left: number, manager: Box): void {
  const { palette } = painter;
  const latest = input.recent(['packet_sent']).findLast(({ args }) => args.provider === provider.id);
  ['SAVE_BUFFER', 'BUFFER_SAVED'].forEach((name, index) => {
    const isLatest = latest !== undefined && PACKET_NAMES[latest.args.type] === name;
    const y = manager.y + 18 + index * 14;
    const ends: Point[] = [
      { x: left + 3, y },
      { x: manager.x - 3, y },
    ];
    const stroke = isLatest ? palette.ink : palette.lineStrong;
    painter.arrow(ends[index], ends[1 - index], { stroke, lineWidth: isLatest ? 1.75 : 1 });
    const at = { x: (left + manager.x) / 2, y: y + (index === 0 ? -11 : 12) };
    painter.text(name, at, {
      size: 10,
      weight: isLatest ? 700 : 500,
      colour: isLatest ? palette.ink : palette.muted,
      align: 'center',
    });
  });
}

function drawManager(painter: Painter, input: Input, shown: Shown, box: Box, left: number): void {
  const { palette } = painter;
  const { manager } = shown;
  const centre = centreOf(box);
  const isStalled = manager.stalledUntilNs > input.nowNs;
  const isSaving = manager.savingProvider > 0;
  const stroke = isStalled || isSaving ? palette.ink : palette.lineStrong;
  painter.box(
    box,
    { fill: palette.well, stroke, lineWidth: isStalled ? 1.75 : 1, dash: isStalled ? [4, 3] : undefined },
    8,
  );
  const style = {
    size: 11.5,
    weight: isStalled || isSaving ? 700 : 500,
    align: 'center' as const,
    maxWidth: box.width - 4,
  };
  painter.text(managerStatus(input, shown), { x: centre.x, y: centre.y - (isSaving || isStalled ? 8 : 0) }, style);
  if (isStalled) {
    const remaining = `${formatNs(manager.stalledUntilNs - input.nowNs)} left`;
    painter.text(
      remaining,
      { x: centre.x, y: centre.y + 9 },
      { ...style, size: 10.5, weight: 500, colour: palette.muted },
    );
  } else if (isSaving) drawTimer(painter, input, shown, { x: centre.x, y: centre.y + 10 });
  painter.heading('Manager', { x: centre.x, y: box.y - 11 }, 'center');
  painter.heading('Archive', { x: centre.x, y: box.y + box.height + 12 }, 'center');
  if (input.info.scenario.buffer.mode === 'streaming') return drawPackets(painter, input, shown, left, box);
  painter.arrow({ x: left + 3, y: centre.y }, { x: box.x - 3, y: centre.y }, { stroke, lineWidth: 1.25, dash: [3, 3] });
}

/** In a lane there is no room for the manager, nor for a word inside the archive. */
function drawNarrowArchive(painter: Painter, input: Input, shown: Shown, { tape, tally }: FlowLayout): void {
  const { palette } = painter;
  if (input.tables.rows(TAPE).length > 0) drawTape(painter, input, tape);
  else painter.box(inset(tape, -4), { fill: palette.well, stroke: palette.line }, 6);
  const isStalled = shown.manager.stalledUntilNs > input.nowNs && input.info.scenario.buffer.mode === 'streaming';
  const at = { x: tally.x + tally.width, y: centreOf(tally).y };
  const style = {
    size: 11,
    weight: isStalled ? 700 : 500,
    colour: isStalled ? palette.ink : palette.muted,
    align: 'right' as const,
  };
  painter.text(isStalled ? 'manager stalled' : 'archive', at, style);
}

export function drawFlow(painter: Painter, input: Input, shown: Shown, flow: FlowLayout, { box }: BufferLayout): void {
  const { mode, sizeBytes } = input.info.scenario.buffer;
  drawWriters(painter, input, flow, box);
  drawTally(painter, input, shown, flow.tally);
  if (flow.manager === undefined) return drawNarrowArchive(painter, input, shown, flow);
  drawTape(painter, input, flow.tape);
  painter.heading('Threads', { x: 1, y: box.y - 11 });
  painter.heading(`${providerName(shown.provider)} · ${mode} buffer of ${formatBytes(sizeBytes)}`, {
    x: box.x + 1,
    y: box.y - 11,
  });
  drawManager(painter, input, shown, flow.manager, box.x + box.width);
}
