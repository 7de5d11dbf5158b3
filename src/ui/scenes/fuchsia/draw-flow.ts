import { formatBytes } from '../../../content/words/format';
import { PACKET_NAMES } from '../../../content/fuchsia/names';
import { TAPE } from '../../../worker/frame/core-tables';
import { PROVIDERS } from '../../../worker/fuchsia/tables';
import { type Box, centreOf, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { writeFirstThatFits } from '../kit/labels';
import { drawTally, tallyOf, bufferLossesOf, type Tally } from '../kit/losses';
import { scaleNote } from '../kit/records';
import { formatTimeLeft } from '../kit/timers';
import { drawWriterPill, rowNames } from '../kit/writer-pill';
import { drawSaveTimer } from './draw-buffer';
import type { BufferLayout, FlowLayout, Input, Shown } from './layout';
import { managerStatus, providerName } from './wording';

const TALLY_WIDTH_PX = 220;
const ARCHIVE_NOTE_PX = 46;

function drawWriters(painter: Painter, { info }: Input, { writers }: FlowLayout, buffer: Box): void {
  for (const { row, box } of writers) {
    const centre = centreOf(box);
    painter.line([centre, { ...centre, x: buffer.x }], { stroke: painter.palette.halfTones[row], lineWidth: 1.25 });
    drawWriterPill(painter, box, row, rowNames(info.roster.rows[row]));
  }
}

/** Under the buffer: what has been lost so far, by cause if there is room. The right end is left to the archive. */
export function talliesOf(input: Input, { tally }: FlowLayout): Tally[] {
  const losses = bufferLossesOf(input);
  const height = input.isCompact || input.isPresented ? 18 : 16.5;
  const line = {
    x: tally.x + 1,
    y: tally.y + (tally.height - height) / 2,
    width: tally.width - ARCHIVE_NOTE_PX,
    height,
  };
  const groups = losses.length * TALLY_WIDTH_PX <= line.width ? losses.map((loss) => [loss]) : [losses];
  const width = line.width / groups.length;
  const tallies = groups.flatMap((group, index) =>
    tallyOf(input, group, { ...line, x: line.x + index * width, width }),
  );
  if (input.tables.rows(PROVIDERS).length === 1) return tallies;
  return tallies.map((each) => ({ ...each, words: [`${each.words[0]}, in all providers`, 'lost in all', 'in all'] }));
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
  painter.box(box, { fill: palette.well, stroke, lineWidth: isStalled ? 2 : 1 }, 8);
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
  painter.arrow({ x: left + 3, y: centre.y }, { x: box.x - 3, y: centre.y }, { stroke, lineWidth: 1.25 });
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

function drawArchiveNote(painter: Painter, input: Input, { manager }: Shown, tally: Box): void {
  const isStalled = manager.stalledUntilNs > input.nowNs && input.info.scenario.buffer.mode === 'streaming';
  if (!isStalled && input.tables.rows(TAPE).length === 0) return;
  const look = isStalled ? { weight: 700 } : { colour: painter.palette.muted };
  const at = { x: tally.x + tally.width, y: centreOf(tally).y };
  painter.text(isStalled ? 'stalled' : 'archive', at, { size: 11, align: 'right', ...look });
}

export function drawFlow(painter: Painter, input: Input, shown: Shown, flow: FlowLayout, { box }: BufferLayout): void {
  const { mode, sizeBytes } = input.info.scenario.buffer;
  drawWriters(painter, input, flow, box);
  for (const tally of talliesOf(input, flow)) drawTally(painter, tally);
  if (flow.manager === undefined) {
    drawNarrowArchive(painter, input, flow.tape);
    return drawArchiveNote(painter, input, shown, flow.tally);
  }
  drawTape(painter, input, flow.tape);
  painter.heading('Writers', { x: 1, y: box.y - 11 });
  const title = `${providerName(shown.provider)} · ${mode} buffer of ${formatBytes(sizeBytes)}${scaleNote(input)}`;
  painter.heading(title, { x: box.x + 1, y: box.y - 11 });
  drawManager(painter, input, shown, flow.manager, box.x + box.width);
}
