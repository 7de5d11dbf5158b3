import { formatCount } from '../../../content/words/format';
import { msToNs } from '../../../units';
import { LEDGER } from '../../../worker/frame/core-tables';
import { READER } from '../../../worker/sketch/tables';
import { type Box, centreOf } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { drawTag, writeFirstThatFits } from '../kit/labels';
import { curve, type Path, pointAlong } from '../kit/path';
import { realCount } from '../kit/records';
import { drawDial } from '../kit/timers';
import { RingTrack } from '../kit/track';
import type { Input, Layout } from './layout';
import { readerState } from './wording';

const READ_SHOWN_MS = 700;

/** From the circle to the reader. */
function wayOut({ places: [{ track }], dial }: Layout): Path | undefined {
  if (!(track instanceof RingTrack)) return undefined;
  const from = { x: track.centre.x + track.radius + 2, y: track.centre.y };
  const to = { x: dial.x - dial.radius, y: dial.y };
  const turnX = Math.max(from.x, to.x - 110);
  return [from, ...curve({ ...from, x: turnX }, { ...to, x: to.x - 30 }, 'x'), to];
}

export function drawWayOut(painter: Painter, layout: Layout): void {
  const way = layout.tape && wayOut(layout);
  if (way !== undefined) painter.line(way, { stroke: painter.palette.line, lineWidth: 1.5 });
}

/** What a read takes travels to the reader as a count. */
function drawRead(painter: Painter, input: Input, layout: Layout): void {
  const cue = input.moving(['read_started'], READ_SHOWN_MS).at(-1);
  const way = wayOut(layout);
  if (cue === undefined || way === undefined) return;
  drawTag(painter, formatCount(realCount(input, cue.event.args.records)), pointAlong(way, cue.progress), 12, 'strong');
}

function drawOutput(painter: Painter, input: Input, tape: Box): void {
  const { x } = centreOf(tape);
  const count = formatCount(input.tables.row(LEDGER).delivered);
  painter.heading('Output', { x, y: tape.y - 15 }, 'center');
  drawTape(painter, input, tape);
  const style = { size: 11.5, colour: painter.palette.muted, align: 'center' } as const;
  writeFirstThatFits(painter, [`${count} delivered`, count], { x, y: tape.y + tape.height + 16 }, 104, style);
}

export function drawReader(painter: Painter, input: Input, layout: Layout): void {
  const { dial, status, tape } = layout;
  const { timerMs, readMs } = input.info.scenario.buffer;
  const { readRing, readEndsNs, timerDueNs, stalledUntilNs, isBlocked } = input.tables.row(READER);
  const [dueNs, lengthMs] = readRing >= 0 ? [readEndsNs, readMs] : [timerDueNs, timerMs];
  const isHeldUp = readRing < 0 && (stalledUntilNs > 0 || isBlocked > 0);
  drawDial(painter, dial, Number.isFinite(dueNs) ? (dueNs - input.nowNs) / msToNs(lengthMs) : 0, isHeldUp);
  const [doing, how] = readerState(input);
  const style = { size: 12, weight: isHeldUp ? 700 : 500 };
  if (tape === undefined) {
    const texts = [`Reader ${doing} ${how}`, `${doing} ${how}`, doing];
    return writeFirstThatFits(painter, texts, { x: status.x, y: centreOf(status).y }, status.width, style);
  }
  painter.heading('Reader', { x: dial.x, y: 9 }, 'center');
  [doing, how].forEach((text, line) =>
    painter.text(
      text,
      { x: dial.x, y: status.y + 8 + line * 15 },
      { ...style, align: 'center', maxWidth: status.width },
    ),
  );
  drawOutput(painter, input, tape);
  drawRead(painter, input, layout);
}
