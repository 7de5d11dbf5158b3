import { formatBytes } from '../../../content/words/format';
import { PACKET_NAMES } from '../../../content/fuchsia/names';
import { TAPE } from '../../../worker/frame/core-tables';
import { type Box, centreOf, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { writeFirstThatFits } from '../kit/labels';
import { drawLossTally } from '../kit/loss-tally';
import { realCount, scaleNote } from '../kit/records';
import { formatTimeLeft } from '../kit/timers';
import { drawWriterPill, rowNames } from '../kit/writer-pill';
import { drawSaveTimer } from './draw-buffer';
import type { BufferLayout, FlowLayout, Input, Shown } from './layout';
import { managerStatus, providerName } from './wording';

const TALLY_PITCH_PX = 19;

function drawWriters(painter: Painter, { info }: Input, { writers }: FlowLayout, buffer: Box): void {
  for (const { row, box } of writers) {
    const centre = centreOf(box);
    painter.line([centre, { ...centre, x: buffer.x }], { stroke: painter.palette.halfTones[row], lineWidth: 1.25 });
    drawWriterPill(painter, box, row, rowNames(info.roster.rows[row]));
  }
}

/** What the engine counts, and beside or below it what it does not. Returns where the last of them ends. */
function drawTallies(painter: Painter, input: Input, { engine }: Shown, box: Box): number {
  const { isCompact, info } = input;
  const tallies = [{ count: engine?.droppedRecords ?? 0, words: ['dropped'] }];
  if (info.scenario.buffer.mode === 'circular')
    tallies.push({ count: engine?.discardedEvents ?? 0, words: ['thrown away', 'lost'] });
  const size = isCompact || input.isPresented ? 14 : 11.5;
  const at = { x: box.x, y: box.y + box.height - 10 - (isCompact ? 0 : TALLY_PITCH_PX * (tallies.length - 1)) };
  for (const { count, words } of tallies) {
    const roomPx = box.x + box.width + (isCompact ? 0 : 5) - at.x;
    const widthPx = drawLossTally(painter, at, roomPx, { count: realCount(input, count), words, size });
    if (isCompact) at.x += widthPx + 12;
    else at.y += TALLY_PITCH_PX;
  }
  return at.x;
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
    const remaining = `${formatTimeLeft(manager.stalledUntilNs - input.nowNs)} left`;
    painter.text(
      remaining,
      { x: centre.x, y: centre.y + 9 },
      { ...style, size: 10.5, weight: 500, colour: palette.muted },
    );
  } else if (isSaving) drawSaveTimer(painter, input, shown, { x: centre.x, y: centre.y + 10, radius: 8 });
  painter.heading('Manager', { x: centre.x, y: box.y - 11 }, 'center');
  painter.heading('Archive', { x: centre.x, y: box.y + box.height + 12 }, 'center');
  if (input.info.scenario.buffer.mode === 'streaming') return drawPackets(painter, input, shown, left, box);
  painter.arrow({ x: left + 3, y: centre.y }, { x: box.x - 3, y: centre.y }, { stroke, lineWidth: 1.25, dash: [3, 3] });
}

/** In a lane there is no room for the manager, and an empty archive is named down its length. */
function drawNarrowArchive(painter: Painter, input: Input, tape: Box): void {
  const { palette, context } = painter;
  if (input.tables.rows(TAPE).length > 0) return void drawTape(painter, input, tape);
  const { x, y } = centreOf(tape);
  const style = { size: 11, colour: palette.muted, align: 'center' } as const;
  painter.box(inset(tape, -4), { fill: palette.well, stroke: palette.line }, 6);
  const upright = context.getTransform();
  context.translate(x, y);
  context.rotate(Math.PI / 2);
  writeFirstThatFits(painter, ['archive: nothing saved yet', 'archive'], { x: 0, y: 0 }, tape.height, style);
  context.setTransform(upright);
}

/** Under the archive, in what room the tallies leave. */
function drawArchiveNote(painter: Painter, input: Input, { manager }: Shown, tally: Box, fromX: number): void {
  const isStalled = manager.stalledUntilNs > input.nowNs && input.info.scenario.buffer.mode === 'streaming';
  if (!isStalled && input.tables.rows(TAPE).length === 0) return;
  const at = { x: tally.x + tally.width, y: centreOf(tally).y };
  const look = isStalled ? { weight: 700 } : { colour: painter.palette.muted };
  const texts = isStalled ? ['manager stalled', 'stalled'] : ['archive'];
  writeFirstThatFits(painter, texts, at, at.x - fromX, { size: 11, align: 'right', ...look });
}

export function drawFlow(painter: Painter, input: Input, shown: Shown, flow: FlowLayout, { box }: BufferLayout): void {
  const { mode, sizeBytes } = input.info.scenario.buffer;
  drawWriters(painter, input, flow, box);
  const talliesEndX = drawTallies(painter, input, shown, flow.tally);
  if (flow.manager === undefined) {
    drawNarrowArchive(painter, input, flow.tape);
    return drawArchiveNote(painter, input, shown, flow.tally, talliesEndX);
  }
  drawTape(painter, input, flow.tape);
  painter.heading('Threads', { x: 1, y: box.y - 11 });
  const title = `${providerName(shown.provider)} · ${mode} buffer of ${formatBytes(sizeBytes)}${scaleNote(input)}`;
  painter.heading(title, { x: box.x + 1, y: box.y - 11 });
  drawManager(painter, input, shown, flow.manager, box.x + box.width);
}
