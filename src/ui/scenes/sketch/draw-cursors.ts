import { type Box, boxAround, type Point } from '../../canvas/geometry';
import { LabelPlacer } from '../../canvas/label-placer';
import type { Painter } from '../../canvas/painter';
import { polar, TURN } from '../../canvas/shapes';
import { lossLook } from '../kit/losses';
import { formatRecords, recordName } from '../kit/records';
import { RingTrack } from '../kit/track';
import type { Input, RingPlace } from './layout';

const LOSS_SHOWN_MS = 900;
/** Cursors nearer than this on a circle lean apart. */
const CLOSE_PX = 46;
const LEAN = 0.5;
const ARROW_PX = 17;

interface Pointer {
  tip: Point;
  /** From the tip to the tail. */
  angle: number;
}

/** The write cursor is solid, and the read cursor hollow. */
function drawPointer(painter: Painter, { tip, angle }: Pointer, lengthPx: number, isWrite: boolean): void {
  const { ink, panel } = painter.palette;
  const corners = [tip, polar(tip, angle + 0.48, lengthPx), polar(tip, angle - 0.48, lengthPx), tip];
  painter.line(corners, { fill: isWrite ? ink : panel, stroke: ink, lineWidth: 1.25 });
}

function pointersOf({ track, ring: { readAt, writeAt } }: RingPlace): { write: Pointer; read: Pointer } {
  const outPx = track.thicknessPx / 2 + 2;
  const [readOffset, writeOffset] = [readAt % track.end, writeAt % track.end];
  const write = { tip: track.pointBeside(writeOffset, outPx), angle: track.outwardAt(writeOffset) };
  if (!(track instanceof RingTrack))
    return { write, read: { tip: track.pointBeside(readOffset, -outPx), angle: TURN / 4 } };
  const [unreadPx, restPx] = [writeAt - readAt, track.end - writeAt + readAt].map((units) => units * track.pxPerByte);
  const lean = unreadPx < CLOSE_PX ? LEAN : restPx < CLOSE_PX ? -LEAN : 0;
  const aside = (5 * lean) / track.pxPerByte;
  return {
    write: { tip: track.pointBeside(writeOffset + aside, outPx), angle: write.angle + lean },
    read: { tip: track.pointBeside(readOffset - aside, outPx), angle: track.outwardAt(readOffset) - lean },
  };
}

function drawWatermarkLine(painter: Painter, from: Point, to: Point): void {
  painter.line([from, to], { stroke: painter.palette.panel, lineWidth: 4.5 });
  painter.line([from, to], { stroke: painter.palette.ink, lineWidth: 2 });
}

/** It is a fill and not a place, so it keeps its distance from the read cursor. */
function drawWatermark(
  painter: Painter,
  input: Input,
  { track, ring }: RingPlace,
  placer: LabelPlacer | undefined,
): void {
  const { watermark, blockSize } = input.info.scenario.buffer;
  if (watermark === 0) return;
  const offset = (ring.readAt + watermark * (blockSize || 1)) % track.end || track.end;
  const [inner, outer] = [-1, 1].map((side) => track.pointBeside(offset, side * (track.thicknessPx / 2 + 3)));
  drawWatermarkLine(painter, inner, outer);
  placer?.place('watermark', outer, track.outwardAt(offset), { size: 12, weight: 600, colour: painter.palette.muted });
}

/** The latest loss, at the write cursor, where it happened. */
function drawLoss(
  painter: Painter,
  input: Input,
  { index, track, ring }: RingPlace,
  placer: LabelPlacer | undefined,
): void {
  const cues = input.showing(
    ['dropping_began', 'dropped', 'too_large', 'overwriting_began', 'overwritten'],
    LOSS_SHOWN_MS,
  );
  const event = cues.findLast((cue) => cue.event.args.ring === index)?.event;
  if (event === undefined) return;
  const [count, fate] = 'count' in event.args ? [event.args.count, 'overwritten'] : [1, 'dropped'];
  const look = lossLook(painter, input, fate);
  const offset = ring.writeAt % track.end;
  const mark = track.shapesOf(offset - 3 / track.pxPerByte, offset + 3 / track.pxPerByte);
  painter.shapes(mark, { fill: painter.palette.panel });
  painter.shapes(mark, look);
  const victim = count === 1 ? recordName(input, event.writer, event.firstRecord) : formatRecords(input, count);
  const angle = track instanceof RingTrack ? track.outwardAt(offset) : offset < track.end / 2 ? 0 : TURN / 2;
  const anchor = polar(track.pointBeside(offset, track.thicknessPx / 2 + 10), angle, 6);
  placer?.place(`${victim} ${fate}`, anchor, angle, { size: 12, weight: 700, colour: look.stroke });
}

export function drawCursors(painter: Painter, input: Input, place: RingPlace): void {
  const { track, labelArea, line } = place;
  const placer = labelArea && new LabelPlacer(painter, labelArea, (box) => track.covers(box));
  const isRound = track instanceof RingTrack;
  const lengthPx = isRound ? ARROW_PX : labelArea === undefined ? Math.min(8, track.thicknessPx / 2 + 1) : 11;
  const pointers = Object.entries(pointersOf(place));
  if (line !== undefined && place.ring.waiting > 0)
    placer?.reserve({ ...line, y: line.y - 18, height: line.height + 18 });
  for (const [name, pointer] of pointers) {
    const { tip, angle } = pointer;
    if (isRound) painter.line([tip, polar(tip, angle, lengthPx)], { stroke: painter.palette.ink, lineWidth: 1.75 });
    drawPointer(painter, pointer, isRound ? 9 : lengthPx, name === 'write');
    placer?.reserve(boxAround(polar(tip, angle, 4), 8, 8));
  }
  for (const [name, { tip, angle }] of pointers) {
    placer?.place(name, polar(tip, angle, lengthPx - 2), angle, { size: 13, weight: 700 });
  }
  drawWatermark(painter, input, place, placer);
  drawLoss(painter, input, place, placer);
}

/** Names the cursors once, from the right end of a line, for rings that have no room to. Returns the width it took. */
export function drawCursorKey(painter: Painter, input: Input, { x, y, width, height }: Box): number {
  const style = { size: 11, colour: painter.palette.muted, align: 'right' } as const;
  const middle = y + height / 2;
  let right = x + width;
  for (const name of [...(input.info.scenario.buffer.watermark > 0 ? ['watermark'] : []), 'read', 'write']) {
    painter.text(name, { x: right, y: middle }, style);
    right -= painter.measure(name, style) + 7;
    const side = name === 'write' ? 1 : -1;
    if (name === 'watermark')
      drawWatermarkLine(painter, { x: right + 2, y: middle - 6 }, { x: right + 2, y: middle + 6 });
    else
      drawPointer(
        painter,
        { tip: { x: right, y: middle + side * 3.5 }, angle: (-side * TURN) / 4 },
        8,
        name === 'write',
      );
    right -= 11;
  }
  return x + width - right;
}
